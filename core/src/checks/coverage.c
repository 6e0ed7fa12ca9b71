/* Warnings on how the runs lie. */
#include "checks/reach.h"
#include "checks/review.h"

#include <math.h>
#include <surro/plugin/distribution.h>

static surro_status check_groups(const review *job)
{
    SURRO_SCRATCH(scratch);
    const partition groups = job->classes->groups, twins = job->classes->twins;
    const size_t n = job->x.rows, points = job->model->points.point_count;
    if (job->model->groups.count) return SURRO_OK; /* the user knows */
    if (!groups.count && 5 * twins.count <= 4 * points)
        warn(job, "grouped_runs", SURRO_ALL_OUTPUTS,
             "the %zu points are near copies of only %zu, and tell little more than those; "
             "cross-validation keeps the copies together. Spread further runs out",
             points, twins.count);
    if (!groups.count) return SURRO_OK;
    bool *is_shared = SURRO_NEW(scratch, bool, job->x.columns);
    for (size_t k = 0; is_shared && k < job->x.columns; k++)
        is_shared[k] = partition_meet(scratch, groups,
                                      partition_by_numbers(scratch, surro_column(&job->x, k), n), n)
                           .count == groups.count;
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    const char *shared = inputs_text(job, is_shared);
    add_inputs(
        job,
        warn(job, "grouped_runs", SURRO_ALL_OUTPUTS,
             "the %zu runs are in %zu groups that share %s, so the error is that for a new group, "
             "and only more groups will lower it. If the runs are grouped otherwise, say how",
             n, groups.count, shared ? shared : "most inputs"),
        is_shared);
    return SURRO_OK;
}

/* Two values with nothing declared are taken for a switch, which has its own warning. */
static bool mark_coarse_inputs(const review *job, bool *is_marked)
{
    bool any = false;
    for (size_t k = 0; k < job->x.columns; k++) {
        const size_t count = job->columns[k].count;
        const surro_distribution *law = job->model->active_inputs.laws[k];
        const bool is_switch = count == 2 && surro_boolean(surro_get(law->base.options, "assumed"));
        any |= is_marked[k] = is_coarse(job->model, k, &job->columns[k]) && !is_switch;
    }
    return any;
}

static surro_status check_reach(const review *job)
{
    SURRO_SCRATCH(scratch);
    bool *is_short = SURRO_NEW(scratch, bool, job->x.columns),
         *is_marked = SURRO_NEW(scratch, bool, job->x.columns);
    double share = 0;
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    SURRO_TRY(unreached_share(job->ctx, job->model, &share, is_short));
    const char *names = inputs_text(job, is_short);
    surro_value *warning = NULL;
    if (surro_is_one_at_a_time(&job->x))
        warning = warn(job, "unexplored", SURRO_ALL_OUTPUTS,
                       "no run varies two inputs together, so the error holds only along the "
                       "sweeps, and nothing is known of interactions; add runs that fill the "
                       "space, such as a Latin hypercube");
    else if (mark_coarse_inputs(job, is_marked)) {
        warning = warn(job, "unexplored", SURRO_ALL_OUTPUTS,
                       "the runs have at most %d values of %s, so the error holds only at those "
                       "and may be far larger between; add runs between them, or if no others can "
                       "occur, declare the distribution as 'empirical' with interpolate = false",
                       COARSE_GRID, inputs_text(job, is_marked));
        add_inputs(job, warning, is_marked);
    } else if (share > 0) {
        warning = warn(
            job, "unexplored", SURRO_ALL_OUTPUTS,
            "%.0f%% of the inputs' distribution is out of reach of the runs%s%s, and the error "
            "there is unknown; add runs there, or declare distributions that match the runs",
            100 * share, names ? ", which stop short in " : "", names ? names : "");
        add_inputs(job, warning, is_short);
    }
    if (share > 0) surro_put_number(warning, "share", share);
    return SURRO_OK;
}

static void check_unvaried_inputs(const review *job)
{
    const surro_model *model = job->model;
    for (size_t k = 0; k < model->inputs->count; k++)
        if (is_unvaried(model, k))
            add_input(warn(job, "unexplored", SURRO_ALL_OUTPUTS,
                           "'%s' has a distribution but is the same in every run, so its effect is "
                           "unknown; add runs that vary it, or declare it as 'fixed'",
                           model->inputs->names[k]),
                      model->inputs->names[k]);
}

surro_status check_layout(const review *job)
{
    check_unvaried_inputs(job);
    SURRO_TRY(check_reach(job));
    return check_groups(job);
}
