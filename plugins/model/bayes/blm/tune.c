#include "tune.h"

#include "linalg/dense.h"
#include <surro/toolkit/minimise.h>

#include <math.h>

#define JITTER 1e-10

typedef struct axis {
    surro_matrix sites; /* the runs on [0, 1], then the nodes */
    const double *weights;
} axis;

/* Its parameters are the logarithms of each theta, of each amplitude, and of the nugget. */
typedef struct likelihood {
    const surro_kernel *kernel;
    size_t n, d;
    axis *axes;
    double *y, unit; /* in deviations from the mean, and that deviation */
    surro_matrix covariance, slopes;
    double *z, *u, *means; /* work */
    double *r, *by_pair;   /* work, for all pairs of sites */
} likelihood;

static surro_status place_sites(surro_context *ctx, surro_pool *pool, const recipe *r, size_t k,
                                const double *x, size_t n, axis *a)
{
    surro_quadrature rule;
    SURRO_TRY(unit_rule(ctx, pool, options_of(r, k), r->inputs->laws[k], &rule));
    *a = (axis){surro_matrix_new(pool, n + rule.count, 1), rule.weights};
    SURRO_TRY(surro_allocated(ctx, pool));
    to_kernel_scale(options_of(r, k), r->inputs->laws[k], n, x, a->sites.values);
    for (size_t j = 0; j < rule.count; j++) a->sites.values[n + j] = rule.nodes[j];
    return SURRO_OK;
}

static surro_status allocate_work(surro_context *ctx, surro_pool *pool, likelihood *l)
{
    size_t sites = 0;
    for (size_t k = 0; k < l->d; k++)
        if (l->axes[k].sites.rows > sites) sites = l->axes[k].sites.rows;
    l->covariance = surro_matrix_new(pool, l->n, l->n);
    l->slopes = surro_matrix_new(pool, l->n, l->n);
    l->z = surro_doubles(pool, l->n, 1), l->u = surro_doubles(pool, l->n, 1);
    l->means = surro_doubles(pool, sites, 1);
    l->r = surro_doubles(pool, sites, sites), l->by_pair = surro_doubles(pool, sites, sites);
    return surro_allocated(ctx, pool);
}

static surro_status set_up(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                           const recipe *r, likelihood *l)
{
    const size_t all = runs->y.rows, n = smaller(all, MOST_TUNING_RUNS), d = runs->x.columns;
    size_t *rows = n < all ? SURRO_NEW(pool, size_t, all) : NULL;
    surro_random random = surro_random_stream(surro_get_size(r->options, "seed", 0), 0);
    if (rows) surro_random_permutation(&random, rows, all);
    const surro_matrix x = surro_matrix_pick(pool, &runs->x, rows, n, NULL, d);
    *l = (likelihood){.n = n,
                      .d = d,
                      .axes = SURRO_NEW(pool, axis, d),
                      .y = surro_matrix_pick(pool, &runs->y, rows, n, NULL, 1).values,
                      .unit = surro_deviation(runs->y.values, all)};
    SURRO_TRY(surro_allocated(ctx, pool));
    const double mean = surro_mean(runs->y.values, all);
    for (size_t i = 0; i < n; i++) l->y[i] = (l->y[i] - mean) / l->unit;
    for (size_t k = 0; k < d; k++)
        SURRO_TRY(place_sites(ctx, pool, r, k, surro_column(&x, k), n, &l->axes[k]));
    SURRO_TRY(surro_kernel_new(ctx, pool, surro_get(r->options, "kernel"), &l->kernel));
    return allocate_work(ctx, pool, l);
}

/* One input's kernel. Less its means, it is r(i, j) - means[i] - means[j]. */
typedef struct factor {
    double length, amplitude;
    size_t input;
    surro_pairs pairs;
    surro_matrix r;
} factor;

static surro_status make_factor(surro_context *ctx, const likelihood *l, const double *logs,
                                size_t k, factor *f)
{
    const axis *a = &l->axes[k];
    const size_t sites = a->sites.rows, q = sites - l->n;
    *f = (factor){exp(-logs[k]),
                  exp(logs[l->d + k]),
                  k,
                  {a->sites, a->sites, &f->length, &f->input},
                  surro_matrix_view(l->r, sites, sites)};
    SURRO_TRY(surro_correlate(ctx, l->kernel, &f->pairs, &f->r));
    const surro_matrix with_nodes = surro_columns_view(&f->r, l->n, q);
    surro_multiply_vector(1, &with_nodes, SURRO_PLAIN, a->weights, 0, l->means);
    const double overall = surro_dot(a->weights, l->means + l->n, q);
    for (size_t i = 0; i < l->n; i++) l->means[i] -= overall / 2;
    return SURRO_OK;
}

static surro_status fill_covariance(surro_context *ctx, const likelihood *l, const double *logs)
{
    surro_matrix_fill(&l->covariance, 1);
    for (size_t k = 0; k < l->d; k++) {
        factor f;
        SURRO_TRY(make_factor(ctx, l, logs, k, &f));
        for (size_t j = 0; j < l->n; j++) {
            const double *r = surro_column(&f.r, j), *means = l->means, c = f.amplitude;
            double *column = surro_column(&l->covariance, j);
#pragma omp simd
            for (size_t i = j; i < l->n; i++) column[i] *= 1 + c * (r[i] - means[i] - means[j]);
        }
    }
    return SURRO_OK;
}

/* Leaves the Cholesky factor in `slopes`, C^-1 1 in u, and P y over its deviation in z. */
static surro_status profile(surro_context *ctx, const likelihood *l, double nugget, double *value)
{
    const size_t n = l->n;
    surro_matrix_assign(&l->slopes, &l->covariance);
    for (size_t i = 0; i < n; i++) {
        *element(&l->slopes, i, i) += JITTER * *element(&l->slopes, i, i) + nugget;
        l->u[i] = 1, l->z[i] = l->y[i];
    }
    SURRO_TRY(surro_cholesky(ctx, &l->slopes, "the covariance of the runs"));
    const surro_matrix u = surro_matrix_view(l->u, n, 1), z = surro_matrix_view(l->z, n, 1);
    brief_solve_lower(&l->slopes, SURRO_PLAIN, &u);
    brief_solve_lower(&l->slopes, SURRO_PLAIN, &z);
    const double precision = surro_dot(l->u, l->u, n);
    surro_add_scaled(-surro_dot(l->u, l->z, n) / precision, l->u, l->z, n);
    const double variance = surro_dot(l->z, l->z, n) / (double)(n - 1);
    *value = ((double)(n - 1) * log(variance) + log(precision)) / 2;
    for (size_t i = 0; i < n; i++) *value += log(*element(&l->slopes, i, i));
    surro_scale(1 / sqrt(variance), l->z, n);
    brief_solve_lower(&l->slopes, SURRO_TRANSPOSED, &u);
    brief_solve_lower(&l->slopes, SURRO_TRANSPOSED, &z);
    if (isfinite(*value)) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "the likelihood is not finite");
}

/* Sets `slopes` to the derivatives by the logarithm of each covariance in the lower triangle. */
static surro_status differentiate(surro_context *ctx, const likelihood *l, double *by_nugget)
{
    SURRO_TRY(surro_invert_from_cholesky(ctx, &l->slopes));
    const double precision = sum_of(l->u, l->n);
    *by_nugget = 0;
    for (size_t j = 0; j < l->n; j++) {
        double *slope = surro_column(&l->slopes, j);
        for (size_t i = j; i < l->n; i++)
            slope[i] -= l->u[i] * l->u[j] / precision + l->z[i] * l->z[j];
        *by_nugget += slope[j] / 2;
        slope[j] *= (1 + JITTER) / 2;
        for (size_t i = j; i < l->n; i++) slope[i] *= *element(&l->covariance, i, j);
    }
    return SURRO_OK;
}

/* Fills in the derivatives by the correlations of the runs, with the sums of their rows and columns
 * in `sums`; returns that by the logarithm of the amplitude. */
static double by_runs(const likelihood *l, const factor *f, const surro_matrix *by_pair,
                      double *sums)
{
    double by_amplitude = 0;
    for (size_t j = 0; j < l->n; j++) {
        const double *r = surro_column(&f->r, j), *slope = surro_column(&l->slopes, j);
        const double *means = l->means, c = f->amplitude;
        double *own = surro_column(by_pair, j), column = 0;
#pragma omp simd reduction(+ : by_amplitude, column)
        for (size_t i = j; i < l->n; i++) {
            const double reduced = r[i] - means[i] - means[j], whole = 1 + c * reduced;
            own[i] = c * slope[i] / (whole == 0 ? 1 : whole);
            by_amplitude += own[i] * reduced;
            sums[i] += own[i];
            column += own[i];
        }
        sums[j] += column;
    }
    return by_amplitude;
}

static surro_status input_gradient(surro_context *ctx, const likelihood *l, const double *logs,
                                   size_t k, double *gradient)
{
    SURRO_SCRATCH(scratch);
    factor f;
    SURRO_TRY(make_factor(ctx, l, logs, k, &f));
    const size_t n = l->n, sites = f.r.rows;
    const surro_matrix by_pair = surro_matrix_view(l->by_pair, sites, sites);
    double *sums = surro_doubles(scratch, sites, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix_fill(&by_pair, 0);
    gradient[l->d + k] = by_runs(l, &f, &by_pair, sums);
    const double *weights = l->axes[k].weights;
    surro_add_scaled(-sum_of(sums, n) / 2, weights, sums + n, sites - n);
    for (size_t j = n; j < sites; j++)
        surro_add_scaled(-weights[j - n], sums, surro_column(&by_pair, j), sites);
    SURRO_TRY(surro_length_gradient(ctx, l->kernel, &f.pairs, &f.r, &by_pair, &gradient[k]));
    gradient[k] = -gradient[k];
    return SURRO_OK;
}

static surro_status evaluate(surro_context *ctx, void *data, const double *logs, double *value,
                             double *gradient)
{
    const likelihood *l = data;
    const double nugget = exp(logs[2 * l->d]);
    SURRO_TRY(fill_covariance(ctx, l, logs));
    SURRO_TRY(profile(ctx, l, nugget, value));
    if (!gradient) return SURRO_OK;
    SURRO_TRY(differentiate(ctx, l, &gradient[2 * l->d]));
    gradient[2 * l->d] *= nugget;
    for (size_t k = 0; k < l->d; k++) SURRO_TRY(input_gradient(ctx, l, logs, k, gradient));
    return SURRO_OK;
}

/* Allocates. */
static double *logarithms(surro_pool *pool, const recipe *r)
{
    const size_t d = r->inputs->count;
    double *logs = surro_doubles(pool, 2 * d + 1, 1);
    for (size_t k = 0; logs && k < d; k++)
        logs[k] = log(r->theta[k]), logs[d + k] = log(r->amplitude[k]);
    if (logs) logs[2 * d] = log(fmax(r->nugget, 1e-300));
    return logs;
}

surro_status negative_log_likelihood(surro_context *ctx, const surro_runs *runs, const recipe *r,
                                     double *value)
{
    SURRO_SCRATCH(scratch);
    likelihood l;
    const double *logs = logarithms(scratch, r);
    SURRO_TRY(set_up(ctx, scratch, runs, r, &l));
    SURRO_TRY(evaluate(ctx, &l, logs, value, NULL));
    *value += (double)(l.n - 1) * log(l.unit);
    return SURRO_OK;
}

static void set_bounds(size_t d, freedom is_free, double *lower, double *upper)
{
    for (size_t k = 0; k < d; k++) {
        if (is_free.theta) lower[k] = log(0.05), upper[k] = log(50);
        if (is_free.amplitude) lower[d + k] = log(1e-7), upper[d + k] = log(1e3);
    }
    if (is_free.nugget) lower[2 * d] = log(1e-12), upper[2 * d] = log(1e4);
}

surro_status tune(surro_context *ctx, const surro_runs *runs, freedom is_free, recipe *r)
{
    if (!is_free.theta && !is_free.amplitude && !is_free.nugget) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const size_t d = r->inputs->count;
    likelihood l;
    double *logs = logarithms(scratch, r), value = 0;
    double *lower = logarithms(scratch, r), *upper = logarithms(scratch, r);
    SURRO_TRY(set_up(ctx, scratch, runs, r, &l));
    set_bounds(d, is_free, lower, upper);
    const surro_minimisation problem = {evaluate,      &l,
                                        2 * d + 1,     lower,
                                        upper,         .tolerance = 0.01,
                                        .patience = 4, .most_evaluations = 100};
    SURRO_TRY(surro_minimise(ctx, &problem, logs, &value));
    for (size_t k = 0; k < d; k++) {
        if (is_free.theta) r->theta[k] = exp(logs[k]);
        if (is_free.amplitude) r->amplitude[k] = exp(logs[d + k]);
    }
    if (is_free.nugget) r->nugget = exp(logs[2 * d]);
    return SURRO_OK;
}
