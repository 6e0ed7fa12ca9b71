#include "trial.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"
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

/* Follows the selector's ranking with a fit of our own: drops dependent terms, settles what the
 * selector left open, and leaves in `picks` the terms of the result. */
static surro_status follow_ranking(surro_context *ctx, const surro_selection *selection,
                                   size_t *picks, size_t *count, trial *result)
{
    SURRO_SCRATCH(scratch);
    const size_t n = selection->columns.rows, asked = selection->kept;
    const size_t length = asked && !selection->whole_path ? asked : selection->ranked;
    least_squares fit = least_squares_new(scratch, selection->y, n, smaller(length, n));
    SURRO_TRY(surro_allocated(ctx, scratch));
    double least = INFINITY;
    size_t kept = 1;
    for (size_t i = 0; i < length; i++) {
        SURRO_TRY(least_squares_prepare_block(ctx, scratch, &fit, &selection->columns,
                                              selection->order, i, length));
        const double *column = surro_column(&selection->columns, selection->order[i]);
        if (!least_squares_add(&fit, column, i < asked ? ANY_INDEPENDENT : ONLY_VALIDATED))
            continue;
        if (fit.count == n)
            return SURRO_FAIL_AS(
                ctx, SURRO_UNSUPPORTED, "too_few_runs",
                "too few runs: %zu terms need more than %zu distinct points; lower the degree, or "
                "use a sparse selector",
                asked, n);
        picks[fit.count - 1] = selection->order[i];
        const double error = least_squares_corrected_loo(&fit);
        if (asked ? i < asked : error < least && least > ROUND_OFF_ERROR)
            least = error, kept = fit.count;
    }
    *count = selection->whole_path ? fit.count : kept;
    result->score = asked && !isnan(selection->score) ? selection->score : least;
    result->kept = kept;
    result->error = least;
    return SURRO_OK;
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
    size_t *picks = SURRO_NEW(scratch, size_t, terms.count), count = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(tensor_columns(ctx, &problem->basis, &terms, x, &columns));
    const surro_selection *selection = NULL;
    SURRO_TRY(surro_select(ctx, scratch, problem->selector, &terms, &columns, problem->y,
                           whole_path, &selection));
    SURRO_TRY(follow_ranking(ctx, selection, picks, &count, result));
    result->terms = terms_pick(pool, &terms, picks, count);
    return surro_allocated(ctx, pool);
}
