/* The search for a degree and a q-norm (Blatman and Sudret): each q climbs the degrees on its own.
 */
#include "cache.h"
#include "chaos.h"
#include "linalg/blas.h"
#include "models/replicates.h"
#include "screen.h"

#include <math.h>
#include <surro/plugin/tasks.h>

/* A symmetric function gains nothing at every other degree, so one miss means little. */
enum { MISSES_ALLOWED = 3 };

enum { FEWEST_TO_SCREEN = 300, MOST_TO_SCREEN = 200000, SCREENINGS = 3 };

#define HARMLESS_AMPLIFICATION 10.0

typedef struct climb {
    surro_pool *pool;
    truncation set; /* of `best` */
    trial best;     /* has no terms until a trial succeeds */
    const char *refusal;
} climb;

typedef struct search {
    regression problem;
    bool whole_path;
    size_t first_degree, last_degree, most_candidates;
    truncation *sets; /* one for each q, at the first degree */
    size_t set_count;
    climb *climbs;
    double least_risk;
} search;

static bool is_searched(const search *job, const truncation *set)
{
    if (set->degree == job->first_degree) return true;
    return set->degree <= job->last_degree && count_terms(set) <= (double)job->most_candidates;
}

static surro_status try_truncation(surro_context *ctx, surro_pool *pool, const regression *problem,
                                   const truncation *set, bool whole_path, trial *result)
{
    SURRO_TRY(check_candidate_count(ctx, problem, set));
    return cached_trial(ctx, pool, problem, set, 1, whole_path, result);
}

/* Among fits to round-off, the scores are noise: the shorter one wins. */
static bool is_better(const trial *a, const trial *b)
{
    if (!a->terms.count || !b->terms.count) return a->terms.count > 0;
    if (is_exact(a) && is_exact(b)) return a->terms.count < b->terms.count;
    return a->score < b->score;
}

static const char *refusal_of(surro_pool *pool, const truncation *set, const char *reason)
{
    const bool by_q = !is_dimensional(set);
    return surro_format(pool, "degree %zu with %s = %g in %zu inputs: %s", set->degree,
                        by_q ? "q" : "interactions", by_q ? set->q : (double)set->interactions,
                        set->inputs, reason);
}

static surro_status climb_degrees(surro_context *ctx, size_t index, void *data)
{
    const search *job = data;
    climb *path = &job->climbs[index];
    truncation set = path->set;
    size_t misses = 0;
    for (; is_searched(job, &set); set.degree++) {
        trial next;
        const surro_status status =
            try_truncation(ctx, path->pool, &job->problem, &set, false, &next);
        if (status == SURRO_UNSUPPORTED) {
            path->refusal = refusal_of(path->pool, &set, surro_error(ctx));
            break;
        }
        SURRO_TRY(status);
        misses++;
        if (is_better(&next, &path->best)) path->best = next, path->set = set, misses = 0;
        if (misses == MISSES_ALLOWED || is_exact(&path->best)) break;
    }
    return surro_allocated(ctx, path->pool);
}

static surro_status select_by_climbing(surro_context *ctx, surro_pool *pool, search *job,
                                       climb *best)
{
    job->climbs = SURRO_NEW(pool, climb, job->set_count);
    for (size_t i = 0; job->climbs && i < job->set_count; i++)
        job->climbs[i] = (climb){surro_pool_child(pool), job->sets[i]};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_parallel(ctx, "selecting terms", job->set_count, climb_degrees, job));
    *best = job->climbs[0];
    for (size_t i = 1; i < job->set_count; i++)
        if (is_better(&job->climbs[i].best, &best->best)) *best = job->climbs[i];
    if (!best->best.terms.count)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "%s", job->climbs[job->set_count - 1].refusal);
    return job->whole_path ? try_truncation(ctx, pool, &job->problem, &best->set, true, &best->best)
                           : SURRO_OK;
}

/* The largest set of each q, and one that stands for their union. */
typedef struct largest_sets {
    truncation *each, all;
    size_t count;
} largest_sets;

static surro_status find_largest(surro_context *ctx, surro_pool *pool, const search *job,
                                 largest_sets *largest)
{
    *largest = (largest_sets){SURRO_NEW(pool, truncation, job->set_count), job->sets[0]};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < job->set_count; i++) {
        truncation set = job->sets[i], next = set;
        for (next.degree++; is_searched(job, &next); next.degree++) set = next;
        if (check_candidate_count(ctx, &job->problem, &set) != SURRO_OK) continue;
        largest->each[largest->count++] = set;
        if (set.degree > largest->all.degree) largest->all.degree = set.degree;
    }
    if (!is_dimensional(&largest->all)) largest->all.q = 0;
    if (largest->count > 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "degree %zu: %s", job->first_degree,
                      surro_error(ctx));
}

static surro_status select_from_union(surro_context *ctx, surro_pool *pool, search *job,
                                      climb *best)
{
    SURRO_SCRATCH(scratch);
    largest_sets largest;
    SURRO_TRY(find_largest(ctx, scratch, job, &largest));
    *best = (climb){.set = largest.all};
    return cached_trial(ctx, pool, &job->problem, largest.each, largest.count, job->whole_path,
                        &best->best);
}

/* With `careful`, selects again with lower degrees in the unbounded inputs for as long as the terms
 * could hide a much larger error in the tails, and keeps the selection whose worst case is least.
 */
static surro_status select_terms(surro_context *ctx, surro_pool *pool, search *job, bool careful,
                                 chaos *selected)
{
    const bool at_once = job->problem.selector->base.method->selector->weighs_terms;
    tails *guard = &job->problem.guard;
    for (;;) {
        climb next = {0};
        SURRO_TRY((at_once ? select_from_union : select_by_climbing)(ctx, pool, job, &next));
        const trial *found = &next.best;
        const double amplification =
            is_exact(found) ? 1 : amplification_of(guard, &found->terms, 0, found->kept);
        const double hidden = found->error * (amplification - 1);
        if (isinf(guard->limit) || found->error + hidden < job->least_risk) {
            *selected = (chaos){job->problem.basis, found->terms, next.set, hidden};
            job->least_risk = found->error + hidden;
        }
        if (!careful || amplification <= HARMLESS_AMPLIFICATION || found->error > job->least_risk)
            return SURRO_OK;
        guard->limit = fmax(sqrt(amplification), HARMLESS_AMPLIFICATION);
    }
}

/* Adds the terms of some sets that explain what the selected ones leave of all the runs. They may
 * swing no more in the tails than those. */
static surro_status screen_sets(surro_context *ctx, surro_pool *pool, search *job,
                                const surro_runs *all, const largest_sets *sets, chaos *selected)
{
    SURRO_SCRATCH(scratch);
    regression *problem = &job->problem;
    const size_t before = selected->terms.count;
    problem->guard.limit = fmax(amplification_of(&problem->guard, &selected->terms, 0, before),
                                HARMLESS_AMPLIFICATION);
    surro_terms listed;
    SURRO_TRY(list_union(ctx, scratch, sets->each, sets->count, &listed));
    const surro_terms candidates = allowed_terms(scratch, problem, &listed);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t most =
        surro_get_size(problem->selector->base.options, "max_terms", job->most_candidates);
    SURRO_TRY(add_weak_terms(ctx, pool, problem, all, &candidates, smaller(most, all->x.rows - 2),
                             &selected->terms));
    if (selected->terms.count > before) selected->set = sets->all;
    return SURRO_OK;
}

/* After a search on part of the runs. */
static surro_status complete_on_all_runs(surro_context *ctx, surro_pool *pool, search *job,
                                         const surro_runs *all, chaos *selected)
{
    SURRO_SCRATCH(scratch);
    largest_sets largest;
    SURRO_TRY(find_largest(ctx, scratch, job, &largest));
    return screen_sets(ctx, pool, job, all, &largest, selected);
}

/* With many inputs, the products of two outnumber what the search may try. Strong ones hide weak
 * ones, so the residuals are screened for them more than once. */
static surro_status screen_pairs(surro_context *ctx, surro_pool *pool, search *job,
                                 const surro_runs *all, chaos *selected)
{
    truncation pairs = {job->sets->inputs, 2, job->sets->q, smaller(job->sets->interactions, 2)};
    const double count = count_terms(&pairs);
    if (job->last_degree < 2 || count <= fmax((double)job->most_candidates, FEWEST_TO_SCREEN) ||
        count > MOST_TO_SCREEN)
        return SURRO_OK;
    largest_sets sets = {&pairs, selected->set, 1};
    sets.all.q = 0, sets.all.degree += sets.all.degree < 2;
    for (size_t pass = 0, before = 0; pass < SCREENINGS && selected->terms.count > before; pass++) {
        before = selected->terms.count;
        SURRO_TRY(screen_sets(ctx, pool, job, all, &sets, selected));
    }
    return SURRO_OK;
}

/* A degree that the user has given is not second-guessed. */
static bool is_careful(const surro_value *options)
{
    return surro_boolean(surro_get(options, "guard_tails")) && !surro_get(options, "degree");
}

surro_status chaos_select_from(surro_context *ctx, surro_pool *pool, const surro_value *options,
                               const surro_runs *runs, truncation set, size_t last_degree,
                               chaos *selected, double *error)
{
    search job = {.first_degree = set.degree,
                  .last_degree = last_degree,
                  .most_candidates = SIZE_MAX,
                  .sets = &set,
                  .set_count = 1};
    SURRO_TRY(regression_new(ctx, pool, options, runs, last_degree, &job.problem));
    SURRO_TRY(select_terms(ctx, pool, &job, is_careful(options), selected));
    *error = job.least_risk;
    return SURRO_OK;
}

static surro_status select_hyperbolic(surro_context *ctx, surro_pool *pool,
                                      const surro_value *options, const surro_runs *runs,
                                      chaos *selected)
{
    const size_t d = runs->inputs->count,
                 interactions = surro_get_size(options, "interactions", most_interactions(runs));
    const surro_value *q = surro_get(options, "q");
    search job = {
        .whole_path = surro_boolean(surro_get(options, "whole_path")),
        .first_degree = surro_get_size(options, "degree", 1),
        .last_degree = surro_get_size(options, "degree", surro_get_size(options, "max_degree", 1)),
        .most_candidates = surro_get_size(options, "max_candidates", 0),
        .sets = SURRO_NEW(pool, truncation, surro_count(q)),
        .set_count = d == 1 || interactions == 1 ? 1 : surro_count(q)}; /* q is then idle */
    const surro_runs *part = runs;
    const bool is_free = !job.whole_path && !surro_get(options, "degree");
    if (is_free) SURRO_TRY(runs_to_search(ctx, pool, runs, job.most_candidates, &part));
    SURRO_TRY(regression_new(ctx, pool, options, part, job.last_degree, &job.problem));
    for (size_t i = 0; i < job.set_count; i++) /* the large sets, with the last q, start first */
        job.sets[i] = (truncation){d, job.first_degree, surro_numbers(q)[surro_count(q) - 1 - i],
                                   interactions};
    SURRO_TRY(select_terms(ctx, pool, &job, is_careful(options), selected));
    if (part != runs) SURRO_TRY(complete_on_all_runs(ctx, pool, &job, runs, selected));
    return is_free ? screen_pairs(ctx, pool, &job, runs, selected) : SURRO_OK;
}

const chaos_variant hyperbolic_chaos = {select_hyperbolic};

/* A selector that saw replicates would predict each run by its twins, and take a term a point. Only
 * a small factorial is meant to be fitted so. */
surro_status chaos_select(surro_context *ctx, const surro_instance *owner, const surro_runs *runs,
                          chaos *selected)
{
    const chaos_variant *variant = owner->method->data;
    const surro_runs means = averaged_runs(owner->pool, runs);
    SURRO_TRY(surro_allocated(ctx, owner->pool));
    const bool by_means =
        !is_small_replicated_factorial(runs) && surro_deviation(means.y.values, means.y.rows) > 0;
    return variant->select(ctx, owner->pool, owner->options, by_means ? &means : runs, selected);
}
