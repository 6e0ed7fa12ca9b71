/* A basis: functions of one input that are orthonormal under its law, starting with the constant 1.
 * These are sqrt(2) cos(k pi u); put yours in `evaluate`. The probability u = cdf(x) is uniform on
 * [0, 1] under any continuous law, so a family that is orthonormal there serves them all. */
#include <math.h>
#include <surro/plugin.h>

static surro_status evaluate(surro_context *ctx, const surro_basis *basis, const double *x,
                             const surro_matrix *out)
{
    if (basis->law->has_atoms)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "it needs a continuous law");
    SURRO_SCRATCH(scratch); /* released on any return */
    double *u = surro_doubles(scratch, out->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_cdf(basis->law, out->rows, x, u);
    for (size_t k = 0; k < out->columns; k++)
        for (size_t i = 0; i < out->rows; i++)
            surro_column(out, k)[i] = k == 0 ? 1 : sqrt(2) * cos((double)k * M_PI * u[i]);
    return SURRO_OK;
}

/* Optional, in surro/plugin/basis.h: init and differentiate. */
static const surro_basis_table table = {.size = sizeof table, .evaluate = evaluate};

static const surro_method methods[] = {
    {SURRO_BASIS, "@NAME@", "cosines of an input's probability", .basis = &table},
};

SURRO_PLUGIN(methods);
