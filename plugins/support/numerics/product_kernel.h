/* The tuned loops of a kernel that is a product, over the inputs, of one profile
 *
 *     k(a) = factor(a) exp(-exponent(a)),    a = stretch |x - x'| / length.
 *
 * The exponents are summed first, so a pair of points costs one exp whatever the inputs.
 * PRODUCT_KERNEL(name, stretch) takes the functions name_factor, name_exponent and name_decay, the
 * last being -k'(a) / k(a), and defines `name`, a product_kernel. */
#ifndef NUMERICS_PRODUCT_KERNEL_H
#define NUMERICS_PRODUCT_KERNEL_H

#include "numerics/vector.h"

#include <surro/plugin/kernel.h>

typedef struct kernel_job {
    const surro_pairs *pairs;
    const double *rates; /* stretch / length, for each input */
    const surro_matrix *r;
    surro_matrix weights; /* a stride of 0 repeats one column */
    surro_matrix result;
} kernel_job;

typedef void kernel_loop(const surro_context *ctx, const kernel_job *job);

typedef struct product_kernel {
    double stretch;
    kernel_loop *correlate, *length_gradient, *point_gradient;
} product_kernel;

/* The slots of such a kernel. Its init must call use_product_kernel; or else be
 * init_product_kernel, with the product_kernel as the method's data. */
void use_product_kernel(surro_kernel *kernel, const product_kernel *loops);
surro_status init_product_kernel(surro_context *ctx, surro_kernel *kernel);
surro_status product_correlate(surro_context *ctx, const surro_kernel *kernel,
                               const surro_pairs *pairs, const surro_matrix *r);
surro_status product_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                     const surro_pairs *pairs, const surro_matrix *r,
                                     const surro_matrix *weights, double *gradient);
surro_status product_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const double *weights, const surro_matrix *gradient);

#define PRODUCT_KERNEL_TABLE(init)                                                                 \
    {                                                                                              \
        sizeof(surro_kernel_table), init, product_correlate, product_length_gradient,              \
            product_point_gradient                                                                 \
    }

typedef double profile_part(double a);

/* Rows of a strip stay in registers while the inputs go by. */
enum { STRIP = 32 };

VECTOR_INLINE void correlate_strip(const kernel_job *job, size_t first, size_t width, size_t j,
                                   profile_part *factor, profile_part *exponent)
{
    double product[STRIP], sum[STRIP];
    for (size_t i = 0; i < width; i++) product[i] = 1, sum[i] = 0;
    for (size_t k = 0; k < job->pairs->a.columns; k++) {
        const double *x = surro_column(&job->pairs->a, k) + first;
        const double point = surro_column(&job->pairs->b, k)[j], rate = job->rates[k];
#pragma omp simd
        for (size_t i = 0; i < width; i++) {
            const double a = fabs(x[i] - point) * rate;
            product[i] *= factor(a);
            sum[i] += exponent(a);
        }
    }
    /* Past 700, exp leaves its vector code; and tiny correlations would become denormals later. */
    double *r = surro_column(job->r, j) + first;
#pragma omp simd
    for (size_t i = 0; i < width; i++) {
        const double value = product[i] * exp(sum[i] < 700 ? -sum[i] : -700);
        r[i] = sum[i] < 700 && value > 1e-40 ? value : 0;
    }
}

VECTOR_INLINE void correlate_pairs(const kernel_job *job, profile_part *factor,
                                   profile_part *exponent)
{
    const size_t n = job->r->rows;
    for (size_t j = 0; j < job->r->columns; j++) {
        if (n < STRIP) correlate_strip(job, 0, n, j, factor, exponent);
        else /* the last strip overlaps the one before, to keep its width */
            for (size_t i = 0; i < n; i += STRIP)
                correlate_strip(job, i + STRIP <= n ? i : n - STRIP, STRIP, j, factor, exponent);
    }
}

/* The sum over the rows of weight r decay(a), times a for a length, or times the direction. */
VECTOR_INLINE double sum_slopes(const kernel_job *job, size_t j, size_t k, profile_part *decay,
                                bool by_length)
{
    const double *x = surro_column(&job->pairs->a, k), *r = surro_column(job->r, j);
    const double *weight = surro_column(&job->weights, j);
    const double point = surro_column(&job->pairs->b, k)[j], rate = job->rates[k];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < job->r->rows; i++) {
        const double offset = x[i] - point, a = fabs(offset) * rate;
        const double along = by_length ? a : offset > 0 ? rate : offset < 0 ? -rate : 0;
        sum += weight[i] * r[i] * along * decay(a);
    }
    return sum;
}

VECTOR_INLINE void sum_gradients(const kernel_job *job, profile_part *decay, bool by_length)
{
    for (size_t j = 0; j < job->r->columns; j++)
        for (size_t k = 0; k < job->pairs->a.columns; k++)
            surro_column(&job->result, k)[by_length ? 0 : j] +=
                sum_slopes(job, j, k, decay, by_length);
}

#define PRODUCT_KERNEL(name, stretch)                                                              \
    VECTORISED(name##_correlate, kernel_job, correlate_pairs(job, name##_factor, name##_exponent)) \
    VECTORISED(name##_by_length, kernel_job, sum_gradients(job, name##_decay, true))               \
    VECTORISED(name##_by_point, kernel_job, sum_gradients(job, name##_decay, false))               \
    static const product_kernel name = {stretch, name##_correlate, name##_by_length,               \
                                        name##_by_point}

#endif
