/* The shared numerics, against brute force. */
#include "support/tap.h"

#include "chaos/truncation.h"
#include "kriging/criterion.h"
#include "numerics/least_squares.h"
#include "numerics/linear.h"

#include <math.h>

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
    multiply(1, &root, PLAIN, &root, TRANSPOSED, 0, &a);
    const surro_matrix factor = surro_matrix_copy(pool, &a), solved = surro_matrix_copy(pool, &a);
    OK(cholesky(ctx, &factor, "a") == SURRO_OK, "a Gram matrix has a Cholesky factor");
    solve_lower(&factor, PLAIN, &solved);
    solve_lower(&factor, TRANSPOSED, &solved);
    must(ctx, invert_from_cholesky(ctx, &factor));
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
    OK(cholesky(ctx, &a, "a") == SURRO_NUMERIC, "a NaN is not taken for a factor");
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

static void test_removal(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix data = random_matrix(ctx, pool, 20, 8),
                       more = random_matrix(ctx, pool, 20, 1);
    double predicted[7], updated[7], direct[7], worst = 0;
    for (size_t j = 0; j < 7; j++) {
        least_squares fit = fit_without(ctx, pool, &data, SIZE_MAX),
                      refit = fit_without(ctx, pool, &data, j);
        must(ctx, least_squares_loo_without(ctx, &fit, true, predicted));
        worst = fmax(worst, fabs(predicted[j] - least_squares_corrected_loo(&refit)));
        least_squares_remove(&fit, j);
        least_squares_add(&fit, more.values, ANY_INDEPENDENT);
        least_squares_add(&refit, more.values, ANY_INDEPENDENT);
        least_squares_coefficients(&fit, updated);
        least_squares_coefficients(&refit, direct);
        worst = fmax(worst,
                     fabs(least_squares_corrected_loo(&fit) - least_squares_corrected_loo(&refit)));
        for (size_t k = 0; k < 7; k++) worst = fmax(worst, fabs(updated[k] - direct[k]));
    }
    OK(worst < 1e-12, "removing a column, and foreseeing it, equal a refit");
}

static void test_dual(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix data = random_matrix(ctx, pool, 20, 12);
    least_squares fit = least_squares_with_dual(pool, data.values, 20, 11),
                  plain = least_squares_new(pool, data.values, 20, 11);
    must(ctx, surro_allocated(ctx, pool));
    least_squares_add(&fit, surro_column(&data, 5), ANY_INDEPENDENT);
    least_squares_clear(&fit, data.values);
    double errors[11], worst = 0;
    for (size_t j = 1; j < data.columns; j++) {
        least_squares_add(&fit, surro_column(&data, j), ANY_INDEPENDENT);
        least_squares_add(&plain, surro_column(&data, j), ANY_INDEPENDENT);
        if (j % 3 == 0)
            least_squares_remove(&fit, j / 3 - 1), least_squares_remove(&plain, j / 3 - 1);
        must(ctx, least_squares_loo_without(ctx, &plain, false, errors));
        for (size_t k = 0; k < fit.count; k++)
            worst = fmax(worst, fabs(least_squares_loo_without_one(&fit, k) - errors[k]));
    }
    OK(fit.count == 8 && worst < 1e-12, "the dual columns follow additions, removals and clearing");
}

static double criterion_at(surro_context *ctx, const criterion *rule, process *gp,
                           double *parameters, double *gradient)
{
    double value = NAN;
    must(ctx, process_condition(ctx, gp, &(process_parameters){parameters, parameters[2]}, 1e-13));
    must(ctx, evaluate_criterion(ctx, rule, gp, &value, gradient));
    return value;
}

static void test_criteria(surro_context *ctx, size_t n)
{
    SURRO_SCRATCH(pool);
    const surro_matrix extra = random_matrix(ctx, pool, n, 5);
    process_data data = {NULL, random_matrix(ctx, pool, n, 2), surro_columns_view(&extra, 0, 3),
                         surro_column(&extra, 3), surro_column(&extra, 4)};
    must(ctx, surro_kernel_new(ctx, pool, json(ctx, pool, "'matern'"), &data.kernel));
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

int main(void)
{
    surro_context *ctx = context_with_plugins();
    test_truncation(ctx);
    test_inverse(ctx);
    test_least_squares(ctx);
    test_removal(ctx);
    test_dual(ctx);
    test_criteria(ctx, 37);
    test_criteria(ctx, 410); /* where the panels are shared among threads */
    surro_context_free(ctx);
    return tap_done();
}
