#include "polynomials/gauss.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <limits.h>
#include <math.h>
#include <surro/plugin/tasks.h>

/* The overlap with earlier polynomials at which the recurrence counts as spoilt. */
#define MOST_OVERLAP 1e-8

/* Polynomials at the nodes, times the roots of the weights: unit vectors, which cannot overflow. */
typedef struct lanczos {
    int n;
    double *z, *now, *before;
    double *earlier; /* the sum of all so far: one product with it shows a loss of orthogonality */
} lanczos;

static double inner_product(const lanczos *run, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < run->n; i++) sum += a[i] * b[i];
    return sum;
}

static void start(const lanczos *run, const surro_quadrature *rule, polynomials *family)
{
    double total = 0, mean = 0;
    for (int i = 0; i < run->n; i++) total += rule->weights[i];
    for (int i = 0; i < run->n; i++) mean += rule->weights[i] / total * rule->nodes[i];
    for (int i = 0; i < run->n; i++) {
        run->now[i] = sqrt(rule->weights[i] / total);
        run->z[i] = run->now[i] * (rule->nodes[i] - mean);
    }
    const double sd = cblas_dnrm2(run->n, run->z, 1);
    family->centre = mean;
    family->scale = sd > 0 ? sd : 1;
    for (int i = 0; i < run->n; i++) run->z[i] = (rule->nodes[i] - mean) / family->scale;
}

/* Moves on by one degree, given the last beta. Sets alpha and returns the next beta, or 0. */
static double advance(lanczos *run, double beta, double *alpha)
{
    double *next = run->before, *now = run->now;
    for (int i = 0; i < run->n; i++) next[i] = run->z[i] * now[i] - beta * next[i];
    const double along = *alpha = inner_product(run, next, now);
    for (int i = 0; i < run->n; i++) next[i] -= along * now[i], run->earlier[i] += now[i];
    const double norm = sqrt(inner_product(run, next, next));
    const double error = fabs(inner_product(run, next, run->earlier)) + DBL_EPSILON;
    if (!(error < MOST_OVERLAP * norm) || isinf(norm)) return 0;
    for (int i = 0; i < run->n; i++) next[i] *= 1 / norm;
    run->before = now;
    run->now = next;
    return norm;
}

surro_status recurrence_of_rule(surro_context *ctx, const surro_quadrature *rule,
                                polynomials *family, size_t *degree)
{
    if (rule->count > INT_MAX) return SURRO_FAIL(ctx, SURRO_INVALID, "there are too many values");
    SURRO_SCRATCH(scratch);
    const surro_matrix work = surro_matrix_new(scratch, rule->count, 4);
    SURRO_TRY(surro_allocated(ctx, scratch));
    lanczos run = {(int)rule->count, surro_column(&work, 0), surro_column(&work, 1),
                   surro_column(&work, 2), surro_column(&work, 3)};
    start(&run, rule, family);
    for (size_t k = 0; k <= *degree; k++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        const double beta = advance(&run, family->beta[k], &family->alpha[k]);
        if (beta == 0) *degree = k;
        if (k < *degree) family->beta[k + 1] = beta;
    }
    return SURRO_OK;
}

surro_quadrature empty_rule(surro_pool *pool, size_t capacity)
{
    return (surro_quadrature){0, surro_doubles(pool, capacity, 1),
                              surro_doubles(pool, capacity, 1)};
}

/* Golub and Welsch: the nodes are the eigenvalues of the recurrence, which this uses up. */
static surro_status gauss_rule(surro_context *ctx, surro_pool *pool, const polynomials *family,
                               size_t count, surro_quadrature *rule)
{
    double vectors[GAUSS_NODES * GAUSS_NODES], work[2 * GAUSS_NODES];
    *rule = empty_rule(pool, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', (int)count, family->alpha, family->beta + 1,
                           vectors, GAUSS_NODES, work) != 0)
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "the nodes of a Gauss rule did not converge");
    rule->count = count;
    for (size_t i = 0; i < count; i++) {
        rule->nodes[i] = family->centre + family->scale * family->alpha[i];
        rule->weights[i] = vectors[i * GAUSS_NODES] * vectors[i * GAUSS_NODES];
    }
    return SURRO_OK;
}

surro_status surro_gauss_legendre(surro_context *ctx, surro_pool *pool, size_t count,
                                  surro_quadrature *rule)
{
    double alpha[GAUSS_NODES] = {0}, beta[GAUSS_NODES] = {0};
    const polynomials family = {alpha, beta, 0, 1};
    jacobi_recurrence(1, 1, count - 1, &family);
    return gauss_rule(ctx, pool, &family, count, rule);
}

void add_interval(surro_quadrature *rule, const surro_quadrature *legendre, double low, double high,
                  double mass)
{
    for (size_t i = 0; i < legendre->count; i++, rule->count++) {
        rule->nodes[rule->count] = low + (high - low) * (1 + legendre->nodes[i]) / 2;
        rule->weights[rule->count] = mass * legendre->weights[i];
    }
}

surro_status condense_rule(surro_context *ctx, surro_pool *pool, const surro_quadrature *large,
                           surro_quadrature *rule)
{
    double alpha[GAUSS_NODES] = {0}, beta[GAUSS_NODES] = {0};
    polynomials family = {alpha, beta};
    size_t degree = GAUSS_NODES - 1;
    SURRO_TRY(recurrence_of_rule(ctx, large, &family, &degree));
    return gauss_rule(ctx, pool, &family, degree + 1, rule);
}
