/* Fitting and using a surrogate model. A fitted model never changes: threads may share it,
 * unless surro_is_serial.
 *
 * Points are matched to the inputs by column name, or in order if they have no names. Results have
 * a row a point and are made in `pool`. */
#ifndef SURRO_MODEL_H
#define SURRO_MODEL_H

#include <surro/inputs.h>
#include <surro/registry.h>

typedef struct surro_model surro_model;

/* In place of the position of one output. */
#define SURRO_ALL_OUTPUTS SIZE_MAX

/* Fits each column of y. The model keeps its own copy of all that it is given. */
surro_status surro_fit(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                       const surro_inputs *inputs, const surro_matrix *x, const surro_matrix *y,
                       const surro_model **model);

/* What else is known of the runs. Any part may be left as zeros. */
typedef struct surro_run_record {
    size_t size;          /* of this struct, which may grow at the end */
    surro_matrix failed;  /* the points of runs that gave no result */
    const size_t *lines;  /* one a run: its line in a file, which warnings then name it by */
    const double *groups; /* one a run: equal labels share a fold, whatever the layout suggests */
    const surro_value *units; /* a map from the names of inputs and outputs to texts */
} surro_run_record;

/* As surro_fit. The record, which may be NULL, is saved with the model. */
surro_status surro_fit_recorded(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                const surro_inputs *inputs, const surro_matrix *x,
                                const surro_matrix *y, const surro_run_record *record,
                                const surro_model **model);

/* For a Bayesian linear model, or else SURRO_UNSUPPORTED: a new model of the old runs and these,
 * with the old prior, so that nothing is tuned again. The columns of y are the outputs in their
 * order. An output is fitted anew if the prior no longer applies to it: it or an input starts to
 * vary, or a point repeats for the first time with another value. */
surro_status surro_update(surro_context *ctx, surro_pool *pool, const surro_model *old,
                          const surro_matrix *x, const surro_matrix *y, const surro_model **model);

const surro_inputs *surro_model_inputs(const surro_model *model);
/* The runs as given, with the names of the inputs and outputs. */
const surro_matrix *surro_model_x(const surro_model *model);
const surro_matrix *surro_model_y(const surro_model *model);
const surro_matrix *surro_model_failed(const surro_model *model);
const surro_value *surro_model_units(const surro_model *model); /* may be NULL */
/* The spec with its defaults filled in; the list of notes that the fit gave, and of their codes. */
const surro_value *surro_model_spec(const surro_model *model);
const surro_value *surro_model_notes(const surro_model *model);
const surro_value *surro_model_note_codes(const surro_model *model);

/* A map of what the fit chose for one output. Its `summary` is one line. */
surro_status surro_describe(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_value **description);

bool surro_has_variances(const surro_model *model);
/* Whether its spec has a method that keeps to one thread, as those in Lua do. Such a model is slow,
 * and is only for the context that made it. */
bool surro_is_serial(const surro_model *model);

/* A column an output. `variance` may be NULL; a model that has none gives SURRO_UNSUPPORTED. The
 * first call for variances may cross-validate, to calibrate them; see surro/diagnostics.h. */
surro_status surro_predict(surro_context *ctx, surro_pool *pool, const surro_model *model,
                           size_t output, const surro_matrix *x, surro_matrix *mean,
                           surro_matrix *variance);

/* A column an input; by central differences if the method has no gradient of its own. */
surro_status surro_gradient(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_matrix *x, surro_matrix *gradient);

/* The covariance of the errors of prediction: a row for each point of a, and a column for each of
 * b, which is a again if NULL. A model that has none gives SURRO_UNSUPPORTED. */
surro_status surro_covariance(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              size_t output, const surro_matrix *a, const surro_matrix *b,
                              surro_matrix *covariance);

/* `count` random paths of the model at the points, a column each, or SURRO_UNSUPPORTED. With one
 * seed, a larger count only adds paths. */
surro_status surro_sample(surro_context *ctx, surro_pool *pool, const surro_model *model,
                          size_t output, const surro_matrix *x, size_t count, uint64_t seed,
                          surro_matrix *paths);

/* Whether the outputs are paths of one random process, such as a simulator's with a column a seed.
 * surro_covariance and surro_sample are then those of the process, whichever output is named. */
bool surro_is_stochastic(const surro_model *model);

/* The law of a stochastic model's paths at each point. The columns are the mean, the variance, the
 * deviation, and a quantile for each of the `count` probabilities. */
surro_status surro_path_statistics(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   const surro_matrix *x, const double *probabilities, size_t count,
                                   surro_matrix *statistics);

/* The mean of a stochastic model's paths, as an ordinary model of the one output "mean". It borrows
 * from `model`, and is for predictions, analyses and designs: do not validate or save it. */
surro_status surro_mean_model(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              const surro_model **mean);

/* The closed-form leave-one-out error over the variance of the output. It takes the terms and
 * lengths as given, so it is too hopeful after a selection: surro_validate is the one to trust. */
surro_status surro_loo(surro_context *ctx, const surro_model *model, size_t output, double *error);

typedef struct surro_validation {
    /* Given. More folds than distinct points means one fold a point. */
    size_t folds;
    uint64_t seed;
    double *residuals; /* room for each run's output less the prediction without it */
    double *variances; /* room for the variances of those predictions, or NULL */

    double rel_mse;
} surro_validation;

/* K-fold cross-validation that fits again in each fold. Near twins share a fold, and so do the runs
 * of a group (surro_model_groups). A stochastic model also takes
 * SURRO_ALL_OUTPUTS: the arrays then have a column an output, and `rel_mse` is the sum of the
 * outputs' mean squared errors over the sum of their variances. */
surro_status surro_validate(surro_context *ctx, const surro_model *model, size_t output,
                            surro_validation *validation);

/* Versioned JSON, data only; the file is replaced only once it is whole. See docs/files.md. */
surro_status surro_model_save(surro_context *ctx, const surro_model *model, const char *path);
surro_status surro_model_load(surro_context *ctx, surro_pool *pool, const char *path,
                              const surro_model **model);

/* The means as one file of C99, with `void PREFIX_predict(const double *x, double *y)`; see
 * docs/export.md. A NULL prefix is "surro". y has the `count` outputs listed, or all if the list is
 * NULL. A method that cannot be written gives SURRO_UNSUPPORTED, with its name. */
surro_status surro_model_to_c(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              const char *prefix, const size_t *outputs, size_t count,
                              const char **text);
/* The same to a file, which is replaced only once it is whole. */
surro_status surro_model_export(surro_context *ctx, const surro_model *model, const char *prefix,
                                const size_t *outputs, size_t count, const char *path);

#endif
