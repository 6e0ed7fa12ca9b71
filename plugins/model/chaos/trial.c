#include "trial.h"

#include "polynomials/ranking.h"
#include "polynomials/terms.h"

#include <math.h>

#define MOST_CANDIDATES 200000.0
#define MOST_CANDIDATE_VALUES 2.5e8 /* 2 GB */

surro_status regression_new(surro_context *ctx, surro_pool *pool, const surro_value *options,
                            const surro_runs *runs, size_t degree, regression *problem)
{
    const size_t n = runs->y.rows;
    const double mean = surro_mean(runs->y.values, n), sd = surro_deviation(runs->y.values, n);
    double *y = surro_doubles(pool, n, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) y[i] = (runs->y.values[i] - mean) / sd;
    *problem = (regression){.runs = runs, .y = y, .basis_spec = surro_get(options, "basis")};
    SURRO_TRY(surro_selector_new(ctx, pool, surro_get(options, "selector"), &problem->selector));
    SURRO_TRY(
        tensor_basis_new(ctx, pool, problem->basis_spec, runs->inputs, degree, &problem->basis));
    return tails_new(ctx, pool, &problem->basis, runs, degree, &problem->guard);
}

surro_status check_candidate_count(surro_context *ctx, const regression *problem,
                                   const truncation *set)
{
    const size_t n = problem->runs->x.rows;
    const double count = count_terms(set);
    const double most = floor(fmin(MOST_CANDIDATES, MOST_CANDIDATE_VALUES / (double)n));
    if (count <= most) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "that makes %.16g candidate terms, and the limit with %zu runs is %.0f; "
                      "lower the degree%s or interactions",
                      count, n, most, is_dimensional(set) ? "" : ", q");
}

surro_terms allowed_terms(surro_pool *pool, const regression *problem,
                          const surro_terms *candidates)
{
    size_t *picks = SURRO_NEW(pool, size_t, candidates->count), count = 0;
    for (size_t t = 0; picks && t < candidates->count; t++)
        if (tensor_has_term(&problem->basis, candidates, t) &&
            amplification_of(&problem->guard, candidates, t, t + 1) <= problem->guard.limit)
            picks[count++] = t;
    return terms_pick(pool, candidates, picks, count);
}

surro_status run_trial(surro_context *ctx, surro_pool *pool, const regression *problem,
                       const truncation *sets, size_t set_count, bool whole_path, trial *result)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *x = &problem->runs->x;
    surro_terms candidates;
    SURRO_TRY(list_union(ctx, scratch, sets, set_count, &candidates));
    const surro_terms terms = allowed_terms(scratch, problem, &candidates);
    const surro_matrix columns = surro_matrix_new(scratch, x->rows, terms.count);
    ranking found = {SURRO_NEW(scratch, size_t, terms.count)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(tensor_columns(ctx, &problem->basis, &terms, x, &columns));
    const surro_selection *selection = NULL;
    SURRO_TRY(surro_select(ctx, scratch, problem->selector, &terms, &columns, problem->y,
                           whole_path, &selection));
    SURRO_TRY(follow_ranking(ctx, selection, &found));
    result->terms = terms_pick(pool, &terms, found.picks, found.count);
    result->kept = found.kept, result->error = found.error, result->score = found.score;
    return surro_allocated(ctx, pool);
}
