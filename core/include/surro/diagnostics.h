/* How far a model can be trusted: its warnings, and intervals that include its own error.
 * docs/warnings.md has the methods.
 *
 * Most of this rests on one cross-validation, of 10 folds with seed 0. That is made when it is
 * first needed, kept, and saved with the model. */
#ifndef SURRO_DIAGNOSTICS_H
#define SURRO_DIAGNOSTICS_H

#include <surro/sensitivity.h>

/* The warnings that bear on one output, or on SURRO_ALL_OUTPUTS: a list of maps. Each has a `code`
 * and a `message`; where they apply, also `output`, the names of `inputs`, `runs` (rows, from 1)
 * with their `lines`, and the suspect `value`. */
surro_status surro_warnings(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_value **warnings);
/* False if they would need the cross-validation of a large or slow model. */
bool surro_has_quick_warnings(const surro_model *model);

/* The group of each run, from 1, or NULL if the runs are not in groups. */
surro_status surro_model_groups(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                const double **groups);
/* The fold of each run in surro_validate, from 1. As groups, they give another model these folds.
 */
surro_status surro_model_folds(surro_context *ctx, surro_pool *pool, const surro_model *model,
                               size_t folds, uint64_t seed, const double **labels);
/* As surro_validate, with a label for each run: equal ones share a fold. With NULL only near twins
 * do, which gives the error at new points within the groups that have been run. */
surro_status surro_validate_groups(surro_context *ctx, const surro_model *model, size_t output,
                                   const double *groups, surro_validation *validation);

/* Q2 with a 95% interval, from the outputs y and their residuals, a column each. `groups` labels
 * rows that are not independent, or is NULL. The y must vary. */
surro_status surro_q2_interval(surro_context *ctx, const surro_matrix *y,
                               const surro_matrix *residuals, const double *groups,
                               bool is_cross_validated, surro_estimate *q2);

typedef enum surro_noise {
    SURRO_NOISE_AS_MODELLED, /* in for `auto`, `warped` and expansions, and out for Kriging */
    SURRO_WITH_NOISE,        /* the error of predicting a new run */
    SURRO_WITHOUT_NOISE,     /* that of predicting the function beneath the noise */
    /* The same, but scatter counts as noise only if it was given, or shown by replicates: the rest
     * may be detail that the model has missed. */
    SURRO_WITHOUT_KNOWN_NOISE
} surro_noise;

/* As surro_predict, with a choice of variance. */
surro_status surro_predict_variance(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    size_t output, const surro_matrix *x, surro_noise noise,
                                    surro_matrix *mean, surro_matrix *variance);

/* Bounds that hold the truth with the probability `level`, for any model that is not stochastic. */
surro_status surro_predict_interval(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    size_t output, const surro_matrix *x, double level,
                                    surro_noise noise, surro_matrix *mean, surro_matrix *low,
                                    surro_matrix *high);

/* For each point, the chance that a run there fails, by the failed runs of the model's record. It
 * is 0 where they show no pattern. */
surro_status surro_failure_risk(surro_context *ctx, const surro_model *model, const surro_matrix *x,
                                double *risks);
/* Designs that extend a model keep to a lower risk than this. */
#define SURRO_AVOIDED_RISK 0.15

/* The model as if it were the simulator: the intervals of its analyses cover their sampling alone,
 * its variances are the method's own, and it gives no notes. It borrows from `model`; check with
 * surro_allocated. */
const surro_model *surro_taken_as_exact(surro_pool *pool, const surro_model *model);

#endif
