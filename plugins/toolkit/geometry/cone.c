#include "geometry/cone.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>

cone cone_new(surro_pool *pool, size_t rays, size_t dimensions)
{
    return (cone){.rays = surro_matrix_new(pool, rays, dimensions),
                  .active = SURRO_NEW(pool, size_t, dimensions),
                  .weights = surro_doubles(pool, dimensions, 1),
                  .q = surro_matrix_new(pool, dimensions, dimensions),
                  .r = surro_matrix_new(pool, dimensions, dimensions),
                  .residual = surro_doubles(pool, dimensions, 1),
                  .trial = surro_doubles(pool, dimensions, 1),
                  .pulls = surro_doubles(pool, rays, 1)};
}

/* The vectors here are so short that a call of BLAS costs more than their arithmetic. */
static double remove_part(const double *unit, double *vector, size_t size)
{
    double part = 0;
    for (size_t k = 0; k < size; k++) part += unit[k] * vector[k];
    for (size_t k = 0; k < size; k++) vector[k] -= part * unit[k];
    return part;
}

static double length_of(const double *vector, size_t size)
{
    double sum = 0;
    for (size_t k = 0; k < size; k++) sum += vector[k] * vector[k];
    return sqrt(sum);
}

/* Column j of Q and R, by Gram-Schmidt done twice. False if the ray depends on those before. */
static bool factor_ray(const cone *work, size_t j)
{
    const size_t size = work->rays.columns;
    double *q = surro_column(&work->q, j), *r = surro_column(&work->r, j);
    for (size_t k = 0; k < size; k++) q[k] = *element(&work->rays, work->active[j], k), r[k] = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < j; i++) r[i] += remove_part(surro_column(&work->q, i), q, size);
    r[j] = length_of(q, size);
    for (size_t k = 0; r[j] > 0 && k < size; k++) q[k] /= r[j];
    return r[j] > NO_PULL;
}

/* Least squares on the active rays, of any sign: sets the trial weights and the residual. */
static void solve_active(const cone *work)
{
    const size_t size = work->rays.columns;
    for (size_t k = 0; k < size; k++) work->residual[k] = k == size - 1;
    for (size_t j = 0; j < work->count; j++)
        work->trial[j] = remove_part(surro_column(&work->q, j), work->residual, size);
    for (size_t j = work->count; j-- > 0;) {
        work->trial[j] /= *element(&work->r, j, j);
        for (size_t i = 0; i < j; i++) work->trial[i] -= *element(&work->r, i, j) * work->trial[j];
    }
}

static size_t strongest_ray(const cone *work)
{
    const size_t count = work->rays.rows;
    double *pulls = work->pulls, most = NO_PULL;
    memset(pulls, 0, count * sizeof *pulls);
    for (size_t k = 0; k < work->rays.columns; k++) {
        const double *column = surro_column(&work->rays, k), along = work->residual[k];
#pragma omp simd
        for (size_t i = 0; i < count; i++) pulls[i] += column[i] * along;
    }
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < count; i++)
        if (pulls[i] > most) most = pulls[i], best = i;
    return best;
}

/* Moves the weights towards the trial until one is 0, and returns which; SIZE_MAX if none is. */
static size_t advance(const cone *work)
{
    size_t blocking = SIZE_MAX;
    double share = 1;
    for (size_t j = 0; j < work->count; j++) {
        if (work->trial[j] > 0) continue;
        const double weight = work->weights[j];
        const double reach = weight > 0 ? weight / (weight - work->trial[j]) : 0;
        if (reach <= share) share = reach, blocking = j;
    }
    for (size_t j = 0; j < work->count; j++)
        work->weights[j] = (1 - share) * work->weights[j] + share * work->trial[j];
    return blocking;
}

static void drop_ray(cone *work, size_t dropped)
{
    work->count--;
    for (size_t j = dropped; j < work->count; j++) {
        work->active[j] = work->active[j + 1];
        work->weights[j] = work->weights[j + 1];
        factor_ray(work, j);
    }
}

/* False if the ray was no help after all. */
static bool add_ray(cone *work, size_t ray)
{
    work->active[work->count] = ray;
    work->weights[work->count] = 0;
    if (!factor_ray(work, work->count)) return false;
    work->count++;
    solve_active(work);
    for (size_t blocking; (blocking = advance(work)) != SIZE_MAX; solve_active(work))
        drop_ray(work, blocking);
    return work->count > 0 && work->active[work->count - 1] == ray;
}

double project_on_cone(cone *work)
{
    const size_t size = work->rays.columns;
    work->count = 0;
    solve_active(work);
    for (size_t step = 0; step < MOST_STEPS_A_DIMENSION * size && work->count < size; step++) {
        const size_t ray = strongest_ray(work);
        if (ray == SIZE_MAX || !add_ray(work, ray)) break;
    }
    return length_of(work->residual, size);
}
