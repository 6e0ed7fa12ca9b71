/* The eigenfunctions of a kernel, as a basis for any expansion. */
#include "linalg/blas.h"
#include "spectrum.h"

static surro_status init(surro_context *ctx, surro_basis *basis)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = basis->base.pool;
    const surro_value *options = basis->base.options;
    spectrum *s = basis->base.state = SURRO_NEW(pool, spectrum, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (basis->law->sd == 0) {
        basis->degree = 0;
        return SURRO_OK;
    }
    *s = (spectrum){.theta = surro_get_number(options, "theta"),
                    .amplitude = 1,
                    .degree = surro_get_size(options, "degree", 0)};
    surro_quadrature rule;
    SURRO_TRY(surro_kernel_new(ctx, pool, surro_get(options, "kernel"), &s->kernel));
    if (s->kernel->differs_by_input)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "a basis is of one input, so its kernel cannot differ "
                          "by input; give each input its own 'basis'");
    SURRO_TRY(unit_rule(ctx, scratch, options, basis->law, &rule));
    SURRO_TRY(decompose(ctx, pool, &rule, s));
    if (basis->law->has_atoms || surro_get(options, "sample"))
        SURRO_TRY(orthonormalise_polynomials(ctx, &rule, s));
    basis->degree = smaller(basis->degree, s->variances.rows - 1);
    return SURRO_OK;
}

static surro_status evaluate(surro_context *ctx, const surro_basis *basis, const double *x,
                             const surro_matrix *out)
{
    if (out->columns == 1) {
        surro_matrix_fill(out, 1);
        return SURRO_OK;
    }
    SURRO_SCRATCH(scratch);
    double *u = surro_doubles(scratch, out->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    to_kernel_scale(basis->base.options, basis->law, out->rows, x, u);
    return spectrum_at(ctx, basis->base.state, u, out, NULL);
}

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_basis *basis,
                            size_t count, const char **name)
{
    return spectrum_write_c(ctx, source, basis->base.state, basis->base.options, basis->law, count,
                            name);
}

const surro_basis_table eigen_table = {sizeof eigen_table, init, evaluate, .write_c = write_c};
