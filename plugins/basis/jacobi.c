#include "polynomials/recurrence.h"

#include <surro/plugin.h>

/* In z of a beta law on [-1, 1]. The moments of a beta input give its shapes. */
static surro_status init(surro_context *ctx, surro_basis *basis)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    if (!is_natural_basis(basis)) {
        jacobi_recurrence(1, 1, basis->degree, family);
        return map_to_standard(ctx, basis, STANDARD_UNIFORM);
    }
    const surro_distribution *law = basis->law;
    const double left = (law->mean - law->lower) / law->sd,
                 right = (law->upper - law->mean) / law->sd;
    const double share = (left * right - 1) / (left + right);
    jacobi_recurrence(share * left, share * right, basis->degree, family);
    span_support(basis);
    return SURRO_OK;
}

static const surro_basis_table table = SURRO_RECURRENCE_TABLE(init);

static const surro_method methods[] = {
    {SURRO_BASIS, "jacobi", "polynomials of a beta input, or of any input's probability",
     .basis = &table},
};

SURRO_PLUGIN(methods);
