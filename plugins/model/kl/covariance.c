/* The covariance route (10). The expansion is in the products psi_a(x) psi_b(x') of one basis, so
 * that it is never indefinite. With L the modes of the runs, whose covariance is L L', and B the
 * least-squares coefficients of L in the basis, it is Cf(x, x') = psi(x)' B B' psi(x').
 *
 * Cf is diagonalised on the points of the runs alone, and each eigenvector is extended by Nyström's
 * formula, phi(x) = sum over j of Cf(x, x_j) phi(x_j) / lambda. That is the one sum of the basis
 * that passes through phi(x_j), so a prediction does not depend on which others are asked for. */
#include "kl.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "models/stored.h"
#include "polynomials/truncation.h"

#include <math.h>

/* Where the search for a degree ends. */
enum { HIGHEST_SEARCHED = 20, MOST_SEARCHED_TERMS = 1000 };
/* An expansion that holds less than this much of the share asked for gets a note. */
#define WELL_SHORT 0.9

typedef struct regression {
    least_squares qr;       /* of the terms at the runs */
    size_t *used;           /* which of the candidates those are */
    surro_matrix residuals; /* of the modes */
} regression;

static truncation up_to_degree(const surro_runs *runs, size_t degree)
{
    return (truncation){runs->x.columns, degree, 1, runs->x.columns};
}

static double terms_of_degree(const surro_runs *runs, size_t degree)
{
    const truncation set = up_to_degree(runs, degree);
    return count_terms(&set);
}

static surro_status highest_degree(surro_context *ctx, const surro_surrogate *surrogate,
                                   size_t *degree)
{
    const surro_runs *runs = surrogate->runs;
    const double most = (double)smaller(runs->x.rows - 1, MOST_SEARCHED_TERMS);
    *degree = 1;
    while (*degree < HIGHEST_SEARCHED && terms_of_degree(runs, *degree + 1) <= most) ++*degree;
    *degree = surro_get_size(surrogate->base.options, "degree", *degree);
    if (terms_of_degree(runs, *degree) < (double)runs->x.rows) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "degree %zu has %.0f terms, too many for %zu points",
                      *degree, terms_of_degree(runs, *degree), runs->x.rows);
}

static void add_term(regression *fit, const surro_matrix *columns, size_t t)
{
    if (!least_squares_add(&fit->qr, surro_column(columns, t), ANY_INDEPENDENT)) return;
    const double *q = surro_column(&fit->qr.q, fit->qr.count - 1);
    fit->used[fit->qr.count - 1] = t;
    for (size_t i = 0; i < fit->residuals.columns; i++) {
        double *residual = surro_column(&fit->residuals, i);
        surro_add_scaled(-surro_dot(q, residual, fit->qr.n), q, residual, fit->qr.n);
    }
}

/* Summed over the modes, which is its mean over the seeds. */
static double leave_one_out_error(const regression *fit)
{
    double sum = 0;
    for (size_t j = 0; j < fit->residuals.columns; j++)
        for (size_t i = 0; i < fit->qr.n; i++)
            sum += pow(*element(&fit->residuals, i, j) / fmax(1 - fit->qr.leverage[i], 1e-8), 2);
    return sum;
}

/* Fits all the candidates, and counts the terms up to the degree that predicts best. */
static surro_status regress(surro_context *ctx, const surro_terms *terms,
                            const surro_matrix *columns, regression *fit, size_t *best_count)
{
    double least = INFINITY;
    for (size_t t = 0; t < terms->count; t++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        add_term(fit, columns, t);
        if (t + 1 < terms->count && total_degree(terms, t + 1) == total_degree(terms, t)) continue;
        const double error = leave_one_out_error(fit);
        if (t == 0 || error < least) least = error, *best_count = fit->qr.count;
    }
    return SURRO_OK;
}

/* All the terms up to the highest degree, less those that a basis of few functions lacks. */
static surro_status list_candidates(surro_context *ctx, surro_pool *pool,
                                    const surro_surrogate *surrogate, tensor_basis *basis,
                                    surro_terms *terms)
{
    size_t degree = 0, count = 0;
    SURRO_TRY(highest_degree(ctx, surrogate, &degree));
    const truncation set = up_to_degree(surrogate->runs, degree);
    SURRO_TRY(tensor_basis_new(ctx, pool, NULL, surrogate->runs->inputs, degree, basis));
    SURRO_TRY(list_terms(ctx, pool, &set, terms));
    size_t *picks = SURRO_NEW(pool, size_t, terms->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t t = 0; t < terms->count; t++)
        if (tensor_has_term(basis, terms, t)) picks[count++] = t;
    *terms = terms_pick(pool, terms, picks, count);
    return surro_allocated(ctx, pool);
}

/* With Q R the terms at the runs, Cf there is Q (Q'L) (Q'L)' Q'. So its modes are Q times those of
 * Q'L, and their coefficients R^-1 times them. */
static surro_status project_modes(surro_context *ctx, surro_pool *pool, const least_squares *qr,
                                  size_t count, surro_matrix *modes, surro_matrix *coefficients)
{
    const surro_matrix q = surro_columns_view(&qr->q, 0, count);
    const surro_matrix r = block_view(&qr->r, 0, 0, count, count);
    const surro_matrix projected = surro_matrix_new(pool, count, modes->columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    brief_multiply(1, &q, SURRO_TRANSPOSED, modes, SURRO_PLAIN, 0, &projected);
    const double round_off = SHORTEST_MODE * sqrt(eigenvalue(modes, 0));
    SURRO_TRY(find_modes(ctx, pool, &projected, 1, round_off, coefficients));
    modes->columns = coefficients->columns;
    brief_multiply(1, &q, SURRO_PLAIN, coefficients, SURRO_PLAIN, 0, modes);
    solve_upper(&r, SURRO_PLAIN, coefficients);
    return SURRO_OK;
}

static void note_lost_scatter(surro_context *ctx, const surro_value *options, double share)
{
    if (share < WELL_SHORT * surro_get_number(options, "share"))
        surro_note_as(
            ctx, "lost_variance",
            "the expansion of the covariance holds only %.3g%% of the variance, so the model "
            "understates the scatter; try route = \"eigenvectors\", or more points",
            100 * share);
}

surro_status expand_covariance(surro_context *ctx, surro_pool *pool,
                               const surro_surrogate *surrogate, surro_matrix *modes,
                               polynomial_modes *polynomials)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *x = &surrogate->runs->x;
    surro_terms terms;
    SURRO_TRY(list_candidates(ctx, pool, surrogate, &polynomials->basis, &terms));
    const surro_matrix columns = surro_matrix_new(scratch, x->rows, terms.count);
    regression fit = {least_squares_new(scratch, modes->values, x->rows, terms.count),
                      SURRO_NEW(scratch, size_t, terms.count), surro_matrix_copy(scratch, modes)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(tensor_columns(ctx, &polynomials->basis, &terms, x, &columns));
    size_t count = 0;
    SURRO_TRY(regress(ctx, &terms, &columns, &fit, &count));
    if (surro_get(surrogate->base.options, "degree")) count = fit.qr.count;
    polynomials->terms = terms_pick(pool, &terms, fit.used, count);
    const double variance = sum_of_squares(modes);
    SURRO_TRY(project_modes(ctx, pool, &fit.qr, count, modes, &polynomials->coefficients));
    note_lost_scatter(ctx, surrogate->base.options, sum_of_squares(modes) / variance);
    return SURRO_OK;
}

size_t polynomials_degree(const polynomial_modes *polynomials)
{
    size_t degree = 0;
    for (size_t t = 0; t < polynomials->terms.count; t++)
        if (total_degree(&polynomials->terms, t) > degree)
            degree = total_degree(&polynomials->terms, t);
    return degree;
}

void polynomials_save(const polynomial_modes *polynomials, surro_value *state)
{
    terms_save(&polynomials->terms, state, "terms");
    put_matrix(state, "coefficients", &polynomials->coefficients);
}

surro_status polynomials_load(surro_context *ctx, surro_pool *pool, const surro_value *state,
                              const surro_runs *modes, polynomial_modes *polynomials)
{
    const surro_terms *terms = &polynomials->terms;
    SURRO_TRY(terms_load(ctx, pool, state, "terms", modes->x.columns, &polynomials->terms));
    const size_t degree = smaller(polynomials_degree(polynomials), HIGHEST_DEGREE);
    SURRO_TRY(tensor_basis_new(ctx, pool, NULL, modes->inputs, degree, &polynomials->basis));
    for (size_t t = 0; t < terms->count; t++)
        if (!tensor_has_term(&polynomials->basis, terms, t))
            return SURRO_FAIL(ctx, SURRO_INVALID, "term %zu is beyond its basis", t + 1);
    return read_matrix(ctx, pool, state, "coefficients", terms->count, modes->y.columns,
                       &polynomials->coefficients);
}
