#include "kernels/stationary.h"

surro_status surro_stationary_init(surro_context *ctx, surro_kernel *kernel,
                                   const surro_profile_kernel *product,
                                   const surro_profile_kernel *radial)
{
    const surro_value *options = kernel->base.options;
    profile_state *state = kernel->base.state = SURRO_NEW(kernel->base.pool, profile_state, 1);
    const surro_option *declared = kernel->base.method->options;
    size_t count = 0;
    while (declared[count].name) count++;
    double *numbers = surro_doubles(kernel->base.pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, kernel->base.pool));
    *state =
        (profile_state){radial && surro_is(options, "form", "radial") ? radial : product, numbers};
    for (const surro_option *option = declared; option->name; option++)
        if (option->type == SURRO_OPTION_INTEGER || option->type == SURRO_OPTION_NUMBER ||
            option->type == SURRO_OPTION_TUNABLE) {
            const double number = surro_get_number(options, option->name);
            numbers[state->option_count++] = isnan(number) ? 0 : number;
        }
    kernel->is_product = state->loops->is_product;
    return SURRO_OK;
}

static surro_status run(surro_context *ctx, const profile_state *state, surro_kernel_loop *loop,
                        surro_kernel_job job)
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

surro_status surro_profile_correlate(surro_context *ctx, const surro_kernel *kernel,
                                     const surro_pairs *pairs, const surro_matrix *r)
{
    const profile_state *state = kernel->base.state;
    return run(ctx, state, state->loops->correlate, (surro_kernel_job){.pairs = pairs, .r = r});
}

surro_status surro_profile_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                           const surro_pairs *pairs, const surro_matrix *r,
                                           const surro_matrix *weights, double *gradient)
{
    const profile_state *state = kernel->base.state;
    const surro_matrix row = surro_matrix_view(gradient, 1, pairs->a.columns);
    return run(ctx, state, state->loops->length_gradient,
               (surro_kernel_job){.pairs = pairs, .r = r, .weights = *weights, .result = row});
}

surro_status surro_profile_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                          const surro_pairs *pairs, const surro_matrix *r,
                                          const double *weights, const surro_matrix *gradient)
{
    const profile_state *state = kernel->base.state;
    const surro_matrix repeated = {(double *)weights, r->rows, r->columns, 0, NULL};
    return run(
        ctx, state, state->loops->point_gradient,
        (surro_kernel_job){.pairs = pairs, .r = r, .weights = repeated, .result = *gradient});
}
