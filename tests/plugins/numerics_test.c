/* The shared numerics, against brute force. */
#include "support/tap.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "linalg/sweep.h"
#include "model/chaos/regress.h"
#include "model/kriging/criterion.h"
#include "polynomials/truncation.h"
#include <surro/toolkit/detail/vector.h>
#include <surro/toolkit/minimise.h>

#include <float.h>
#include <math.h>
#include <string.h>

static surro_matrix random_matrix(surro_context *ctx, surro_pool *pool, size_t rows, size_t columns)
{
    surro_random random = surro_random_stream(rows, columns);
    const surro_matrix m = surro_matrix_new(pool, rows, columns);
    must(ctx, surro_allocated(ctx, pool));
    for (size_t i = 0; i < rows * columns; i++) m.values[i] = surro_random_uniform(&random);
    return m;
}

static size_t count_by_brute_force(const truncation *set)
{
    const size_t side = set->degree + 1;
    size_t count = 0;
    for (size_t code = 0; code < side * side * side * side; code++) {
        double norm = 0;
        size_t active = 0;
        for (size_t rest = code; rest; rest /= side)
            norm += pow((double)(rest % side), set->q), active += rest % side > 0;
        count += active <= set->interactions && pow(norm, 1 / set->q) < (double)set->degree + 1e-9;
    }
    return count;
}

static void test_truncation(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    bool right = true;
    for (size_t i = 0; i < 80; i++) {
        const truncation set = {4, i % 10, 0.25 * (double)(i / 10 % 4 + 1), i < 40 ? 4 : 2};
        surro_terms terms;
        must(ctx, list_terms(ctx, pool, &set, &terms));
        right &=
            terms.count == count_by_brute_force(&set) && (double)terms.count == count_terms(&set);
        for (size_t t = 1; t < terms.count; t++)
            right &= total_degree(&terms, t - 1) <= total_degree(&terms, t);
    }
    OK(right, "hyperbolic sets are counted and listed as by brute force, in order of degree");
    surro_terms both; /* 15 terms of total degree 4, and each of 2 inputs alone to degree 9 */
    must(ctx, list_union(ctx, pool, (truncation[]){{2, 4, 1, 2}, {2, 9, 1, 1}}, 2, &both));
    OK(both.count == 25, "a union lists each term once");
    const truncation dimensional = {27, 4, INFINITY, 2}; /* 1 + 27 * 4 + 351 * 16 terms */
    must(ctx, list_terms(ctx, pool, &dimensional, &both));
    OK(both.count == 5725 && count_terms(&dimensional) == 5725, "a PDD limits each input alone");
    OK(count_terms(&(truncation){100, 4, 0.5, 100}) == 5351, "100 inputs, degree 4, q = 0.5");
    OK(fabs(count_terms(&(truncation){100, 10, 1, 100}) - 46897636623981) < 1,
       "100 inputs, degree 10");
}

static void test_inverse(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    enum { N = 75 };
    const surro_matrix root = random_matrix(ctx, pool, N, 2 * (size_t)N),
                       a = random_matrix(ctx, pool, N, N);
    brief_multiply(1, &root, SURRO_PLAIN, &root, SURRO_TRANSPOSED, 0, &a);
    const surro_matrix factor = surro_matrix_copy(pool, &a), solved = surro_matrix_copy(pool, &a);
    OK(surro_cholesky(ctx, &factor, "a") == SURRO_OK, "a Gram matrix has a Cholesky factor");
    brief_solve_lower(&factor, SURRO_PLAIN, &solved);
    brief_solve_lower(&factor, SURRO_TRANSPOSED, &solved);
    must(ctx, surro_invert_from_cholesky(ctx, &factor));
    double worst = 0;
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++) {
            double sum = 0;
            for (size_t k = 0; k < N; k++)
                sum += *element(&a, i, k) * *element(&factor, k > j ? k : j, smaller(k, j));
            worst =
                fmax(worst, fmax(fabs(sum - (i == j)), fabs(*element(&solved, i, j) - (i == j))));
        }
    OK(worst < 1e-11, "solving and inverting by halves give the identity");
    *element(&a, 40, 3) = NAN;
    OK(surro_cholesky(ctx, &a, "a") == SURRO_NUMERIC, "a NaN is not taken for a factor");
}

static double worst_gap(const surro_matrix *a, const surro_matrix *b)
{
    double worst = 0;
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < a->rows; i++) {
            const double gap = fabs(*element(a, i, j) - (b ? *element(b, i, j) : i == j));
            if (!(gap <= worst)) worst = isnan(gap) ? INFINITY : gap;
        }
    return worst;
}

static void test_triangular_systems(surro_context *ctx)
{
    double worst = 0;
    for (size_t n = 1; n <= 35; n++)
        for (size_t sides = 1; sides <= 6; sides++) {
            SURRO_SCRATCH(pool);
            const surro_matrix lower = random_matrix(ctx, pool, n, n),
                               x = random_matrix(ctx, pool, n, sides),
                               b = random_matrix(ctx, pool, n, sides),
                               rows = random_matrix(ctx, pool, sides, n),
                               products = random_matrix(ctx, pool, sides, n);
            for (size_t j = 0; j < n; j++) {
                memset(surro_column(&lower, j), 0, j * sizeof(double));
                *element(&lower, j, j) += 2;
            }
            for (surro_transposition op = SURRO_PLAIN; op <= SURRO_TRANSPOSED; op++) {
                brief_multiply(1, &lower, op, &x, SURRO_PLAIN, 0, &b);
                brief_solve_lower(&lower, op, &b);
                worst = fmax(worst, worst_gap(&b, &x));
            }
            brief_multiply(1, &rows, SURRO_PLAIN, &lower, SURRO_TRANSPOSED, 0, &products);
            must(ctx, solve_lower_by_rows(ctx, &lower, &products));
            worst = fmax(worst, worst_gap(&products, &rows));
        }
    OK(worst < 1e-13, "a triangular solve undoes the product, in every form and small size");
}

/* The last column goes from independent to a copy of the first, through all three routes. */
static void test_qr(surro_context *ctx)
{
    double worst = 0;
    for (int step = 0; step <= 80; step++) {
        SURRO_SCRATCH(pool);
        const surro_matrix a = random_matrix(ctx, pool, 60, 21),
                           r = random_matrix(ctx, pool, 21, 21),
                           gram = random_matrix(ctx, pool, 21, 21),
                           product = random_matrix(ctx, pool, 60, 21);
        surro_scale(pow(10, -step / 4.0), surro_column(&a, 20), a.rows);
        surro_add_scaled(1, a.values, surro_column(&a, 20), a.rows);
        const surro_matrix q = surro_matrix_copy(pool, &a);
        must(ctx, surro_allocated(ctx, pool));
        must(ctx, surro_qr(ctx, &q, &r));
        brief_multiply(1, &q, SURRO_TRANSPOSED, &q, SURRO_PLAIN, 0, &gram);
        brief_multiply(1, &q, SURRO_PLAIN, &r, SURRO_PLAIN, 0, &product);
        worst = fmax(worst, fmax(worst_gap(&gram, NULL), worst_gap(&product, &a)));
        for (size_t i = 1; i < r.rows; i++) worst = fmax(worst, fabs(*element(&r, i, i - 1)));
    }
    OK(worst < 1e-13, "QR is exact to round-off, however nearly dependent the columns");
}

static void test_least_squares(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    /* A line through x = -1, 0, 1 with y = 0, 0, 3, by hand: residuals 1/2, -1, 1/2; leverages 5/6,
     * 1/3, 5/6; leave-one-out (9 + 9/4 + 9) / 3; tr (A'A)^-1 = 1/3 + 1/2. */
    least_squares fit = least_squares_new(pool, (double[]){0, 0, 3}, 3, 3);
    must(ctx, surro_allocated(ctx, pool));
    least_squares_add(&fit, (double[]){1, 1, 1}, ANY_INDEPENDENT);
    least_squares_add(&fit, (double[]){-1, 0, 1}, ANY_INDEPENDENT);
    OK(!least_squares_add(&fit, (double[]){0, 1, 2}, ANY_INDEPENDENT),
       "a dependent column is refused");
    OK(!least_squares_add(&fit, (double[]){1, 0, 1}, ONLY_VALIDATED),
       "so is one that leaves a run no freedom");
    double coefficients[2];
    least_squares_coefficients(&fit, coefficients);
    OK(fabs(coefficients[0] - 1) + fabs(coefficients[1] - 1.5) < 1e-14, "coefficients");
    OK(fabs(least_squares_corrected_loo(&fit) - 6.75 * 3 * (1 + 5.0 / 6)) < 1e-12,
       "corrected leave-one-out");
}

static least_squares fit_without(surro_context *ctx, surro_pool *pool, const surro_matrix *data,
                                 size_t skipped)
{
    least_squares fit = least_squares_new(pool, data->values, data->rows, data->columns);
    must(ctx, surro_allocated(ctx, pool));
    for (size_t j = 1; j < data->columns; j++)
        if (j - 1 != skipped) least_squares_add(&fit, surro_column(data, j), ANY_INDEPENDENT);
    return fit;
}

static double difference(const least_squares *fit, const least_squares *other)
{
    double a[100], b[100];
    least_squares_coefficients(fit, a);
    least_squares_coefficients(other, b);
    double worst = fabs(least_squares_corrected_loo(fit) - least_squares_corrected_loo(other));
    for (size_t k = 0; k < fit->count; k++) worst = fmax(worst, fabs(a[k] - b[k]));
    return fit->count == other->count ? worst : INFINITY;
}

static void test_removal(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix data = random_matrix(ctx, pool, 20, 8),
                       more = random_matrix(ctx, pool, 20, 1);
    double worst = 0;
    for (size_t j = 0; j < 7; j++) {
        least_squares fit = fit_without(ctx, pool, &data, SIZE_MAX),
                      refit = fit_without(ctx, pool, &data, j);
        least_squares_remove(&fit, j);
        least_squares_add(&fit, more.values, ANY_INDEPENDENT);
        least_squares_add(&refit, more.values, ANY_INDEPENDENT);
        worst = fmax(worst, difference(&fit, &refit));
    }
    OK(worst < 1e-12, "removing a column equals a refit");
}

static void test_pruning(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix data = random_matrix(ctx, pool, 20, 12);
    least_squares fit = fit_without(ctx, pool, &data, SIZE_MAX);
    must(ctx, least_squares_start_pruning(ctx, pool, &fit));
    double worst = 0;
    for (size_t round = 0; fit.count > 1; round++) {
        const size_t column = 5 * round % fit.count;
        const double foreseen = least_squares_corrected_loo_without_one(&fit, column);
        least_squares_remove(&fit, column);
        worst = fmax(worst, fabs(foreseen - least_squares_corrected_loo(&fit)));
    }
    OK(worst < 1e-12, "pruning foresees the error after each removal");
}

static void test_dual(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix data = random_matrix(ctx, pool, 20, 12);
    least_squares fit = least_squares_with_dual(pool, data.values, 20, 11);
    must(ctx, surro_allocated(ctx, pool));
    least_squares_add(&fit, surro_column(&data, 5), ANY_INDEPENDENT);
    least_squares_clear(&fit, data.values);
    double worst = 0;
    for (size_t j = 1; j < data.columns; j++) {
        least_squares_add(&fit, surro_column(&data, j), ANY_INDEPENDENT);
        if (j % 3) continue;
        const double foreseen = least_squares_loo_without_one(&fit, j / 3 - 1);
        least_squares_remove(&fit, j / 3 - 1);
        worst = fmax(worst, fabs(foreseen - least_squares_loo(&fit)));
    }
    OK(fit.count == 8 && worst < 1e-12, "the dual columns follow additions, removals and clearing");
}

static void test_block_gram_schmidt(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix data = random_matrix(ctx, pool, 150, 100);
    least_squares fit = least_squares_new(pool, data.values, 150, 99),
                  plain = least_squares_new(pool, data.values, 150, 99);
    must(ctx, surro_allocated(ctx, pool));
    surro_add_scaled(100, surro_column(&data, 32), surro_column(&data, 33),
                     150); /* nearly dependent */
    memcpy(surro_column(&data, 61), surro_column(&data, 3), 150 * sizeof(double)); /* wholly */
    for (size_t j = 1; j < data.columns; j++) {
        if (j % 30 == 0) /* random promises, right half the time */
            must(ctx, least_squares_prepare_best(ctx, pool, &fit, &data, data.values, j));
        if (j == 70) least_squares_remove(&fit, 5), least_squares_remove(&plain, 5);
        least_squares_add(&fit, surro_column(&data, j), ANY_INDEPENDENT);
        least_squares_add(&plain, surro_column(&data, j), ANY_INDEPENDENT);
    }
    OK(fit.count == 97 && difference(&fit, &plain) < 1e-9, "block Gram-Schmidt changes no result");
}

static double sweep_error(surro_context *ctx, const surro_terms *terms, size_t n, bool *is_planned)
{
    SURRO_SCRATCH(pool);
    const surro_matrix factors = random_matrix(ctx, pool, n, 50),
                       columns = surro_matrix_new(pool, n, terms->count);
    double *products = surro_doubles(pool, terms->count, 1), worst = 0;
    must(ctx, surro_allocated(ctx, pool));
    surro_matrix_fill(&columns, 1);
    for (size_t t = 0; t < terms->count; t++)
        for (const surro_factor *f = factors_of(terms, t); f < factors_of(terms, t + 1); f++)
            for (size_t i = 0; i < n; i++)
                *element(&columns, i, t) *= *element(&factors, i, 10 * f->input + f->degree);
    sweep plan;
    must(ctx, sweep_new(ctx, pool, terms, &columns, &plan));
    *is_planned = plan.steps != NULL;
    sweep_products(ctx, &plan, factors.values, products);
    for (size_t t = 0; t < terms->count; t++)
        worst = fmax(worst,
                     fabs(products[t] - surro_dot(factors.values, surro_column(&columns, t), n)));
    return worst;
}

static void test_sweep(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    surro_terms terms;
    must(ctx, list_terms(ctx, pool, &(truncation){5, 7, 0.75, 5}, &terms));
    bool is_planned = false;
    const surro_vector_path widest = surro_get_vector_path(ctx);
    for (surro_vector_path path = SURRO_BASELINE; path <= widest; path++) {
        must(ctx, surro_set_vector_path(ctx, path));
        const double error = fmax(sweep_error(ctx, &terms, 5, &is_planned),
                                  sweep_error(ctx, &terms, 531, &is_planned));
        OK(is_planned && error < 1e-12, "a sweep gives the products of the columns");
    }
    size_t picks[100];
    for (size_t t = 0; t < 100; t++) picks[t] = t + (t > 0); /* without the first input alone */
    const surro_terms gapped = terms_pick(pool, &terms, picks, 100);
    must(ctx, surro_allocated(ctx, pool));
    OK(sweep_error(ctx, &gapped, 40, &is_planned) < 1e-12, "also of a set with a gap");
}

static void test_normal_equations(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    enum { RUNS = 4100, TERMS = 10 };
    surro_runs runs = {NULL, random_matrix(ctx, pool, RUNS, 2), random_matrix(ctx, pool, RUNS, 1)};
    must(ctx, surro_inputs_new(ctx, pool, json(ctx, pool, "['uniform', 'normal']"), &runs.inputs));
    const surro_matrix columns = surro_matrix_new(pool, RUNS, TERMS);
    least_squares fit = least_squares_new(pool, runs.y.values, RUNS, TERMS);
    double *loo = surro_doubles(pool, RUNS, 2), coefficients[TERMS], worst = 0;
    must(ctx, surro_allocated(ctx, pool));
    tensor_basis basis;
    surro_terms terms;
    regressed result;
    must(ctx, tensor_basis_new(ctx, pool, NULL, runs.inputs, 3, &basis));
    must(ctx, list_terms(ctx, pool, &(truncation){2, 3, 1, 2}, &terms));
    must(ctx, regress(ctx, pool, &basis, &terms, &runs, &result, loo));
    must(ctx, tensor_columns(ctx, &basis, &terms, &runs.x, &columns));
    for (size_t t = 0; t < TERMS; t++)
        least_squares_add(&fit, surro_column(&columns, t), ANY_INDEPENDENT);
    least_squares_coefficients(&fit, coefficients);
    for (size_t i = 0; i < RUNS; i++)
        loo[RUNS + i] = left_out_residual(fit.residual[i], fit.leverage[i]);
    for (size_t i = 0; i < RUNS; i++) worst = fmax(worst, fabs(loo[i] - loo[RUNS + i]));
    for (size_t t = 0; t < TERMS; t++)
        worst = fmax(worst, fabs(coefficients[t] - result.coefficients[t]));
    for (size_t i = 0; i < TERMS * (size_t)TERMS; i++)
        worst = fmax(worst, fabs(fit.r_inverse.values[i] - result.r_inverse.values[i]));
    OK(worst < 1e-10, "the normal equations of many runs give what QR does");
}

static double criterion_at(surro_context *ctx, const criterion *rule, process *gp,
                           double *parameters, double *gradient)
{
    double value = NAN;
    must(ctx, process_condition(ctx, gp, &(process_parameters){parameters, parameters[2]}, 1e-13));
    must(ctx, evaluate_criterion(ctx, rule, gp, &value, gradient));
    return value;
}

static void test_criteria(surro_context *ctx, size_t n, run_scatter scatter)
{
    SURRO_SCRATCH(pool);
    const surro_matrix extra = random_matrix(ctx, pool, n, 5);
    process_data data = {NULL, random_matrix(ctx, pool, n, 2), surro_columns_view(&extra, 0, 3),
                         surro_column(&extra, 3), surro_column(&extra, 4)};
    data.tuned = &(surro_hyperparameters){json(ctx, pool, "{'method': 'matern'}")};
    process gp = process_new(pool, &data, true);
    must(ctx, surro_allocated(ctx, pool));
    const criterion rules[] = {{RESTRICTED_LIKELIHOOD},
                               {LIKELIHOOD},
                               {CROSS_VALIDATION},
                               {RESTRICTED_LIKELIHOOD, true},
                               {LIKELIHOOD, false, 0.3}};
    double worst = 0;
    for (size_t r = 0; r < sizeof rules / sizeof *rules; r++)
        for (size_t k = 0; k < 3; k++) {
            double parameters[] = {0.2, 0.4, 0.1}, gradient[3];
            gp.data.scatter = rules[r].noise_is_known ? (run_scatter){0} : scatter;
            criterion_at(ctx, &rules[r], &gp, parameters, gradient);
            parameters[k] *= exp(1e-5);
            const double above = criterion_at(ctx, &rules[r], &gp, parameters, NULL);
            parameters[k] *= exp(-2e-5);
            const double slope =
                (above - criterion_at(ctx, &rules[r], &gp, parameters, NULL)) / 2e-5;
            worst = fmax(worst, fabs(gradient[k] - slope) / (1 + fabs(slope)));
        }
    OK(worst < 1e-5, "every criterion has the gradient of its values");
}

static void test_inline_exp(void)
{
    surro_random random = surro_random_stream(1, 0);
    long double worst = 0;
    for (int i = 0; i < 100000; i++) {
        const double x = (i % 2 ? 700 : 1) * (2 * surro_random_uniform(&random) - 1);
        worst = fmaxl(worst, fabsl(surro_inline_exp(x) / expl(x) - 1));
    }
    OK(worst < DBL_EPSILON && surro_inline_exp(0) == 1, "the inline exp is right to an ulp");
}

enum { VARIABLES = 20 };

/* Least at 0.5 in the first variable, and beyond the bounds in the others. */
static surro_status bowl(surro_context *ctx, void *data, const double *x, double *value,
                         double *gradient)
{
    (void)ctx, (void)data;
    *value = 0;
    for (size_t k = 0; k < VARIABLES; k++) {
        const double gap = x[k] - (k ? 2 : 0.5);
        *value += gap * gap;
        if (gradient) gradient[k] = 2 * gap;
    }
    return SURRO_OK;
}

static void test_start_near_bounds(surro_context *ctx)
{
    double x[VARIABLES], lower[VARIABLES] = {0}, upper[VARIABLES], value = NAN;
    for (size_t k = 0; k < VARIABLES; k++) upper[k] = 1, x[k] = k ? 1 - 1e-7 * (double)k : 0.1;
    const surro_minimisation problem = {bowl, NULL, VARIABLES, lower, upper, 1e-3, 4, 100};
    must(ctx, surro_minimise(ctx, &problem, x, &value));
    OK(fabs(x[0] - 0.5) < 1e-3,
       "variables that start a hair from their bounds do not stall the search");
}

int main(void)
{
    surro_context *ctx = context_with_plugins();
    test_truncation(ctx);
    test_inverse(ctx);
    test_triangular_systems(ctx);
    test_qr(ctx);
    test_least_squares(ctx);
    test_removal(ctx);
    test_pruning(ctx);
    test_dual(ctx);
    test_block_gram_schmidt(ctx);
    test_sweep(ctx);
    test_normal_equations(ctx);
    test_inline_exp();
    test_start_near_bounds(ctx);
    test_criteria(ctx, 37, (run_scatter){0});
    test_criteria(ctx, 37, (run_scatter){0.8, 11});
    test_criteria(ctx, 410, (run_scatter){0}); /* where the panels are shared among threads */
    surro_context_free(ctx);
    return tap_done();
}
