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

least_squares least_squares_with_dual(surro_pool *pool, const double *y, size_t n, size_t capacity)
{
    least_squares fit = least_squares_new(pool, y, n, capacity);
    fit.dual = surro_matrix_new(pool, n, capacity);
    return fit;
}

void least_squares_clear(least_squares *fit, const double *y)
{
    fit->count = 0;
    fit->inverse_trace = 0;
    memcpy(fit->residual, y, fit->n * sizeof *y);
    memset(fit->leverage, 0, fit->n * sizeof *fit->leverage);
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

/* The dual columns are Q R^-T, a sum with one part for each column of Q. */
static void extend_dual(const least_squares *fit)
{
    const size_t k = fit->count;
    memset(surro_column(&fit->dual, k), 0, fit->n * sizeof(double));
    for (size_t j = 0; j <= k; j++)
        add_scaled(*element(&fit->r_inverse, j, k), surro_column(&fit->q, k),
                   surro_column(&fit->dual, j), fit->n);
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
    if (fit->dual.values) extend_dual(fit);
    fit->count++;
    return true;
}

static void rotate(double *a, double *b, size_t count, size_t step, double cosine, double sine)
{
    for (size_t i = 0; i < count * step; i += step) {
        const double first = a[i];
        a[i] = cosine * first + sine * b[i];
        b[i] = cosine * b[i] - sine * first;
    }
}

/* Makes R triangular again, by Givens rotations, once its columns from `first` on have moved up. */
static void restore_triangle(const least_squares *fit, size_t first)
{
    for (size_t k = first; k + 1 < fit->count; k++) {
        double *top = element(&fit->r, k, k);
        const double length = hypot(top[0], top[1]), c = top[0] / length, s = top[1] / length;
        rotate(top, top + 1, fit->count - 1 - k, fit->r.stride, c, s);
        top[1] = 0;
        rotate(surro_column(&fit->q, k), surro_column(&fit->q, k + 1), fit->n, 1, c, s);
        rotate(surro_column(&fit->r_inverse, k), surro_column(&fit->r_inverse, k + 1), k + 2, 1, c,
               s);
        rotate(&fit->projection[k], &fit->projection[k + 1], 1, 1, c, s);
    }
}

/* Takes out the part of the last column of Q, which the rotations have made the lost direction. */
static void shrink_dual(const least_squares *fit, size_t column)
{
    const size_t last = fit->count - 1;
    for (size_t j = 0; j <= last; j++)
        add_scaled(-*element(&fit->r_inverse, j, last), surro_column(&fit->q, last),
                   surro_column(&fit->dual, j), fit->n);
    memmove(surro_column(&fit->dual, column), surro_column(&fit->dual, column + 1),
            (last - column) * fit->n * sizeof(double));
}

void least_squares_remove(least_squares *fit, size_t column)
{
    const size_t last = fit->count - 1;
    for (size_t j = column; j < last; j++)
        memcpy(surro_column(&fit->r, j), surro_column(&fit->r, j + 1), (j + 2) * sizeof(double));
    restore_triangle(fit, column);
    if (fit->dual.values) shrink_dual(fit, column);
    const double *q = surro_column(&fit->q, last); /* the direction that is lost */
    for (size_t i = 0; i < fit->n; i++) fit->leverage[i] -= q[i] * q[i];
    add_scaled(fit->projection[last], q, fit->residual, fit->n);
    fit->inverse_trace = 0;
    for (size_t j = 0; j < last; j++) {
        double *inverse = surro_column(&fit->r_inverse, j);
        memmove(inverse + column, inverse + column + 1, (last - column) * sizeof *inverse);
        inverse[last] = 0;
        fit->inverse_trace += dot(inverse, inverse, last);
    }
    fit->count = last;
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

static double correction(size_t n, size_t count, double inverse_trace)
{
    return (double)n / (double)(n - count) * (1 + inverse_trace);
}

double least_squares_corrected_loo(const least_squares *fit)
{
    if (fit->count >= fit->n) return INFINITY;
    return least_squares_loo(fit) * correction(fit->n, fit->count, fit->inverse_trace);
}

/* Without column j, the fit loses the direction w, column j of A (A'A)^-1. */
static double loo_without(const least_squares *fit, const double *w, double coefficient)
{
    const double share = 1 / dot(w, w, fit->n), shift = coefficient * share;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < fit->n; i++) {
        const double residual =
            (fit->residual[i] + w[i] * shift) / (1 - fit->leverage[i] + w[i] * w[i] * share);
        sum += residual * residual;
    }
    return isnan(sum) ? INFINITY : sum / (double)fit->n;
}

double least_squares_loo_without_one(const least_squares *fit, size_t column)
{
    double coefficient = 0;
    for (size_t k = column; k < fit->count; k++)
        coefficient += *element(&fit->r_inverse, column, k) * fit->projection[k];
    return loo_without(fit, surro_column(&fit->dual, column), coefficient);
}

surro_status least_squares_loo_without(surro_context *ctx, const least_squares *fit, bool corrected,
                                       double *errors)
{
    SURRO_SCRATCH(scratch);
    const size_t p = fit->count;
    const surro_matrix q = surro_columns_view(&fit->q, 0, p),
                       inverse = block_view(&fit->r_inverse, 0, 0, p, p);
    const surro_matrix w = surro_matrix_new(scratch, fit->n, p),
                       gram_inverse = surro_matrix_new(scratch, p, p);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(long_multiply(ctx, 1, &q, PLAIN, &inverse, TRANSPOSED, 0, &w));
    if (corrected)
        SURRO_TRY(long_multiply(ctx, 1, &inverse, PLAIN, &inverse, TRANSPOSED, 0, &gram_inverse));
    least_squares_coefficients(fit, fit->work);
    for (size_t j = 0; j < p; j++) {
        const double *g = surro_column(&gram_inverse, j);
        errors[j] = loo_without(fit, surro_column(&w, j), fit->work[j]);
        if (corrected)
            errors[j] *= correction(fit->n, p - 1, fit->inverse_trace - dot(g, g, p) / g[j]);
    }
    return SURRO_OK;
}
