/* Runs that make chosen Sobol' indices most precise: Pronzato (2017), section 6. */
#include "../measure.h"
#include "../prior.h"
#include "designs/cloud.h"
#include "linalg/dense.h"
#include "search.h"

#include <math.h>

enum { MOST_SWEEPS = 4 };
#define MEASURE_TOLERANCE 1e-6

/* Sets the worth of a run at each site. */
typedef surro_status criterion(surro_context *ctx, const index_variance *s, double *worths);

/* (6.3): the sum of the variances. */
static surro_status by_trace(surro_context *ctx, const index_variance *s, double *worths)
{
    (void)ctx;
    for (size_t i = 0; i < s->cross.columns; i++) worths[i] = gain_of_run(s, i);
    return SURRO_OK;
}

/* (6.4): the largest variance. */
static surro_status by_largest(surro_context *ctx, const index_variance *s, double *worths)
{
    (void)ctx;
    for (size_t i = 0; i < s->cross.columns; i++) {
        const double *g = surro_column(&s->cross, i), c = run_variance(s, i);
        worths[i] = INFINITY;
        for (size_t j = 0; j < s->cross.rows; j++)
            worths[i] = fmin(worths[i], g[j] * g[j] / c - *element(&s->omega, j, j));
    }
    return SURRO_OK;
}

/* (6.2): the determinant, of those indices that do not follow from the others. */
static surro_status by_determinant(surro_context *ctx, const index_variance *s, double *worths)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix omega = surro_matrix_copy(scratch, &s->omega);
    size_t *order = SURRO_NEW(scratch, size_t, omega.rows), rank = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(pivoted_cholesky(ctx, &omega, 1e-10 * fabs(s->criterion), order, &rank));
    const surro_matrix root = block_view(&omega, 0, 0, rank, rank);
    const surro_matrix g =
        surro_matrix_pick(scratch, &s->cross, order, rank, NULL, s->cross.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    brief_solve_lower(&root, SURRO_PLAIN, &g);
    for (size_t i = 0; i < g.columns; i++)
        worths[i] = surro_dot(surro_column(&g, i), surro_column(&g, i), rank) / run_variance(s, i);
    return SURRO_OK;
}

/* Some candidate must be open. */
static surro_status pick_best(surro_context *ctx, search *job, criterion *worth)
{
    SURRO_SCRATCH(scratch);
    double *worths = surro_doubles(scratch, job->unit.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(worth(ctx, &job->index_variance, worths));
    size_t best = 0;
    for (size_t i = 1; i < job->candidate_count; i++)
        if (job->is_open[i] && (!job->is_open[best] || worths[i] > worths[best])) best = i;
    job->is_open[best] = false;
    job->picks[job->pick_count++] = best;
    return add_run(ctx, &job->index_variance, best);
}

static surro_status pick_in_turn(surro_context *ctx, const surro_design *design, search *job,
                                 size_t n)
{
    const surro_value *options = design->base.options;
    criterion *worth = surro_is(options, "criterion", "D")    ? by_determinant
                       : surro_is(options, "criterion", "MV") ? by_largest
                                                              : by_trace;
    if (worth != by_trace && !job->index_variance.model) {
        surro_note_as(ctx, "option_ignored",
                      "with no runs to go on, 'sobol_optimal' uses the criterion A");
        worth = by_trace;
    }
    for (size_t i = 0; i < n; i++) SURRO_TRY(pick_best(ctx, job, worth));
    return SURRO_OK;
}

/* Drops the run at place i in favour of the best site, which may be its own. */
static surro_status replace(surro_context *ctx, search *job, size_t i, bool *has_changed)
{
    const size_t site = job->picks[i];
    if (isinf(loss_of_run(&job->index_variance, site))) return SURRO_OK;
    SURRO_TRY(remove_run(ctx, &job->index_variance, site));
    job->is_open[site] = true;
    SURRO_TRY(pick_best(ctx, job, by_trace));
    job->picks[i] = job->picks[--job->pick_count];
    *has_changed |= job->picks[i] != site;
    return SURRO_OK;
}

/* The exchanges of (6.7). The paper adds a run and then drops the one missed least, which after a
 * sequential start is mostly the same run; so here every run is tried in turn. */
static surro_status exchange(surro_context *ctx, search *job)
{
    bool has_changed = true;
    for (int sweep = 0; has_changed && sweep < MOST_SWEEPS; sweep++) {
        has_changed = false;
        for (size_t i = 0; i < job->pick_count; i++) SURRO_TRY(replace(ctx, job, i, &has_changed));
    }
    return SURRO_OK;
}

static surro_status pick_from_measure(surro_context *ctx, surro_pool *pool, search *job, size_t n)
{
    measure m;
    SURRO_TRY(
        optimise_measure(ctx, pool, &job->index_variance, job->is_open, n, MEASURE_TOLERANCE, &m));
    SURRO_TRY(merge_measure(ctx, &m));
    job->picks = m.support, job->pick_count = m.count;
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    const surro_value *options = design->base.options;
    const size_t n = unit->rows;
    const bool exchanges = surro_is(options, "search", "exchange");
    if (!surro_is(options, "search", "sequential") && !surro_is(options, "criterion", "A"))
        return SURRO_FAIL(ctx, SURRO_INVALID, "the criteria D and MV need the sequential search");
    if (surro_get(options, "weights") && surro_is(options, "criterion", "D"))
        return SURRO_FAIL(ctx, SURRO_INVALID, "'weights' are for the criteria A and MV");
    search job = {.picks = SURRO_NEW(design->base.pool, size_t, n + 1)};
    SURRO_TRY(start_search(ctx, design, n, exchanges ? n + 2 * n * MOST_SWEEPS : n, &job));
    SURRO_TRY(surro_is(options, "search", "measure")
                  ? pick_from_measure(ctx, design->base.pool, &job, n)
                  : pick_in_turn(ctx, design, &job, n));
    if (exchanges) SURRO_TRY(exchange(ctx, &job));
    unit->rows = job.pick_count;
    for (size_t i = 0; i < unit->rows; i++) copy_point(unit, i, &job.unit, job.picks[i]);
    return SURRO_OK;
}

const surro_design_table sobol_optimal_table = {sizeof sobol_optimal_table, generate};
