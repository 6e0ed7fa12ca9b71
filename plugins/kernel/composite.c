/* Kernels made of others, each on its own inputs: Rasmussen and Williams, section 4.2.4.
 *
 *     sum:  r = sum_t w_t r_t / sum_t w_t        product:  r = prod_t r_t
 *
 * Term t has the model's length scales times its own scale. */
#include "linalg/blas.h"

#include <surro/plugin.h>

typedef struct term {
    const surro_kernel *kernel;
    const surro_value *inputs; /* positions from 1, or NULL for all */
    double weight, scale;
} term;

typedef struct composite {
    bool is_sum;
    size_t count;
    term *terms;
} composite;

static double number_for(const surro_value *options, const char *name, size_t t)
{
    const surro_value *value = surro_get(options, name);
    return value ? surro_numbers(value)[surro_count(value) == 1 ? 0 : t] : 1;
}

static surro_status check_counts(surro_context *ctx, const surro_value *options, size_t count)
{
    static const char *const names[] = {"inputs", "weights", "scales"};
    for (size_t i = 0; i < 3; i++) {
        const surro_value *value = surro_get(options, names[i]);
        if (value && surro_count(value) != count && (i == 0 || surro_count(value) != 1))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' has %zu items for %zu kernels", names[i],
                              surro_count(value), count);
    }
    return SURRO_OK;
}

static surro_status init_term(surro_context *ctx, const surro_kernel *kernel, size_t t, term *made)
{
    const surro_value *options = kernel->base.options, *sets = surro_get(options, "inputs");
    *made = (term){NULL, surro_item(sets, t), number_for(options, "weights", t),
                   number_for(options, "scales", t)};
    if (surro_numbers(sets))
        made->inputs = surro_new_number(kernel->base.pool, surro_numbers(sets)[t]);
    if (surro_count(made->inputs) && !surro_numbers(made->inputs))
        return SURRO_FAIL(ctx, SURRO_INVALID, "only in a model can 'inputs' go by name");
    return surro_kernel_new(ctx, kernel->base.pool, surro_item(surro_get(options, "kernels"), t),
                            &made->kernel);
}

static surro_status init(surro_context *ctx, surro_kernel *kernel)
{
    const surro_value *options = kernel->base.options;
    const size_t count = surro_count(surro_get(options, "kernels"));
    const composite all = {surro_is(options, "method", "sum"), count,
                           SURRO_NEW(kernel->base.pool, term, count)};
    kernel->base.state = surro_duplicate(kernel->base.pool, &all, 1, sizeof all);
    SURRO_TRY(surro_allocated(ctx, kernel->base.pool));
    SURRO_TRY(check_counts(ctx, options, count));
    kernel->is_product = !all.is_sum;
    double total = 0;
    for (size_t t = 0; t < count; t++) {
        SURRO_TRY(init_term(ctx, kernel, t, &all.terms[t]));
        kernel->is_product &= all.terms[t].kernel->is_product;
        kernel->differs_by_input |= all.terms[t].inputs || all.terms[t].kernel->differs_by_input;
        total += all.terms[t].weight;
    }
    for (size_t t = 0; t < count; t++) all.terms[t].weight /= total;
    return SURRO_OK;
}

static bool takes_input(const term *part, size_t input)
{
    for (size_t i = 0; i < surro_count(part->inputs); i++)
        if (surro_numbers(part->inputs)[i] == (double)input + 1) return true;
    return !part->inputs;
}

/* The pairs as a term sees them, and the column that each of its own came from. */
typedef struct term_pairs {
    surro_pairs pairs;
    const size_t *columns;
} term_pairs;

static surro_status view_for(surro_context *ctx, surro_pool *pool, const term *part,
                             const surro_pairs *pairs, term_pairs *view)
{
    const size_t d = pairs->a.columns;
    size_t *columns = SURRO_NEW(pool, size_t, d), *inputs = SURRO_NEW(pool, size_t, d), count = 0;
    double *lengths = surro_doubles(pool, d, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < d; k++) {
        if (!takes_input(part, surro_input_of(pairs, k))) continue;
        inputs[count] = surro_input_of(pairs, k);
        lengths[count] = pairs->lengths[k] * part->scale;
        columns[count++] = k;
    }
    *view = (term_pairs){{surro_matrix_pick(pool, &pairs->a, NULL, pairs->a.rows, columns, count),
                          surro_matrix_pick(pool, &pairs->b, NULL, pairs->b.rows, columns, count),
                          lengths, inputs},
                         columns};
    return surro_allocated(ctx, pool);
}

static surro_status correlate_term(surro_context *ctx, surro_pool *pool, const term *part,
                                   const surro_pairs *pairs, term_pairs *view,
                                   const surro_matrix *r)
{
    SURRO_TRY(view_for(ctx, pool, part, pairs, view));
    if (view->pairs.a.columns) return surro_correlate(ctx, part->kernel, &view->pairs, r);
    surro_matrix_fill(r, 1);
    return SURRO_OK;
}

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    SURRO_SCRATCH(scratch);
    const composite *all = kernel->base.state;
    const surro_matrix own = surro_matrix_new(scratch, r->rows, r->columns);
    surro_matrix_fill(r, all->is_sum ? 0 : 1);
    for (const term *part = all->terms; part < all->terms + all->count; part++) {
        term_pairs view;
        SURRO_TRY(correlate_term(ctx, scratch, part, pairs, &view, &own));
        for (size_t j = 0; j < r->columns; j++)
            for (size_t i = 0; i < r->rows; i++)
                if (all->is_sum) *element(r, i, j) += part->weight * *element(&own, i, j);
                else *element(r, i, j) *= *element(&own, i, j);
    }
    return SURRO_OK;
}

/* By the chain rule, a term's weights are the given ones times dr / dr_t. */
static surro_status length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const surro_matrix *weights, double *gradient)
{
    SURRO_SCRATCH(scratch);
    const composite *all = kernel->base.state;
    const surro_matrix own = surro_matrix_new(scratch, r->rows, r->columns);
    const surro_matrix chained = surro_matrix_new(scratch, r->rows, r->columns);
    double *slopes = surro_doubles(scratch, pairs->a.columns, 1);
    for (size_t k = 0; k < pairs->a.columns; k++) gradient[k] = 0;
    for (const term *part = all->terms; part < all->terms + all->count; part++) {
        term_pairs view;
        SURRO_TRY(correlate_term(ctx, scratch, part, pairs, &view, &own));
        if (!view.pairs.a.columns) continue;
        for (size_t j = 0; j < r->columns; j++)
            for (size_t i = 0; i < r->rows; i++) {
                const double r_t = *element(&own, i, j),
                             others = r_t != 0 ? *element(r, i, j) / r_t : 0;
                *element(&chained, i, j) =
                    *element(weights, i, j) * (all->is_sum ? part->weight : others);
            }
        SURRO_TRY(surro_length_gradient(ctx, part->kernel, &view.pairs, &own, &chained, slopes));
        for (size_t k = 0; k < view.pairs.a.columns; k++) gradient[view.columns[k]] += slopes[k];
    }
    return SURRO_OK;
}

static const char term_code[] =
    "static double @(const double *a, const double *b)\n"
    "{\n"
    "    double u[$count], v[$count];\n"
    "    for (int k = 0; k < $count; k++) u[k] = a[$columns[k]], v[k] = b[$columns[k]];\n"
    "    return $kernel(u, v);\n"
    "}\n";

static const char composite_code[] = "static double @(const double *a, const double *b)\n"
                                     "{\n"
                                     "    (void)a, (void)b;\n"
                                     "    return $terms;\n"
                                     "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                            const surro_pairs *pairs, const char **name)
{
    SURRO_SCRATCH(scratch);
    const composite *all = kernel->base.state;
    surro_lines terms = {0};
    for (const term *part = all->terms; part < all->terms + all->count; part++) {
        term_pairs view;
        const char *inner = NULL;
        SURRO_TRY(view_for(ctx, scratch, part, pairs, &view));
        const size_t count = view.pairs.a.columns;
        surro_source_print(source, &terms, "%s%.17g",
                           part == all->terms ? ""
                           : all->is_sum      ? " + "
                                              : " * ",
                           all->is_sum ? part->weight : 1);
        if (count == 0) continue;
        SURRO_TRY(surro_kernel_write_c(ctx, source, part->kernel, &view.pairs, &inner));
        surro_source_print(source, &terms, " * %s(a, b)",
                           SURRO_DEFINE(source, "term", term_code, surro_c_size("count", count),
                                        surro_c_sizes("columns", view.columns, count),
                                        surro_c_code("kernel", inner)));
    }
    *name = SURRO_DEFINE(source, kernel->base.method->name, composite_code,
                         surro_c_code("terms", terms.text));
    return SURRO_OK;
}

static const surro_kernel_table table = {sizeof table, init, correlate, length_gradient,
                                         .write_c = write_c};

/* The product has all but the first. */
static const surro_option options[] = {
    {"weights", SURRO_OPTION_TUNABLE_PER_KERNEL, "estimate", "[1e-8, 1e8]",
     "the kernels' relative variances"},
    {"kernels", SURRO_OPTION_SPECS, "[\"matern\", \"gaussian\"]", "kernel", "the terms"},
    {"inputs", SURRO_OPTION_INPUT_SETS, NULL, NULL,
     "those of each kernel, by name or position; all"},
    {"scales", SURRO_OPTION_TUNABLE_PER_KERNEL, "1", "[0.001, 1000]",
     "each kernel's factor on the length scales, for kernels that share inputs"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "sum", "a weighted mean of kernels, for effects that add up", options,
     .kernel = &table, .is_replaceable = true,
     .examples = "[{}, {\"kernels\": [\"matern\", \"exponential\"], \"weights\": [3, 1], "
                 "\"scales\": [1, 0.2]}]"},
    {SURRO_KERNEL, "product", "a product of kernels, for inputs of different smoothness",
     options + 1, .kernel = &table, .is_replaceable = true,
     .examples = "[{}, {\"kernels\": [\"gaussian\", \"exponential\"], \"scales\": [1, 5]}]"},
};

SURRO_PLUGIN(methods);
