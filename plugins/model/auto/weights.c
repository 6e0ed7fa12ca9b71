/* From the candidates' residuals to a blend, by greedy ensemble selection (Caruana et al. 2004):
 * each of a few equal shares goes to the candidate that most improves the average so far.
 *
 * Errors here are mean absolute ones, so that one hard run does not decide. Only candidates near
 * the best may join: a much worse one can patch the folds in which a selector missed its terms, but
 * would only spoil the fit to all runs, which has them. */
#include "auto.h"
#include "linalg/blas.h"
#include "models/replicates.h"

#include <math.h>
#include <string.h>

enum { SHARES = 6 };
#define NEAR_THE_BEST 3.0 /* times its squared error */
/* A sparse model's leave-one-out error is seldom more hopeful than this. Past it, the folds have
 * missed terms that all the runs together reveal, and their residuals overstate the error. */
#define USUAL_HOPE 30.0

typedef struct selection {
    const contest *field;
    size_t shares;
    bool *may_join;  /* one a candidate */
    double *weights; /* the same */
    double *sum;     /* of the points' residuals of the shares given so far */
    size_t left_out; /* points with this remainder by FOLDS are not looked at; FOLDS for none */
} selection;

/* The sum of the absolute residuals if `entrant` got the next share. */
static double error_with(const selection *job, const candidate *entrant)
{
    double error = 0;
    for (size_t i = 0; i < count_points(job->field->runs); i++)
        if (i % FOLDS != job->left_out) error += fabs(job->sum[i] + entrant->point_residuals[i]);
    return error;
}

/* On all runs, while no share is given. */
static double standing(const selection *job, const candidate *entrant)
{
    if (!is_in_the_running(entrant)) return INFINITY;
    if (entrant->is_exact) return 0;
    const double sd = surro_deviation(job->field->runs->y.values, job->field->runs->y.rows);
    const double credit =
        entrant->is_sparse ? fmin(USUAL_HOPE * entrant->loo / entrant->rel_mse, 1) : 1;
    return pow(error_with(job, entrant) / sd, 2) * sqrt(credit);
}

static void admit_the_best(const selection *job)
{
    const contest *field = job->field;
    double best = INFINITY;
    for (size_t c = 0; c < field->count; c++)
        best = fmin(best, standing(job, &field->candidates[c]));
    for (size_t c = 0; c < field->count; c++)
        job->may_join[c] = standing(job, &field->candidates[c]) <= NEAR_THE_BEST * best;
}

static void give_shares(const selection *job)
{
    const contest *field = job->field;
    const size_t n = count_points(field->runs);
    memset(job->sum, 0, n * sizeof *job->sum);
    memset(job->weights, 0, field->count * sizeof *job->weights);
    for (size_t share = 0; share < job->shares; share++) {
        size_t taker = 0;
        double least = INFINITY;
        for (size_t c = 0; c < field->count; c++) {
            const double error =
                job->may_join[c] ? error_with(job, &field->candidates[c]) : INFINITY;
            if (error < least * (1 - 1e-3)) least = error, taker = c; /* of twins, the simpler */
        }
        job->weights[taker] += 1 / (double)job->shares;
        surro_add_scaled(1, field->candidates[taker].point_residuals, job->sum, n);
    }
}

/* Those of the runs that the shares were given without. */
static void set_residuals(const selection *job, double *residuals)
{
    const contest *field = job->field;
    for (size_t i = 0; i < field->runs->y.rows; i++) {
        if (point_of_run(field->runs, i) % FOLDS != job->left_out) continue;
        for (size_t c = 0; c < field->count; c++)
            if (job->weights[c] > 0)
                residuals[i] += job->weights[c] * field->candidates[c].residuals[i];
    }
}

/* Those of the blend, for its held-out predictions. */
static void held_out_variances(const contest *field, double *variances)
{
    const size_t n = field->runs->y.rows;
    const double round_off = pow(1e-16 * surro_deviation(field->runs->y.values, n), 2);
    for (size_t i = 0; i < n; i++) {
        variances[i] = round_off;
        for (const candidate *entrant = field->candidates;
             entrant < field->candidates + field->count; entrant++)
            if (entrant->weight > 0)
                variances[i] += entrant->weight * (entrant->variances[i] + entrant->noise);
    }
}

/* With too few runs to validate any, the one with the least leave-one-out error. */
static bool fall_back(const contest *field, blend *result)
{
    candidate *chosen = NULL;
    for (candidate *entrant = field->candidates; entrant < field->candidates + field->count;
         entrant++) {
        if (entrant->residuals) return false;
        if (entrant->model && (!chosen || entrant->loo < chosen->loo)) chosen = entrant;
    }
    if (chosen) chosen->weight = 1;
    result->variance_scale = 1;
    return true;
}

surro_status weigh_candidates(surro_context *ctx, surro_pool *pool, const contest *field,
                              bool may_blend, blend *result)
{
    if (fall_back(field, result)) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const size_t n = field->runs->y.rows;
    selection job = {field,
                     may_blend ? SHARES : 1,
                     SURRO_NEW(scratch, bool, field->count),
                     surro_doubles(scratch, field->count, 1),
                     surro_doubles(scratch, n, 1),
                     FOLDS};
    double *work = surro_doubles(scratch, n, 1), *residuals = surro_doubles(pool, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    admit_the_best(&job);
    /* The shares are cross-validated too: each run's residual is that of a blend chosen without it.
     * The last pass, with no run left out, gives the weights. */
    for (job.left_out = 0; job.left_out <= FOLDS; job.left_out++) {
        give_shares(&job);
        set_residuals(&job, residuals);
    }
    for (size_t c = 0; c < field->count; c++) field->candidates[c].weight = job.weights[c];
    result->residuals = residuals;
    held_out_variances(field, work);
    return surro_variance_scale(ctx, residuals, work, n, &result->variance_scale);
}
