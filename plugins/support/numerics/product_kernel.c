#include "numerics/product_kernel.h"

void use_product_kernel(surro_kernel *kernel, const product_kernel *loops)
{
    kernel->base.state = (void *)loops;
    kernel->is_product = true;
}

surro_status init_product_kernel(surro_context *ctx, surro_kernel *kernel)
{
    (void)ctx;
    use_product_kernel(kernel, kernel->base.method->data);
    return SURRO_OK;
}

static surro_status run(surro_context *ctx, const product_kernel *loops, kernel_loop *loop,
                        kernel_job job)
{
    SURRO_SCRATCH(scratch);
    const size_t d = job.pairs->a.columns;
    double *rates = surro_doubles(scratch, d, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) rates[k] = loops->stretch / job.pairs->lengths[k];
    job.rates = rates;
    surro_matrix_fill(&job.result, 0);
    loop(ctx, &job);
    return SURRO_OK;
}

surro_status product_correlate(surro_context *ctx, const surro_kernel *kernel,
                               const surro_pairs *pairs, const surro_matrix *r)
{
    const product_kernel *loops = kernel->base.state;
    return run(ctx, loops, loops->correlate, (kernel_job){.pairs = pairs, .r = r});
}

surro_status product_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                     const surro_pairs *pairs, const surro_matrix *r,
                                     const surro_matrix *weights, double *gradient)
{
    const product_kernel *loops = kernel->base.state;
    const surro_matrix row = surro_matrix_view(gradient, 1, pairs->a.columns);
    return run(ctx, loops, loops->length_gradient,
               (kernel_job){.pairs = pairs, .r = r, .weights = *weights, .result = row});
}

surro_status product_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const double *weights, const surro_matrix *gradient)
{
    const product_kernel *loops = kernel->base.state;
    const surro_matrix repeated = {(double *)weights, r->rows, r->columns, 0, NULL};
    return run(ctx, loops, loops->point_gradient,
               (kernel_job){.pairs = pairs, .r = r, .weights = repeated, .result = *gradient});
}
