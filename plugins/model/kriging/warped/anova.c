#include "anova.h"

#include "linalg/blas.h"

#include <string.h>
#include <surro/plugin/tasks.h>
#include <surro/toolkit/detail/stationary_loops.h>

#define ROOT_3 1.7320508075688772
#define ROOT_5 2.23606797749979
/* A factor with a weight never falls further, which keeps denormal numbers out of the products. */
#define MOST_EXPONENT 60.0
/* Rows that stay in registers. GCC unrolls a loop of 16 whole, and then does not vectorise it. */
enum { STRIP = 24 };

const char *name_of(profile kind)
{
    static const char *const names[] = {"gaussian", "matern52", "matern32", "cauchy"};
    return names[kind];
}

profile profile_named(const char *name)
{
    profile kind = GAUSSIAN;
    while (kind < PROFILES && !(name && strcmp(name, name_of(kind)) == 0)) kind++;
    return kind;
}

/* r(h) = factor exp(-exponent), and r'(h) = -decay r(h). */
typedef struct profile_parts {
    double factor, exponent, decay;
} profile_parts;

SURRO_INLINE profile_parts parts_at(profile kind, double h)
{
    if (kind == GAUSSIAN) return (profile_parts){1, h * h / 2, h};
    if (kind == CAUCHY) {
        const double r = 1 / (1 + h * h / 2);
        return (profile_parts){r, 0, h * r};
    }
    if (kind == MATERN_3_2) {
        const double a = ROOT_3 * fabs(h);
        return (profile_parts){1 + a, a, 3 * h / (1 + a)};
    }
    const double a = ROOT_5 * fabs(h), factor = 1 + a + a * a * (1.0 / 3);
    return (profile_parts){factor, a, (5.0 / 3) * h * (1 + a) / factor};
}

SURRO_INLINE double correlation(profile kind, profile_parts at)
{
    if (kind == CAUCHY) return at.factor;
    const double decayed = surro_inline_exp(-surro_at_most(at.exponent, MOST_EXPONENT));
    return surro_at_most(at.factor, MOST_EXPONENT * MOST_EXPONENT) * decayed;
}

/* The loops are compiled for each profile, so that none of them branches. */
#define FOR_PROFILE(job, loop, ...)                                                                \
    switch ((job)->kernel->profile) {                                                              \
    case GAUSSIAN:                                                                                 \
        loop(job, GAUSSIAN, __VA_ARGS__);                                                          \
        break;                                                                                     \
    case MATERN_5_2:                                                                               \
        loop(job, MATERN_5_2, __VA_ARGS__);                                                        \
        break;                                                                                     \
    case MATERN_3_2:                                                                               \
        loop(job, MATERN_3_2, __VA_ARGS__);                                                        \
        break;                                                                                     \
    default:                                                                                       \
        loop(job, CAUCHY, __VA_ARGS__);                                                            \
    }

/* Some rows of a, and one point of b. */
typedef struct strip {
    size_t first, width, j;
} strip;

SURRO_INLINE void multiply_factors(const anova_pairs *job, profile kind, strip at, double *product)
{
    const anova *kernel = job->kernel;
    double exponent[STRIP];
    for (size_t i = 0; i < at.width; i++) product[i] = 1, exponent[i] = 0;
    for (size_t k = 0; k < kernel->factors; k++) {
        const double *z = surro_column(&job->a, k) + at.first, point = *element(&job->b, at.j, k);
        const double weight = kernel->weights[k], rest = kernel->rests[k];
        if (kernel->has_weights) {
#pragma omp simd
            for (size_t i = 0; i < at.width; i++)
                product[i] *= rest + weight * correlation(kind, parts_at(kind, z[i] - point));
        } else {
#pragma omp simd
            for (size_t i = 0; i < at.width; i++) {
                const profile_parts own = parts_at(kind, z[i] - point);
                product[i] *= own.factor, exponent[i] += own.exponent;
            }
        }
    }
    if (kernel->has_amplitude) {
        const size_t last = count_coordinates(kernel) - 1;
        const double *z = surro_column(&job->a, last) + at.first,
                     own = *element(&job->b, at.j, last);
        for (size_t i = 0; i < at.width; i++) exponent[i] -= z[i] + own;
    } else if (kernel->has_weights) return;
#pragma omp simd
    for (size_t i = 0; i < at.width; i++) product[i] = surro_decayed(product[i], exponent[i]);
}

SURRO_INLINE void add_summands(const anova_pairs *job, profile kind, strip at, double *sum)
{
    const anova *kernel = job->kernel;
    const size_t linear = kernel->factors + kernel->summands;
    for (size_t k = kernel->factors; k < linear; k++) {
        const double *z = surro_column(&job->a, k) + at.first, point = *element(&job->b, at.j, k);
        const double weight = kernel->weights[k];
#pragma omp simd
        for (size_t i = 0; i < at.width; i++)
            sum[i] += weight * correlation(kind, parts_at(kind, z[i] - point));
    }
    for (size_t k = linear; k < linear + kernel->linear; k++) {
        const double *z = surro_column(&job->a, k) + at.first, point = *element(&job->b, at.j, k);
#pragma omp simd
        for (size_t i = 0; i < at.width; i++) sum[i] += z[i] * point;
    }
}

SURRO_INLINE void fill_strip(const anova_pairs *job, profile kind, strip at)
{
    double values[STRIP];
    multiply_factors(job, kind, at, values);
    if (job->product.values)
        for (size_t i = 0; i < at.width; i++)
            *element(&job->product, at.first + i, at.j) = values[i];
    add_summands(job, kind, at, values);
    for (size_t i = 0; i < at.width; i++) *element(&job->k, at.first + i, at.j) = values[i];
}

/* From the last row up. The topmost strip overlaps the one below, to keep its width. */
SURRO_INLINE void fill_columns(const anova_pairs *job, profile kind, size_t n)
{
    for (size_t j = 0; j < job->b.rows; j++) {
        if (n < STRIP) fill_strip(job, kind, (strip){0, n, j});
        else
            for (size_t end = n; end > (job->is_lower ? j : 0);) {
                end = end < STRIP ? 0 : end - STRIP;
                fill_strip(job, kind, (strip){end, STRIP, j});
            }
    }
}

SURRO_VECTORISED(fill_on_path, anova_pairs, FOR_PROFILE(job, fill_columns, job->a.rows))

void fill_pairs(const surro_context *ctx, const anova_pairs *job)
{
    fill_on_path(ctx, job);
}

typedef enum role { FACTOR, WEIGHTED_FACTOR, SUMMAND, LINEAR, AMPLITUDE } role;

static role role_of(const anova *kernel, size_t k)
{
    if (k < kernel->factors) return kernel->has_weights ? WEIGHTED_FACTOR : FACTOR;
    if (k < kernel->factors + kernel->summands) return SUMMAND;
    return is_in_product(kernel, k) ? AMPLITUDE : LINEAR;
}

#define FOR_ROLE(job, loop)                                                                        \
    switch (role_of((job)->kernel, (job)->coordinate)) {                                           \
    case FACTOR:                                                                                   \
        FOR_PROFILE(job, loop, FACTOR) break;                                                      \
    case WEIGHTED_FACTOR:                                                                          \
        FOR_PROFILE(job, loop, WEIGHTED_FACTOR) break;                                             \
    case SUMMAND:                                                                                  \
        FOR_PROFILE(job, loop, SUMMAND) break;                                                     \
    case LINEAR:                                                                                   \
        loop(job, GAUSSIAN, LINEAR);                                                               \
        break;                                                                                     \
    default:                                                                                       \
        loop(job, GAUSSIAN, AMPLITUDE);                                                            \
    }

typedef struct pair_slopes {
    double by_row, by_column, by_weight;
} pair_slopes;

SURRO_INLINE pair_slopes slopes_at(profile kind, role part, double row, double column,
                                   double weight, double rest)
{
    if (part == LINEAR) return (pair_slopes){column, row, 0};
    if (part == AMPLITUDE) return (pair_slopes){1, 1, 0};
    const profile_parts at = parts_at(kind, row - column);
    if (part == FACTOR) return (pair_slopes){-at.decay, at.decay, 0};
    const double own = weight * correlation(kind, at);
    if (part == SUMMAND) return (pair_slopes){-at.decay * own, at.decay * own, own};
    const double share = 1 / (rest + own), slope = at.decay * own * share;
    return (pair_slopes){-slope, slope, rest * (own - weight) * share};
}

SURRO_INLINE void sum_columns(const slope_sums *job, profile kind, role part)
{
    const size_t k = job->coordinate, end = padded(job->m.rows);
    const double weight = job->kernel->weights[k], rest = job->kernel->rests[k], *z = job->z;
    double *by_row = job->by_row;
    *job->by_weight = 0;
    for (size_t j = 0; j < job->m.columns; j++) {
        const double *m = surro_column(&job->m, j), point = z[j];
        double by_column = 0, by_weight = 0;
#pragma omp simd reduction(+ : by_column, by_weight)
        for (size_t i = j / LANES * LANES; i < end; i++) {
            const pair_slopes own = slopes_at(kind, part, z[i], point, weight, rest);
            by_row[i] += m[i] * own.by_row;
            by_column += m[i] * own.by_column;
            by_weight += m[i] * own.by_weight;
        }
        job->by_column[j] = by_column;
        *job->by_weight += by_weight;
    }
}

SURRO_VECTORISED(sum_on_path, slope_sums, FOR_ROLE(job, sum_columns))

void sum_slopes(const surro_context *ctx, const slope_sums *job)
{
    sum_on_path(ctx, job);
}

SURRO_INLINE void slope_columns(const slope_panel *job, profile kind, role part)
{
    const size_t k = job->coordinate;
    const double weight = job->kernel->weights[k], rest = job->kernel->rests[k];
    const double *z = job->runs, *alpha = job->alpha;
    for (size_t j = 0; j < job->by_run.columns; j++) {
        const double *m = surro_column(&job->m, j), point = job->points[j];
        double *by_run = surro_column(&job->by_run, j), by_point = 0, by_weight = 0;
#pragma omp simd reduction(+ : by_point, by_weight)
        for (size_t i = 0; i < job->by_run.rows; i++) {
            const pair_slopes own = slopes_at(kind, part, z[i], point, weight, rest);
            by_run[i] = m[i] * own.by_row;
            by_point += alpha[i] * m[i] * own.by_column;
            by_weight += alpha[i] * m[i] * own.by_weight;
        }
        job->by_point[j] = by_point;
        job->by_weight[j] = by_weight;
    }
}

SURRO_VECTORISED(slopes_on_path, slope_panel, FOR_ROLE(job, slope_columns))

void fill_slopes(const surro_context *ctx, const slope_panel *job)
{
    slopes_on_path(ctx, job);
}

surro_status mean_slopes(surro_context *ctx, const anova *kernel, const surro_matrix *runs,
                         const double *alpha, const surro_matrix *points,
                         const surro_matrix *slopes)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix product = surro_matrix_new(scratch, runs->rows, points->rows),
                       work = surro_matrix_new(scratch, runs->rows, points->rows);
    surro_matrix ones = surro_matrix_new(scratch, runs->rows, 1);
    double *unused = surro_doubles(scratch, points->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix_fill(&ones, 1);
    ones.stride = 0;
    fill_pairs(ctx, &(anova_pairs){kernel, *runs, *points, work, product});
    for (size_t k = 0; k < slopes->columns; k++) {
        fill_slopes(ctx, &(slope_panel){kernel, k, surro_column(runs, k), surro_column(points, k),
                                        is_in_product(kernel, k) ? product : ones, alpha, work,
                                        surro_column(slopes, k), unused});
        SURRO_TRY(surro_check_cancelled(ctx));
    }
    for (size_t j = 0, k = slopes->columns - 1; kernel->has_amplitude && j < points->rows; j++)
        if (fabs(*element(points, j, k)) >= kernel->most_log_amplitude) *element(slopes, j, k) = 0;
    return SURRO_OK;
}

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    fill_pairs(ctx, &(anova_pairs){kernel->base.state, pairs->a, pairs->b, *r});
    return SURRO_OK;
}

surro_kernel kernel_of(anova *parts)
{
    static const surro_kernel_table table = {sizeof table, .correlate = correlate};
    static const surro_method method = {SURRO_KERNEL, "anova", .kernel = &table};
    return (surro_kernel){.base = {.method = &method, .state = parts}};
}
