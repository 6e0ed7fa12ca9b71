/* Values that look like mistakes, or like a simulator's code for a failure. They are named, and
 * never dropped. */
#include "base/span.h"
#include "checks/review.h"

#include <math.h>
#include <surro/plugin/distribution.h>

enum { FEWEST_OTHERS = 6 };
#define WIDE_GAP 5.0     /* times the range of the other values */
#define WIDE_LOG_GAP 3.0 /* times the logarithm of the farthest other value over their median */

/* A column's values, counted from one of its ends. */
typedef struct end_view {
    const levels *column;
    bool is_top;
} end_view;

static size_t position(end_view view, size_t i)
{
    return view.is_top ? view.column->count - 1 - i : i;
}

static double value_at(end_view view, size_t i)
{
    return view.column->values[position(view, i)];
}

/* Whether the outermost `count` values are far from all the others. Those of a heavy tail are not,
 * on the logarithmic scale. */
static bool stand_apart(end_view view, size_t count, size_t ignored)
{
    const size_t last = view.column->count - 1 - ignored;
    const double inner = value_at(view, count - 1), edge = value_at(view, count),
                 middle = value_at(view, (count + last) / 2);
    if (fabs(inner - edge) <= WIDE_GAP * fabs(edge - value_at(view, last))) return false;
    const bool is_one_sided =
        inner / edge > 1 && edge / middle > 1 && value_at(view, last) / edge >= 0;
    return !is_one_sided || log(inner / edge) > WIDE_LOG_GAP * log(edge / middle);
}

/* The other end may have wild values too, so its outermost are not counted. */
static size_t count_wild(end_view view)
{
    const size_t all = view.column->count, most = all / 10 + 1;
    size_t wild = 0;
    for (size_t count = 1; count <= most && count + most + FEWEST_OTHERS <= all; count++)
        if (stand_apart(view, count, most)) wild = count;
    return wild;
}

/* A round number at one end that several points have exactly, among values that hardly repeat. If
 * it were a plateau of the function, some of the m other values would come near it: the nearest is
 * beyond c times their median distance with a chance of about 2^(-c m). */
static bool is_failure_code(end_view view, size_t runs, size_t points)
{
    const size_t others = view.column->count - 1, repeats = view.column->counts[position(view, 0)];
    const double code = value_at(view, 0);
    if (others < FEWEST_OTHERS || code != round(code) || repeats * points <= runs ||
        2 * others * runs < (runs - repeats) * points)
        return false;
    const double gap = fabs(value_at(view, 1) - code),
                 typical = fabs(value_at(view, others / 2 + 1) - code);
    const bool are_whole = value_at(view, 1) == round(value_at(view, 1)) &&
                           value_at(view, 2) == round(value_at(view, 2));
    return gap > typical * (are_whole ? 0.5 : fmin(8 / (double)others, 0.8));
}

static surro_status name_runs(const review *job, const double *values, const char *name,
                              size_t output, end_view view, size_t count)
{
    SURRO_SCRATCH(scratch);
    size_t *rows = SURRO_NEW(scratch, size_t, job->x.rows), found = 0;
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    const double inner = value_at(view, count - 1), outer = value_at(view, 0);
    for (size_t i = 0; i < job->x.rows; i++)
        if (view.is_top ? values[i] >= inner : values[i] <= inner) rows[found++] = i;
    const bool is_input = output == SURRO_ALL_OUTPUTS;
    surro_value *warning =
        warn(job, "suspect_runs", output,
             "'%s' is %.15g%s %s, far from its other values, which %s at %.6g; %s", name, inner,
             count == 1    ? ""
             : view.is_top ? " or more"
                           : " or less",
             runs_text(job, rows, found), view.is_top ? "end" : "start", value_at(view, count),
             is_input ? "mend it or remove the run, if that is a mistake"
             : surro_is_stochastic(job->model)
                 ? "if that marks a failure, run it again or leave out the whole point"
                 : "if that marks a failure, declare it as missing");
    add_runs(job, warning, rows, found);
    if (is_input) add_input(warning, name);
    if (inner == outer) surro_put_number(warning, "value", outer);
    return SURRO_OK;
}

static surro_status check_column(const review *job, const double *values, const levels *column,
                                 const char *name, size_t output)
{
    for (int end = 0; end < 2; end++) {
        const end_view view = {column, end};
        size_t count = count_wild(view);
        if (!count && output != SURRO_ALL_OUTPUTS)
            count = is_failure_code(view, job->x.rows, job->model->points.point_count);
        if (count) SURRO_TRY(name_runs(job, values, name, output, view, count));
    }
    return SURRO_OK;
}

static bool has_failure_outside(const surro_model *model, size_t input)
{
    const surro_distribution *law = model->inputs->laws[input];
    const span failed = span_of(surro_column(&model->failed, input), model->failed.rows);
    return failed.low < law->lower || failed.high > law->upper;
}

/* A range that is taken from the runs that worked stops short of failures at its edge. */
static void warn_of_failures(const review *job)
{
    const surro_model *model = job->model;
    const size_t failed = model->failed.rows, all = failed + model->x.rows;
    listing names = {0};
    for (size_t k = 0; k < model->inputs->count; k++)
        if (has_failure_outside(model, k)) list_item(&names, "'%s'", model->inputs->names[k]);
    if (names.count)
        warn(job, "failed_runs", SURRO_ALL_OUTPUTS,
             "%zu of %zu runs failed, and the model is a guess where they lie. Its indices and "
             "probabilities leave out the failures beyond its range of %s, which unless declared "
             "is that of the runs that worked; find out why, or declare the ranges that you mean",
             failed, all, listing_text(&names));
    else
        warn(job, "failed_runs", SURRO_ALL_OUTPUTS,
             "%zu of %zu runs failed, and the model is a guess where they lie, although its "
             "indices and probabilities take in that region; find out why, or narrow the ranges",
             failed, all);
}

surro_status check_suspects(const review *job)
{
    const surro_model *model = job->model;
    for (size_t k = 0; k < job->x.columns; k++)
        SURRO_TRY(check_column(job, surro_column(&job->x, k), &job->columns[k], job->x.names[k],
                               SURRO_ALL_OUTPUTS));
    for (size_t j = 0; j < model->y.columns; j++) {
        SURRO_SCRATCH(scratch);
        const surro_matrix y = outputs_of(model, j);
        const levels *column = levels_of(scratch, &y);
        SURRO_TRY(surro_allocated(job->ctx, scratch));
        const size_t before = surro_count(job->warnings);
        SURRO_TRY(check_column(job, y.values, column, model->y.names[j], j));
        if (surro_is_stochastic(model) && surro_count(job->warnings) > before)
            break; /* one seed stands for all */
    }
    if (model->failed.rows) warn_of_failures(job);
    return SURRO_OK;
}
