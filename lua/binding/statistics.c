/* Summaries of a matrix's columns. A NaN is a missing value, and is left out. */
#include "binding.h"
#include "linalg/blas.h"

#include <math.h>

/* Copies the values of column j that are there, and counts them. */
static size_t gather(const surro_matrix *m, size_t j, double *values)
{
    size_t count = 0;
    for (size_t i = 0; i < m->rows; i++)
        if (!isnan(surro_column(m, j)[i])) values[count++] = surro_column(m, j)[i];
    return count;
}

/* Neumaier's compensated sum, whose error does not grow with the count. */
static double total(const double *values, size_t count)
{
    double sum = 0, lost = 0;
    for (size_t i = 0; i < count; i++) {
        const double next = sum + values[i];
        lost += fabs(sum) >= fabs(values[i]) ? (sum - next) + values[i] : (values[i] - next) + sum;
        sum = next;
    }
    return isfinite(sum) ? sum + lost : sum;
}

static double extreme(const double *values, size_t count, double sign)
{
    double best = count ? values[0] : NAN;
    for (size_t i = 1; i < count; i++)
        if (sign * values[i] > sign * best) best = values[i];
    return best;
}

static double mean_of(const double *values, size_t count)
{
    const double low = extreme(values, count, -1), high = extreme(values, count, 1);
    const double mean = total(values, count) / (double)count;
    if (low == high) return low;
    return isfinite(mean) || !isfinite(low) || !isfinite(high) ? mean : surro_mean(values, count);
}

static double sample_deviation(const double *values, size_t count)
{
    return count < 2 ? NAN
                     : surro_deviation(values, count) * sqrt((double)count / (double)(count - 1));
}

/* statistic(matrix, name) -> an array with a number a column, and how many values are missing */
static int statistic(lua_State *L)
{
    enum { COUNT, SUM, MEAN, SD, MIN, MAX };
    static const char *const names[] = {"count", "sum", "mean", "sd", "min", "max", NULL};
    const surro_matrix *m = check_matrix(L, 1);
    const int which = luaL_checkoption(L, 2, NULL, names);
    double *values = push_matrix(L, m->rows, 1, NULL).values;
    double *results = push_matrix(L, m->columns, 1, NULL).values;
    size_t missing = 0;
    for (size_t j = 0; j < m->columns; j++) {
        const size_t count = gather(m, j, values);
        missing += m->rows - count;
        results[j] = which == COUNT  ? (double)count
                     : which == SUM  ? total(values, count)
                     : which == MEAN ? mean_of(values, count)
                     : which == SD   ? sample_deviation(values, count)
                                     : extreme(values, count, which == MAX ? 1 : -1);
    }
    push_numbers(L, results, m->columns);
    lua_pushinteger(L, (lua_Integer)missing);
    return 2;
}

/* Linear between the sorted values: Hyndman and Fan's type 7, as in R and NumPy. */
static double quantile_of(const double *sorted, size_t count, double p)
{
    if (count == 0 || !(p >= 0 && p <= 1)) return NAN;
    const double place = p * (double)(count - 1), share = place - floor(place);
    const double *below = sorted + (size_t)place;
    return share == 0 || below[0] == below[1] ? *below : (1 - share) * below[0] + share * below[1];
}

/* column_quantiles(matrix, a column of probabilities) -> a row for each, and the count missing */
static int column_quantiles(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1), *levels = check_matrix(L, 2);
    double *values = push_matrix(L, m->rows, 1, NULL).values;
    const surro_matrix out = push_matrix(L, levels->rows * levels->columns, m->columns, m->names);
    size_t missing = 0;
    for (size_t j = 0; j < m->columns; j++) {
        const size_t count = gather(m, j, values);
        missing += m->rows - count;
        sort_numbers(values, count);
        for (size_t i = 0; i < out.rows; i++)
            surro_column(&out, j)[i] = quantile_of(values, count, levels->values[i]);
    }
    lua_pushinteger(L, (lua_Integer)missing);
    return 2;
}

static void standardise(double *values, size_t count)
{
    const double mean = surro_mean(values, count), sd = surro_deviation(values, count);
    for (size_t i = 0; i < count; i++) values[i] = sd > 0 ? (values[i] - mean) / sd : NAN;
}

/* correlation(matrix) -> Pearson's over the rows that are finite, and how many are not */
static int correlation(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    surro_matrix z = push_matrix(L, m->rows, m->columns, NULL);
    z.rows = 0;
    for (size_t i = 0; i < m->rows; i++) {
        size_t finite = 0;
        for (size_t j = 0; j < m->columns; j++)
            finite += isfinite(*element(&z, z.rows, j) = *element(m, i, j)) != 0;
        z.rows += finite == m->columns;
    }
    for (size_t j = 0; j < z.columns; j++) standardise(surro_column(&z, j), z.rows);
    const surro_matrix r = push_matrix(L, m->columns, m->columns, m->names);
    surro_matrix_fill(&r, z.rows ? 0 : NAN);
    if (z.rows) check(L, add_outer(context_of(L), 1 / (double)z.rows, &z, SURRO_TRANSPOSED, &r));
    for (size_t j = 0; j < r.columns; j++)
        for (size_t i = j; i < r.rows; i++) {
            const double value = *element(&r, i, j);
            *element(&r, i, j) = *element(&r, j, i) =
                fabs(value) > 1 || (i == j && value > 0) ? copysign(1, value) : value;
        }
    lua_pushinteger(L, (lua_Integer)(m->rows - z.rows));
    return 2;
}

const luaL_Reg statistic_functions[] = {
    {"statistic", statistic},
    {"column_quantiles", column_quantiles},
    {"correlation", correlation},
    {NULL, NULL},
};
