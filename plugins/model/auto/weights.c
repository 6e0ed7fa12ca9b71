/* From the candidates' residuals to a blend, by greedy ensemble blending (Caruana et al. 2004):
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

typedef struct blending {
    const selection *choice;
    size_t shares;
    bool *may_join;  /* one a candidate */
    double *weights; /* the same */
    double *sum;     /* of the points' residuals of the shares given so far */
    size_t left_out; /* points with this remainder by FOLDS are not looked at; FOLDS for none */
} blending;

/* The sum of the absolute residuals if `each` got the next share. */
static double error_with(const blending *job, const candidate *each)
{
    double error = 0;
    for (size_t i = 0; i < count_points(job->choice->runs); i++)
        if (i % FOLDS != job->left_out) error += fabs(job->sum[i] + each->point_residuals[i]);
    return error;
}

/* On all runs, while no share is given. */
static double standing(const blending *job, const candidate *each)
{
    if (!is_in_the_running(each)) return INFINITY;
    if (each->is_exact) return 0;
    const double sd = surro_deviation(job->choice->runs->y.values, job->choice->runs->y.rows);
    const double credit = each->is_sparse ? fmin(USUAL_HOPE * each->loo / each->rel_mse, 1) : 1;
    return pow(error_with(job, each) / sd, 2) * sqrt(credit);
}

static void admit_the_best(const blending *job)
{
    const selection *choice = job->choice;
    double best = INFINITY;
    for (size_t c = 0; c < choice->count; c++)
        best = fmin(best, standing(job, &choice->candidates[c]));
    for (size_t c = 0; c < choice->count; c++)
        job->may_join[c] = standing(job, &choice->candidates[c]) <= NEAR_THE_BEST * best;
}

static void give_shares(const blending *job)
{
    const selection *choice = job->choice;
    const size_t n = count_points(choice->runs);
    memset(job->sum, 0, n * sizeof *job->sum);
    memset(job->weights, 0, choice->count * sizeof *job->weights);
    for (size_t share = 0; share < job->shares; share++) {
        size_t taker = 0;
        double least = INFINITY;
        for (size_t c = 0; c < choice->count; c++) {
            const double error =
                job->may_join[c] ? error_with(job, &choice->candidates[c]) : INFINITY;
            if (error < least * (1 - 1e-3)) least = error, taker = c; /* of twins, the simpler */
        }
        job->weights[taker] += 1 / (double)job->shares;
        surro_add_scaled(1, choice->candidates[taker].point_residuals, job->sum, n);
    }
}

/* Those of the runs that the shares were given without. */
static void set_residuals(const blending *job, double *residuals)
{
    const selection *choice = job->choice;
    for (size_t i = 0; i < choice->runs->y.rows; i++) {
        if (point_of_run(choice->runs, i) % FOLDS != job->left_out) continue;
        for (size_t c = 0; c < choice->count; c++)
            if (job->weights[c] > 0)
                residuals[i] += job->weights[c] * choice->candidates[c].residuals[i];
    }
}

/* Those of the blend, for its held-out predictions. */
static void held_out_variances(const selection *choice, double *variances)
{
    const size_t n = choice->runs->y.rows;
    const double round_off = pow(1e-16 * surro_deviation(choice->runs->y.values, n), 2);
    for (size_t i = 0; i < n; i++) {
        variances[i] = round_off;
        for (const candidate *each = choice->candidates; each < choice->candidates + choice->count;
             each++)
            if (each->weight > 0) variances[i] += each->weight * (each->variances[i] + each->noise);
    }
}

/* With too few runs to validate any, the one with the least leave-one-out error. */
static bool fall_back(const selection *choice, blend *result)
{
    candidate *chosen = NULL;
    for (candidate *each = choice->candidates; each < choice->candidates + choice->count; each++) {
        if (each->residuals) return false;
        if (each->model && (!chosen || each->loo < chosen->loo)) chosen = each;
    }
    if (chosen) chosen->weight = 1;
    result->variance_scale = 1;
    return true;
}

surro_status weigh_candidates(surro_context *ctx, surro_pool *pool, const selection *choice,
                              bool may_blend, blend *result)
{
    if (fall_back(choice, result)) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const size_t n = choice->runs->y.rows;
    blending job = {choice,
                    may_blend ? SHARES : 1,
                    SURRO_NEW(scratch, bool, choice->count),
                    surro_doubles(scratch, choice->count, 1),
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
    for (size_t c = 0; c < choice->count; c++) choice->candidates[c].weight = job.weights[c];
    result->residuals = residuals;
    held_out_variances(choice, work);
    return surro_variance_scale(ctx, residuals, work, n, &result->variance_scale);
}
