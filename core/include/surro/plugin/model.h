/* model: a surrogate that is fitted to runs. The core cleans the runs, fits a surrogate to each
 * output, matches columns by name, and splits the points of a prediction into blocks for threads.
 */
#ifndef SURRO_PLUGIN_MODEL_H
#define SURRO_PLUGIN_MODEL_H

#include <surro/diagnostics.h>
#include <surro/plugin/basis.h>
#include <surro/plugin/runs.h>
#include <surro/plugin/source.h>
#include <surro/plugin/terms.h>

typedef struct surro_surrogate {
    surro_instance base;
    const surro_runs *runs;
    /* In a fold of a cross-validation: the same method fitted to all runs, in the same inputs, or
     * NULL. Tuning may start from it; terms must be selected again. */
    const struct surro_surrogate *whole;
} surro_surrogate;

/* A sum of terms that are orthonormal under the inputs' laws. */
typedef struct surro_expansion {
    surro_terms terms;
    surro_matrix coefficients; /* a row a term and a column an output */
} surro_expansion;

/* A sum of terms in any bases: all of a model, or the trend of one. */
typedef struct surro_regression {
    surro_expansion sum;             /* with one column of coefficients */
    const surro_basis *const *bases; /* one an input; may be NULL for one that is in no term */
    bool is_trend;                   /* the model adds more to it */
} surro_regression;

typedef enum surro_calibration {
    SURRO_AS_GIVEN,   /* the user has set what the variance depends on, and it stands */
    SURRO_OPTIMISTIC, /* it takes as known what the fit has tuned or selected: the core scales it */
    SURRO_CALIBRATED  /* the fit has scaled it by its own cross-validation */
} surro_calibration;

/* What the variances of a surrogate stand for. Only the core makes one, so it may grow. */
typedef struct surro_variance_facts {
    surro_calibration calibration;
    double noise;       /* the variance of a run about the function */
    double known_noise; /* the part of that which the user gave */
    bool has_noise;     /* whether `predict_variance` includes it */
} surro_variance_facts;

/* Sets out(i, j) for point i and output j. */
typedef surro_status surro_surrogate_map(surro_context *ctx, const surro_surrogate *surrogate,
                                         const surro_matrix *x, const surro_matrix *out);

/* An optional slot may also answer SURRO_UNSUPPORTED for one fit and not for another. */
typedef struct surro_model_table {
    size_t size;
    /* Whether one surrogate takes all outputs together, constant ones too. Otherwise y has one
     * column. */
    bool joint;
    surro_status (*fit)(surro_context *ctx, surro_surrogate *surrogate);
    surro_surrogate_map *predict;
    /* Save puts the fitted state in a map; the runs and options are saved for it. Load takes the
     * place of fit, must not tune or select again, and must trust nothing in `state`. */
    surro_status (*save)(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state);
    surro_status (*load)(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state);

    /* Optional from here on. */
    /* Adds what the fit chose to a map, with one line as `summary`. */
    surro_status (*describe)(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description);
    /* The means, and the variances of their errors, which are at least 0. */
    surro_status (*predict_variance)(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *mean,
                                     const surro_matrix *variance);
    /* Sets gradient(i, k) to the derivative of one output by input k at point i. */
    surro_status (*gradient)(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, const surro_matrix *gradient);
    /* For each run, one output less its closed-form leave-one-out prediction. */
    surro_status (*loo)(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals);
    /* The surrogate as an expansion, which may point into its state or into `pool`. */
    surro_status (*expansion)(surro_context *ctx, surro_pool *pool,
                              const surro_surrogate *surrogate, surro_expansion *expansion);
    /* Sets covariance(i, j) to that of the errors of one output at a_i and b_j; for a point with
     * itself, that is its predicted variance. It gets all the points at once, and b may be a. */
    surro_status (*covariance)(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *a, const surro_matrix *b,
                               const surro_matrix *covariance);
    /* Sets each column of `paths` to one random function, of any law, at all the points. Path j
     * draws from surro_random_stream(seed, j) alone. If the outputs are themselves paths of one
     * process, `output` makes no difference. */
    surro_status (*sample)(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                           const surro_matrix *x, uint64_t seed, const surro_matrix *paths);
    /* A pair, for a mean that is a weighted sum of products of functions of one input each:
     *     sum over t of weights[t] * product over k of factor_tk(x_k).
     * A factor may have kinks or narrow peaks only at the runs. The first slot makes the column of
     * weights in `pool`, and is the one to answer SURRO_UNSUPPORTED. The second sets factors(i, j)
     * to the factor of product first + j in one input, at x[i]. */
    surro_status (*product_weights)(surro_context *ctx, surro_pool *pool,
                                    const surro_surrogate *surrogate, size_t output,
                                    surro_matrix *weights);
    surro_status (*product_factors)(surro_context *ctx, const surro_surrogate *surrogate,
                                    size_t output, size_t input, const double *x, size_t first,
                                    const surro_matrix *factors);
    /* For a method whose fit has cross-validated already: one output's residuals at the runs, if it
     * used these folds and this seed. Otherwise SURRO_UNSUPPORTED, and the core fits each fold. */
    surro_status (*validation)(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               size_t folds, uint64_t seed, double *residuals);
    /* For a joint method: one output's means, at less cost than those of all. */
    surro_status (*predict_output)(surro_context *ctx, const surro_surrogate *surrogate,
                                   size_t output, const surro_matrix *x, double *means);
    /* A joint method that has this slot is stochastic: its outputs are paths of one process, and
     * `covariance` and `sample` are those of that process, not of the errors. It gives an inner
     * model, at the same points, whose one output is the mean of the paths. */
    const surro_model *(*mean_model)(const surro_surrogate *surrogate);
    /* For an expansion whose coefficients have a normal law: see surro/plugin/posterior.h. */
    const struct surro_posterior_table *posterior;
    /* Defines `void name(const double *x, double *y)`: predict, for one point. */
    surro_status (*write_c)(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name);
    /* Fills in what is not zero. */
    void (*variance_facts)(const surro_surrogate *surrogate, size_t output,
                           surro_variance_facts *facts);
    /* For a model made of others: as surro_validate_groups, from that of its parts. The core asks
     * for its usual folds alone, and otherwise repeats the whole fit in each. */
    surro_status (*validate_groups)(surro_context *ctx, const surro_surrogate *surrogate,
                                    size_t output, const double *groups,
                                    surro_validation *validation);
    /* For noise that differs from point to point: its variance. Its mean is in `variance_facts`. */
    surro_surrogate_map *predict_noise;
    /* For errors that are skewed, as those of a logarithm are: `out` comes with columns of normal
     * errors in the output's units, each of which becomes the output at the same probability.
     * Intervals and sample paths pass through it. Neither slot is for a joint method. */
    surro_surrogate_map *from_normal;
    /* Whether its runs come sorted by their inputs, so that the order of the rows cannot matter. */
    bool sorts_runs;
    /* For users to read. It may point into the state or into `pool`. */
    surro_status (*regression)(surro_context *ctx, surro_pool *pool,
                               const surro_surrogate *surrogate, size_t output,
                               surro_regression *regression);
} surro_model_table;

/* One output of a model as an expansion in all its inputs, or SURRO_UNSUPPORTED. */
surro_status surro_model_expansion(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   size_t output, surro_expansion *expansion);

/* The same for the slot `regression`. */
surro_status surro_model_regression(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    size_t output, surro_regression *regression);

/* One output of a model as a sum of products in all its inputs, or SURRO_UNSUPPORTED. Ask for
 * factors only of products that have weights. */
surro_status surro_model_product_weights(surro_context *ctx, surro_pool *pool,
                                         const surro_model *model, size_t output,
                                         surro_matrix *weights);
surro_status surro_model_product_factors(surro_context *ctx, const surro_model *model,
                                         size_t output, size_t input, const double *x, size_t first,
                                         const surro_matrix *factors);

/* What surro_loo is made of: one residual for each run, and the same for runs that were merged. */
surro_status surro_loo_residuals(surro_context *ctx, const surro_model *model, size_t output,
                                 double *residuals);

/* The noise of one output, and whether the model's uncalibrated variances include it. */
double surro_model_noise(const surro_model *model, size_t output, bool *is_included);
surro_calibration surro_model_calibration(const surro_model *model, size_t output);

/* The slots of these names, for one output of any model. Without them, the noise is the same at all
 * points, and an error is added to the mean. */
surro_status surro_model_predict_noise(surro_context *ctx, const surro_model *model, size_t output,
                                       const surro_matrix *x, const surro_matrix *noise);
surro_status surro_model_from_normal(surro_context *ctx, const surro_model *model, size_t output,
                                     const surro_matrix *x, const surro_matrix *errors);

/* The factor on the variances of n held-out predictions, noise included, that puts 95% of new
 * residuals within 1.96 standard deviations. */
surro_status surro_variance_scale(surro_context *ctx, const double *residuals,
                                  const double *variances, size_t n, double *scale);

/* For a surrogate that is made of other models. An inner model borrows `runs`, gives no notes
 * (surro_model_notes has those of its fit), is not calibrated, is validated without regard to
 * groups, and is saved without its runs, in a map of its own, which must not be NULL. */
surro_status surro_inner_fit(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                             const surro_runs *runs, const surro_model **model);
surro_status surro_inner_save(surro_context *ctx, const surro_model *model, surro_value *state);
surro_status surro_inner_load(surro_context *ctx, surro_pool *pool, const surro_value *state,
                              const surro_runs *runs, const surro_model **model);

/* Gives the notes of an inner model's fit as the caller's own. */
void surro_repeat_notes(surro_context *ctx, const surro_model *model);

/* Defines a function of the shape of `write_c`, in all the inputs and outputs of a model. */
surro_status surro_model_write_c(surro_context *ctx, surro_source *source, const surro_model *model,
                                 const char **name);

#endif
