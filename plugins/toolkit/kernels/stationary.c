#include "kernels/stationary.h"

surro_status use_profile_kernel(surro_context *ctx, surro_kernel *kernel,
                                const profile_kernel *loops, const void *shape)
{
    const profile_state state = {loops, shape};
    kernel->base.state = surro_duplicate(kernel->base.pool, &state, 1, sizeof state);
    kernel->is_product = loops->is_product;
    return surro_allocated(ctx, kernel->base.pool);
}

surro_status init_profile_kernel(surro_context *ctx, surro_kernel *kernel)
{
    return use_profile_kernel(ctx, kernel, kernel->base.method->data, NULL);
}

static surro_status run(surro_context *ctx, const profile_state *state, kernel_loop *loop,
                        kernel_job job)
{
    SURRO_SCRATCH(scratch);
    const size_t d = job.pairs->a.columns;
    double *rates = surro_doubles(scratch, d, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) rates[k] = state->loops->stretch / job.pairs->lengths[k];
    job.rates = rates;
    job.shape = state->shape;
    surro_matrix_fill(&job.result, 0);
    loop(ctx, &job);
    return SURRO_OK;
}

surro_status profile_correlate(surro_context *ctx, const surro_kernel *kernel,
                               const surro_pairs *pairs, const surro_matrix *r)
{
    const profile_state *state = kernel->base.state;
    return run(ctx, state, state->loops->correlate, (kernel_job){.pairs = pairs, .r = r});
}

surro_status profile_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                     const surro_pairs *pairs, const surro_matrix *r,
                                     const surro_matrix *weights, double *gradient)
{
    const profile_state *state = kernel->base.state;
    const surro_matrix row = surro_matrix_view(gradient, 1, pairs->a.columns);
    return run(ctx, state, state->loops->length_gradient,
               (kernel_job){.pairs = pairs, .r = r, .weights = *weights, .result = row});
}

surro_status profile_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const double *weights, const surro_matrix *gradient)
{
    const profile_state *state = kernel->base.state;
    const surro_matrix repeated = {(double *)weights, r->rows, r->columns, 0, NULL};
    return run(ctx, state, state->loops->point_gradient,
               (kernel_job){.pairs = pairs, .r = r, .weights = repeated, .result = *gradient});
}
