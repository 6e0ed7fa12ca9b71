#include "index_variance.h"

#include "linalg/dense.h"

#include <math.h>

/* A variance of so many times the largest stands in for a flat prior. */
#define FLAT 1e3

/* A column an index, with the diagonal of U - S J, times the root of its weight. */
static surro_status contrasts(surro_context *ctx, surro_pool *pool, const surro_terms *terms,
                              const index_list *indices, const double *squares, surro_matrix *a)
{
    *a = surro_matrix_new(pool, terms->count, indices->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    size_t uncertain = 0;
    for (size_t j = 0; j < indices->count; j++) {
        const size_t count = choose_terms(&indices->items[j], terms, surro_column(a, j));
        const double weight = indices->weights ? indices->weights[j] : 1;
        uncertain += weight > 0 && count > 0 && count < terms->count - 1;
        contrast(squares, terms->count, surro_column(a, j));
        surro_scale(sqrt(weight), surro_column(a, j), terms->count);
    }
    if (uncertain > 0) return SURRO_OK;
    return SURRO_FAIL(
        ctx, SURRO_INVALID,
        "no run can sharpen these indices: each has none of the kept terms, or all, or no weight");
}

surro_status variance_from_posterior(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                     size_t output, const index_list *indices,
                                     const surro_matrix *x, index_variance *s)
{
    surro_posterior law;
    SURRO_TRY(surro_model_posterior(ctx, pool, model, output, &law));
    const surro_matrix *b = &law.expansion.coefficients;
    *s = (index_variance){model, output,
                          .sites = {surro_matrix_new(pool, x->rows, b->rows),
                                    surro_doubles(pool, x->rows, 1),
                                    surro_doubles(pool, x->rows, 1)},
                          .omega = surro_matrix_new(pool, indices->count, indices->count)};
    const surro_matrix by_site = surro_matrix_new(pool, x->rows, indices->count);
    surro_matrix a;
    SURRO_TRY(contrasts(ctx, pool, &law.expansion.terms, indices, squares_of(pool, b), &a));
    scale_rows(&a, b->values);
    const surro_matrix covaried = surro_matrix_copy(pool, &a);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_posterior_covary(ctx, model, output, &covaried));
    SURRO_TRY(surro_posterior_observe(ctx, model, output, x, &s->sites));
    SURRO_TRY(
        surro_multiply(ctx, 1, &s->sites.terms, SURRO_PLAIN, &covaried, SURRO_PLAIN, 0, &by_site));
    s->cross = transposed_copy(pool, &by_site);
    brief_multiply(1, &covaried, SURRO_TRANSPOSED, &a, SURRO_PLAIN, 0, &s->omega);
    for (size_t j = 0; j < indices->count; j++) s->criterion += *element(&s->omega, j, j);
    return surro_allocated(ctx, pool);
}

static void flatten(const surro_posterior *law, size_t count, double *variances)
{
    double largest = 0;
    for (size_t t = 0; t < count; t++) largest = fmax(largest, law->prior_variances[t]);
    for (size_t t = 0; t < count; t++)
        variances[t] = t < law->flat ? FLAT * largest : law->prior_variances[t];
}

surro_status variance_from_prior(surro_context *ctx, surro_pool *pool, const surro_posterior *law,
                                 const index_list *indices, index_variance *s)
{
    const surro_matrix *terms = &s->sites.terms;
    s->prior_variances = surro_doubles(pool, terms->columns, 1);
    s->sites.variance = surro_doubles(pool, terms->rows, 1);
    s->cross = transposed_copy(pool, terms);
    double *factors = surro_doubles(pool, terms->columns, 1);
    surro_matrix a;
    SURRO_TRY(contrasts(ctx, pool, &law->expansion.terms, indices, law->prior_variances, &a));
    flatten(law, terms->columns, s->prior_variances);
    for (size_t t = 0; t < terms->columns; t++) {
        const double variance = s->prior_variances[t], *term = surro_column(terms, t);
        double weight = 0;
        for (size_t j = 0; j < a.columns; j++)
            weight += law->prior_variances[t] * pow(*element(&a, t, j), 2);
        factors[t] = sqrt(weight) * variance;
        s->criterion += weight * variance;
        for (size_t i = 0; i < terms->rows; i++)
            s->sites.variance[i] += variance * term[i] * term[i];
    }
    scale_rows(&s->cross, factors);
    return SURRO_OK;
}

surro_status site_covariances(surro_context *ctx, const index_variance *s, size_t site,
                              double *column)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix row = surro_rows_view(&s->sites.terms, site, 1),
                       v = transposed_copy(scratch, &row);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (s->model) SURRO_TRY(surro_posterior_covary(ctx, s->model, s->output, &v));
    else scale_rows(&v, s->prior_variances);
    surro_multiply_vector(1, &s->sites.terms, SURRO_PLAIN, v.values, 0, column);
    for (size_t j = 0; j < s->changes.columns; j++) {
        const double *change = surro_column(&s->changes, j);
        surro_add_scaled(-s->signs[j] * change[site], change, column, s->changes.rows);
    }
    return surro_check_cancelled(ctx);
}

surro_status reserve_changes(surro_context *ctx, surro_pool *pool, size_t count, index_variance *s)
{
    s->changes = surro_matrix_new(pool, s->sites.terms.rows, count);
    s->changes.columns = 0;
    s->signs = surro_doubles(pool, count, 1);
    return surro_allocated(ctx, pool);
}

/* Mn^-1 -= sign v v' / variance, for v = Mn^-1 psi(site). */
static surro_status change(surro_context *ctx, index_variance *s, size_t site, double sign,
                           double variance)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix own = surro_columns_view(&s->cross, site, 1);
    const surro_matrix g = surro_matrix_copy(scratch, &own);
    const surro_matrix u = surro_columns_view(&s->changes, s->changes.columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(site_covariances(ctx, s, site, u.values));
    surro_scale(1 / sqrt(variance), u.values, u.rows);
    surro_scale(1 / sqrt(variance), g.values, g.rows);
    s->signs[s->changes.columns++] = sign;
    for (size_t i = 0; i < u.rows; i++) {
        surro_add_scaled(-sign * u.values[i], g.values, surro_column(&s->cross, i), g.rows);
        s->sites.variance[i] = fmax(s->sites.variance[i] - sign * u.values[i] * u.values[i], 0);
    }
    if (s->omega.rows) brief_multiply(-sign, &g, SURRO_PLAIN, &g, SURRO_TRANSPOSED, 1, &s->omega);
    s->criterion -= sign * surro_dot(g.values, g.values, g.rows);
    return SURRO_OK;
}

double run_variance(const index_variance *s, size_t site)
{
    return s->sites.noise[site] + s->sites.variance[site];
}

static double spare_variance(const index_variance *s, size_t site)
{
    return s->sites.noise[site] - s->sites.variance[site];
}

surro_status add_run(surro_context *ctx, index_variance *s, size_t site)
{
    return change(ctx, s, site, 1, run_variance(s, site));
}

surro_status remove_run(surro_context *ctx, index_variance *s, size_t site)
{
    return change(ctx, s, site, -1, spare_variance(s, site));
}

static double cross_squared(const index_variance *s, size_t site)
{
    return surro_dot(surro_column(&s->cross, site), surro_column(&s->cross, site), s->cross.rows);
}

double gain_of_run(const index_variance *s, size_t site)
{
    return cross_squared(s, site) / run_variance(s, site);
}

double loss_of_run(const index_variance *s, size_t site)
{
    const double spare = spare_variance(s, site);
    return spare > 0 ? cross_squared(s, site) / spare : INFINITY;
}
