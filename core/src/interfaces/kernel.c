#include "interfaces/instance.h"

#include <math.h>
#include <surro/plugin/kernel.h>

surro_status surro_kernel_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const surro_kernel **kernel)
{
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_KERNEL, spec, sizeof **kernel, &base));
    surro_kernel *made = (surro_kernel *)base;
    if (base->method->kernel->init) TRY_SLOT(ctx, base, base->method->kernel->init(ctx, made));
    *kernel = made;
    return SURRO_OK;
}

surro_status surro_correlate(surro_context *ctx, const surro_kernel *kernel,
                             const surro_pairs *pairs, const surro_matrix *r)
{
    TRY_SLOT(ctx, &kernel->base, kernel->base.method->kernel->correlate(ctx, kernel, pairs, r));
    return SURRO_OK;
}

static double weighted_difference(const surro_matrix *weights, const surro_matrix *a,
                                  const surro_matrix *b)
{
    double sum = 0;
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < a->rows; i++)
            sum += surro_column(weights, j)[i] * (surro_column(a, j)[i] - surro_column(b, j)[i]);
    return sum;
}

static surro_status length_differences(surro_context *ctx, const surro_kernel *kernel,
                                       const surro_pairs *pairs, const surro_matrix *weights,
                                       double *gradient)
{
    /* Wide, because the weights of a likelihood magnify round-off by the condition number. */
    const double step = 1e-3;
    SURRO_SCRATCH(scratch);
    double *lengths = surro_duplicate(scratch, pairs->lengths, pairs->a.columns, sizeof *lengths);
    const surro_matrix above = surro_matrix_new(scratch, weights->rows, weights->columns);
    const surro_matrix below = surro_matrix_new(scratch, weights->rows, weights->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_pairs moved = {pairs->a, pairs->b, lengths};
    for (size_t k = 0; k < pairs->a.columns; k++) {
        lengths[k] = pairs->lengths[k] * exp(step);
        SURRO_TRY(surro_correlate(ctx, kernel, &moved, &above));
        lengths[k] = pairs->lengths[k] * exp(-step);
        SURRO_TRY(surro_correlate(ctx, kernel, &moved, &below));
        lengths[k] = pairs->lengths[k];
        gradient[k] = weighted_difference(weights, &above, &below) / (2 * step);
    }
    return SURRO_OK;
}

surro_status surro_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                   const surro_pairs *pairs, const surro_matrix *r,
                                   const surro_matrix *weights, double *gradient)
{
    const surro_kernel_table *table = kernel->base.method->kernel;
    if (!table->length_gradient) return length_differences(ctx, kernel, pairs, weights, gradient);
    TRY_SLOT(ctx, &kernel->base, table->length_gradient(ctx, kernel, pairs, r, weights, gradient));
    return SURRO_OK;
}

typedef struct weighted_kernel {
    const surro_kernel *kernel;
    const surro_pairs *pairs;
    const double *weights;
    surro_matrix r;
} weighted_kernel;

static surro_status weighted_sums(surro_context *ctx, const void *data, const surro_matrix *x,
                                  double *values)
{
    const weighted_kernel *sum = data;
    const surro_pairs moved = {sum->pairs->a, *x, sum->pairs->lengths};
    SURRO_TRY(surro_correlate(ctx, sum->kernel, &moved, &sum->r));
    for (size_t j = 0; j < x->rows; j++) {
        values[j] = 0;
        for (size_t i = 0; i < moved.a.rows; i++)
            values[j] += sum->weights[i] * surro_column(&sum->r, j)[i];
    }
    return SURRO_OK;
}

surro_status surro_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                  const surro_pairs *pairs, const surro_matrix *r,
                                  const double *weights, const surro_matrix *gradient)
{
    const surro_kernel_table *table = kernel->base.method->kernel;
    if (table->point_gradient) {
        TRY_SLOT(ctx, &kernel->base,
                 table->point_gradient(ctx, kernel, pairs, r, weights, gradient));
        return SURRO_OK;
    }
    SURRO_SCRATCH(scratch);
    const weighted_kernel sum = {kernel, pairs, weights,
                                 surro_matrix_new(scratch, r->rows, r->columns)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    return central_gradient(ctx, weighted_sums, &sum, &pairs->b, pairs->lengths, gradient);
}
