/* Least-angle regression (Efron et al. 2004) ranks the terms; least squares on each prefix, with
 * its corrected leave-one-out error, says where to stop (Blatman and Sudret 2011).
 *
 * One updating QR serves both. If the active columns are Q R, the direction that is equiangular to
 * them is Q v with R'v = their signed lengths; a new column adds one entry to v, so a step costs a
 * single product of the candidates with one column of Q. Centring is implied: Q starts with the
 * constant. */
#include "numerics/least_squares.h"
#include "numerics/linear.h"

#include <math.h>
#include <surro/plugin.h>

/* As a share of the runs. With nearly a term a run, the path has used up the very residuals that
 * leave-one-out is made from, and even the corrected error dips by chance. */
#define MOST_KEPT 0.85

typedef struct lars_path {
    const surro_matrix *columns;
    least_squares fit;
    double *length;      /* of each centred candidate; 0 once it is active or refused */
    double *correlation; /* of each unit candidate with the residual of the path */
    double *rate;        /* at which a step lowers that; +-1 for the active ones */
    double *v, *work;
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
    *path = (lars_path){.columns = &selection->columns,
                        .fit = least_squares_new(pool, selection->y, n, most_terms),
                        .length = surro_doubles(pool, count, 1),
                        .correlation = surro_doubles(pool, count, 1),
                        .rate = surro_doubles(pool, count, 1),
                        .v = surro_doubles(pool, most_terms, 1),
                        .work = surro_doubles(pool, count, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    least_squares_add(&path->fit, path->columns->values, ANY_INDEPENDENT);
    multiply_vector(1, path->columns, TRANSPOSED, path->fit.residual, 0, path->correlation);
    for (size_t j = 1; j < count; j++) {
        path->length[j] = centred_length(surro_column(path->columns, j), n);
        if (path->length[j] == 0) continue;
        path->correlation[j] /= path->length[j];
        path->level = fmax(path->level, fabs(path->correlation[j]));
    }
    return SURRO_OK;
}

/* The step at which a correlation meets the active ones from one side. A tie is a step of 0. */
static double meeting_step(double gap, double closing_rate)
{
    return closing_rate > 1e-12 ? (gap > 0 ? gap : 0) / closing_rate : INFINITY;
}

/* The candidate that joins first, or 0. Among ties to round-off, the simpler term goes first. */
static size_t next_candidate(const lars_path *path, double *step)
{
    size_t next = 0;
    *step = INFINITY;
    for (size_t j = 1; j < path->columns->columns; j++) {
        if (path->length[j] == 0) continue;
        const double above = meeting_step(path->level - path->correlation[j], 1 - path->rate[j]);
        const double below = meeting_step(path->level + path->correlation[j], 1 + path->rate[j]);
        const double meets = above < below ? above : below;
        if (meets < *step - 1e-9 * path->level) *step = meets, next = j;
    }
    return next;
}

/* Moves on by `step`, and turns towards the column that the fit has just taken. */
static void advance(lars_path *path, double step, size_t joined, double length)
{
    const size_t k = path->fit.count - 1, count = path->columns->columns;
    add_scaled(-step, path->rate, path->correlation, count);
    path->level -= step;
    const double *r = surro_column(&path->fit.r, k);
    path->v[k] = (copysign(length, path->correlation[joined]) - dot(r, path->v, k)) / r[k];
    multiply_vector(path->v[k], path->columns, TRANSPOSED, surro_column(&path->fit.q, k), 0,
                    path->work);
    for (size_t j = 1; j < count; j++)
        if (path->length[j] > 0) path->rate[j] += path->work[j] / path->length[j];
}

/* Adds the next candidate that is independent of the active ones; 0 at the end of the path. */
static size_t take_step(lars_path *path)
{
    while (path->fit.count < path->fit.capacity) {
        double step = 0;
        const size_t next = next_candidate(path, &step);
        if (next == 0) break;
        const double length = path->length[next];
        path->length[next] = 0;
        if (!least_squares_add(&path->fit, surro_column(path->columns, next), ONLY_VALIDATED))
            continue;
        advance(path, step, next, length);
        return next;
    }
    return 0;
}

static surro_status select_by_lars(surro_context *ctx, const surro_selector *selector,
                                   surro_selection *selection)
{
    SURRO_SCRATCH(scratch);
    const size_t n = selection->columns.rows;
    const size_t most_terms = smaller(smaller(selection->columns.columns, n - 1),
                                      surro_get_size(selector->base.options, "max_terms", n));
    const size_t patience = 20 + most_terms / 5; /* steps without a lower error */
    lars_path path;
    SURRO_TRY(start_path(ctx, scratch, selection, most_terms, &path));
    selection->kept = selection->ranked = 1;
    selection->score = least_squares_corrected_loo(&path.fit);
    while (selection->score > ROUND_OFF_ERROR &&
           (selection->whole_path || selection->ranked - selection->kept < patience)) {
        SURRO_TRY(surro_check_cancelled(ctx));
        const size_t next = take_step(&path);
        if (next == 0) break;
        selection->order[selection->ranked++] = next;
        const double error = least_squares_corrected_loo(&path.fit);
        const bool credible =
            (double)selection->ranked <= MOST_KEPT * (double)n || error <= ROUND_OFF_ERROR;
        if (credible && error < selection->score)
            selection->score = error, selection->kept = selection->ranked;
    }
    return SURRO_OK;
}

static const surro_selector_table table = {sizeof table, select_by_lars};

static const surro_option options[] = {
    {"max_terms", SURRO_OPTION_INTEGER, NULL, "[1, 1e9]",
     "where the path ends; one less than the runs"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SELECTOR, "lars", "least-angle regression, stopped by corrected leave-one-out", options,
     .selector = &table},
};

SURRO_PLUGIN(methods);
