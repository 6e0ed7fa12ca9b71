/* Column-major matrices of doubles. A matrix is a view: copying the struct copies no numbers. */
#ifndef SURRO_MATRIX_H
#define SURRO_MATRIX_H

#include <surro/pool.h>

typedef struct surro_matrix {
    double *values;
    size_t rows, columns;
    size_t stride;            /* from one column to the next; at least `rows` */
    const char *const *names; /* one a column, or NULL */
} surro_matrix;

static inline double *surro_column(const surro_matrix *m, size_t j)
{
    return m->values + j * m->stride;
}

static inline surro_matrix surro_matrix_view(double *values, size_t rows, size_t columns)
{
    return (surro_matrix){values, rows, columns, rows, NULL};
}

static inline surro_matrix surro_rows_view(const surro_matrix *m, size_t first, size_t count)
{
    return (surro_matrix){m->values + first, count, m->columns, m->stride, m->names};
}

static inline surro_matrix surro_columns_view(const surro_matrix *m, size_t first, size_t count)
{
    return (surro_matrix){surro_column(m, first), m->rows, count, m->stride,
                          m->names ? m->names + first : NULL};
}

/* These allocate, with stride = rows; check with surro_allocated. */
surro_matrix surro_matrix_new(surro_pool *pool, size_t rows, size_t columns);
surro_matrix surro_matrix_copy(surro_pool *pool, const surro_matrix *m);
/* Copies the listed rows and columns, with their names. A NULL list means 0, 1, 2, ... */
surro_matrix surro_matrix_pick(surro_pool *pool, const surro_matrix *m, const size_t *rows,
                               size_t row_count, const size_t *columns, size_t column_count);

/* Copies the numbers of `from` into `to`, which has the same shape. */
void surro_matrix_assign(const surro_matrix *to, const surro_matrix *from);
void surro_matrix_fill(const surro_matrix *m, double value);

/* The position of `name` among `names`, or an error with a suggestion. `what` is, say, "column". */
surro_status surro_find_name(surro_context *ctx, const char *what, const char *name,
                             const char *const *names, size_t count, size_t *position);

/* Sets places[i] to the position of wanted[i] among `names`, or to SIZE_MAX. A name in another
 * letter case serves if it is the only such one, and is not wanted as it is spelt. */
void surro_match_names(const char *const *wanted, size_t wanted_count, const char *const *names,
                       size_t count, size_t *places);

/* Fails with the rows that hold a NaN or an infinity. `what` names the matrix in the message. */
surro_status surro_require_finite(surro_context *ctx, const surro_matrix *m, const char *what);

/* Both are 0 for no values, and NaN if a value is NaN. */
double surro_mean(const double *values, size_t count);
/* The standard deviation with divisor `count`; no square overflows, and equal values give 0. */
double surro_deviation(const double *values, size_t count);

#endif
