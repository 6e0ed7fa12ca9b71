/* The kernel of warped Kriging, on coordinates Z that already hold the length scales:
 *
 *     K = m m' prod_k (1 - w_k + w_k r(Z_k - Z'_k)) + sum_k w_k r(Z_k - Z'_k) + sum_k Z_k Z'_k.
 *
 * A point's columns are the factors, the summands, the linear terms, and then log m if there is an
 * amplitude. Small weights in the product make the process nearly additive.
 * The loops over pairs are vectorised, and hold nothing that grows with the coordinates. */
#ifndef WARPED_ANOVA_H
#define WARPED_ANOVA_H

#include <surro/plugin/kernel.h>

/* Cauchy's r(h) is 1 / (1 + h^2 / 2). */
typedef enum profile { GAUSSIAN, MATERN_5_2, MATERN_3_2, CAUCHY, PROFILES } profile;
#define PROFILE_NAMES "gaussian|matern52|matern32|cauchy"

const char *name_of(profile kind);
/* PROFILES if the name, which may be NULL, is none of theirs. */
profile profile_named(const char *name);

typedef struct anova {
    profile profile;
    size_t factors, summands, linear;
    bool has_amplitude;
    bool has_weights;          /* else each factor's is 1, and a pair costs one exp */
    double *weights;           /* of the factors, then of the summands */
    double most_log_amplitude; /* points are held to it, so that none far away explodes */
    double *rests;             /* 1 - w, with all its digits */
} anova;

static inline size_t count_coordinates(const anova *kernel)
{
    return kernel->factors + kernel->summands + kernel->linear + kernel->has_amplitude;
}

/* Whether coordinate k belongs to the product. */
static inline bool is_in_product(const anova *kernel, size_t k)
{
    return k < kernel->factors || k == kernel->factors + kernel->summands + kernel->linear;
}

/* Rows are padded with zeros to a multiple of this, where the loops below say so. */
enum { LANES = 8 };

static inline size_t padded(size_t rows)
{
    return (rows + LANES - 1) / LANES * LANES;
}

/* Sets k(i, j) for a_i and b_j, and `product` to its first part unless that has no values. With
 * `is_lower`, a is b, and most of the upper halves is left out. */
typedef struct anova_pairs {
    const anova *kernel;
    surro_matrix a, b, k, product;
    bool is_lower;
} anova_pairs;

void fill_pairs(const surro_context *ctx, const anova_pairs *job);

/* Sums over the pairs of m(i, j) times a derivative of one coordinate's own term; or of the
 * logarithm of its factor, so that m must then hold the product too. Weights are taken by their
 * logit in the product, and by their logarithm in the sum. */
typedef struct slope_sums {
    const anova *kernel;
    size_t coordinate;
    const double *z;            /* padded */
    surro_matrix m;             /* padded, with zeros above the diagonal */
    double *by_row, *by_column; /* by Z_i, which is padded and added to, and by Z_j */
    double *by_weight;
} slope_sums;

void sum_slopes(const surro_context *ctx, const slope_sums *job);

/* The same derivatives, between all runs i and some points j. */
typedef struct slope_panel {
    const anova *kernel;
    size_t coordinate;
    const double *runs, *points;
    surro_matrix m;               /* the product, or ones; a stride of 0 repeats a column */
    const double *alpha;          /* one a run */
    surro_matrix by_run;          /* gets dK(i, j) / dZ_i */
    double *by_point, *by_weight; /* get the sums over i of alpha_i dK(i, j), one a point */
} slope_panel;

void fill_slopes(const surro_context *ctx, const slope_panel *job);

/* slopes(j, k) is the derivative of the sum of alpha_i K(i, j) by coordinate k of point j. */
surro_status mean_slopes(surro_context *ctx, const anova *kernel, const surro_matrix *runs,
                         const double *alpha, const surro_matrix *points,
                         const surro_matrix *slopes);

/* As a kernel for Kriging's process, which borrows `parts`. Lengths play no part. */
surro_kernel kernel_of(anova *parts);

#endif
