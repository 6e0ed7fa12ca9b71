/* trend: the regression columns of a Kriging model. */
#ifndef SURRO_PLUGIN_TREND_H
#define SURRO_PLUGIN_TREND_H

#include <surro/plugin/basis.h>
#include <surro/plugin/runs.h>
#include <surro/plugin/terms.h>
#include <surro/registry.h>

typedef struct surro_trend {
    surro_instance base;
    const surro_runs *runs; /* with one output */
    size_t count;           /* columns, the most important first; may be 0 */
    double offset;          /* a known constant, added to the fitted part */
} surro_trend;

typedef struct surro_trend_table {
    size_t size;
    /* Chooses the columns, and sets `count` and `offset`. */
    surro_status (*init)(surro_context *ctx, surro_trend *trend);
    /* Sets f to the first f->columns columns at the points x. */
    surro_status (*evaluate)(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const surro_matrix *f);
    /* Optional: gradient(i, k) is the derivative by input k, at point i, of the first `count`
     * columns weighted by `coefficients`. Central differences stand in. */
    surro_status (*gradient)(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const double *coefficients, size_t count,
                             const surro_matrix *gradient);
    /* Optional, as a pair, for a trend whose init is a fit: save puts what the first `count`
     * columns need in a map, and load takes the place of init. Load must trust nothing. */
    surro_status (*save)(surro_context *ctx, const surro_trend *trend, size_t count,
                         surro_value *state);
    surro_status (*load)(surro_context *ctx, surro_trend *trend, const surro_value *state);
    /* Optional: adds facts about the first `count` columns to a model's description. */
    void (*describe)(const surro_trend *trend, size_t count, surro_value *description);
    /* Optional, if every column is a product of functions of one input each: sets factors(i, j) to
     * the factor of column first + j in one input, at x[i]. */
    surro_status (*factors)(surro_context *ctx, const surro_trend *trend, size_t input,
                            const double *x, size_t first, const surro_matrix *factors);
    /* Optional: defines `void name(const double *x, double *y)`, which sets *y to the sum of the
     * first `count` columns, at least one, weighted by `coefficients`. The offset is no part. */
    surro_status (*write_c)(surro_context *ctx, surro_source *source, const surro_trend *trend,
                            const double *coefficients, size_t count, const char **name);
    /* Optional, if the columns are terms, the constant first: those, and a basis an input. */
    void (*terms)(const surro_trend *trend, surro_terms *terms, const surro_basis *const **bases);
} surro_trend_table;

/* `state` is NULL to fit, or what surro_trend_save gave. `runs` and `state` are borrowed. */
surro_status surro_trend_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                             const surro_runs *runs, const surro_value *state,
                             const surro_trend **trend);
surro_status surro_trend_evaluate(surro_context *ctx, const surro_trend *trend,
                                  const surro_matrix *x, const surro_matrix *f);
surro_status surro_trend_gradient(surro_context *ctx, const surro_trend *trend,
                                  const surro_matrix *x, const double *coefficients, size_t count,
                                  const surro_matrix *gradient);
surro_status surro_trend_save(surro_context *ctx, const surro_trend *trend, size_t count,
                              surro_value *state);
void surro_trend_describe(const surro_trend *trend, size_t count, surro_value *description);
/* SURRO_UNSUPPORTED if the trend lacks the slot. */
surro_status surro_trend_factors(surro_context *ctx, const surro_trend *trend, size_t input,
                                 const double *x, size_t first, const surro_matrix *factors);
/* With a count of 0, it needs no slot. */
surro_status surro_trend_write_c(surro_context *ctx, surro_source *source, const surro_trend *trend,
                                 const double *coefficients, size_t count, const char **name);

#endif
