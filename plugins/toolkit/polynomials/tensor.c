#include "polynomials/tensor.h"

#include "linalg/blas.h"
#include "polynomials/terms.h"
#include <surro/toolkit/detail/vector.h>

#include <surro/plugin/tasks.h>

/* NULL leaves it to the law: its `basis` option, or else its natural basis. */
static const surro_value *choose_basis(surro_pool *pool, const surro_value *spec,
                                       const surro_distribution *law)
{
    if (surro_get(law->base.options, "basis")) return NULL;
    return spec || law->basis ? spec : surro_new_text(pool, "stieltjes");
}

surro_status tensor_basis_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const surro_inputs *inputs, size_t degree, tensor_basis *basis)
{
    *basis = (tensor_basis){inputs->count, SURRO_NEW(pool, const surro_basis *, inputs->count),
                            inputs->names};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < inputs->count; k++) {
        const surro_distribution *law = inputs->laws[k];
        const surro_value *chosen = choose_basis(pool, spec, law);
        SURRO_TRY(surro_allocated(ctx, pool));
        SURRO_TRY_AT(ctx, surro_basis_new(ctx, pool, chosen, law, degree, &basis->bases[k]),
                     "input '%s'", inputs->names[k]);
    }
    return SURRO_OK;
}

bool tensor_has_term(const tensor_basis *basis, const surro_terms *terms, size_t t)
{
    for (size_t f = 0; f < order_of(terms, t); f++) {
        const surro_factor factor = factors_of(terms, t)[f];
        if (factor.degree > basis->bases[factor.input]->degree) return false;
    }
    return true;
}

/* For each input, its functions at the points, as far as the terms need them. */
static surro_status tabulate(surro_context *ctx, surro_pool *pool, const tensor_basis *basis,
                             const surro_terms *terms, const surro_matrix *x, surro_basis_map *map,
                             const surro_matrix **result)
{
    surro_matrix *tables = SURRO_NEW(pool, surro_matrix, basis->inputs);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t f = 0; f < terms->start[terms->count]; f++) {
        const surro_factor factor = terms->factors[f];
        if (tables[factor.input].columns <= factor.degree)
            tables[factor.input].columns = factor.degree + 1;
    }
    for (size_t k = 0; k < basis->inputs; k++) {
        if (tables[k].columns == 0) continue;
        tables[k] = surro_matrix_new(pool, x->rows, tables[k].columns);
        SURRO_TRY(surro_allocated(ctx, pool));
        SURRO_TRY_AT(ctx, map(ctx, basis->bases[k], surro_column(x, k), &tables[k]), "input '%s'",
                     basis->names[k]);
    }
    *result = tables;
    return SURRO_OK;
}

enum { PRODUCTS_AT_ONCE = 1 << 22 }; /* between looks for an interrupt */

typedef struct product_job {
    const surro_terms *terms;
    const surro_matrix *tables, *slopes; /* the latter for a gradient */
    const double *coefficients;
    const surro_matrix *out;
    double *work;
    size_t first, end; /* the terms in hand */
} product_job;

/* `start` times the factors of term t; factor number `sloped` is differentiated. */
SURRO_INLINE void multiply_factors(const product_job *job, size_t t, size_t sloped, double start,
                                   double *product)
{
    const size_t n = job->out->rows;
    for (size_t i = 0; i < n; i++) product[i] = start;
    for (size_t f = 0; f < order_of(job->terms, t); f++) {
        const surro_factor factor = factors_of(job->terms, t)[f];
        const surro_matrix *tables = f == sloped ? job->slopes : job->tables;
        const double *values = surro_column(&tables[factor.input], factor.degree);
#pragma omp simd
        for (size_t i = 0; i < n; i++) product[i] *= values[i];
    }
}

SURRO_INLINE void add_product(const product_job *job, size_t t, size_t sloped, double *sums)
{
    multiply_factors(job, t, sloped, job->coefficients[t], job->work);
#pragma omp simd
    for (size_t i = 0; i < job->out->rows; i++) sums[i] += job->work[i];
}

SURRO_INLINE void all_products(const product_job *job)
{
    for (size_t t = job->first; t < job->end; t++) {
        if (!job->coefficients) multiply_factors(job, t, SIZE_MAX, 1, surro_column(job->out, t));
        else if (!job->slopes) add_product(job, t, SIZE_MAX, job->out->values);
        else
            for (size_t f = 0; f < order_of(job->terms, t); f++)
                add_product(job, t, f, surro_column(job->out, factors_of(job->terms, t)[f].input));
    }
}

SURRO_VECTORISED(run_products, product_job, all_products(job))

static surro_status evaluate(surro_context *ctx, const tensor_basis *basis, const surro_matrix *x,
                             product_job job, bool with_slopes)
{
    SURRO_SCRATCH(scratch);
    job.work = surro_doubles(scratch, x->rows, 1);
    SURRO_TRY(tabulate(ctx, scratch, basis, job.terms, x, surro_basis_evaluate, &job.tables));
    if (with_slopes)
        SURRO_TRY(
            tabulate(ctx, scratch, basis, job.terms, x, surro_basis_differentiate, &job.slopes));
    if (job.coefficients) surro_matrix_fill(job.out, 0);
    for (; job.first < job.terms->count; job.first = job.end) {
        if (job.first) SURRO_TRY(surro_check_cancelled(ctx));
        job.end = smaller(job.first + 1 + PRODUCTS_AT_ONCE / (x->rows + 1), job.terms->count);
        run_products(ctx, &job);
    }
    return SURRO_OK;
}

surro_status tensor_columns(surro_context *ctx, const tensor_basis *basis, const surro_terms *terms,
                            const surro_matrix *x, const surro_matrix *values)
{
    return evaluate(ctx, basis, x, (product_job){.terms = terms, .out = values}, false);
}

surro_status tensor_sum(surro_context *ctx, const tensor_basis *basis, const surro_terms *terms,
                        const double *coefficients, const surro_matrix *x, double *sums)
{
    const surro_matrix out = surro_matrix_view(sums, x->rows, 1);
    return evaluate(ctx, basis, x,
                    (product_job){.terms = terms, .coefficients = coefficients, .out = &out},
                    false);
}

surro_status tensor_gradient(surro_context *ctx, const tensor_basis *basis,
                             const surro_terms *terms, const double *coefficients,
                             const surro_matrix *x, const surro_matrix *gradient)
{
    return evaluate(ctx, basis, x,
                    (product_job){.terms = terms, .coefficients = coefficients, .out = gradient},
                    true);
}

static surro_status write_basis(surro_context *ctx, surro_source *source, const void *data,
                                size_t input, size_t count, const char **name)
{
    const tensor_basis *basis = data;
    SURRO_TRY_AT(ctx, surro_basis_write_c(ctx, source, basis->bases[input], count, name),
                 "input '%s'", basis->names[input]);
    return SURRO_OK;
}

surro_status tensor_write_c(surro_context *ctx, surro_source *source, const tensor_basis *basis,
                            const surro_expansion *sum, const char **name)
{
    return write_expansion(ctx, source, sum, basis->inputs, write_basis, basis, name);
}
