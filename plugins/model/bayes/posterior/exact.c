/* The ratio is below r when a quadratic form Q is negative. Imhof's formula gives the chance of
 * that from the characteristic function of Q, and Geary's gives the density: Pronzato (2017), (5.7)
 * and (5.8). They are written here without the inverse of the covariance, which may be singular. */
#include "linalg/dense.h"
#include "ratio.h"

#include <complex.h>
#include <math.h>

/* Of the integrals, in log u; and the number of deviations from 0 at which Q's sign is certain. */
#define REACH 25.0
#define CERTAIN 40.0

surro_status make_exact(surro_context *ctx, surro_pool *pool, ratio_law *law)
{
    const surro_matrix chosen = surro_matrix_copy(pool, &law->root);
    law->inside = surro_matrix_new(pool, chosen.columns, chosen.columns);
    law->whole = surro_matrix_new(pool, chosen.columns, chosen.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    scale_rows(&chosen, law->chosen);
    SURRO_TRY(
        surro_multiply(ctx, 1, &chosen, SURRO_TRANSPOSED, &chosen, SURRO_PLAIN, 0, &law->inside));
    SURRO_TRY(surro_multiply(ctx, 1, &law->root, SURRO_TRANSPOSED, &law->root, SURRO_PLAIN, 0,
                             &law->whole));
    return SURRO_OK;
}

/* The vector is mean + axes z, and Q / sd = constant + sum of 2 linear z + square z^2. */
typedef struct quadratic {
    const double *mean;
    surro_matrix axes;
    double sd, constant, *linear, *square;
    double *lengths;            /* of the axes, squared */
    surro_matrix shift, tilted; /* work: real and imaginary parts */
} quadratic;

static surro_status canonical_form(surro_context *ctx, surro_pool *pool, const ratio_law *law,
                                   double r, quadratic *q)
{
    const size_t size = law->root.rows, rank = law->root.columns;
    const surro_matrix vectors = surro_matrix_copy(pool, &law->inside);
    double *weighted = surro_doubles(pool, size, 1);
    *q = (quadratic){law->mean,
                     surro_matrix_new(pool, size, rank),
                     .linear = surro_doubles(pool, rank, 1),
                     .square = surro_doubles(pool, rank, 1),
                     .lengths = surro_doubles(pool, rank, 1),
                     .shift = surro_matrix_new(pool, rank, 2),
                     .tilted = surro_matrix_new(pool, size, 2)};
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_add_scaled(-r, law->whole.values, vectors.values, rank * rank);
    SURRO_TRY(surro_eigen(ctx, &vectors, q->square));
    SURRO_TRY(surro_multiply(ctx, 1, &law->root, SURRO_PLAIN, &vectors, SURRO_PLAIN, 0, &q->axes));
    add_column_squares(1, &q->axes, q->lengths);
    for (size_t t = 0; t < size; t++) weighted[t] = (law->chosen[t] - r) * law->mean[t];
    surro_multiply_vector(1, &q->axes, SURRO_TRANSPOSED, weighted, 0, q->linear);
    q->sd =
        sqrt(2 * surro_dot(q->square, q->square, rank) + 4 * surro_dot(q->linear, q->linear, rank));
    q->constant = surro_dot(weighted, law->mean, size) / q->sd;
    surro_scale(1 / q->sd, q->linear, rank), surro_scale(1 / q->sd, q->square, rank);
    return SURRO_OK;
}

/* E exp(i u Q / 2). Under that complex weight z stays normal: `length` gets the mean of the
 * vector's squared length. */
static double complex characteristic(const quadratic *q, double u, double complex *length)
{
    double complex logarithm = I * u * q->constant / 2;
    *length = 0;
    for (size_t k = 0; k < q->axes.columns; k++) {
        const double a = u * q->square[k], g = u * q->linear[k];
        const double complex variance = (1 + I * a) / (1 + a * a);
        logarithm += I * atan(a) / 2 - log1p(a * a) / 4 - g * g * variance / 2;
        *length += q->lengths[k] * variance;
        *element(&q->shift, k, 0) = -g * cimag(variance);
        *element(&q->shift, k, 1) = g * creal(variance);
    }
    double *real = q->tilted.values, *imaginary = surro_column(&q->tilted, 1);
    const size_t size = q->axes.rows;
    surro_multiply_vector(1, &q->axes, SURRO_PLAIN, q->shift.values, 0, real);
    surro_multiply_vector(1, &q->axes, SURRO_PLAIN, surro_column(&q->shift, 1), 0, imaginary);
    surro_add_scaled(1, q->mean, real, size);
    *length += surro_dot(real, real, size) - surro_dot(imaginary, imaginary, size) +
               2 * I * surro_dot(real, imaginary, size);
    return cexp(logarithm);
}

surro_status exact_point(surro_context *ctx, const ratio_law *law, law_point *point)
{
    SURRO_SCRATCH(scratch);
    quadratic q;
    SURRO_TRY(canonical_form(ctx, scratch, law, point->at, &q));
    const double z = q.constant + sum_of(q.square, q.axes.columns);
    *point = (law_point){point->at, z < 0, 0};
    if (!(fabs(z) <= CERTAIN)) return SURRO_OK;
    /* The integrands oscillate faster as Q's mean moves away from 0. */
    const double step = fmin(0.05, 0.5 / fabs(z));
    double complex weight = 1, length = 0;
    double odd = 0, even = 0;
    for (int i = 0; i * step < 2 * REACH && cabs(weight) > 1e-18; i++) {
        const double u = exp(i * step - REACH);
        weight = characteristic(&q, u, &length);
        odd += cimag(weight), even += creal(weight * length) * u;
    }
    point->cdf = fmin(fmax(0.5 - step * odd / M_PI, 0), 1);
    point->pdf = fmax(step * even / (2 * M_PI * q.sd), 0);
    return surro_check_cancelled(ctx);
}
