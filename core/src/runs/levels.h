/* The distinct values of a column of the runs. */
#ifndef RUNS_LEVELS_H
#define RUNS_LEVELS_H

#include <surro/matrix.h>

typedef struct levels {
    const double *values; /* rising */
    const size_t *counts; /* of the runs at each */
    size_t count;
} levels;

/* One for each column of x, which has rows; check with surro_allocated. */
const levels *levels_of(surro_pool *pool, const surro_matrix *x);

/* The position of a value that the column has. */
size_t level_of(const levels *column, double value);

/* x, with each column spread over [0, 1] by a broken line through its quantiles. Neither a skewed
 * input nor one wild value then crowds the other runs together. Check with surro_allocated. */
surro_matrix spread_evenly(surro_pool *pool, const surro_matrix *x, const levels *columns);

/* Up to `most` of n rows, rising: all of them, or always the same random part. */
size_t *some_rows(surro_pool *pool, size_t n, size_t most, size_t *count);

#endif
