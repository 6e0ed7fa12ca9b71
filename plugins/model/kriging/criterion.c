/* Each gradient is the sum of m(i, j) dK(i, j) for one symmetric matrix m, built where L was. */
#include "criterion.h"

#include "linalg/blas.h"

#include <math.h>

/* Keeps the logarithm finite when the trend leaves nothing at all. */
#define LEAST_SQUARES_SUM 1e-60

static double degrees_of_freedom(const criterion *rule, const process *gp)
{
    return (double)(gp->q.rows - (rule->by == LIKELIHOOD ? 0 : gp->q.columns)) +
           gp->data.scatter.freedom;
}

/* About their means, replicates vary by noise alone, whose variance is sigma^2 times the nugget. */
static double scatter_squares(const process *gp)
{
    return gp->data.scatter.freedom > 0 ? gp->data.scatter.squares / gp->at.nugget : 0;
}

static double residual_squares(const process *gp)
{
    return fmax(surro_dot(gp->residual, gp->residual, gp->q.rows) + scatter_squares(gp),
                LEAST_SQUARES_SUM);
}

static double likely_variance(const criterion *rule, const process *gp)
{
    if (rule->variance > 0) return rule->variance;
    if (rule->noise_is_known) return 1 / gp->at.nugget;
    return residual_squares(gp) / degrees_of_freedom(rule, gp);
}

/* The leave-one-out residuals e, and the weights B y. */
static surro_status loo_terms(surro_context *ctx, surro_pool *pool, const process *gp, double **e,
                              double **weights)
{
    double *errors = surro_doubles(pool, gp->q.columns + 1, 1);
    *e = surro_doubles(pool, gp->q.rows, 1);
    *weights = surro_doubles(pool, gp->q.rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    process_weights(gp, *weights);
    SURRO_TRY(process_loo(ctx, gp, errors, *e));
    if (isfinite(errors[gp->q.columns])) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC,
                      "cannot cross-validate: some run alone determines a term");
}

surro_status process_variance(surro_context *ctx, const criterion *rule, const process *gp,
                              double *variance)
{
    *variance = likely_variance(rule, gp);
    if (rule->by != CROSS_VALIDATION || rule->variance > 0 || rule->noise_is_known) return SURRO_OK;
    /* Bachoc (2013): the variance that gives the standardised residuals a mean square of 1. */
    SURRO_SCRATCH(scratch);
    double *e = NULL, *weights = NULL;
    SURRO_TRY(loo_terms(ctx, scratch, gp, &e, &weights));
    *variance = fmax(surro_dot(e, weights, gp->q.rows), LEAST_SQUARES_SUM) / (double)gp->q.rows;
    return SURRO_OK;
}

static double log_determinant(const surro_matrix *triangle)
{
    double sum = 0;
    for (size_t i = 0; i < triangle->rows; i++) sum += 2 * log(fabs(*element(triangle, i, i)));
    return sum;
}

/* Turns the factor into the lower half of K^-1, or of B. */
static surro_status invert(surro_context *ctx, const process *gp, bool without_trend)
{
    if (without_trend) SURRO_TRY(surro_solve_lower(ctx, &gp->factor, SURRO_TRANSPOSED, &gp->q));
    SURRO_TRY(surro_invert_from_cholesky(ctx, &gp->factor));
    return without_trend ? add_outer(ctx, -1, &gp->q, SURRO_PLAIN, &gp->factor) : SURRO_OK;
}

static double nugget_slope(const process *gp, const surro_matrix *m)
{
    double slope = 0;
    for (size_t i = 0; gp->data.noise && i < m->rows; i++)
        slope += *element(m, i, i) * gp->at.nugget * gp->data.noise[i];
    return slope;
}

surro_status likelihood_slopes(surro_context *ctx, const criterion *rule, const process *gp,
                               double *by_nugget)
{
    const double variance = likely_variance(rule, gp), misfit = residual_squares(gp) / variance;
    const surro_matrix weights = surro_matrix_view(gp->residual, gp->q.rows, 1);
    brief_solve_lower(&gp->factor, SURRO_TRANSPOSED, &weights);
    SURRO_TRY(invert(ctx, gp, rule->by == RESTRICTED_LIKELIHOOD));
    for (size_t j = 0; j < weights.rows; j++)
        surro_add_scaled(-weights.values[j] / variance, weights.values + j,
                         element(&gp->factor, j, j), weights.rows - j);
    *by_nugget = nugget_slope(gp, &gp->factor) +
                 (rule->noise_is_known ? misfit - degrees_of_freedom(rule, gp)
                                       : gp->data.scatter.freedom - scatter_squares(gp) / variance);
    return SURRO_OK;
}

/* n log sigma^2 + e' K^-1 e / sigma^2 + log det K, with e = y - F beta. The restricted one has n -
 * p for n, and adds log det F' K^-1 F (Patterson and Thompson, 1971). */
static surro_status likelihood(surro_context *ctx, const criterion *rule, const process *gp,
                               double *value, double *gradient)
{
    const double variance = likely_variance(rule, gp), repeats = gp->data.scatter.freedom;
    *value = degrees_of_freedom(rule, gp) * log(variance) + residual_squares(gp) / variance +
             log_determinant(&gp->factor) +
             (rule->by == RESTRICTED_LIKELIHOOD ? log_determinant(&gp->t) : 0);
    if (repeats > 0) *value += repeats * log(gp->at.nugget);
    if (!gradient) return SURRO_OK;
    SURRO_TRY(likelihood_slopes(ctx, rule, gp, &gradient[kernel_parameters(&gp->data)]));
    return process_kernel_gradient(ctx, gp, &gp->factor, gradient);
}

/* With a = B y and u = B (e / B_ii), d(e'e) has m = 2 B diag(e^2 / B_ii) B - u a' - a u'. */
static surro_status loo_gradient(surro_context *ctx, const process *gp, double *e, const double *a,
                                 double *gradient)
{
    SURRO_SCRATCH(scratch);
    const size_t n = gp->q.rows;
    const surro_matrix *b = &gp->factor, m = surro_matrix_new(scratch, n, n);
    double *u = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(invert(ctx, gp, true));
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < j; i++) *element(b, i, j) = *element(b, j, i);
    for (size_t j = 0; j < n; j++) {
        const double diagonal = *element(b, j, j);
        surro_add_scaled(e[j] / diagonal, surro_column(b, j), u, n);
        surro_scale(e[j] / sqrt(diagonal), surro_column(b, j), n);
    }
    SURRO_TRY(add_outer(ctx, 2, b, SURRO_PLAIN, &m));
    for (size_t j = 0; j < n; j++)
        for (size_t i = j; i < n; i++) *element(&m, i, j) -= u[i] * a[j] + a[i] * u[j];
    gradient[kernel_parameters(&gp->data)] = nugget_slope(gp, &m);
    return process_kernel_gradient(ctx, gp, &m, gradient);
}

static surro_status cross_validation(surro_context *ctx, const process *gp, double *value,
                                     double *gradient)
{
    SURRO_SCRATCH(scratch);
    const size_t n = gp->q.rows;
    double *e = NULL, *weights = NULL;
    SURRO_TRY(loo_terms(ctx, scratch, gp, &e, &weights));
    const double squares = fmax(surro_dot(e, e, n), LEAST_SQUARES_SUM);
    *value = (double)n * log(squares / (double)n);
    if (!gradient) return SURRO_OK;
    SURRO_TRY(loo_gradient(ctx, gp, e, weights, gradient));
    surro_scale((double)n / squares, gradient, kernel_parameters(&gp->data) + 1);
    return SURRO_OK;
}

surro_status evaluate_criterion(surro_context *ctx, const criterion *rule, const process *gp,
                                double *value, double *gradient)
{
    if (rule->by == CROSS_VALIDATION) SURRO_TRY(cross_validation(ctx, gp, value, gradient));
    else SURRO_TRY(likelihood(ctx, rule, gp, value, gradient));
    bool finite = isfinite(*value);
    for (size_t k = 0; gradient && k <= kernel_parameters(&gp->data); k++)
        finite &= isfinite(gradient[k]) != 0;
    return finite ? SURRO_OK : SURRO_FAIL(ctx, SURRO_NUMERIC, "the likelihood is not finite");
}
