/* Kriging of the covariance (section 3.3.2), on all M^2 pairs of points and with the product of one
 * kernel in x and in x'. If w(x) are that kernel's Kriging weights, the result is w(x)' C w(x').
 * With C = L L' that is Kriging of each mode with the same lengths, so it needs no M^2 x M^2
 * matrix, and is never indefinite. */
#include "kl.h"

#include "linalg/blas.h"

/* They are tuned to the sum of the modes: a trajectory that has each at its usual size. */
surro_status share_lengths(surro_context *ctx, surro_pool *pool, const surro_runs *modes,
                           const surro_value **spec)
{
    SURRO_SCRATCH(scratch);
    if (surro_get(*spec, "lengths")) return SURRO_OK;
    surro_runs path = *modes;
    path.y = surro_matrix_new(scratch, modes->y.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < modes->y.columns; i++)
        surro_add_scaled(1, surro_column(&modes->y, i), path.y.values, path.y.rows);
    const surro_model *tuned = NULL;
    const surro_value *found = NULL;
    SURRO_TRY(surro_inner_fit(ctx, scratch, *spec, &path, &tuned));
    SURRO_TRY(surro_describe(ctx, scratch, tuned, 0, &found));
    surro_value *shared = surro_value_copy(pool, *spec);
    surro_put(shared, "lengths", surro_value_copy(pool, surro_get(found, "lengths")));
    surro_put(shared, "kernel", surro_value_copy(pool, surro_get(found, "kernel")));
    surro_put(shared, "log_inputs",
              surro_new_boolean(pool, surro_get(found, "log_inputs") != NULL));
    *spec = shared;
    return surro_allocated(ctx, pool);
}
