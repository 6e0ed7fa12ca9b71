/* The automatic model: candidates compete by cross-validation, and the best few are blended. */
#ifndef AUTO_AUTO_H
#define AUTO_AUTO_H

#include <surro/plugin.h>

enum { FOLDS = 10 };

typedef struct candidate {
    const surro_value *spec;
    double
        bar; /* it is validated if its leave-one-out error is under so many times the best error */
    surro_pool *pool;
    const surro_model *model; /* NULL if it was not fitted */
    const char *summary;
    /* Why it has no residuals or no part in the blend: a code, and words. */
    const char *status, *remark;
    double noise; /* its variance, which a new run would have too */

    double loo, rel_mse;           /* relative errors; NaN if unknown */
    double *residuals, *variances; /* by cross-validation, one a run */
    double *point_residuals;       /* what it is compared by: their mean at each point */
    bool is_sparse; /* it has so few terms that its leave-one-out error means something */
    bool is_exact;  /* it fits left-out runs to round-off, which chance cannot do */
    double weight;
} candidate;

static inline bool is_in_the_running(const candidate *each)
{
    return each->residuals && !each->remark;
}

static inline void set_aside(candidate *each, const char *status, const char *remark)
{
    each->status = status, each->remark = remark;
}

typedef struct selection {
    const surro_runs *runs;
    uint64_t seed;
    candidate *candidates;
    size_t count;
    bool has_own_methods; /* which the user chose, and so must hear of if they fail */
} selection;

typedef struct member {
    const surro_model *model;
    double weight, noise;
} member;

typedef struct blend {
    member *members; /* the heaviest first */
    size_t count;
    double variance_scale;
    const double *residuals;    /* by cross-validation; NULL if there were too few runs */
    const surro_value *ranking; /* a list with a map for each candidate */
} blend;

/* candidates.c: those that the options ask for, or that suit so many runs and inputs. */
surro_status enter_candidates(surro_context *ctx, const surro_surrogate *surrogate,
                              selection *choice);

/* selection.c: fits and validates. It fails only if no candidate can be fitted. */
surro_status compare_candidates(surro_context *ctx, const selection *choice);

/* tail_check.c: sets aside candidates that swing away where there are no runs. */
surro_status check_tails(surro_context *ctx, const selection *choice);

/* levels.c: the name of an input whose few values a model that seems exact only interpolates, or
 * NULL. */
surro_status find_interpolated_input(surro_context *ctx, const surro_value *spec,
                                     const surro_runs *runs, const char **name);

/* evidence.c: sets the candidates' weights, and adds up the residuals of their blend. */
surro_status weigh_by_evidence(surro_context *ctx, const selection *choice, bool may_blend,
                               double *residuals);

/* weights.c: sets the candidates' weights, and the residuals and variance scale of their blend. */
surro_status weigh_candidates(surro_context *ctx, surro_pool *pool, const selection *choice,
                              const surro_value *options, blend *result);

/* predict.c, store.c and export.c: the slots of a fitted blend. */
surro_surrogate_map blend_predict, blend_predict_noise, blend_from_normal;
surro_status blend_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                    const surro_matrix *x, const surro_matrix *mean,
                                    const surro_matrix *variance);
void blend_variance_facts(const surro_surrogate *surrogate, size_t output,
                          surro_variance_facts *facts);
surro_status blend_validate_groups(surro_context *ctx, const surro_surrogate *surrogate,
                                   size_t output, const double *groups,
                                   surro_validation *validation);
surro_status blend_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, const surro_matrix *gradient);
surro_status blend_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                              const surro_matrix *a, const surro_matrix *b,
                              const surro_matrix *covariance);
surro_status blend_product_weights(surro_context *ctx, surro_pool *pool,
                                   const surro_surrogate *surrogate, size_t output,
                                   surro_matrix *weights);
surro_status blend_product_factors(surro_context *ctx, const surro_surrogate *surrogate,
                                   size_t output, size_t input, const double *x, size_t first,
                                   const surro_matrix *factors);
surro_status blend_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state);
surro_status blend_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state);
surro_status blend_write_c(surro_context *ctx, surro_source *source,
                           const surro_surrogate *surrogate, const char **name);

#endif
