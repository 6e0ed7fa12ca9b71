/* Least-angle regression (Efron et al. 2004) ranks the terms; least squares on each prefix, with
 * its corrected leave-one-out error, says where to stop (Blatman and Sudret 2011).
 *
 * One updating QR serves both. If the active columns are Q R, the direction that is equiangular to
 * them is Q v with R'v = their signed lengths; a new column adds one entry to v, so a step costs a
 * single product of the candidates with one column of Q. Centring is implied: Q starts with the
 * constant. The lasso is the same path, but a term whose coefficient reaches 0 leaves it. */
#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "linalg/sweep.h"
#include <surro/toolkit/detail/vector.h>

#include <math.h>
#include <string.h>
#include <surro/plugin.h>

/* As a share of the runs. With nearly a term a run, the path has used up the very residuals that
 * leave-one-out is made from, and even the corrected error dips by chance. */
#define MOST_KEPT 0.85

typedef struct active_term {
    size_t candidate;
    double length;      /* with the sign of its correlation */
    double coefficient; /* on the path; the lasso watches it */
} active_term;

typedef struct lars_path {
    surro_context *ctx;
    surro_pool *pool;
    const surro_matrix *columns;
    sweep candidates;
    bool is_lasso;
    least_squares fit;
    active_term *active; /* one for each column of the fit */
    double *length; /* of each centred candidate; 0 while it is active, or once it is refused */
    double *correlation;  /* of each unit candidate with the residual of the path */
    double *rate;         /* at which a step lowers that */
    double *v, *velocity; /* the direction, in the columns of Q and in the active columns */
    double *work;
    double level; /* the common size of the active correlations */
} lars_path;

/* The length of a centred column, or 0 if it is constant to round-off. */
static double centred_length(const double *column, size_t n)
{
    double mean = 0, squares = 0;
#pragma omp simd reduction(+ : mean)
    for (size_t i = 0; i < n; i++) mean += column[i];
    mean /= (double)n;
#pragma omp simd reduction(+ : squares)
    for (size_t i = 0; i < n; i++) squares += (column[i] - mean) * (column[i] - mean);
    return squares > 1e-20 * mean * mean * (double)n && isfinite(squares) ? sqrt(squares) : 0;
}

static surro_status start_path(surro_context *ctx, surro_pool *pool,
                               const surro_selection *selection, size_t most_terms, lars_path *path)
{
    const size_t n = selection->columns.rows, count = selection->columns.columns;
    *path = (lars_path){.ctx = ctx,
                        .pool = pool,
                        .columns = &selection->columns,
                        .fit = least_squares_new(pool, selection->y, n, most_terms),
                        .length = surro_doubles(pool, count, 1),
                        .correlation = surro_doubles(pool, count, 1),
                        .rate = surro_doubles(pool, count, 1),
                        .active = SURRO_NEW(pool, active_term, most_terms),
                        .v = surro_doubles(pool, most_terms, 1),
                        .velocity = surro_doubles(pool, most_terms, 1),
                        .work = surro_doubles(pool, count + n, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(sweep_new(ctx, pool, selection->terms, path->columns, &path->candidates));
    least_squares_add(&path->fit, path->columns->values, ANY_INDEPENDENT);
    sweep_products(ctx, &path->candidates, path->fit.residual, path->correlation);
    for (size_t j = 1; j < count; j++) {
        path->length[j] = centred_length(surro_column(path->columns, j), n);
        if (path->length[j] == 0) continue;
        path->correlation[j] /= path->length[j];
        path->level = fmax(path->level, fabs(path->correlation[j]));
    }
    return SURRO_OK;
}

/* The step at which a correlation meets the active ones from one side. A tie is a step of 0. */
SURRO_INLINE double meeting_step(double gap, double closing_rate)
{
    const double step = (gap > 0 ? gap : 0) / closing_rate;
    return closing_rate > 1e-12 ? step : INFINITY;
}

/* Sets `work` to minus the step at which each candidate would join. */
SURRO_INLINE void find_meetings(const lars_path *path)
{
    const double level = path->level, *correlation = path->correlation, *rate = path->rate,
                 *length = path->length;
    double *promise = path->work;
#pragma omp simd
    for (size_t j = 0; j < path->columns->columns; j++) {
        const double above = meeting_step(level - correlation[j], 1 - rate[j]);
        const double below = meeting_step(level + correlation[j], 1 + rate[j]);
        const double meets = above < below ? above : below;
        promise[j] = length[j] == 0 ? -INFINITY : -meets;
    }
}

SURRO_VECTORISED(rate_candidates, lars_path, find_meetings(job))

/* The candidate that joins first, or 0. Among ties to round-off, the simpler term goes first. */
static size_t next_candidate(const lars_path *path, double *step)
{
    rate_candidates(path->ctx, path);
    size_t next = 0;
    double to_beat = -INFINITY;
    for (size_t j = 1; j < path->columns->columns; j++)
        if (path->work[j] > to_beat) to_beat = path->work[j] + 1e-9 * path->level, next = j;
    *step = -path->work[next];
    return next;
}

/* The active term whose coefficient reaches 0 before `step`, which is then shortened; or 0. */
static size_t next_to_leave(const lars_path *path, double *step)
{
    const surro_matrix inverse =
        block_view(&path->fit.r_inverse, 0, 0, path->fit.count, path->fit.count);
    surro_multiply_vector(1, &inverse, SURRO_PLAIN, path->v, 0, path->velocity);
    size_t leaving = 0;
    for (size_t k = 1; k < path->fit.count; k++) {
        const double crosses = -path->active[k].coefficient / path->velocity[k];
        if (crosses > 0 && crosses < fmin(*step, path->level)) *step = crosses, leaving = k;
    }
    return leaving;
}

static void advance(lars_path *path, double step)
{
    surro_add_scaled(-step, path->rate, path->correlation, path->columns->columns);
    for (size_t k = 1; k < path->fit.count; k++)
        path->active[k].coefficient += step * path->velocity[k];
    path->level -= step;
}

/* Brings v and the rates up to date with the columns of the fit from `first` on. */
static void turn(lars_path *path, size_t first)
{
    const least_squares *fit = &path->fit;
    const size_t count = path->columns->columns;
    for (size_t k = first; k < fit->count; k++) {
        const double *r = surro_column(&fit->r, k);
        path->v[k] = (path->active[k].length - surro_dot(r, path->v, k)) / r[k];
    }
    const surro_matrix q = surro_columns_view(&fit->q, first, fit->count - first);
    double *change = path->work + count;
    surro_multiply_vector(1, &q, SURRO_PLAIN, path->v + first, 0, change);
    sweep_products(path->ctx, &path->candidates, change, path->work);
    for (size_t j = 1; j < count; j++)
        if (path->length[j] > 0) path->rate[j] += path->work[j] / path->length[j];
}

static void leave(lars_path *path, size_t k)
{
    const active_term term = path->active[k];
    least_squares_remove(&path->fit, k);
    memmove(&path->active[k], &path->active[k + 1], (path->fit.count - k) * sizeof term);
    path->length[term.candidate] = fabs(term.length);
    path->correlation[term.candidate] = copysign(path->level, term.length);
    memset(path->rate, 0, path->columns->columns * sizeof *path->rate);
    turn(path, 1);
}

/* False, with the candidate refused for good, if it depends on the active ones. */
static bool join(lars_path *path, size_t candidate, double step)
{
    const double length = path->length[candidate];
    path->length[candidate] = 0;
    if (!least_squares_add(&path->fit, surro_column(path->columns, candidate), ONLY_VALIDATED))
        return false;
    advance(path, step);
    const size_t k = path->fit.count - 1;
    path->active[k] = (active_term){candidate, copysign(length, path->correlation[candidate]), 0};
    turn(path, k);
    return true;
}

/* Goes on to the next change of the active terms, unless the path has ended. */
static surro_status take_step(lars_path *path, bool *moved)
{
    least_squares *fit = &path->fit;
    for (*moved = false; !*moved && fit->count < fit->capacity;) {
        double step = 0;
        const size_t next = next_candidate(path, &step);
        const size_t leaving = path->is_lasso ? next_to_leave(path, &step) : 0;
        if (!leaving && !next) break;
        if (leaving) {
            advance(path, step);
            leave(path, leaving);
        } else if (!path->is_lasso && /* where each term that left would waste it */
                   least_squares_needs_block(fit, surro_column(path->columns, next)))
            SURRO_TRY(least_squares_prepare_best(path->ctx, path->pool, fit, path->columns,
                                                 path->work, next));
        *moved = leaving || join(path, next, step);
    }
    return surro_check_cancelled(path->ctx);
}

static void keep_active(const lars_path *path, double error, surro_selection *selection)
{
    selection->score = error;
    selection->kept = selection->ranked = path->fit.count;
    for (size_t k = 0; k < path->fit.count; k++) selection->order[k] = path->active[k].candidate;
}

/* After the kept terms come the others that are active where the path ended. */
static void rank_the_rest(const lars_path *path, surro_selection *selection)
{
    for (size_t k = 1; k < path->fit.count && selection->ranked < path->fit.capacity; k++) {
        size_t place = 0;
        while (place < selection->kept && selection->order[place] != path->active[k].candidate)
            place++;
        if (place == selection->kept)
            selection->order[selection->ranked++] = path->active[k].candidate;
    }
}

static surro_status follow_path(surro_context *ctx, const surro_selector *selector,
                                surro_selection *selection, bool is_lasso)
{
    SURRO_SCRATCH(scratch);
    const size_t n = selection->columns.rows;
    const size_t most_terms = smaller(smaller(selection->columns.columns, n - 1),
                                      surro_get_size(selector->base.options, "max_terms", n));
    /* Steps without a lower error. The lasso takes about two for each term that it gains. */
    const size_t patience = (20 + most_terms / 5) * (is_lasso ? 2 : 1);
    lars_path path;
    SURRO_TRY(start_path(ctx, scratch, selection, most_terms, &path));
    path.is_lasso = is_lasso;
    keep_active(&path, least_squares_corrected_loo(&path.fit), selection);
    for (size_t idle = 0; selection->score > ROUND_OFF_ERROR; idle++) {
        bool moved = false;
        if (idle < patience + (selection->whole_path ? 4 * most_terms : 0))
            SURRO_TRY(take_step(&path, &moved));
        if (!moved) break;
        const double error = least_squares_corrected_loo(&path.fit);
        const bool credible =
            (double)path.fit.count <= MOST_KEPT * (double)n || error <= ROUND_OFF_ERROR;
        if (credible && error < selection->score && idle < patience)
            keep_active(&path, error, selection), idle = 0;
    }
    rank_the_rest(&path, selection);
    return SURRO_OK;
}

static surro_status select_by_lars(surro_context *ctx, const surro_selector *selector,
                                   surro_selection *selection)
{
    return follow_path(ctx, selector, selection, false);
}

static surro_status select_by_lasso(surro_context *ctx, const surro_selector *selector,
                                    surro_selection *selection)
{
    return follow_path(ctx, selector, selection, true);
}

static const surro_selector_table lars = {sizeof lars, select_by_lars};
static const surro_selector_table lasso = {sizeof lasso, select_by_lasso};

static const surro_option options[] = {
    {"max_terms", SURRO_OPTION_INTEGER, NULL, "[1, 1e9]",
     "where the path ends; one less than the runs"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SELECTOR, "lars", "least-angle regression, stopped by corrected leave-one-out", options,
     .selector = &lars},
    {SURRO_SELECTOR, "lasso", "the lasso's path, on which terms may also leave; stopped like lars",
     options, .selector = &lasso},
};

SURRO_PLUGIN(methods);
