/* The search for a PDD's degree and interactions. Leave-one-out after a selection favours whichever
 * set offers the most chance fits, so each set is cross-validated as a `pdd` model of its own,
 * which selects again in every fold. */
#include "dimensional.h"

#include "linalg/blas.h"

#include <math.h>

/* A wavy function gains nothing from the first few degrees, nor a product of three inputs from
 * pairs, so a miss means little. */
enum { DEGREE_MISSES = 5, INTERACTION_MISSES = 2 };

/* A fold should leave out few runs where runs are few, and folds cost most where they are many. */
enum { FEWEST_FOLDS = 3, MOST_FOLDS = 10, FOLDS_TIMES_RUNS = 600 };

/* A larger set must gain more than this share, and nothing is to be gained below this error. */
#define LEAST_GAIN 0.02
#define NEGLIGIBLE_ERROR 1e-20

/* When LARS has a try. */
#define POOR_ERROR 0.02
#define TERMS_A_RUN 2.0
enum { DENSE_DEGREE = 8 };

typedef struct search {
    const surro_value *options;
    const surro_runs *runs;
    truncation first, last; /* the corners of the range */
    double most_candidates;
} search;

typedef struct validated {
    truncation set;
    double error; /* infinite if the set cannot be fitted */
} validated;

static surro_status validate(surro_context *ctx, const search *job, const truncation *set,
                             double *error)
{
    SURRO_SCRATCH(scratch);
    static const surro_option declared[] = {PDD_OPTIONS(false), {0}};
    const size_t n = job->runs->y.rows;
    surro_value *spec = spec_with_options(scratch, "pdd", declared, job->options);
    surro_put_number(spec, "degree", (double)set->degree);
    surro_put_number(spec, "interactions", (double)set->interactions);
    surro_validation folds = {.folds = smaller(FEWEST_FOLDS + FOLDS_TIMES_RUNS / n, MOST_FOLDS),
                              .residuals = surro_doubles(scratch, n, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_model *model = NULL;
    SURRO_TRY(surro_inner_fit(ctx, scratch, spec, job->runs, &model));
    SURRO_TRY(surro_validate(ctx, model, 0, &folds));
    *error = folds.rel_mse;
    return SURRO_OK;
}

static bool replace_if_better(validated *best, const validated *next)
{
    const bool is_better = next->error < (1 - LEAST_GAIN) * best->error;
    if (is_better) *best = *next;
    return is_better;
}

static bool is_affordable(const search *job, const truncation *set)
{
    return count_terms(set) <= job->most_candidates;
}

/* Raises the degree by about a third, or by as much as is allowed; false if not at all. */
static bool raise_degree(const search *job, truncation *set)
{
    const size_t from = set->degree;
    set->degree = smaller(from + (from < 3 ? 1 : from / 3), job->last.degree);
    while (set->degree > from && !is_affordable(job, set)) set->degree--;
    return set->degree > from;
}

/* A set that is too large ends the climb, and so do runs too few to validate, which show at the
 * first degree. Any other fault there comes up again in the final fit. */
static surro_status climb_degrees(surro_context *ctx, const search *job, validated *best)
{
    validated next = *best;
    size_t misses = 0;
    do {
        const surro_status status = validate(ctx, job, &next.set, &next.error);
        if (status == SURRO_UNSUPPORTED || status == SURRO_NUMERIC) break;
        if (status == SURRO_INVALID && next.set.degree == job->first.degree) break;
        SURRO_TRY(status);
        misses = replace_if_better(best, &next) ? 0 : misses + 1;
    } while (misses < DEGREE_MISSES && best->error > NEGLIGIBLE_ERROR &&
             raise_degree(job, &next.set));
    return SURRO_OK;
}

static surro_status climb_interactions(surro_context *ctx, const search *job, validated *best)
{
    truncation set = job->first;
    size_t misses = 0;
    do {
        validated next = {set, INFINITY};
        SURRO_TRY(climb_degrees(ctx, job, &next));
        misses = replace_if_better(best, &next) ? 0 : misses + 1;
    } while (misses < INTERACTION_MISSES && best->error > NEGLIGIBLE_ERROR &&
             ++set.interactions <= job->last.interactions && is_affordable(job, &set));
    return SURRO_OK;
}

/* The given degree and interactions, or else these. */
static truncation given_or(const surro_value *options, size_t inputs, size_t degree,
                           size_t interactions)
{
    return (truncation){inputs, surro_get_size(options, "degree", degree), INFINITY,
                        smaller(surro_get_size(options, "interactions", interactions), inputs)};
}

/* `forward` takes at most half as many terms as runs, which a wavy function of few inputs may need
 * more than. LARS then has a try, on sets so small that its leave-one-out error can be trusted. */
static surro_status try_dense(surro_context *ctx, surro_pool *pool, const search *job,
                              const validated *best, chaos *selected)
{
    truncation first = best->set, last = best->set;
    first.degree = 1, last.degree = job->last.degree;
    while (last.degree > 1 && count_terms(&last) > TERMS_A_RUN * (double)job->runs->y.rows)
        last.degree--;
    if (last.degree < DENSE_DEGREE) return SURRO_OK;
    surro_value *options = surro_value_copy(pool, job->options);
    surro_put_text(options, "selector", "lars");
    SURRO_TRY(surro_allocated(ctx, pool));
    chaos dense;
    double loo = 0;
    SURRO_TRY(chaos_select_from(ctx, pool, options, job->runs, first, last.degree, &dense, &loo));
    if (loo < best->error) *selected = dense;
    return SURRO_OK;
}

static surro_status select_dimensional(surro_context *ctx, surro_pool *pool,
                                       const surro_value *options, const surro_runs *runs,
                                       chaos *selected)
{
    const size_t d = runs->inputs->count;
    const search job = {
        options, runs, given_or(options, d, 1, 1),
        given_or(options, d, surro_get_size(options, "max_degree", 1), most_interactions(runs)),
        surro_get_number(options, "max_candidates")};
    validated best = {job.first, INFINITY};
    if (count_terms(&job.first) < count_terms(&job.last) && is_affordable(&job, &job.first))
        SURRO_TRY(climb_interactions(ctx, &job, &best));
    double loo = 0;
    SURRO_TRY(
        chaos_select_from(ctx, pool, options, runs, best.set, best.set.degree, selected, &loo));
    const bool may_try = surro_is(surro_get(options, "selector"), "method", "forward") &&
                         !surro_get(options, "degree");
    return may_try && isfinite(best.error) && best.error > POOR_ERROR
               ? try_dense(ctx, pool, &job, &best, selected)
               : SURRO_OK;
}

const chaos_variant dimensional_chaos = {select_dimensional};
