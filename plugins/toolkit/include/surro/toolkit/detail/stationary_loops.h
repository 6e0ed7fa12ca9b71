/* The vectorised loops behind surro/toolkit/stationary.h. Use that header's names only. */
#ifndef SURRO_TOOLKIT_STATIONARY_LOOPS_H
#define SURRO_TOOLKIT_STATIONARY_LOOPS_H

#include <surro/plugin/kernel.h>
#include <surro/toolkit/detail/vector.h>

typedef struct surro_kernel_job {
    const double *shape; /* the profile's p */
    const surro_pairs *pairs;
    const double *rates; /* stretch / length, for each input */
    const surro_matrix *r;
    surro_matrix weights; /* a stride of 0 repeats one column */
    surro_matrix result;
} surro_kernel_job;

typedef void surro_kernel_loop(const surro_context *ctx, const surro_kernel_job *job);

/* A profile in one form. */
typedef struct surro_profile_kernel {
    double stretch;
    bool is_product;
    surro_kernel_loop *correlate, *length_gradient, *point_gradient;
    const char *factor, *exponent; /* as expressions in `a`, for exported C */
} surro_profile_kernel;

/* The slots of such a kernel. `radial` is NULL if the product form is the only one. */
surro_status surro_stationary_init(surro_context *ctx, surro_kernel *kernel,
                                   const surro_profile_kernel *product,
                                   const surro_profile_kernel *radial);
surro_status surro_profile_correlate(surro_context *ctx, const surro_kernel *kernel,
                                     const surro_pairs *pairs, const surro_matrix *r);
surro_status surro_profile_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                           const surro_pairs *pairs, const surro_matrix *r,
                                           const surro_matrix *weights, double *gradient);
surro_status surro_profile_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                          const surro_pairs *pairs, const surro_matrix *r,
                                          const double *weights, const surro_matrix *gradient);
surro_status surro_profile_write_c(surro_context *ctx, surro_source *source,
                                   const surro_kernel *kernel, const surro_pairs *pairs,
                                   const char **name);

#define SURRO_PROFILE_KERNEL_TABLE(init, write_c)                                                  \
    {                                                                                              \
        sizeof(surro_kernel_table), init, surro_profile_correlate, surro_profile_length_gradient,  \
            surro_profile_point_gradient, write_c, NULL                                            \
    }

typedef double surro_profile_part(const double *p, double a);

/* Rows of a strip stay in registers while the inputs go by. */
enum { SURRO_STRIP = 32 };

/* Every profile has vanished long before this distance, and its square is still finite. */
#define SURRO_FAR 1e100

SURRO_INLINE double surro_at_most(double value, double limit)
{
    return value < limit ? value : limit;
}

/* Sets a to |a| for `width` rows from `first` on, and point j. */
SURRO_INLINE void surro_radial_distances(const surro_kernel_job *job, size_t first, size_t width,
                                         size_t j, double *a)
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
    for (size_t i = 0; i < width; i++) a[i] = surro_at_most(sqrt(a[i]), SURRO_FAR);
}

/* Past the first, exp would underflow; and tiny correlations would become denormals later.
 */
#define SURRO_MOST_EXPONENT 700
#define SURRO_LEAST_CORRELATION 1e-40

SURRO_INLINE double surro_decayed(double factor, double exponent)
{
    const double value = factor * surro_inline_exp(-surro_at_most(exponent, SURRO_MOST_EXPONENT));
    return exponent < SURRO_MOST_EXPONENT && value > SURRO_LEAST_CORRELATION ? value : 0;
}

SURRO_INLINE void surro_product_strip(const surro_kernel_job *job, size_t first, size_t width,
                                      size_t j, surro_profile_part *factor,
                                      surro_profile_part *exponent)
{
    double product[SURRO_STRIP], sum[SURRO_STRIP];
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
    for (size_t i = 0; i < width; i++) r[i] = surro_decayed(product[i], sum[i]);
}

SURRO_INLINE void surro_radial_strip(const surro_kernel_job *job, size_t first, size_t width,
                                     size_t j, surro_profile_part *factor,
                                     surro_profile_part *exponent)
{
    double a[SURRO_STRIP], *r = surro_column(job->r, j) + first;
    surro_radial_distances(job, first, width, j, a);
#pragma omp simd
    for (size_t i = 0; i < width; i++)
        r[i] = surro_decayed(factor(job->shape, a[i]), exponent(job->shape, a[i]));
}

typedef void surro_strip_loop(const surro_kernel_job *job, size_t first, size_t width, size_t j,
                              surro_profile_part *factor, surro_profile_part *exponent);

SURRO_INLINE void surro_correlate_pairs(const surro_kernel_job *job, surro_strip_loop *strip,
                                        surro_profile_part *factor, surro_profile_part *exponent)
{
    const size_t n = job->r->rows;
    for (size_t j = 0; j < job->r->columns; j++) {
        if (n < SURRO_STRIP) strip(job, 0, n, j, factor, exponent);
        else /* the last strip overlaps the one before, to keep its width */
            for (size_t i = 0; i < n; i += SURRO_STRIP)
                strip(job, i + SURRO_STRIP <= n ? i : n - SURRO_STRIP, SURRO_STRIP, j, factor,
                      exponent);
    }
}

/* The sum over the rows of weight r decay(a), times a for a length, or times the direction. */
SURRO_INLINE double surro_product_slopes(const surro_kernel_job *job, size_t j, size_t k,
                                         surro_profile_part *decay, bool by_length)
{
    const double *x = surro_column(&job->pairs->a, k), *r = surro_column(job->r, j);
    const double *weight = surro_column(&job->weights, j);
    const double point = surro_column(&job->pairs->b, k)[j], rate = job->rates[k];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < job->r->rows; i++) {
        const double offset = x[i] - point, a = surro_at_most(fabs(offset) * rate, SURRO_FAR);
        const double along = by_length ? a : offset > 0 ? rate : offset < 0 ? -rate : 0;
        const double slope = weight[i] * r[i] * along * decay(job->shape, a);
        sum += a > 0 ? slope : 0; /* where the decay may be infinite */
    }
    return sum;
}

SURRO_INLINE void surro_product_gradients(const surro_kernel_job *job, surro_profile_part *decay,
                                          bool by_length)
{
    for (size_t j = 0; j < job->r->columns; j++)
        for (size_t k = 0; k < job->pairs->a.columns; k++)
            surro_column(&job->result, k)[by_length ? 0 : j] +=
                surro_product_slopes(job, j, k, decay, by_length);
}

/* Long enough to outweigh the sum across a vector that each input ends with. */
enum { SURRO_SLOPE_STRIP = 256 };

/* Adds the sums over a strip of weight r decay(|a|) / |a|, times a_k^2 or a_k rate_k. */
SURRO_INLINE void surro_radial_slopes(const surro_kernel_job *job, size_t first, size_t width,
                                      size_t j, surro_profile_part *decay, bool by_length)
{
    const double *r = surro_column(job->r, j) + first;
    const double *weight = surro_column(&job->weights, j) + first;
    double a[SURRO_SLOPE_STRIP], slope[SURRO_SLOPE_STRIP];
    surro_radial_distances(job, first, width, j, a);
#pragma omp simd
    for (size_t i = 0; i < width; i++) {
        const double value = weight[i] * r[i] * decay(job->shape, a[i]) / a[i];
        slope[i] = a[i] > 1 / SURRO_FAR ? value : 0;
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

SURRO_INLINE void surro_radial_gradients(const surro_kernel_job *job, surro_profile_part *decay,
                                         bool by_length)
{
    const size_t n = job->r->rows;
    for (size_t j = 0; j < job->r->columns; j++)
        for (size_t i = 0; i < n; i += SURRO_SLOPE_STRIP)
            surro_radial_slopes(job, i, n - i < SURRO_SLOPE_STRIP ? n - i : SURRO_SLOPE_STRIP, j,
                                decay, by_length);
}

#define SURRO_PROFILE_PART(name, expression)                                                       \
    SURRO_INLINE double name(const double *restrict p, double a)                                   \
    {                                                                                              \
        (void)p, (void)a;                                                                          \
        return expression;                                                                         \
    }

/* Defines a profile from three expressions in `a` and `p`. */
#define SURRO_PROFILE(name, factor, exponent, decay)                                               \
    static const char name##_factor_code[] = #factor, name##_exponent_code[] = #exponent;          \
    SURRO_PROFILE_PART(name##_factor, factor)                                                      \
    SURRO_PROFILE_PART(name##_exponent, exponent)                                                  \
    SURRO_PROFILE_PART(name##_decay, decay)

#define SURRO_PROFILE_FORM(name, stretch, form, is_product)                                        \
    SURRO_VECTORISED(                                                                              \
        name##_##form##_correlate, surro_kernel_job,                                               \
        surro_correlate_pairs(job, surro_##form##_strip, name##_factor, name##_exponent))          \
    SURRO_VECTORISED(name##_##form##_by_length, surro_kernel_job,                                  \
                     surro_##form##_gradients(job, name##_decay, true))                            \
    SURRO_VECTORISED(name##_##form##_by_point, surro_kernel_job,                                   \
                     surro_##form##_gradients(job, name##_decay, false))                           \
    static const surro_profile_kernel name##_##form = {stretch,                                    \
                                                       is_product,                                 \
                                                       name##_##form##_correlate,                  \
                                                       name##_##form##_by_length,                  \
                                                       name##_##form##_by_point,                   \
                                                       name##_factor_code,                         \
                                                       name##_exponent_code}

/* These define name_product, or that and name_radial, each a surro_profile_kernel. */
#define SURRO_PRODUCT_FORM(name, stretch) SURRO_PROFILE_FORM(name, stretch, product, true)
#define SURRO_BOTH_FORMS(name, stretch)                                                            \
    SURRO_PRODUCT_FORM(name, stretch);                                                             \
    SURRO_PROFILE_FORM(name, stretch, radial, false)

/* Defines name_table, from the forms that are there. */
#define SURRO_PROFILE_TABLE(name, radial)                                                          \
    static surro_status name##_init(surro_context *ctx, surro_kernel *kernel)                      \
    {                                                                                              \
        return surro_stationary_init(ctx, kernel, &name##_product, radial);                        \
    }                                                                                              \
    static const surro_kernel_table name##_table =                                                 \
        SURRO_PROFILE_KERNEL_TABLE(name##_init, surro_profile_write_c)

#endif
