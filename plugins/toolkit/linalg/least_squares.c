#include "linalg/least_squares.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>

/* The share of a column's squared length that must be new, and of a run that must stay unfitted. */
#define LEAST_NEW_SHARE 1e-12
#define LEAST_FREEDOM 1e-8

enum { CACHED_VALUES = 1 << 16 };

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
    fit->count = fit->ahead.count = 0;
    fit->inverse_trace = 0;
    memcpy(fit->residual, y, fit->n * sizeof *y);
    memset(fit->leverage, 0, fit->n * sizeof *fit->leverage);
}

/* The place of a column among those foreseen, or their count. */
static size_t place_ahead(const least_squares *fit, const double *column)
{
    size_t place = 0;
    while (place < fit->ahead.count && fit->ahead.columns[place] != column) place++;
    return place;
}

bool least_squares_needs_block(const least_squares *fit, const double *column)
{
    return fit->n * fit->count > CACHED_VALUES && place_ahead(fit, column) == fit->ahead.count;
}

/* Gram-Schmidt against the columns from *first on. If much was removed, once more against all,
 * which is enough. Returns the squared length left. */
static double orthogonalise(const least_squares *fit, double *z, double *along, size_t *first)
{
    double length2 = surro_dot(z, z, fit->n);
    memset(along, 0, fit->count * sizeof *along);
    for (int pass = 0; pass < 2; pass++) {
        if (pass) *first = 0;
        const surro_matrix q = surro_columns_view(&fit->q, *first, fit->count - *first);
        surro_multiply_vector(1, &q, SURRO_TRANSPOSED, z, 0, fit->work);
        surro_multiply_vector(-1, &q, SURRO_PLAIN, fit->work, 1, z);
        surro_add_scaled(1, fit->work, along + *first, q.columns);
        const double before = length2;
        length2 = surro_dot(z, z, fit->n);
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

/* The new column of R has so far only what `orthogonalise` found, from row `first` on. */
static void extend_triangles(least_squares *fit, size_t first, size_t place)
{
    const size_t k = fit->count;
    const gram_schmidt_block *ahead = &fit->ahead;
    double *r = surro_column(&fit->r, k), *column = surro_column(&fit->r_inverse, k);
    const surro_matrix inverse = block_view(&fit->r_inverse, 0, first, k, k - first);
    surro_multiply_vector(-1 / r[k], &inverse, SURRO_PLAIN, r + first, 0, column);
    if (place < ahead->count) {
        surro_add_scaled(1, surro_column(&ahead->along, place), r, ahead->known);
        surro_add_scaled(-1 / r[k], surro_column(&ahead->solved, place), column, ahead->known);
    }
    column[k] = 1 / r[k];
    fit->inverse_trace += surro_dot(column, column, k + 1);
}

/* The dual columns are Q R^-T, a sum with one part for each column of Q. */
static void extend_dual(const least_squares *fit)
{
    const size_t k = fit->count;
    memset(surro_column(&fit->dual, k), 0, fit->n * sizeof(double));
    for (size_t j = 0; j <= k; j++)
        surro_add_scaled(*element(&fit->r_inverse, j, k), surro_column(&fit->q, k),
                         surro_column(&fit->dual, j), fit->n);
}

bool least_squares_add(least_squares *fit, const double *column, admission rule)
{
    const size_t k = fit->count, n = fit->n;
    if (k == fit->capacity) return false;
    double *q = surro_column(&fit->q, k), *r = surro_column(&fit->r, k);
    const size_t place = place_ahead(fit, column);
    const bool is_foreseen = place < fit->ahead.count;
    size_t first = is_foreseen ? fit->ahead.known : 0;
    memcpy(q, is_foreseen ? surro_column(&fit->ahead.rest, place) : column, n * sizeof *q);
    const double length2 = surro_dot(column, column, n), left2 = orthogonalise(fit, q, r, &first);
    if (!(left2 > LEAST_NEW_SHARE * length2)) return false;
    r[k] = sqrt(left2);
    surro_scale(1 / r[k], q, n);
    if (rule == ONLY_VALIDATED && !leaves_freedom(fit, q)) return false;
    for (size_t i = 0; i < n; i++) fit->leverage[i] += q[i] * q[i];
    fit->projection[k] = surro_dot(q, fit->residual, n);
    surro_add_scaled(-fit->projection[k], q, fit->residual, n);
    extend_triangles(fit, first, place);
    if (fit->dual.values) extend_dual(fit);
    fit->count++;
    return true;
}

static inline void rotate(double *a, double *b, size_t count, size_t step, double cosine,
                          double sine)
{
#pragma omp simd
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
        surro_add_scaled(-*element(&fit->r_inverse, j, last), surro_column(&fit->q, last),
                         surro_column(&fit->dual, j), fit->n);
    memmove(surro_column(&fit->dual, column), surro_column(&fit->dual, column + 1),
            (last - column) * fit->n * sizeof(double));
}

/* The same for (A'A)^-1, which is R^-1 R^-T. */
static void shrink_gram_inverse(const least_squares *fit, size_t column)
{
    const size_t last = fit->count - 1;
    const double *lost = surro_column(&fit->r_inverse, last);
    for (size_t j = 0; j <= last; j++) {
        if (j == column) continue;
        double *from = surro_column(&fit->gram_inverse, j);
        double *to = surro_column(&fit->gram_inverse, j - (j > column));
        surro_add_scaled(-lost[j], lost, from, last + 1);
        memmove(to, from, column * sizeof *to);
        memmove(to + column, from + column + 1, (last - column) * sizeof *to);
    }
}

void least_squares_remove(least_squares *fit, size_t column)
{
    const size_t last = fit->count - 1;
    for (size_t j = column; j < last; j++)
        memcpy(surro_column(&fit->r, j), surro_column(&fit->r, j + 1), (j + 2) * sizeof(double));
    restore_triangle(fit, column);
    if (fit->dual.values) shrink_dual(fit, column);
    if (fit->gram_inverse.values) shrink_gram_inverse(fit, column);
    fit->ahead.count = 0;
    const double *q = surro_column(&fit->q, last); /* the direction that is lost */
    for (size_t i = 0; i < fit->n; i++) fit->leverage[i] -= q[i] * q[i];
    surro_add_scaled(fit->projection[last], q, fit->residual, fit->n);
    fit->inverse_trace = 0;
    for (size_t j = 0; j < last; j++) {
        double *inverse = surro_column(&fit->r_inverse, j);
        memmove(inverse + column, inverse + column + 1, (last - column) * sizeof *inverse);
        inverse[last] = 0;
        fit->inverse_trace += surro_dot(inverse, inverse, last);
    }
    fit->count = last;
}

void least_squares_coefficients(const least_squares *fit, double *coefficients)
{
    const surro_matrix solution = surro_matrix_view(coefficients, fit->count, 1);
    memcpy(coefficients, fit->projection, fit->count * sizeof *coefficients);
    solve_upper(&fit->r, SURRO_PLAIN, &solution);
}

/* e / (1 - h): the PRESS residual of Allen (1974). */
double left_out_residual(double residual, double leverage)
{
    return 1 - leverage >= LEAST_FREEDOM ? residual / (1 - leverage) : INFINITY;
}

static double loo_residual(const least_squares *fit, size_t i)
{
    return left_out_residual(fit->residual[i], fit->leverage[i]);
}

double least_squares_loo(const least_squares *fit)
{
    double sum = 0;
    for (size_t i = 0; i < fit->n; i++) sum += loo_residual(fit, i) * loo_residual(fit, i);
    return sum / (double)fit->n;
}

/* n / (n - P) (1 + tr (A'A)^-1): Chapelle, Vapnik and Bengio (2002). */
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
    const double share = 1 / surro_dot(w, w, fit->n), shift = coefficient * share;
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

surro_status least_squares_start_pruning(surro_context *ctx, surro_pool *pool, least_squares *fit)
{
    const size_t p = fit->capacity = fit->count;
    const surro_matrix q = surro_columns_view(&fit->q, 0, p),
                       inverse = block_view(&fit->r_inverse, 0, 0, p, p);
    fit->dual = surro_matrix_new(pool, fit->n, p);
    fit->gram_inverse = surro_matrix_new(pool, p, p);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_multiply(ctx, 1, &q, SURRO_PLAIN, &inverse, SURRO_TRANSPOSED, 0, &fit->dual));
    return surro_multiply(ctx, 1, &inverse, SURRO_PLAIN, &inverse, SURRO_TRANSPOSED, 0,
                          &fit->gram_inverse);
}

double least_squares_corrected_loo_without_one(const least_squares *fit, size_t column)
{
    const double *g = surro_column(&fit->gram_inverse, column);
    const double trace = fit->inverse_trace - surro_dot(g, g, fit->count) / g[column];
    return least_squares_loo_without_one(fit, column) * correction(fit->n, fit->count - 1, trace);
}

surro_status surro_least_squares(surro_context *ctx, const surro_matrix *a, const double *y,
                                 double *coefficients, double *loo)
{
    SURRO_SCRATCH(scratch);
    least_squares fit = least_squares_new(scratch, y, a->rows, smaller(a->rows, a->columns));
    size_t *kept = SURRO_NEW(scratch, size_t, a->columns);
    double *solved = surro_doubles(scratch, a->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_require_finite(ctx, a, "the columns"));
    for (size_t j = 0; j < a->columns; j++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        coefficients[j] = 0;
        if (least_squares_add(&fit, surro_column(a, j), ANY_INDEPENDENT)) kept[fit.count - 1] = j;
    }
    least_squares_coefficients(&fit, solved);
    for (size_t j = 0; j < fit.count; j++) coefficients[kept[j]] = solved[j];
    for (size_t i = 0; loo && i < a->rows; i++)
        loo[i] = left_out_residual(fit.residual[i], fit.leverage[i]);
    return SURRO_OK;
}
