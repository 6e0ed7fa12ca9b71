#include "numerics/polynomials.h"

#include <math.h>
#include <surro/plugin.h>

/* In z standard normal. */
static surro_status init(surro_context *ctx, surro_basis *basis)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    for (size_t k = 1; k <= basis->degree; k++) family->beta[k] = sqrt((double)k);
    return is_natural_basis(basis) ? SURRO_OK : map_to_standard(ctx, basis, "\"normal\"");
}

static const surro_basis_table table = POLYNOMIAL_TABLE(init);

static const surro_method methods[] = {
    {SURRO_BASIS, "hermite", "polynomials of a normal input, or of any input's normal score",
     .basis = &table},
};

SURRO_PLUGIN(methods);
