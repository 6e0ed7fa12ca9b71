/* Probabilities and quantiles, from independently scrambled Sobol' sequences. */
#ifndef MONTE_CARLO_TAILS_H
#define MONTE_CARLO_TAILS_H

#include <surro/plugin.h>

enum { REPLICATES = 8, TAIL_CHUNK = 1 << 14 };
#define STUDENT_975 2.364624 /* with REPLICATES - 1 degrees of freedom */
#define NORMAL_975 1.959964

/* The model's predictions at the first points of each replicate. */
typedef struct tail_sample {
    const surro_sensitivity *analysis;
    surro_matrix values; /* a column a replicate */
    double *sorted;      /* all of them */
    size_t count;
} tail_sample;

/* Points `first` to before `first` + `count` of one replicate. */
static inline surro_status tail_points(surro_context *ctx, surro_pool *pool,
                                       const surro_sensitivity *analysis, size_t replicate,
                                       size_t first, size_t count, surro_matrix *x)
{
    const uint64_t seed = surro_get_size(analysis->base.options, "seed", 0);
    surro_value *spec = surro_new_map(pool);
    surro_put_text(spec, "method", "sobol");
    surro_put_number(spec, "n", (double)count);
    surro_put_number(spec, "skip", (double)first);
    surro_put_number(spec, "seed",
                     (double)((seed * REPLICATES + replicate + 1) % (UINT64_C(1) << 53)));
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_make_design(ctx, pool, spec, surro_model_inputs(analysis->model), NULL, NULL, x);
}

/* tails.c */
surro_status estimate_probability(surro_context *ctx, const surro_sensitivity *analysis,
                                  double threshold, bool below, surro_estimate *probability);
surro_status estimate_quantiles(surro_context *ctx, const surro_sensitivity *analysis,
                                const double *probabilities, size_t count,
                                surro_estimate *quantiles);

/* model_error.c: these widen the intervals of estimates that the sample gave. */
surro_status widen_probability(surro_context *ctx, const tail_sample *sample, double threshold,
                               bool below, surro_estimate *probability);
surro_status widen_quantiles(surro_context *ctx, const tail_sample *sample, size_t count,
                             surro_estimate *quantiles);

#endif
