/* distribution: the law of one input. The core applies the option `bounds`, which every law takes:
 * slots only ever see the whole law. */
#ifndef SURRO_PLUGIN_DISTRIBUTION_H
#define SURRO_PLUGIN_DISTRIBUTION_H

#include <surro/plugin/source.h>
#include <surro/registry.h>

/* Points and weights that stand in for a law in the means of polynomials. */
typedef struct surro_quadrature {
    size_t count;
    double *nodes, *weights;
} surro_quadrature;

typedef struct surro_distribution {
    surro_instance base;
    double lower, upper; /* the support; may be infinite */
    double mean, sd;
    const char *basis;   /* the name of the basis that is natural to this law, or NULL */
    bool is_logarithmic; /* its natural polynomials are in log x */
    bool has_atoms;      /* some single values have a probability; the pdf is infinite there */
    struct surro_law_core *core; /* the core's own */
} surro_distribution;

/* `out` may be `in`. These cannot fail, and take any number, also outside the support. */
typedef void surro_distribution_map(const surro_distribution *law, size_t count, const double *in,
                                    double *out);

typedef struct surro_distribution_table {
    size_t size;
    /* Checks the options against each other and sets the fields after `base`, which start as 0. */
    surro_status (*init)(surro_context *ctx, surro_distribution *law);
    surro_distribution_map *pdf, *cdf;
    /* The inverse of cdf, for probabilities from 0 to 1; the ends give the support. */
    surro_distribution_map *quantile;
    /* Optional, as a pair: 1 - cdf and its inverse, which keep their digits far in the upper tail.
     * Without them, bounds and quadrature reach only as far as 1 - p can tell. */
    surro_distribution_map *survival, *upper_quantile;
    /* Optional, for a law whose quantile has corners or jumps: a rule, made in `pool`, for the part
     * of the law from `low` to `high` inclusive. Its weights may have any sum. It runs under a
     * lock, so it must not call surro_parallel. */
    surro_status (*discretise)(surro_context *ctx, surro_pool *pool, const surro_distribution *law,
                               double low, double high, surro_quadrature *rule);
    /* Optional, for models that see an input by its probability: defines `double name(double x)`,
     * which is cdf; or with `is_survival`, which only a law that has that slot gets, survival. */
    surro_status (*write_c)(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name);
} surro_distribution_table;

surro_status surro_distribution_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                    const surro_distribution **law);
surro_distribution_map surro_pdf, surro_cdf, surro_quantile;
/* Defines surro_cdf, with the law's bounds, as `double name(double x)`. */
surro_status surro_cdf_write_c(surro_context *ctx, surro_source *source,
                               const surro_distribution *law, const char **name);

/* A rule for polynomials up to degree 100, with weights that sum to 1. It is made once and belongs
 * to the law: do not change it. Any thread may ask. */
surro_status surro_discretise(surro_context *ctx, const surro_distribution *law,
                              surro_quadrature *rule);

#endif
