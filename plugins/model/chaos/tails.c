#include "tails.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "models/long_tail.h"

#include <math.h>

/* The trace of the inverse Gram matrix has the largest eigenvalue in it, and about 1 for each of
 * the others. A function that the runs cannot tell from lower ones has no bound at all. */
static surro_status measure_input(surro_context *ctx, const surro_basis *basis, const double *x,
                                  size_t n, double *amplification)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix values = surro_matrix_new(scratch, n, basis->degree + 1);
    least_squares fit = least_squares_new(scratch, x, n, values.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_basis_evaluate(ctx, basis, x, &values));
    for (size_t k = 0; k < values.columns; k++) {
        if (fit.count == k) least_squares_add(&fit, surro_column(&values, k), ANY_INDEPENDENT);
        const double bound = fit.count > k ? (double)n * fit.inverse_trace - (double)k : 1e30;
        /* A line is always allowed: there is nothing simpler to fall back on. */
        amplification[k] = k < 2 ? 1 : fmax(bound, amplification[k - 1]);
    }
    return SURRO_OK;
}

surro_status tails_new(surro_context *ctx, surro_pool *pool, const tensor_basis *basis,
                       const surro_runs *runs, size_t degree, tails *made)
{
    *made = (tails){surro_matrix_new(pool, degree + 1, basis->inputs), INFINITY};
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_matrix_fill(&made->amplification, 1);
    for (size_t k = 0; k < basis->inputs; k++) {
        const surro_distribution *law = runs->inputs->laws[k];
        if (has_long_tail(law))
            SURRO_TRY(measure_input(ctx, basis->bases[k], surro_column(&runs->x, k), runs->x.rows,
                                    surro_column(&made->amplification, k)));
    }
    return SURRO_OK;
}

double amplification_of(const tails *guard, const surro_terms *terms, size_t first, size_t end)
{
    double largest = 1;
    for (size_t f = terms->start[first]; f < terms->start[end]; f++) {
        const surro_factor factor = terms->factors[f];
        largest = fmax(largest, *element(&guard->amplification, factor.degree, factor.input));
    }
    return largest;
}
