/* Designs that extend from a model's variances. They choose one candidate at a time, and update the
 * covariance as if it had been run, so that a batch spreads out. */
#include "designs/guide.h"
#include "linalg/blas.h"
#include "uncertainty.h"

#include <math.h>

enum { USUAL_CANDIDATES = 2048 };
/* In the covariances of all outputs: 512 MB. */
#define MOST_NUMBERS 0x1p26

/* The worth of a run at point i, whose variance is not negligible, given so many candidates. */
typedef double criterion(const uncertainty *errors, size_t i, size_t count);

typedef struct search {
    criterion *worth;
    sites points;
    const size_t *outputs;
    size_t output_count;
    uncertainty *errors; /* one for each of those */
} search;

static double own_variance(const uncertainty *errors, size_t i, size_t count)
{
    (void)count;
    return variance_at(errors, i);
}

/* The candidates follow the inputs' laws, so the sum over them stands for the integral. */
static double variance_removed(const uncertainty *errors, size_t i, size_t count)
{
    const double *covariances = surro_column(&errors->covariance, i);
    return surro_dot(covariances, covariances, count) / variance_at(errors, i);
}

static surro_status set_up_points(surro_context *ctx, surro_design *design, size_t n, search *job)
{
    const size_t most = (size_t)sqrt(MOST_NUMBERS / fmax((double)job->output_count, 1));
    const size_t usual = smaller(USUAL_CANDIDATES, most / 2);
    const size_t count =
        surro_get_size(design->base.options, "candidates", 2 * n > usual ? 2 * n : usual);
    if (count < n)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu candidates are too few for %zu points", count,
                          n);
    if (count <= most) SURRO_TRY(draw_sites(ctx, design, count, &job->points));
    if (count <= most && job->points.x.rows <= most) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "%zu candidates and points not yet run are more than the limit of %zu; ask "
                      "for fewer points or candidates%s",
                      count <= most ? job->points.x.rows : count, most,
                      job->output_count > 1 ? ", or for one output" : "");
}

static surro_status set_up(surro_context *ctx, surro_design *design, size_t n, search *job)
{
    SURRO_TRY(require_model(ctx, design));
    SURRO_TRY(served_outputs(ctx, design, &job->outputs, &job->output_count));
    job->errors = SURRO_NEW(design->base.pool, uncertainty, job->output_count);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    SURRO_TRY(set_up_points(ctx, design, n, job));
    for (size_t j = 0; j < job->output_count; j++) {
        const surro_status status = uncertainty_new(ctx, design->base.pool, design->model,
                                                    job->outputs[j], &job->points, &job->errors[j]);
        if (status == SURRO_UNSUPPORTED)
            return SURRO_FAIL(ctx, status, "%s; fit one that does, such as 'kriging'",
                              surro_error(ctx));
        SURRO_TRY(status);
    }
    return SURRO_OK;
}

static surro_status take(surro_context *ctx, const search *job, size_t i)
{
    for (size_t j = 0; j < job->output_count; j++) add_run(&job->errors[j], i);
    narrow_gaps(&job->points.unit, &job->points.unit.points, i);
    return surro_check_cancelled(ctx);
}

/* Where no variance is left, all are worth 0 and the farthest from the runs wins. SIZE_MAX if every
 * candidate repeats a run. */
static size_t best_candidate(const search *job)
{
    const double *gaps = job->points.unit.gaps;
    size_t best = SIZE_MAX;
    double most = -1;
    for (size_t i = 0; i < job->points.count; i++) {
        if (gaps[i] <= NO_GAP) continue;
        double worth = 0;
        for (size_t j = 0; j < job->output_count; j++)
            if (variance_at(&job->errors[j], i) > 0)
                worth += job->worth(&job->errors[j], i, job->points.count);
        if (worth > most || (best != SIZE_MAX && worth == most && gaps[i] > gaps[best]))
            best = i, most = worth;
    }
    return best;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    search job = {.worth = *(criterion *const *)design->base.method->data};
    SURRO_TRY(set_up(ctx, design, unit->rows, &job));
    for (size_t i = job.points.count; i < job.points.x.rows; i++) SURRO_TRY(take(ctx, &job, i));
    for (size_t i = 0; i < unit->rows; i++) {
        const size_t best = best_candidate(&job);
        if (best == SIZE_MAX)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "the candidates hold only %zu new points, not %zu", i, unit->rows);
        copy_point(unit, i, &job.points.unit.points, best);
        SURRO_TRY(take(ctx, &job, best));
    }
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};
static criterion *const criteria[] = {own_variance, variance_removed};

static const surro_option options[] = {
    {"candidates", SURRO_OPTION_INTEGER, NULL, "[1, 8192]",
     "how many Sobol' points to choose from; 2048, or twice n"},
    {"output", SURRO_OPTION_COLUMN, NULL, NULL,
     "the output to serve; all, each by its relative variance"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "variance", "extends a design where the model's variance is largest", options,
     .design = &table, .data = &criteria[0], .examples = "[{\"candidates\": 512}]"},
    {SURRO_DESIGN, "imse", "extends a design so that the model's integrated variance is least",
     options, .design = &table, .data = &criteria[1], .examples = "[{\"candidates\": 512}]"},
};

SURRO_PLUGIN(methods);
