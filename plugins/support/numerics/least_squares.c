#include "numerics/least_squares.h"

#include "numerics/linear.h"

#include <math.h>
#include <string.h>

/* The share of a column's squared length that must be new, and of a run that must stay unfitted. */
#define LEAST_NEW_SHARE 1e-12
#define LEAST_FREEDOM 1e-8

least_squares least_squares_new(surro_pool *pool, const double *y, size_t n, size_t capacity)
{
    return (least_squares){.n = n,
                           .capacity = capacity,
                           .q = surro_matrix_new(pool, n, capacity),
                           .r = surro_matrix_new(pool, capacity, capacity),
                           .r_inverse = surro_matrix_new(pool, capacity, capacity),
                           .projection = surro_doubles(pool, capacity, 1),
                           .residual = surro_duplicate(pool, y, n, sizeof *y),
                           .leverage = surro_doubles(pool, n, 1),
                           .work = surro_doubles(pool, capacity, 1)};
}

/* Gram-Schmidt; once more if much was removed, which is enough. Returns the squared length left. */
static double orthogonalise(const least_squares *fit, double *z, double *along, double length2)
{
    const surro_matrix q = surro_columns_view(&fit->q, 0, fit->count);
    memset(along, 0, fit->count * sizeof *along);
    for (int pass = 0; pass < 2; pass++) {
        multiply_vector(1, &q, TRANSPOSED, z, 0, fit->work);
        multiply_vector(-1, &q, PLAIN, fit->work, 1, z);
        add_scaled(1, fit->work, along, fit->count);
        const double before = length2;
        length2 = dot(z, z, fit->n);
        if (length2 > 0.5 * before) break;
    }
    return length2;
}

static bool leaves_freedom(const least_squares *fit, const double *q)
{
    for (size_t i = 0; i < fit->n; i++)
        if (fit->leverage[i] + q[i] * q[i] > 1 - LEAST_FREEDOM) return false;
    return true;
}

static void extend_inverse(least_squares *fit)
{
    const size_t k = fit->count;
    const double *r = surro_column(&fit->r, k);
    double *column = surro_column(&fit->r_inverse, k);
    const surro_matrix leading = block_view(&fit->r_inverse, 0, 0, k, k);
    multiply_vector(-1 / r[k], &leading, PLAIN, r, 0, column);
    column[k] = 1 / r[k];
    fit->inverse_trace += dot(column, column, k + 1);
}

bool least_squares_add(least_squares *fit, const double *column, admission rule)
{
    const size_t k = fit->count, n = fit->n;
    if (k == fit->capacity) return false;
    double *q = surro_column(&fit->q, k), *r = surro_column(&fit->r, k);
    memcpy(q, column, n * sizeof *q);
    const double length2 = dot(q, q, n), left2 = orthogonalise(fit, q, r, length2);
    if (!(left2 > LEAST_NEW_SHARE * length2)) return false;
    r[k] = sqrt(left2);
    scale(1 / r[k], q, n);
    if (rule == ONLY_VALIDATED && !leaves_freedom(fit, q)) return false;
    for (size_t i = 0; i < n; i++) fit->leverage[i] += q[i] * q[i];
    fit->projection[k] = dot(q, fit->residual, n);
    add_scaled(-fit->projection[k], q, fit->residual, n);
    extend_inverse(fit);
    fit->count++;
    return true;
}

void least_squares_coefficients(const least_squares *fit, double *coefficients)
{
    const surro_matrix solution = surro_matrix_view(coefficients, fit->count, 1);
    memcpy(coefficients, fit->projection, fit->count * sizeof *coefficients);
    solve_upper(&fit->r, PLAIN, &solution);
}

static double loo_residual(const least_squares *fit, size_t i)
{
    const double freedom = 1 - fit->leverage[i];
    return freedom >= LEAST_FREEDOM ? fit->residual[i] / freedom : INFINITY;
}

void least_squares_loo_residuals(const least_squares *fit, double *residuals)
{
    for (size_t i = 0; i < fit->n; i++) residuals[i] = loo_residual(fit, i);
}

double least_squares_loo(const least_squares *fit)
{
    double sum = 0;
    for (size_t i = 0; i < fit->n; i++) sum += loo_residual(fit, i) * loo_residual(fit, i);
    return sum / (double)fit->n;
}

double least_squares_corrected_loo(const least_squares *fit)
{
    if (fit->count >= fit->n) return INFINITY;
    const double n = (double)fit->n;
    return least_squares_loo(fit) * n / (n - (double)fit->count) * (1 + fit->inverse_trace);
}
