/* Gram-Schmidt by blocks, for the columns that a least-squares fit may soon be given. */
#include "linalg/blas.h"
#include "linalg/least_squares.h"

#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>

/* Takes from the columns their parts along Q; `work` has the shape of `along`. */
static surro_status project_out(surro_context *ctx, const least_squares *fit,
                                const surro_matrix *rest, const surro_matrix *along,
                                const surro_matrix *work)
{
    const surro_matrix q = surro_columns_view(&fit->q, 0, fit->count);
    SURRO_TRY(surro_multiply(ctx, 1, &q, SURRO_TRANSPOSED, rest, SURRO_PLAIN, 0, work));
    for (size_t j = 0; j < work->columns; j++)
        surro_add_scaled(1, surro_column(work, j), surro_column(along, j), work->rows);
    return surro_multiply(ctx, -1, &q, SURRO_PLAIN, work, SURRO_PLAIN, 1, rest);
}

/* Whether so much of a column went that what is left needs a second pass. */
static bool has_lost_much(const surro_matrix *rest, const surro_matrix *along)
{
    for (size_t j = 0; j < rest->columns; j++) {
        const double *left = surro_column(rest, j), *gone = surro_column(along, j);
        if (surro_dot(left, left, rest->rows) < surro_dot(gone, gone, along->rows)) return true;
    }
    return false;
}

static surro_status prepare(surro_context *ctx, surro_pool *pool, least_squares *fit,
                            const surro_matrix *columns, const size_t *picks, size_t count)
{
    gram_schmidt_block *ahead = &fit->ahead;
    if (!ahead->rest.values) {
        ahead->rest = surro_matrix_new(pool, fit->n, MOST_IN_BLOCK);
        ahead->along = surro_matrix_new(pool, fit->capacity, MOST_IN_BLOCK);
        ahead->solved = surro_matrix_new(pool, fit->capacity, MOST_IN_BLOCK);
        SURRO_TRY(surro_allocated(ctx, pool));
    }
    const size_t k = ahead->known = fit->count;
    ahead->count = count;
    for (size_t j = 0; j < ahead->count; j++) {
        ahead->columns[j] = surro_column(columns, picks[j]);
        memcpy(surro_column(&ahead->rest, j), ahead->columns[j], fit->n * sizeof(double));
    }
    const surro_matrix rest = surro_columns_view(&ahead->rest, 0, ahead->count),
                       along = block_view(&ahead->along, 0, 0, k, ahead->count),
                       solved = block_view(&ahead->solved, 0, 0, k, ahead->count),
                       inverse = block_view(&fit->r_inverse, 0, 0, k, k);
    surro_matrix_fill(&along, 0);
    SURRO_TRY(project_out(ctx, fit, &rest, &along, &solved));
    if (has_lost_much(&rest, &along)) SURRO_TRY(project_out(ctx, fit, &rest, &along, &solved));
    return surro_multiply(ctx, 1, &inverse, SURRO_PLAIN, &along, SURRO_PLAIN, 0, &solved);
}

surro_status least_squares_prepare_block(surro_context *ctx, surro_pool *pool, least_squares *fit,
                                         const surro_matrix *columns, const size_t *picks,
                                         size_t next, size_t end)
{
    if (!least_squares_needs_block(fit, surro_column(columns, picks ? picks[next] : next)))
        return surro_check_cancelled(ctx);
    size_t coming[MOST_IN_BLOCK];
    const size_t count = smaller(end - next, MOST_IN_BLOCK);
    for (size_t j = 0; j < count; j++) coming[j] = picks ? picks[next + j] : next + j;
    return prepare(ctx, pool, fit, columns, coming, count);
}

surro_status least_squares_prepare_best(surro_context *ctx, surro_pool *pool, least_squares *fit,
                                        const surro_matrix *columns, const double *promise,
                                        size_t next)
{
    size_t picks[MOST_IN_BLOCK + 1] = {next}, count = 1;
    for (size_t j = 0; j < columns->columns; j++) {
        if (j == next || !(promise[j] > -INFINITY)) continue;
        size_t place = count;
        for (; place > 1 && promise[picks[place - 1]] < promise[j]; place--)
            picks[place] = picks[place - 1];
        picks[place] = j;
        count = smaller(count + 1, MOST_IN_BLOCK);
    }
    return prepare(ctx, pool, fit, columns, picks, count);
}
