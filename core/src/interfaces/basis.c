#include "interfaces/instance.h"

#include <surro/plugin/basis.h>

surro_status surro_basis_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                             const surro_distribution *law, size_t degree,
                             const surro_basis **basis)
{
    if (!spec) spec = surro_get(law->base.options, "basis");
    if (!spec && !law->basis)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the law '%s' has no natural basis; set its 'basis'",
                          law->base.method->name);
    if (!spec) spec = surro_new_text(pool, law->basis);
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_BASIS, spec, sizeof **basis, &base));
    surro_basis *made = (surro_basis *)base;
    made->law = law;
    made->degree = degree;
    if (base->method->basis->init) TRY_SLOT(ctx, base, base->method->basis->init(ctx, made));
    *basis = made;
    return SURRO_OK;
}

static surro_status call_map(surro_context *ctx, const surro_basis *basis, surro_basis_map *map,
                             const double *x, const surro_matrix *out)
{
    if (out->columns == 0 || out->columns - 1 > basis->degree)
        return SURRO_FAIL(ctx, SURRO_INVALID, "basis '%s' has %zu functions here, not %zu",
                          basis->base.method->name, basis->degree + 1, out->columns);
    TRY_SLOT(ctx, &basis->base, map(ctx, basis, x, out));
    return SURRO_OK;
}

surro_status surro_basis_evaluate(surro_context *ctx, const surro_basis *basis, const double *x,
                                  const surro_matrix *out)
{
    return call_map(ctx, basis, basis->base.method->basis->evaluate, x, out);
}

static surro_status differences(surro_context *ctx, const surro_basis *basis, const double *x,
                                const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix below = surro_matrix_new(scratch, out->rows, out->columns);
    double *left = surro_doubles(scratch, out->rows, 1);
    double *right = surro_doubles(scratch, out->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < out->rows; i++) {
        left[i] = x[i] - DIFFERENCE_STEP * basis->law->sd;
        right[i] = x[i] + DIFFERENCE_STEP * basis->law->sd;
    }
    surro_basis_map *evaluate = basis->base.method->basis->evaluate;
    SURRO_TRY(evaluate(ctx, basis, left, &below));
    SURRO_TRY(evaluate(ctx, basis, right, out));
    for (size_t k = 0; k < out->columns; k++) {
        double *slope = surro_column(out, k);
        for (size_t i = 0; i < out->rows; i++)
            slope[i] = (slope[i] - surro_column(&below, k)[i]) / (right[i] - left[i]);
    }
    return SURRO_OK;
}

surro_status surro_basis_differentiate(surro_context *ctx, const surro_basis *basis,
                                       const double *x, const surro_matrix *out)
{
    surro_basis_map *own = basis->base.method->basis->differentiate;
    return call_map(ctx, basis, own ? own : differences, x, out);
}

surro_status surro_basis_write_c(surro_context *ctx, surro_source *source, const surro_basis *basis,
                                 size_t count, const char **name)
{
    if (count < 2 || count - 1 > basis->degree)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "basis '%s' can write from 2 to %zu functions here, not %zu",
                          basis->base.method->name, basis->degree + 1, count);
    TRY_WRITE_C(ctx, &basis->base, basis->base.method->basis->write_c, name, source, basis, count);
    return SURRO_OK;
}
