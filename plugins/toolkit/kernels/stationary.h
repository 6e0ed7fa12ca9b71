/* The tuned loops of kernels that are made from one profile
 *
 *     k(a) = factor(a) exp(-exponent(a)),    decay(a) = -k'(a) / k(a).
 *
 * With a_k = stretch |x_k - x'_k| / length_k, the product form is the product of the k(a_k), and
 * the radial form is k(|a|). Either way a pair of points costs one exp, whatever the inputs. */
#ifndef KERNELS_STATIONARY_H
#define KERNELS_STATIONARY_H

#include "linalg/vector.h"

#include <surro/plugin/kernel.h>

typedef struct kernel_job {
    const void *shape; /* the profile's own */
    const surro_pairs *pairs;
    const double *rates; /* stretch / length, for each input */
    const surro_matrix *r;
    surro_matrix weights; /* a stride of 0 repeats one column */
    surro_matrix result;
} kernel_job;

typedef void kernel_loop(const surro_context *ctx, const kernel_job *job);

/* A profile in one form. */
typedef struct profile_kernel {
    double stretch;
    bool is_product;
    kernel_loop *correlate, *length_gradient, *point_gradient;
    const char *factor, *exponent; /* as expressions in `a`, for exported C */
} profile_kernel;

/* The state of such a kernel. */
typedef struct profile_state {
    const profile_kernel *loops;
    const void *shape;
} profile_state;

/* The slots of such a kernel. Its init must call use_profile_kernel; or else be
 * init_profile_kernel, with the profile_kernel as the method's data. */
surro_status use_profile_kernel(surro_context *ctx, surro_kernel *kernel,
                                const profile_kernel *loops, const void *shape);
surro_status init_profile_kernel(surro_context *ctx, surro_kernel *kernel);
surro_status profile_correlate(surro_context *ctx, const surro_kernel *kernel,
                               const surro_pairs *pairs, const surro_matrix *r);
surro_status profile_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                     const surro_pairs *pairs, const surro_matrix *r,
                                     const surro_matrix *weights, double *gradient);
surro_status profile_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const double *weights, const surro_matrix *gradient);
surro_status profile_write_c(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                             const surro_pairs *pairs, const char **name);
/* For a profile with a shape, whose expressions its own slot must replace. */
surro_status write_profile(surro_context *ctx, surro_source *source, const profile_kernel *form,
                           const surro_pairs *pairs, const char **name);

#define PROFILE_KERNEL_TABLE(init, write_c)                                                        \
    {                                                                                              \
        sizeof(surro_kernel_table), init, profile_correlate, profile_length_gradient,              \
            profile_point_gradient, write_c                                                        \
    }

// clang-format off
#define KERNEL_FORM_OPTION \
    {"form", SURRO_OPTION_CHOICE, "product", "product|radial", "multiplies a correlation for each input, or takes one of the whole distance"}
// clang-format on

typedef double profile_part(const void *shape, double a);

/* Rows of a strip stay in registers while the inputs go by. */
enum { STRIP = 32 };

/* Every profile has vanished long before this distance, and its square is still finite. */
#define FAR 1e100

VECTOR_INLINE double at_most(double value, double limit)
{
    return value < limit ? value : limit;
}

/* Sets a to |a| for `width` rows from `first` on, and point j. */
VECTOR_INLINE void radial_distances(const kernel_job *job, size_t first, size_t width, size_t j,
                                    double *a)
{
    for (size_t i = 0; i < width; i++) a[i] = 0;
    for (size_t k = 0; k < job->pairs->a.columns; k++) {
        const double *x = surro_column(&job->pairs->a, k) + first;
        const double point = surro_column(&job->pairs->b, k)[j], rate = job->rates[k];
#pragma omp simd
        for (size_t i = 0; i < width; i++) {
            const double along = (x[i] - point) * rate;
            a[i] += along * along;
        }
    }
#pragma omp simd
    for (size_t i = 0; i < width; i++) a[i] = at_most(sqrt(a[i]), FAR);
}

/* Past the first, exp would underflow; and tiny correlations would become denormals later.
 */
#define MOST_EXPONENT 700
#define LEAST_CORRELATION 1e-40

VECTOR_INLINE double correlation(double factor, double exponent)
{
    const double value = factor * inline_exp(-at_most(exponent, MOST_EXPONENT));
    return exponent < MOST_EXPONENT && value > LEAST_CORRELATION ? value : 0;
}

VECTOR_INLINE void product_strip(const kernel_job *job, size_t first, size_t width, size_t j,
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
            product[i] *= factor(job->shape, a);
            sum[i] += exponent(job->shape, a);
        }
    }
    double *r = surro_column(job->r, j) + first;
#pragma omp simd
    for (size_t i = 0; i < width; i++) r[i] = correlation(product[i], sum[i]);
}

VECTOR_INLINE void radial_strip(const kernel_job *job, size_t first, size_t width, size_t j,
                                profile_part *factor, profile_part *exponent)
{
    double a[STRIP], *r = surro_column(job->r, j) + first;
    radial_distances(job, first, width, j, a);
#pragma omp simd
    for (size_t i = 0; i < width; i++)
        r[i] = correlation(factor(job->shape, a[i]), exponent(job->shape, a[i]));
}

typedef void strip_loop(const kernel_job *job, size_t first, size_t width, size_t j,
                        profile_part *factor, profile_part *exponent);

VECTOR_INLINE void correlate_pairs(const kernel_job *job, strip_loop *strip, profile_part *factor,
                                   profile_part *exponent)
{
    const size_t n = job->r->rows;
    for (size_t j = 0; j < job->r->columns; j++) {
        if (n < STRIP) strip(job, 0, n, j, factor, exponent);
        else /* the last strip overlaps the one before, to keep its width */
            for (size_t i = 0; i < n; i += STRIP)
                strip(job, i + STRIP <= n ? i : n - STRIP, STRIP, j, factor, exponent);
    }
}

/* The sum over the rows of weight r decay(a), times a for a length, or times the direction. */
VECTOR_INLINE double product_slopes(const kernel_job *job, size_t j, size_t k, profile_part *decay,
                                    bool by_length)
{
    const double *x = surro_column(&job->pairs->a, k), *r = surro_column(job->r, j);
    const double *weight = surro_column(&job->weights, j);
    const double point = surro_column(&job->pairs->b, k)[j], rate = job->rates[k];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < job->r->rows; i++) {
        const double offset = x[i] - point, a = at_most(fabs(offset) * rate, FAR);
        const double along = by_length ? a : offset > 0 ? rate : offset < 0 ? -rate : 0;
        sum += weight[i] * r[i] * along * decay(job->shape, a);
    }
    return sum;
}

VECTOR_INLINE void product_gradients(const kernel_job *job, profile_part *decay, bool by_length)
{
    for (size_t j = 0; j < job->r->columns; j++)
        for (size_t k = 0; k < job->pairs->a.columns; k++)
            surro_column(&job->result, k)[by_length ? 0 : j] +=
                product_slopes(job, j, k, decay, by_length);
}

/* Long enough to outweigh the sum across a vector that each input ends with. */
enum { SLOPE_STRIP = 256 };

/* Adds the sums over a strip of weight r decay(|a|) / |a|, times a_k^2 or a_k rate_k. */
VECTOR_INLINE void radial_slopes(const kernel_job *job, size_t first, size_t width, size_t j,
                                 profile_part *decay, bool by_length)
{
    const double *r = surro_column(job->r, j) + first;
    const double *weight = surro_column(&job->weights, j) + first;
    double a[SLOPE_STRIP], slope[SLOPE_STRIP];
    radial_distances(job, first, width, j, a);
#pragma omp simd
    for (size_t i = 0; i < width; i++) {
        const double value = weight[i] * r[i] * decay(job->shape, a[i]) / a[i];
        slope[i] = a[i] > 1 / FAR ? value : 0;
    }
    for (size_t k = 0; k < job->pairs->a.columns; k++) {
        const double *x = surro_column(&job->pairs->a, k) + first;
        const double point = surro_column(&job->pairs->b, k)[j], rate = job->rates[k];
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t i = 0; i < width; i++) {
            const double offset = x[i] - point, part = slope[i] * offset * rate;
            sum += by_length ? part * offset : part;
        }
        surro_column(&job->result, k)[by_length ? 0 : j] += sum * rate;
    }
}

VECTOR_INLINE void radial_gradients(const kernel_job *job, profile_part *decay, bool by_length)
{
    const size_t n = job->r->rows;
    for (size_t j = 0; j < job->r->columns; j++)
        for (size_t i = 0; i < n; i += SLOPE_STRIP)
            radial_slopes(job, i, n - i < SLOPE_STRIP ? n - i : SLOPE_STRIP, j, decay, by_length);
}

#define PROFILE_PART(name, expression)                                                             \
    VECTOR_INLINE double name(const void *shape, double a)                                         \
    {                                                                                              \
        (void)shape, (void)a;                                                                      \
        return expression;                                                                         \
    }

/* Defines a profile from three expressions in `a`, and in `shape` if it has one. Without a
 * shape, the first two also go into exported C, and so may use only <math.h>. */
#define PROFILE(name, factor, exponent, decay)                                                     \
    static const char name##_factor_code[] = #factor, name##_exponent_code[] = #exponent;          \
    PROFILE_PART(name##_factor, factor)                                                            \
    PROFILE_PART(name##_exponent, exponent)                                                        \
    PROFILE_PART(name##_decay, decay)

#define PROFILE_FORM(name, stretch, form, is_product)                                              \
    VECTORISED(name##_##form##_correlate, kernel_job,                                              \
               correlate_pairs(job, form##_strip, name##_factor, name##_exponent))                 \
    VECTORISED(name##_##form##_by_length, kernel_job, form##_gradients(job, name##_decay, true))   \
    VECTORISED(name##_##form##_by_point, kernel_job, form##_gradients(job, name##_decay, false))   \
    static const profile_kernel name##_##form = {stretch,                                          \
                                                 is_product,                                       \
                                                 name##_##form##_correlate,                        \
                                                 name##_##form##_by_length,                        \
                                                 name##_##form##_by_point,                         \
                                                 name##_factor_code,                               \
                                                 name##_exponent_code}

/* These define name_product, or that and name_radial, each a profile_kernel. */
#define PRODUCT_FORM(name, stretch) PROFILE_FORM(name, stretch, product, true)
#define BOTH_FORMS(name, stretch)                                                                  \
    PRODUCT_FORM(name, stretch);                                                                   \
    PROFILE_FORM(name, stretch, radial, false)

#endif
