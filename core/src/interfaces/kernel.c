#include "interfaces/kernel.h"

#include "interfaces/instance.h"
#include "registry/options.h"

#include <assert.h>
#include <math.h>
#include <string.h>
#include <surro/plugin/kernel.h>
#include <surro/plugin/tasks.h>

/* In one call: a tenth of a second for a kernel that takes 50 ns over each. */
enum { MOST_DISTANCES = 1 << 21 };

/* The option's value, if that tells inputs apart. */
static const surro_value *unequal_numbers(const surro_kernel *kernel, const surro_option *option)
{
    if (!is_per_input(option)) return NULL;
    const surro_value *value = surro_get(kernel->base.options, option->name);
    const double *numbers = surro_numbers(value);
    for (size_t k = 1; numbers && k < surro_count(value); k++)
        if (numbers[k] != numbers[0]) return value;
    return NULL;
}

/* A model that tunes has put numbers in place of every "estimate". Under any other, one that is
 * the option's default stands for 1. */
static surro_status review_tunable(surro_context *ctx, const surro_kernel *kernel,
                                   const surro_option *option)
{
    const surro_value *value = surro_get(kernel->base.options, option->name);
    if (!value || surro_numbers(value)) return SURRO_OK;
    if (!surro_text(value) || !option->default_value ||
        strcmp(option->default_value, "estimate") != 0)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'%s' needs a number here; the Kriging models can estimate it",
                          option->name);
    surro_put_number((surro_value *)kernel->base.options, option->name, 1);
    return surro_allocated(ctx, kernel->base.pool);
}

/* A model has turned names into positions by now, but nothing else does. */
static surro_status review_options(surro_context *ctx, surro_kernel *kernel)
{
    for (const surro_option *option = kernel->base.method->options; option->name; option++) {
        const surro_value *value = surro_get(kernel->base.options, option->name);
        if (is_per_input(option) && surro_type_of(value) == SURRO_MAP && !is_estimate(value))
            return SURRO_FAIL(ctx, SURRO_INVALID, "only in a model can '%s' go by input name",
                              option->name);
        if (is_tunable(option)) SURRO_TRY(review_tunable(ctx, kernel, option));
        if (unequal_numbers(kernel, option)) kernel->differs_by_input = true;
    }
    return SURRO_OK;
}

static surro_status check_inputs(surro_context *ctx, const surro_kernel *kernel,
                                 const surro_pairs *pairs)
{
    for (const surro_option *option = kernel->base.method->options; option->name; option++) {
        const surro_value *value = unequal_numbers(kernel, option);
        for (size_t k = 0; value && k < pairs->a.columns; k++)
            if (surro_input_of(pairs, k) >= surro_count(value))
                return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' has no value for input %zu",
                                  option->name, surro_input_of(pairs, k) + 1);
    }
    return SURRO_OK;
}

surro_status surro_kernel_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const surro_kernel **kernel)
{
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_KERNEL, spec, sizeof **kernel, &base));
    surro_kernel *made = (surro_kernel *)base;
    TRY_SLOT(ctx, base, review_options(ctx, made));
    if (base->method->kernel->init) TRY_SLOT(ctx, base, base->method->kernel->init(ctx, made));
    *kernel = made;
    return SURRO_OK;
}

/* A large block goes to the kernel in parts, so that no kernel need look for an interrupt. */
surro_status surro_correlate(surro_context *ctx, const surro_kernel *kernel,
                             const surro_pairs *pairs, const surro_matrix *r)
{
    assert(fits_pairs(r, pairs));
    const size_t columns = r->columns;
    if (columns > 1 && r->rows * columns * pairs->a.columns > MOST_DISTANCES) {
        for (size_t half = 0; half < 2; half++) {
            const size_t first = half * (columns / 2), count = (columns + half) / 2;
            const surro_pairs part = {pairs->a, surro_rows_view(&pairs->b, first, count),
                                      pairs->lengths, pairs->inputs};
            const surro_matrix out = surro_columns_view(r, first, count);
            SURRO_TRY(surro_check_cancelled(ctx));
            SURRO_TRY(surro_correlate(ctx, kernel, &part, &out));
        }
        return SURRO_OK;
    }
    if (kernel->differs_by_input) TRY_SLOT(ctx, &kernel->base, check_inputs(ctx, kernel, pairs));
    TRY_SLOT(ctx, &kernel->base, kernel->base.method->kernel->correlate(ctx, kernel, pairs, r));
    return SURRO_OK;
}

double weighted_difference(const surro_matrix *weights, const surro_matrix *a,
                           const surro_matrix *b)
{
    double sum = 0;
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < a->rows; i++)
            sum += surro_column(weights, j)[i] * (surro_column(a, j)[i] - surro_column(b, j)[i]);
    return sum;
}

/* The same if a and b are one factor of r: dr = r dk / k. */
static double weighted_share(const surro_matrix *weights, const surro_matrix *r,
                             const surro_matrix *a, const surro_matrix *b)
{
    double sum = 0;
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < a->rows; i++) {
            const double above = surro_column(a, j)[i], below = surro_column(b, j)[i];
            const double share = above + below != 0 ? 2 * (above - below) / (above + below) : 0;
            sum += surro_column(weights, j)[i] * surro_column(r, j)[i] * share;
        }
    return sum;
}

/* A product needs only the factor whose length moves, which saves a factor of the inputs' count. */
static surro_status length_differences(surro_context *ctx, const surro_kernel *kernel,
                                       const surro_pairs *pairs, const surro_matrix *r,
                                       const surro_matrix *weights, double *gradient)
{
    SURRO_SCRATCH(scratch);
    double *lengths = surro_duplicate(scratch, pairs->lengths, pairs->a.columns, sizeof *lengths);
    const surro_matrix above = surro_matrix_new(scratch, weights->rows, weights->columns);
    const surro_matrix below = surro_matrix_new(scratch, weights->rows, weights->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < pairs->a.columns; k++) {
        const size_t input = surro_input_of(pairs, k);
        const surro_pairs whole = {pairs->a, pairs->b, lengths, pairs->inputs};
        const surro_pairs factor = {surro_columns_view(&pairs->a, k, 1),
                                    surro_columns_view(&pairs->b, k, 1), lengths + k, &input};
        const surro_pairs *moved = kernel->is_product ? &factor : &whole;
        SURRO_TRY(surro_check_cancelled(ctx));
        lengths[k] = pairs->lengths[k] * exp(LOG_STEP);
        SURRO_TRY(surro_correlate(ctx, kernel, moved, &above));
        lengths[k] = pairs->lengths[k] * exp(-LOG_STEP);
        SURRO_TRY(surro_correlate(ctx, kernel, moved, &below));
        lengths[k] = pairs->lengths[k];
        gradient[k] = kernel->is_product ? weighted_share(weights, r, &above, &below)
                                         : weighted_difference(weights, &above, &below);
        gradient[k] /= 2 * LOG_STEP;
    }
    return SURRO_OK;
}

surro_status surro_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                   const surro_pairs *pairs, const surro_matrix *r,
                                   const surro_matrix *weights, double *gradient)
{
    assert(fits_pairs(r, pairs) && fits_pairs(weights, pairs));
    const surro_kernel_table *table = kernel->base.method->kernel;
    if (!table->length_gradient)
        return length_differences(ctx, kernel, pairs, r, weights, gradient);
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
    const surro_pairs moved = {sum->pairs->a, *x, sum->pairs->lengths, sum->pairs->inputs};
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
    assert(fits_pairs(r, pairs));
    assert(gradient->rows == pairs->b.rows && gradient->columns == pairs->b.columns);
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

surro_status surro_kernel_write_c(surro_context *ctx, surro_source *source,
                                  const surro_kernel *kernel, const surro_pairs *pairs,
                                  const char **name)
{
    if (kernel->differs_by_input) TRY_SLOT(ctx, &kernel->base, check_inputs(ctx, kernel, pairs));
    TRY_WRITE_C(ctx, &kernel->base, kernel->base.method->kernel->write_c, name, source, kernel,
                pairs);
    return SURRO_OK;
}
