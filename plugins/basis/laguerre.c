#include "polynomials/recurrence.h"

#include <math.h>
#include <surro/plugin.h>

/* In z of the gamma law with scale 1. The moments of a gamma input give its shape and scale. */
static surro_status init(surro_context *ctx, surro_basis *basis)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    const surro_distribution *law = basis->law;
    const double root = is_natural_basis(basis) ? (law->mean - law->lower) / law->sd : 1;
    const double shape = root * root;
    for (size_t k = 0; k <= basis->degree; k++) {
        family->alpha[k] = 2 * (double)k + shape;
        family->beta[k] = sqrt((double)k * ((double)k - 1 + shape));
    }
    family->centre = law->lower;
    family->scale = law->sd / root;
    if (is_natural_basis(basis)) return SURRO_OK;
    return map_to_standard(ctx, basis, STANDARD_EXPONENTIAL);
}

static const surro_basis_table table = SURRO_RECURRENCE_TABLE(init);

static const surro_method methods[] = {
    {SURRO_BASIS, "laguerre", "polynomials of a gamma input, or of any input made exponential",
     .basis = &table},
};

SURRO_PLUGIN(methods);
