#include "base/text.h"

#include <assert.h>
#include <math.h>
#include <string.h>
#include <surro/matrix.h>

surro_matrix surro_matrix_new(surro_pool *pool, size_t rows, size_t columns)
{
    double *values = surro_doubles(pool, rows, columns);
    return values ? surro_matrix_view(values, rows, columns) : (surro_matrix){0};
}

surro_matrix surro_matrix_copy(surro_pool *pool, const surro_matrix *m)
{
    return surro_matrix_pick(pool, m, NULL, m->rows, NULL, m->columns);
}

surro_matrix surro_matrix_pick(surro_pool *pool, const surro_matrix *m, const size_t *rows,
                               size_t row_count, const size_t *columns, size_t column_count)
{
    assert(rows || row_count <= m->rows);
    assert(columns || column_count <= m->columns);
    surro_matrix picked = surro_matrix_new(pool, row_count, column_count);
    const char **names = m->names ? SURRO_NEW(pool, const char *, column_count) : NULL;
    for (size_t j = 0; j < picked.columns; j++) {
        const size_t source = columns ? columns[j] : j;
        const double *from = surro_column(m, source);
        double *to = surro_column(&picked, j);
        for (size_t i = 0; i < row_count; i++) to[i] = from[rows ? rows[i] : i];
        if (names) names[j] = surro_format(pool, "%s", m->names[source]);
    }
    picked.names = names;
    return picked;
}

void surro_matrix_assign(const surro_matrix *to, const surro_matrix *from)
{
    assert(to->rows == from->rows && to->columns == from->columns);
    for (size_t j = 0; j < to->columns && to->rows > 0; j++)
        memcpy(surro_column(to, j), surro_column(from, j), to->rows * sizeof(double));
}

void surro_matrix_fill(const surro_matrix *m, double value)
{
    for (size_t j = 0; j < m->columns; j++)
        for (size_t i = 0; i < m->rows; i++) surro_column(m, j)[i] = value;
}

/* In the order of memory, which is many times faster than by rows. */
static bool is_all_finite(const surro_matrix *m)
{
    double sum = 0;
    for (size_t j = 0; j < m->columns; j++) {
        const double *column = surro_column(m, j);
#pragma omp simd reduction(+ : sum)
        for (size_t i = 0; i < m->rows; i++) sum += 0 * column[i];
    }
    return sum == 0;
}

/* The first column that is not finite in row i, or m->columns. */
static size_t first_not_finite(const surro_matrix *m, size_t i)
{
    size_t j = 0;
    while (j < m->columns && isfinite(surro_column(m, j)[i])) j++;
    return j;
}

surro_status surro_require_finite(surro_context *ctx, const surro_matrix *m, const char *what)
{
    listing rows = {0};
    if (is_all_finite(m)) return SURRO_OK;
    for (size_t i = 0; i < m->rows; i++) {
        const size_t j = first_not_finite(m, i);
        if (j == m->columns) continue;
        if (m->columns == 1) list_item(&rows, "%zu", i + 1);
        else if (m->names) list_item(&rows, "%zu (%s)", i + 1, m->names[j]);
        else list_item(&rows, "%zu (column %zu)", i + 1, j + 1);
    }
    if (!rows.count) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "%s: a value is missing or not finite in row%s %s", what,
                      rows.count > 1 ? "s" : "", listing_text(&rows));
}

double surro_mean(const double *values, size_t count)
{
    if (count == 0) return 0;
    double sum = 0; /* about the first value, so that equal values give it back exactly */
    for (size_t i = 0; i < count; i++) sum += (values[i] - values[0]) / (double)count;
    return values[0] + sum;
}

double surro_deviation(const double *values, size_t count)
{
    const double mean = surro_mean(values, count);
    double largest = 0, sum = 0;
    for (size_t i = 0; i < count; i++) largest = fmax(largest, fabs(values[i] - mean));
    if (largest == 0) return isnan(mean) ? NAN : 0;
    for (size_t i = 0; i < count; i++) {
        const double scaled = (values[i] - mean) / largest;
        sum += scaled * scaled;
    }
    return largest * sqrt(sum / (double)count);
}
