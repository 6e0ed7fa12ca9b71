#include "polynomials/recurrence.h"

#include <math.h>
#include <surro/plugin.h>

/* In z standard normal. */
static surro_status init(surro_context *ctx, surro_basis *basis)
{
    polynomials *family = NULL;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    for (size_t k = 1; k <= basis->degree; k++) family->beta[k] = sqrt((double)k);
    if (!is_natural_basis(basis)) return map_to_standard(ctx, basis, STANDARD_NORMAL);
    if (family->in_logarithm) { /* the moments of log x, from those of a lognormal x */
        const double variance = log1p(pow(basis->law->sd / basis->law->mean, 2));
        family->centre = log(basis->law->mean) - variance / 2;
        family->scale = sqrt(variance);
    }
    return SURRO_OK;
}

static const surro_basis_table table = SURRO_RECURRENCE_TABLE(init);

static const surro_method methods[] = {
    {SURRO_BASIS, "hermite", "polynomials of a normal input, or of any input's normal score",
     .basis = &table},
};

SURRO_PLUGIN(methods);
