#include "models/paths.h"

#include "linalg/blas.h"

#include <float.h>
#include <math.h>
#include <surro/plugin/tasks.h>
#include <surro/random.h>

/* The covariance of so many points takes 200 MB, and its factor a few seconds. */
enum { MOST_POINTS = 5000, PATHS_AT_ONCE = 64 };

/* Path[order] = mean[order] + factor z, for a standard normal z. */
typedef struct gaussian_law {
    const double *mean;
    surro_matrix factor;
    size_t *order;
} gaussian_law;

/* Pivoting copes with the singular covariance of repeated points, of runs and of smooth paths. */
static surro_status factor_law(surro_context *ctx, double round_off, gaussian_law *law)
{
    const surro_matrix covariance = law->factor;
    for (size_t i = 0; i < covariance.rows; i++) {
        const surro_matrix column = surro_columns_view(&covariance, i, 1); /* rows would be slow */
        if (surro_require_finite(ctx, &column, "the covariance") != SURRO_OK) return SURRO_NUMERIC;
        round_off =
            fmax(round_off, (double)covariance.rows * DBL_EPSILON * *element(&covariance, i, i));
    }
    return pivoted_cholesky(ctx, &covariance, round_off, law->order, &law->factor.columns);
}

static surro_status draw(surro_context *ctx, const gaussian_law *law, uint64_t seed, size_t first,
                         const surro_matrix *paths)
{
    SURRO_SCRATCH(scratch);
    const size_t count = smaller(PATHS_AT_ONCE, paths->columns - first);
    const surro_matrix z = surro_matrix_new(scratch, law->factor.columns, count);
    const surro_matrix errors = surro_matrix_new(scratch, paths->rows, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t j = 0; j < count; j++) {
        surro_random random = surro_random_stream(seed, first + j);
        for (size_t i = 0; i < z.rows; i++) *element(&z, i, j) = surro_random_normal(&random);
    }
    brief_multiply(1, &law->factor, SURRO_PLAIN, &z, SURRO_PLAIN, 0, &errors);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < paths->rows; i++)
            *element(paths, law->order[i], first + j) =
                law->mean[law->order[i]] + *element(&errors, i, j);
    return surro_check_cancelled(ctx);
}

surro_status gaussian_paths(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, double round_off, uint64_t seed,
                            const surro_matrix *paths)
{
    if (x->rows > MOST_POINTS)
        return SURRO_FAIL(ctx, SURRO_INVALID, "a path can have up to %d points, not %zu",
                          MOST_POINTS, x->rows);
    SURRO_SCRATCH(scratch);
    const surro_model_table *table = surrogate->base.method->model;
    const surro_matrix means = surro_matrix_new(scratch, x->rows, surrogate->runs->y.columns);
    gaussian_law law = {.factor = surro_matrix_new(scratch, x->rows, x->rows),
                        .order = SURRO_NEW(scratch, size_t, x->rows)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(table->predict(ctx, surrogate, x, &means));
    SURRO_TRY(table->covariance(ctx, surrogate, output, x, x, &law.factor));
    law.mean = surro_column(&means, output);
    SURRO_TRY(factor_law(ctx, round_off, &law));
    for (size_t first = 0; first < paths->columns; first += PATHS_AT_ONCE)
        SURRO_TRY(draw(ctx, &law, seed, first, paths));
    return SURRO_OK;
}

surro_status sample_gaussian(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, uint64_t seed, const surro_matrix *paths)
{
    return gaussian_paths(ctx, surrogate, output, x, 0, seed, paths);
}

void add_white_noise(const surro_matrix *a, const surro_matrix *b, double variance,
                     const surro_matrix *covariance)
{
    for (size_t j = 0; variance > 0 && j < b->rows; j++)
        for (size_t i = 0; i < a->rows; i++) {
            size_t k = 0;
            while (k < a->columns && *element(a, i, k) == *element(b, j, k)) k++;
            if (k == a->columns) *element(covariance, i, j) += variance;
        }
}
