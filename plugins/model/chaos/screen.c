#include "screen.h"

#include "linalg/blas.h"
#include "optimise/heap.h"
#include "regress.h"

#include <surro/plugin/tasks.h>
#include <surro/random.h>

enum { FEWEST_RUNS = 4000, RUNS_A_CANDIDATE = 2, LEAST_SAVING = 3 };

static bool every_column_varies(const surro_matrix *m)
{
    for (size_t j = 0; j < m->columns; j++) {
        size_t i = 1;
        while (i < m->rows && *element(m, i, j) == *element(m, 0, j)) i++;
        if (i == m->rows) return false;
    }
    return true;
}

surro_status runs_to_search(surro_context *ctx, surro_pool *pool, const surro_runs *all,
                            size_t most_candidates, const surro_runs **part)
{
    const size_t n = all->x.rows, wanted = RUNS_A_CANDIDATE * most_candidates,
                 count = wanted > FEWEST_RUNS ? wanted : FEWEST_RUNS;
    *part = all;
    if (n <= LEAST_SAVING * count) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    size_t *rows = SURRO_NEW(scratch, size_t, n);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_random random = surro_random_stream(0, 0);
    surro_random_permutation(&random, rows, n);
    surro_runs some = {all->inputs, .memo = all->memo};
    some.x = surro_matrix_pick(pool, &all->x, rows, count, NULL, all->x.columns);
    some.y = surro_matrix_pick(pool, &all->y, rows, count, NULL, 1);
    const surro_runs *kept = surro_duplicate(pool, &some, 1, sizeof some);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (every_column_varies(&some.x) && every_column_varies(&some.y)) *part = kept;
    return SURRO_OK;
}

/* Sets each key to the sum of squares that its candidate alone would take from the residuals. */
static surro_status measure_gains(surro_context *ctx, const tensor_basis *basis,
                                  const surro_terms *candidates, const surro_matrix *x,
                                  const double *residuals, ranked *gains)
{
    SURRO_SCRATCH(scratch);
    const size_t count = candidates->count;
    surro_matrix block = surro_matrix_new(scratch, RUNS_AT_ONCE, count);
    double *products = surro_doubles(scratch, count, 1),
           *length2 = surro_doubles(scratch, count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t first = 0; first < x->rows; first += RUNS_AT_ONCE) {
        SURRO_TRY(surro_check_cancelled(ctx));
        block.rows = smaller(RUNS_AT_ONCE, x->rows - first);
        const surro_matrix points = surro_rows_view(x, first, block.rows);
        SURRO_TRY(tensor_columns(ctx, basis, candidates, &points, &block));
        for (size_t t = 0; t < count; t++) {
            products[t] += surro_dot(surro_column(&block, t), residuals + first, block.rows);
            length2[t] += surro_dot(surro_column(&block, t), surro_column(&block, t), block.rows);
        }
    }
    for (size_t t = 0; t < count; t++) /* fmax, for a column of zeros */
        gains[t] = (ranked){fmax(products[t] * products[t] / length2[t], 0), t};
    return SURRO_OK;
}

/* Drops the later terms that depend on earlier ones at the runs of the search. */
static surro_status keep_independent(surro_context *ctx, surro_pool *pool,
                                     const regression *problem, const surro_terms *offered,
                                     surro_terms *terms)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *x = &problem->runs->x;
    const surro_matrix columns = surro_matrix_new(scratch, x->rows, offered->count);
    least_squares fit = least_squares_new(scratch, problem->y, x->rows, offered->count);
    size_t *picks = SURRO_NEW(scratch, size_t, offered->count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(tensor_columns(ctx, &problem->basis, offered, x, &columns));
    for (size_t t = 0; t < offered->count; t++) {
        SURRO_TRY(
            least_squares_prepare_block(ctx, scratch, &fit, &columns, NULL, t, offered->count));
        if (least_squares_add(&fit, surro_column(&columns, t),
                              t < terms->count ? ANY_INDEPENDENT : ONLY_VALIDATED))
            picks[fit.count - 1] = t;
    }
    *terms = terms_pick(pool, offered, picks, fit.count);
    return surro_allocated(ctx, pool);
}

surro_status add_weak_terms(surro_context *ctx, surro_pool *pool, const regression *problem,
                            const surro_runs *all, const surro_terms *candidates, size_t most,
                            surro_terms *terms)
{
    SURRO_SCRATCH(scratch);
    const size_t n = all->y.rows, count = candidates->count;
    ranked *gains = SURRO_NEW(scratch, ranked, count);
    surro_terms offered = terms_new(scratch, terms->count + count,
                                    terms->start[terms->count] + candidates->start[count]);
    SURRO_TRY(surro_allocated(ctx, scratch));
    regressed fit;
    SURRO_TRY(regress(ctx, scratch, &problem->basis, terms, all, &fit, NULL));
    const double error = surro_dot(fit.residuals, fit.residuals, n) / (double)(n - terms->count);
    if (error <= ROUND_OFF_ERROR * pow(surro_deviation(all->y.values, n), 2)) return SURRO_OK;
    SURRO_TRY(measure_gains(ctx, &problem->basis, candidates, &all->x, fit.residuals, gains));
    sort_ranked(gains, count);
    const double by_chance = 2 * log((double)count) * error; /* about the most among so many */
    for (size_t t = 0; t < terms->count; t++)
        terms_add(&offered, factors_of(terms, t), order_of(terms, t));
    for (size_t i = 0; i < count && offered.count < most && gains[i].key > by_chance; i++)
        terms_add(&offered, factors_of(candidates, gains[i].item),
                  order_of(candidates, gains[i].item));
    if (offered.count == terms->count) return SURRO_OK;
    return keep_independent(ctx, pool, problem, &offered, terms);
}
