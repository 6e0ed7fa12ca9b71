#include "spectrum.h"

#include "linalg/dense.h"

#include <math.h>

/* An eigenvalue is round-off below this share of the first, or below the second number. */
#define LEAST_SHARE 1e-12
#define LEAST_EIGENVALUE 1e-15

/* The Legendre polynomials that are orthonormal on [0, 1]; allocates. */
static surro_matrix legendre_at(surro_pool *pool, const double *u, size_t count, size_t degree)
{
    const surro_matrix values = surro_matrix_new(pool, count, degree + 1);
    for (size_t i = 0; i < values.rows; i++) {
        double before = 0, now = 1;
        for (size_t k = 0; k < values.columns; k++) {
            const double l = (double)k;
            const double next = ((2 * l + 1) * (2 * u[i] - 1) * now - l * before) / (l + 1);
            *element(&values, i, k) = sqrt(2 * l + 1) * now;
            before = now, now = next;
        }
    }
    return values;
}

static surro_status correlate_with_nodes(surro_context *ctx, surro_pool *pool, const spectrum *s,
                                         const double *u, size_t count, surro_matrix *r)
{
    const double length = 1 / s->theta;
    const surro_pairs pairs = {surro_matrix_view((double *)u, count, 1), s->nodes, &length,
                               &s->input};
    *r = surro_matrix_new(pool, count, s->nodes.rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_correlate(ctx, s->kernel, &pairs, r);
}

static surro_status limit_degree(surro_context *ctx, const surro_quadrature *rule, spectrum *s)
{
    SURRO_SCRATCH(scratch);
    double *sorted = surro_duplicate(scratch, rule->nodes, rule->count, sizeof *sorted);
    SURRO_TRY(surro_allocated(ctx, scratch));
    sort_numbers(sorted, rule->count);
    size_t steps = 0;
    for (size_t j = 1; j < rule->count; j++) steps += sorted[j] > sorted[j - 1];
    s->degree = smaller(s->degree, steps);
    return SURRO_OK;
}

/* B' = W G (G' W G)^-1, with the Gram matrix of Remark 4.2. */
static surro_status project(surro_context *ctx, surro_pool *pool, const double *weights,
                            const surro_matrix *g, spectrum *s)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix weighted = surro_matrix_copy(scratch, g);
    const surro_matrix gram = surro_matrix_new(scratch, g->columns, g->columns);
    scale_rows(&weighted, weights);
    const surro_matrix b = transposed_copy(scratch, &weighted);
    SURRO_TRY(surro_allocated(ctx, scratch));
    brief_multiply(1, &b, SURRO_PLAIN, g, SURRO_PLAIN, 0, &gram);
    const surro_status status = surro_cholesky(ctx, &gram, "the Gram matrix");
    if (status == SURRO_NUMERIC)
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "the nodes are too close for the degree %zu",
                          s->degree);
    SURRO_TRY(status);
    brief_solve_lower(&gram, SURRO_PLAIN, &b);
    brief_solve_lower(&gram, SURRO_TRANSPOSED, &b);
    s->projection = transposed_copy(pool, &b);
    s->projected = surro_matrix_new(pool, b.rows, b.rows);
    return surro_allocated(ctx, pool);
}

/* Turns Q into W^1/2 (I - G B) Q (I - G B)' W^1/2, (4.1), and leaves Q B' in `qb`. */
static void reduce(const spectrum *s, const double *weights, const surro_matrix *g,
                   const surro_matrix *q, const surro_matrix *qb, const surro_matrix *work)
{
    brief_multiply(1, q, SURRO_PLAIN, &s->projection, SURRO_PLAIN, 0, qb);
    brief_multiply(1, &s->projection, SURRO_TRANSPOSED, qb, SURRO_PLAIN, 0, &s->projected);
    surro_matrix_assign(work, qb);
    brief_multiply(-1, g, SURRO_PLAIN, &s->projected, SURRO_PLAIN, 1, work);
    brief_multiply(-1, work, SURRO_PLAIN, g, SURRO_TRANSPOSED, 1, q);
    brief_multiply(-1, g, SURRO_PLAIN, qb, SURRO_TRANSPOSED, 1, q);
    for (size_t j = 0; j < q->columns; j++)
        for (size_t i = 0; i < q->rows; i++) *element(q, i, j) *= sqrt(weights[i] * weights[j]);
}

static size_t count_eigenvalues(const double *rising, size_t count, size_t degree)
{
    const double least = fmax(LEAST_SHARE * rising[count - 1], LEAST_EIGENVALUE);
    size_t kept = 0;
    while (kept + degree + 1 < count && rising[count - 1 - kept] > least) kept++;
    return kept;
}

/* Nyström's extension, (4.2) and (4.4). Each function is made positive at the first node. */
static void extend(const spectrum *s, const double *weights, const surro_matrix *vectors,
                   const double *rising)
{
    const size_t q = vectors->rows, trend = s->degree + 1, count = s->variances.rows;
    for (size_t k = trend; k < count; k++) {
        const size_t source = q - 1 - (k - trend);
        const double *v = surro_column(vectors, source);
        const double factor = copysign(1 / rising[source], v[0]);
        for (size_t j = 0; j < q; j++)
            *element(&s->by_kernel, j, k) = factor * sqrt(weights[j]) * v[j];
        s->variances.values[k] = s->amplitude * rising[source];
    }
    const double first = count > trend ? s->variances.values[trend] : 1;
    for (size_t l = 0; l < trend; l++)
        s->variances.values[l] = pow(first, (double)l / (double)trend);
}

/* The eigenvectors are orthogonal to the polynomials only up to round-off, which the division by a
 * small eigenvalue would blow up; so they are projected once more. */
static void subtract_polynomials(const spectrum *s, const surro_matrix *g, const surro_matrix *qb)
{
    brief_multiply(1, g, SURRO_TRANSPOSED, &s->by_kernel, SURRO_PLAIN, 0, &s->by_polynomial);
    brief_multiply(-1, &s->projection, SURRO_PLAIN, &s->by_polynomial, SURRO_PLAIN, 1,
                   &s->by_kernel);
    brief_multiply(-1, qb, SURRO_TRANSPOSED, &s->by_kernel, SURRO_PLAIN, 0, &s->by_polynomial);
    for (size_t l = 0; l <= s->degree; l++) *element(&s->by_polynomial, l, l) = 1;
}

surro_status decompose(surro_context *ctx, surro_pool *pool, const surro_quadrature *rule,
                       spectrum *s)
{
    SURRO_SCRATCH(scratch);
    SURRO_TRY(limit_degree(ctx, rule, s));
    const size_t q = rule->count, trend = s->degree + 1;
    const surro_matrix nodes = surro_matrix_view(rule->nodes, q, 1);
    const surro_matrix g = legendre_at(scratch, rule->nodes, q, s->degree);
    const surro_matrix qb = surro_matrix_new(scratch, q, trend);
    const surro_matrix work = surro_matrix_new(scratch, q, trend);
    double *rising = surro_doubles(scratch, q, 1);
    s->nodes = surro_matrix_copy(pool, &nodes);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_matrix correlations;
    SURRO_TRY(correlate_with_nodes(ctx, scratch, s, rule->nodes, q, &correlations));
    SURRO_TRY(project(ctx, pool, rule->weights, &g, s));
    reduce(s, rule->weights, &g, &correlations, &qb, &work);
    SURRO_TRY(surro_eigen(ctx, &correlations, rising));
    const size_t count = trend + count_eigenvalues(rising, q, s->degree);
    s->variances = surro_matrix_new(pool, count, 1);
    s->by_kernel = surro_matrix_new(pool, q, count);
    s->by_polynomial = surro_matrix_new(pool, trend, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    extend(s, rule->weights, &correlations, rising);
    subtract_polynomials(s, &g, &qb);
    return SURRO_OK;
}

/* With W^1/2 G = Q R, they are G R^-1, with the signs that leave the diagonal positive. */
surro_status orthonormalise_polynomials(surro_context *ctx, const surro_quadrature *rule,
                                        const spectrum *s)
{
    SURRO_SCRATCH(scratch);
    const size_t trend = s->degree + 1;
    const surro_matrix g = legendre_at(scratch, rule->nodes, rule->count, s->degree);
    const surro_matrix r = surro_matrix_new(scratch, trend, trend);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t l = 0; l < trend; l++)
        for (size_t j = 0; j < g.rows; j++) *element(&g, j, l) *= sqrt(rule->weights[j]);
    SURRO_TRY(surro_qr(ctx, &g, &r));
    const surro_matrix varying = surro_columns_view(&s->by_polynomial, 1, s->degree);
    solve_upper(&r, SURRO_PLAIN, &varying);
    for (size_t l = 1; l < trend; l++)
        surro_scale(copysign(1, *element(&r, l, l)), surro_column(&s->by_polynomial, l), trend);
    return SURRO_OK;
}

spectrum spectrum_copy(surro_pool *pool, const spectrum *s, const surro_kernel *kernel)
{
    spectrum copy = *s;
    surro_matrix *parts[] = {&copy.nodes,     &copy.by_kernel,  &copy.by_polynomial,
                             &copy.variances, &copy.projection, &copy.projected};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        *parts[i] = surro_matrix_copy(pool, parts[i]);
    copy.kernel = kernel;
    return copy;
}

static surro_status whole_variance(surro_context *ctx, const spectrum *s, const surro_matrix *r,
                                   const surro_matrix *g, double *whole)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix cross = surro_matrix_new(scratch, g->rows, g->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    brief_multiply(1, g, SURRO_PLAIN, &s->projected, SURRO_PLAIN, 0, &cross);
    brief_multiply(-2, r, SURRO_PLAIN, &s->projection, SURRO_PLAIN, 1, &cross);
    for (size_t i = 0; i < g->rows; i++) {
        whole[i] = s->amplitude;
        for (size_t l = 0; l < g->columns; l++) {
            const double p = *element(g, i, l);
            whole[i] += p * (s->amplitude * *element(&cross, i, l) + s->variances.values[l] * p);
        }
    }
    return SURRO_OK;
}

surro_status spectrum_at(surro_context *ctx, const spectrum *s, const double *u,
                         const surro_matrix *values, double *whole)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix g = legendre_at(scratch, u, values->rows, s->degree);
    const surro_matrix by_kernel = surro_columns_view(&s->by_kernel, 0, values->columns);
    const surro_matrix by_polynomial = surro_columns_view(&s->by_polynomial, 0, values->columns);
    surro_matrix r;
    SURRO_TRY(correlate_with_nodes(ctx, scratch, s, u, values->rows, &r));
    brief_multiply(1, &r, SURRO_PLAIN, &by_kernel, SURRO_PLAIN, 0, values);
    brief_multiply(1, &g, SURRO_PLAIN, &by_polynomial, SURRO_PLAIN, 1, values);
    return whole ? whole_variance(ctx, s, &r, &g, whole) : SURRO_OK;
}
