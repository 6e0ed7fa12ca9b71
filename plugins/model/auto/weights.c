/* From the candidates' residuals to a blend, by greedy ensemble selection (Caruana et al., 2004):
 * each of a few equal shares goes to the candidate that most lowers the squared error of the
 * average. Noise is the same in every candidate's residual of a run, so it drops out of the
 * comparison.
 *
 * Only candidates near the best by their absolute residuals may join: a much worse one can patch a
 * single hard run, but would spoil the fit elsewhere. */
#include "auto.h"
#include "linalg/blas.h"
#include "models/replicates.h"

#include <math.h>
#include <string.h>

enum { SHARES = 6 };
#define NEAR_THE_BEST 1.4
/* A fold more often misses the best terms or maps than the whole fit does, so intervals that cover
 * 95% in the folds would cover 98% of new points. With few runs, that margin is kept. */
#define WHOLE_OVER_FOLDS 0.85
enum { MANY_RUNS = 30 };
#define SUSPECT_SCALE 100.0
#define MOST_OVER_ERROR 5.0
enum { PROBES = 128 };

typedef struct blending {
    const selection *choice;
    size_t shares;
    double *standings, *weights; /* one a candidate */
    double *sum;                 /* of the points' residuals of the shares given so far */
    size_t left_out; /* points with this remainder by FOLDS are not looked at; FOLDS for none */
} blending;

/* The sum of the residuals' sizes, or of their squares, if `each` got the next share. */
static double error_with(const blending *job, const candidate *each, bool is_squared)
{
    double error = 0;
    for (size_t i = 0; i < count_points(job->choice->runs); i++) {
        const double size = fabs(job->sum[i] + each->point_residuals[i]);
        if (i % FOLDS != job->left_out) error += is_squared ? size * size : size;
    }
    return error;
}

/* Sets each candidate's standing while no share is given, and returns the best. */
static double find_standings(const blending *job)
{
    double best = INFINITY;
    for (size_t c = 0; c < job->choice->count; c++) {
        const candidate *each = &job->choice->candidates[c];
        job->standings[c] = !is_in_the_running(each) ? INFINITY
                            : each->is_exact         ? 0
                                                     : error_with(job, each, false);
        best = fmin(best, job->standings[c]);
    }
    return best;
}

static void give_shares(const blending *job)
{
    const selection *choice = job->choice;
    const size_t n = count_points(choice->runs);
    memset(job->sum, 0, n * sizeof *job->sum);
    memset(job->weights, 0, choice->count * sizeof *job->weights);
    const double worst = NEAR_THE_BEST * find_standings(job);
    for (size_t share = 0; share < job->shares; share++) {
        size_t taker = SIZE_MAX;
        double least = INFINITY;
        for (size_t c = 0; c < choice->count; c++) {
            if (job->standings[c] > worst) continue;
            const double error = error_with(job, &choice->candidates[c], true);
            if (taker == SIZE_MAX || error < least * (1 - 1e-4))
                least = error, taker = c; /* of twins, the first */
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

/* A fold that lacks the one odd run is sure of itself and wrong, and asks for a vast factor. The
 * variances that it would give between the runs must not dwarf the errors that were seen. */
static surro_status limit_scale(surro_context *ctx, const selection *choice, blend *result)
{
    SURRO_SCRATCH(scratch);
    const size_t n = choice->runs->y.rows;
    surro_matrix points, mean, variance;
    double own = 0;
    if (result->variance_scale <= SUSPECT_SCALE) return SURRO_OK;
    SURRO_TRY(surro_nearby_points(ctx, scratch, choice->runs, PROBES, &points));
    for (const candidate *each = choice->candidates; each < choice->candidates + choice->count;
         each++) {
        if (each->weight == 0 || !surro_has_variances(each->model)) continue;
        SURRO_TRY(surro_predict(ctx, scratch, each->model, 0, &points, &mean, &variance));
        own += each->weight * surro_mean(variance.values, variance.rows);
    }
    const double error = surro_dot(result->residuals, result->residuals, n) / (double)n;
    result->variance_scale = fmin(result->variance_scale, fmax(MOST_OVER_ERROR * error / own, 1));
    return SURRO_OK;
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

static surro_status weigh_by_validation(surro_context *ctx, const selection *choice, bool may_blend,
                                        double *residuals)
{
    SURRO_SCRATCH(scratch);
    blending job = {choice,
                    may_blend ? SHARES : 1,
                    surro_doubles(scratch, choice->count, 1),
                    surro_doubles(scratch, choice->count, 1),
                    surro_doubles(scratch, choice->runs->y.rows, 1),
                    FOLDS};
    SURRO_TRY(surro_allocated(ctx, scratch));
    /* The shares are cross-validated too: each run's residual is that of a blend chosen without it.
     * The last pass, with no run left out, gives the weights. */
    for (job.left_out = 0; job.left_out <= FOLDS; job.left_out++) {
        give_shares(&job);
        set_residuals(&job, residuals);
    }
    for (size_t c = 0; c < choice->count; c++) choice->candidates[c].weight = job.weights[c];
    return SURRO_OK;
}

surro_status weigh_candidates(surro_context *ctx, surro_pool *pool, const selection *choice,
                              const surro_value *options, blend *result)
{
    if (fall_back(choice, result)) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const size_t n = choice->runs->y.rows;
    const bool may_blend = surro_boolean(surro_get(options, "blend"));
    double *work = surro_doubles(scratch, n, 1), *residuals = surro_doubles(pool, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_is(options, "weights", "evidence")
                  ? weigh_by_evidence(ctx, choice, may_blend, residuals)
                  : weigh_by_validation(ctx, choice, may_blend, residuals));
    result->residuals = residuals;
    held_out_variances(choice, work);
    SURRO_TRY(surro_variance_scale(ctx, residuals, work, n, &result->variance_scale));
    result->variance_scale *= n < MANY_RUNS ? 1 : WHOLE_OVER_FOLDS;
    return limit_scale(ctx, choice, result);
}
