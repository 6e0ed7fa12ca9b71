/* Matrices in a saved state, column after column. */
#ifndef MODELS_STORED_H
#define MODELS_STORED_H

#include <surro/matrix.h>
#include <surro/value.h>

/* Its stride must be its rows. */
static inline void put_matrix(surro_value *state, const char *key, const surro_matrix *m)
{
    surro_put_numbers(state, key, m->values, m->rows * m->columns);
}

/* Makes a copy in `pool`. */
static inline surro_status read_matrix(surro_context *ctx, surro_pool *pool,
                                       const surro_value *state, const char *key, size_t rows,
                                       size_t columns, surro_matrix *m)
{
    const double *numbers = NULL;
    if (columns > 0) SURRO_TRY(surro_read_numbers(ctx, state, key, rows * columns, &numbers));
    *m = surro_matrix_view(surro_duplicate(pool, numbers, rows * columns, sizeof *numbers), rows,
                           columns);
    return surro_allocated(ctx, pool);
}

#endif
