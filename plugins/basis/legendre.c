#include "numerics/polynomials.h"

#include <math.h>
#include <surro/plugin.h>

/* In z uniform on [-1, 1]. */
static surro_status init(surro_context *ctx, surro_basis *basis)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    for (size_t k = 1; k <= basis->degree; k++)
        family->beta[k] = (double)k / sqrt((double)(4 * k * k - 1));
    family->scale = (basis->law->upper - basis->law->lower) / 2;
    if (is_natural_basis(basis)) return SURRO_OK;
    return map_to_standard(ctx, basis, "{\"method\": \"uniform\", \"min\": -1, \"max\": 1}");
}

static const surro_basis_table table = POLYNOMIAL_TABLE(init);

static const surro_method methods[] = {
    {SURRO_BASIS, "legendre", "polynomials of a uniform input, or of any input's probability",
     .basis = &table},
};

SURRO_PLUGIN(methods);
