/* The mean, over the inputs, of another kernel on each alone: Schöbi et al. (34). */
#include "linalg/blas.h"

#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_kernel *kernel)
{
    const surro_kernel *inner = NULL;
    SURRO_TRY(surro_kernel_new(ctx, kernel->base.pool, surro_get(kernel->base.options, "kernel"),
                               &inner));
    kernel->base.state = (void *)inner;
    kernel->differs_by_input = inner->differs_by_input;
    return SURRO_OK;
}

/* The result points to `input`. */
static surro_pairs in_column(const surro_pairs *pairs, size_t k, size_t *input)
{
    *input = surro_input_of(pairs, k);
    return (surro_pairs){surro_columns_view(&pairs->a, k, 1), surro_columns_view(&pairs->b, k, 1),
                         pairs->lengths + k, input};
}

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    SURRO_SCRATCH(scratch);
    const size_t d = pairs->a.columns;
    const surro_matrix part = surro_matrix_new(scratch, r->rows, r->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) {
        size_t input = 0;
        const surro_pairs alone = in_column(pairs, k, &input);
        SURRO_TRY(surro_correlate(ctx, kernel->base.state, &alone, k == 0 ? r : &part));
        for (size_t j = 0; k > 0 && j < r->columns; j++)
            surro_add_scaled(1, surro_column(&part, j), surro_column(r, j), r->rows);
    }
    for (size_t j = 0; j < r->columns; j++)
        for (size_t i = 0; i < r->rows; i++) *element(r, i, j) /= (double)d;
    return SURRO_OK;
}

/* Both gradients need each input's own correlations, which their mean does not give back. */
static surro_status length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const surro_matrix *weights, double *gradient)
{
    SURRO_SCRATCH(scratch);
    const surro_kernel *inner = kernel->base.state;
    const surro_matrix part = surro_matrix_new(scratch, r->rows, r->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < pairs->a.columns; k++) {
        size_t input = 0;
        const surro_pairs alone = in_column(pairs, k, &input);
        SURRO_TRY(surro_correlate(ctx, inner, &alone, &part));
        SURRO_TRY(surro_length_gradient(ctx, inner, &alone, &part, weights, gradient + k));
        gradient[k] /= (double)pairs->a.columns;
    }
    return SURRO_OK;
}

static surro_status point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                   const surro_pairs *pairs, const surro_matrix *r,
                                   const double *weights, const surro_matrix *gradient)
{
    SURRO_SCRATCH(scratch);
    const surro_kernel *inner = kernel->base.state;
    const surro_matrix part = surro_matrix_new(scratch, r->rows, r->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < pairs->a.columns; k++) {
        size_t input = 0;
        const surro_pairs alone = in_column(pairs, k, &input);
        const surro_matrix slopes = surro_columns_view(gradient, k, 1);
        SURRO_TRY(surro_correlate(ctx, inner, &alone, &part));
        SURRO_TRY(surro_point_gradient(ctx, inner, &alone, &part, weights, &slopes));
        surro_scale(1 / (double)pairs->a.columns, slopes.values, slopes.rows);
    }
    return SURRO_OK;
}

static const char mean_code[] = "/* The mean of a correlation in each input. */\n"
                                "static double @(const double *a, const double *b)\n"
                                "{\n"
                                "    double sum = 0;\n"
                                "$parts    return sum / $inputs;\n"
                                "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                            const surro_pairs *pairs, const char **name)
{
    surro_lines parts = {0};
    for (size_t k = 0; k < pairs->a.columns; k++) {
        size_t input = 0;
        const surro_pairs alone = in_column(pairs, k, &input);
        const char *part = NULL;
        SURRO_TRY(surro_kernel_write_c(ctx, source, kernel->base.state, &alone, &part));
        surro_source_print(source, &parts, "    sum += %s(&a[%zu], &b[%zu]);\n", part, k, k);
    }
    *name = SURRO_DEFINE(source, "additive", mean_code, surro_c_code("parts", parts.text),
                         surro_c_size("inputs", pairs->a.columns));
    return SURRO_OK;
}

static const surro_kernel_table table = {sizeof table,    init,           correlate,
                                         length_gradient, point_gradient, write_c};

static const surro_option options[] = {
    {"kernel", SURRO_OPTION_SPEC, "matern", "kernel", "the correlation in each input"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "additive", "the mean of a kernel over the inputs, for a sum of their effects",
     options, .kernel = &table, .examples = "[{}, {\"kernel\": \"exponential\"}]"},
};

SURRO_PLUGIN(methods);
