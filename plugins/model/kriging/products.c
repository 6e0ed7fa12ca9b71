/* The Kriging mean as a sum of products: one a run, then the trend's columns, then its offset. */
#include "kriging.h"
#include "linalg/blas.h"

#include <string.h>

surro_status kriging_product_weights(surro_context *ctx, surro_pool *pool,
                                     const surro_surrogate *surrogate, size_t output,
                                     surro_matrix *weights)
{
    (void)output;
    const kriging *model = surrogate->base.state;
    const surro_kernel *kernel = model->gp.kernel;
    const surro_method *trend = model->trend->base.method;
    const size_t n = model->gp.data.x.rows;
    if (!kernel->is_product && model->gp.data.x.columns > 1)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "kernel '%s' is not a product over the inputs",
                          kernel->base.method->name);
    if (model->width > 0 && !trend->trend->factors)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "trend '%s' is not a product over the inputs",
                          trend->name);
    *weights = surro_matrix_new(pool, n + model->width + 1, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    memcpy(weights->values, model->weights, n * sizeof(double));
    memcpy(weights->values + n, model->coefficients, model->width * sizeof(double));
    weights->values[n + model->width] = model->trend->offset;
    return SURRO_OK;
}

/* The correlations, in one input, of x with the runs from `first` on. */
static surro_status kernel_factors(surro_context *ctx, const kriging *model, size_t input,
                                   const double *x, size_t first, const surro_matrix *r)
{
    const process *gp = &model->gp;
    const size_t k = place_in_process(model, input);
    if (k == gp->data.x.columns) {
        surro_matrix_fill(r, 1);
        return SURRO_OK;
    }
    SURRO_SCRATCH(scratch);
    double *seen = surro_duplicate(scratch, x, r->rows, sizeof *x);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (log_of(model, input)) apply_map(log_of(model, input), x, r->rows, seen, NULL);
    const surro_pairs pairs = {surro_matrix_view(seen, r->rows, 1),
                               block_view(&gp->data.x, first, k, r->columns, 1), gp->at.lengths + k,
                               &input};
    return surro_correlate(ctx, gp->kernel, &pairs, r);
}

surro_status kriging_product_factors(surro_context *ctx, const surro_surrogate *surrogate,
                                     size_t output, size_t input, const double *x, size_t first,
                                     const surro_matrix *factors)
{
    (void)output;
    const kriging *model = surrogate->base.state;
    const size_t n = model->gp.data.x.rows;
    const size_t of_runs = first < n ? smaller(n - first, factors->columns) : 0;
    const surro_matrix r = surro_columns_view(factors, 0, of_runs);
    if (of_runs > 0) SURRO_TRY(kernel_factors(ctx, model, input, x, first, &r));
    if (of_runs == factors->columns) return SURRO_OK;
    const size_t column = first + of_runs - n;
    surro_matrix rest = surro_columns_view(factors, of_runs, factors->columns - of_runs);
    surro_matrix_fill(&rest, 1);
    rest.columns = smaller(rest.columns, model->width - column);
    return surro_trend_factors(ctx, model->trend, input, x, column, &rest);
}
