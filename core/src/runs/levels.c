#include "runs/levels.h"

#include "base/order.h"

#include <stdlib.h>
#include <surro/random.h>

/* A piece of the broken line spans enough values that two near ones stay near. */
enum { MOST_PIECES = 8, LEVELS_A_PIECE = 8 };

const levels *levels_of(surro_pool *pool, const surro_matrix *x)
{
    levels *columns = SURRO_NEW(pool, levels, x->columns);
    for (size_t k = 0; columns && k < x->columns; k++) {
        double *values = surro_duplicate(pool, surro_column(x, k), x->rows, sizeof *values);
        size_t *counts = SURRO_NEW(pool, size_t, x->rows), count = 0;
        if (!values || !counts) return NULL;
        qsort(values, x->rows, sizeof *values, by_value);
        for (size_t i = 0; i < x->rows; i++) {
            if (i == 0 || values[i] != values[count - 1]) values[count++] = values[i];
            counts[count - 1]++;
        }
        columns[k] = (levels){values, counts, count};
    }
    return columns;
}

size_t level_of(const levels *column, double value)
{
    const double *found = bsearch(&value, column->values, column->count, sizeof value, by_value);
    return (size_t)(found - column->values);
}

static double spread(const levels *column, double value)
{
    const size_t last = column->count - 1, wanted = column->count / LEVELS_A_PIECE,
                 pieces = wanted < 1             ? 1
                          : wanted < MOST_PIECES ? wanted
                                                 : MOST_PIECES;
    size_t piece = 0;
    while (value > column->values[(piece + 1) * last / pieces]) piece++;
    const double from = column->values[piece * last / pieces],
                 to = column->values[(piece + 1) * last / pieces];
    return last ? ((double)piece + (value - from) / (to - from)) / (double)pieces : 0;
}

surro_matrix spread_evenly(surro_pool *pool, const surro_matrix *x, const levels *columns)
{
    const surro_matrix unit = surro_matrix_copy(pool, x);
    for (size_t k = 0; columns && k < unit.columns; k++)
        for (size_t i = 0; i < unit.rows; i++)
            surro_column(&unit, k)[i] = spread(&columns[k], surro_column(x, k)[i]);
    return unit;
}

/* Knuth's algorithm S. Every so many rows would fall in step with a grid. */
size_t *some_rows(surro_pool *pool, size_t n, size_t most, size_t *count)
{
    size_t *rows = SURRO_NEW(pool, size_t, n < most ? n : most);
    surro_random random = surro_random_stream(0, 0);
    *count = 0;
    for (size_t i = 0; rows && i < n; i++)
        if (surro_random_below(&random, n - i) < most - *count) rows[(*count)++] = i;
    return rows;
}
