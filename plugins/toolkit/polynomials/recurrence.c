#include "polynomials/recurrence.h"

#include <surro/toolkit/detail/vector.h>

#include <float.h>
#include <string.h>

surro_status polynomials_new(surro_context *ctx, surro_basis *basis, polynomials **made)
{
    surro_pool *pool = basis->base.pool;
    const polynomials family = {surro_doubles(pool, basis->degree + 1, 1),
                                surro_doubles(pool, basis->degree + 1, 1),
                                basis->law->mean,
                                basis->law->sd,
                                NULL,
                                is_natural_basis(basis) && basis->law->is_logarithmic};
    basis->base.state = *made = surro_duplicate(pool, &family, 1, sizeof family);
    if (basis->law->sd == 0) basis->degree = 0;
    return surro_allocated(ctx, pool);
}

bool is_natural_basis(const surro_basis *basis)
{
    return basis->law->basis && strcmp(basis->law->basis, basis->base.method->name) == 0;
}

void span_support(const surro_basis *basis)
{
    polynomials *family = basis->base.state;
    const double low = family->in_logarithm ? log(basis->law->lower) : basis->law->lower;
    const double high = family->in_logarithm ? log(basis->law->upper) : basis->law->upper;
    family->centre = low / 2 + high / 2;
    family->scale = (high - low) / 2;
}

surro_status map_to_standard(surro_context *ctx, surro_basis *basis, standard_law standard)
{
    static const char *const specs[] = {
        [STANDARD_UNIFORM] = "{\"method\": \"uniform\", \"min\": -1, \"max\": 1}",
        [STANDARD_NORMAL] = "\"normal\"",
        [STANDARD_EXPONENTIAL] = "{\"method\": \"gamma\", \"shape\": 1}",
    };
    if (basis->law->has_atoms && basis->degree > 0)
        return SURRO_FAIL(
            ctx, SURRO_INVALID,
            "it cannot be orthonormal under a law with ties or discrete values; use 'stieltjes'");
    polynomials *family = basis->base.state;
    family->standard_is = standard;
    const char *spec = specs[standard];
    const surro_value *parsed = NULL;
    SURRO_TRY(surro_from_json(ctx, basis->base.pool, spec, strlen(spec), &parsed));
    return surro_distribution_new(ctx, basis->base.pool, parsed, &family->standard);
}

/* For the weight (1 + z)^(a - 1) (1 - z)^(b - 1): Gautschi (2004), table 1.1. */
void jacobi_recurrence(double a, double b, size_t degree, const polynomials *family)
{
    family->alpha[0] = (a - b) / (a + b);
    for (size_t i = 1; i <= degree; i++) {
        const double k = (double)i, s = 2 * (k - 1) + a + b;
        const double last = i == 1 ? 1 : (k - 2 + a + b) / (s - 1); /* 0 / 0 if a + b = 1 */
        family->alpha[i] = (a - b) * (a + b - 2) / (s * (s + 2));
        family->beta[i] = 2 / s * sqrt(k * (k - 1 + a) * (k - 1 + b) / (s + 1) * last);
    }
}

static surro_status standardise_logarithms(surro_context *ctx, const polynomials *family,
                                           const double *x, size_t count, double *z)
{
    for (size_t i = 0; i < count; i++) {
        if (x[i] <= 0)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "an input with a logarithmic law must be positive, not %g", x[i]);
        z[i] = (log(x[i]) - family->centre) / family->scale;
    }
    return SURRO_OK;
}

static surro_status standardise(surro_context *ctx, const surro_basis *basis, const double *x,
                                size_t count, double *z)
{
    const polynomials *family = basis->base.state;
    if (family->in_logarithm) return standardise_logarithms(ctx, family, x, count, z);
    if (!family->standard) {
        for (size_t i = 0; i < count; i++) z[i] = (x[i] - family->centre) / family->scale;
        return SURRO_OK;
    }
    surro_cdf(basis->law, count, x, z);
    for (size_t i = 0; i < count; i++) z[i] = fmin(fmax(z[i], DBL_EPSILON), 1 - DBL_EPSILON);
    surro_quantile(family->standard, count, z, z);
    return SURRO_OK;
}

/* With `lower`, the recurrence differentiated: its values are the derivatives of those in `lower`.
 */
typedef struct recurrence {
    const polynomials *family;
    const double *z;
    const surro_matrix *out, *lower;
} recurrence;

SURRO_INLINE void recur_columns(const recurrence *job)
{
    const size_t n = job->out->rows;
    for (size_t i = 0; i < n; i++) job->out->values[i] = job->lower ? 0 : 1;
    for (size_t k = 0; k + 1 < job->out->columns; k++) {
        const double *now = surro_column(job->out, k), *before = k ? now - job->out->stride : now;
        const double *source = job->lower ? surro_column(job->lower, k) : now, *z = job->z;
        const double alpha = job->family->alpha[k], beta = k ? job->family->beta[k] : 0;
        const double inverse = 1 / job->family->beta[k + 1], share = job->lower ? 1 : 0;
        double *next = surro_column(job->out, k + 1);
#pragma omp simd
        for (size_t i = 0; i < n; i++)
            next[i] = ((z[i] - alpha) * now[i] - beta * before[i] + share * source[i]) * inverse;
    }
}

SURRO_VECTORISED(recur, recurrence, recur_columns(job))

surro_status surro_recurrence_evaluate(surro_context *ctx, const surro_basis *basis,
                                       const double *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    double *z = surro_doubles(scratch, out->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(standardise(ctx, basis, x, out->rows, z));
    recur(ctx, &(recurrence){basis->base.state, z, out, NULL});
    return SURRO_OK;
}

/* Turns z into dz/dx. */
static void standard_slope(const surro_basis *basis, const double *x, size_t count, double *z)
{
    const polynomials *family = basis->base.state;
    for (size_t i = 0; i < count; i++) {
        double density = family->in_logarithm ? 1 / x[i] : 1, standard_density = family->scale;
        if (family->standard) {
            surro_pdf(basis->law, 1, &x[i], &density);
            surro_pdf(family->standard, 1, &z[i], &standard_density);
        }
        z[i] = density > 0 ? density / standard_density : 0;
    }
}

surro_status surro_recurrence_differentiate(surro_context *ctx, const surro_basis *basis,
                                            const double *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    double *z = surro_doubles(scratch, out->rows, 1);
    const surro_matrix values = surro_matrix_new(scratch, out->rows, out->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(standardise(ctx, basis, x, out->rows, z));
    recur(ctx, &(recurrence){basis->base.state, z, &values, NULL});
    recur(ctx, &(recurrence){basis->base.state, z, out, &values});
    standard_slope(basis, x, out->rows, z);
    for (size_t k = 1; k < out->columns; k++)
        for (size_t i = 0; i < out->rows; i++) surro_column(out, k)[i] *= z[i];
    return SURRO_OK;
}

surro_status surro_use_recurrence(surro_context *ctx, surro_basis *basis, const double *alpha,
                                  const double *beta, double centre, double scale)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    for (size_t k = 0; k <= basis->degree; k++)
        family->alpha[k] = alpha[k], family->beta[k] = beta[k];
    family->centre = centre, family->scale = scale;
    return SURRO_OK;
}
