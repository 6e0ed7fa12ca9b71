#include "polynomials/recurrence.h"

#include <surro/plugin.h>

/* In z uniform on [-1, 1]. */
static surro_status init(surro_context *ctx, surro_basis *basis)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    jacobi_recurrence(1, 1, basis->degree, family);
    if (!is_natural_basis(basis)) return map_to_standard(ctx, basis, STANDARD_UNIFORM);
    span_support(basis);
    return SURRO_OK;
}

static const surro_basis_table table = SURRO_RECURRENCE_TABLE(init);

static const surro_method methods[] = {
    {SURRO_BASIS, "legendre", "polynomials of a uniform input, or of any input's probability",
     .basis = &table},
};

SURRO_PLUGIN(methods);
