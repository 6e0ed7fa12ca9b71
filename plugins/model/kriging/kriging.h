/* Universal Kriging as the slots of a model. A model of this family supplies only its trend. */
#ifndef KRIGING_KRIGING_H
#define KRIGING_KRIGING_H

#include "power_map.h"
#include "prefixes.h"

#include <surro/plugin.h>

// clang-format off
#define MAX_POINTS_OPTION \
    {"max_points", SURRO_OPTION_INTEGER, NULL, "[3, 20000]", "fits a random part of the distinct points if there are more; all"}
#define KRIGING_OPTIONS \
    {"kernel", SURRO_OPTION_SPEC, "matern", "kernel", "the correlation of the process"}, \
    {"estimator", SURRO_OPTION_CHOICE, "reml", "reml|ml|cv", "tunes by restricted likelihood, likelihood, or leave-one-out error"}, \
    {"lengths", SURRO_OPTION_PER_INPUT, NULL, "[1e-150, 1e150]", "holds the lengths fixed, in the inputs' units; tuned"}, \
    {"log_inputs", SURRO_OPTION_BOOLEAN, NULL, NULL, "the kernel sees an input with a logarithmic distribution by its logarithm; unless lengths or periods are given"}, \
    {"isotropic", SURRO_OPTION_BOOLEAN, "false", NULL, "tunes one length for all inputs, in their standard deviations"}, \
    {"variance", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "holds the variance of the process fixed; estimated"}, \
    {"noise", SURRO_OPTION_PER_RUN, "auto", "[0, inf)|auto|estimate", "the variance of the outputs' noise; auto estimates it if runs at one point differ"}, \
    MAX_POINTS_OPTION, \
    {"starts", SURRO_OPTION_INTEGER, "2", "[1, 1000]", "how many starts the optimiser gets"}
// clang-format on

/* What sets a model apart within the family; it is the method's `data`. */
typedef struct kriging_variant {
    /* The spec of its trend, and how to search that, from its options. */
    const surro_value *(*trend)(surro_pool *pool, const surro_value *options);
    prefix_search (*search)(const surro_value *options); /* NULL takes the whole trend */
} kriging_variant;

typedef struct kriging {
    const surro_trend *trend;
    size_t *columns; /* the trend's columns that are in use; the others depend on them */
    size_t width;    /* how many must be evaluated to have those */
    double unit;     /* of the process's y, in the user's units */
    size_t *inputs;  /* that of each column of the process's x; the others were dropped */
    /* One an input, or NULL if the kernel sees them all as they are. A logarithm's slope is 1 at
     * the geometric middle of the runs, so that length scales are in the input's units there. */
    const power_map **logs;
    double *spreads; /* of each input as the kernel sees it, over all the points */
    kriging_points points;
    process gp;
    bool is_nonstationary; /* the kernel of a point with itself need not be 1 */

    /* In the user's units. */
    double *coefficients; /* `width` of them */
    double *weights, variance;
    double *prefix_errors; /* relative, for 1, 2, ... terms, if they were searched */
    size_t prefix_count;
} kriging;

/* The column of the process's x that holds an input; past the last if the input was dropped. */
static inline size_t place_in_process(const kriging *model, size_t input)
{
    size_t k = 0;
    while (k < model->gp.data.x.columns && model->inputs[k] != input) k++;
    return k;
}

/* The standard deviation, over all the points, of the input in column k of the process's x. */
static inline double spread_of(const kriging *model, size_t k)
{
    return model->spreads[model->inputs[k]];
}

static inline const power_map *log_of(const kriging *model, size_t input)
{
    return model->logs ? model->logs[input] : NULL;
}

/* Points as the process sees them. They may borrow from x; check with surro_allocated. */
surro_matrix process_points(surro_pool *pool, const kriging *model, size_t columns,
                            const surro_matrix *x);

surro_status kriging_fit(surro_context *ctx, surro_surrogate *surrogate);
surro_surrogate_map kriging_predict;
surro_status kriging_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state);
surro_status kriging_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state);
surro_status kriging_describe(surro_context *ctx, const surro_surrogate *surrogate,
                              surro_value *description);
surro_status kriging_regression(surro_context *ctx, surro_pool *pool,
                                const surro_surrogate *surrogate, size_t output,
                                surro_regression *regression);
surro_status kriging_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                      const surro_matrix *x, const surro_matrix *mean,
                                      const surro_matrix *variance);
void kriging_variance_facts(const surro_surrogate *surrogate, size_t output,
                            surro_variance_facts *facts);
surro_status kriging_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                              const surro_matrix *x, const surro_matrix *gradient);
surro_status kriging_loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                         double *residuals);
/* From the leave-one-out residuals of the points in use to those of all the runs. */
surro_status residuals_of_runs(surro_context *ctx, const surro_surrogate *surrogate,
                               const kriging_points *points, const double *of_used,
                               double *residuals);
surro_status kriging_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                                const surro_matrix *a, const surro_matrix *b,
                                const surro_matrix *covariance);
surro_status kriging_sample(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, uint64_t seed, const surro_matrix *paths);
surro_status kriging_product_weights(surro_context *ctx, surro_pool *pool,
                                     const surro_surrogate *surrogate, size_t output,
                                     surro_matrix *weights);
surro_status kriging_product_factors(surro_context *ctx, const surro_surrogate *surrogate,
                                     size_t output, size_t input, const double *x, size_t first,
                                     const surro_matrix *factors);
surro_status kriging_write_c(surro_context *ctx, surro_source *source,
                             const surro_surrogate *surrogate, const char **name);

extern const surro_model_table kriging_table;

#endif
