#include "interfaces/instance.h"

#include <math.h>
#include <surro/plugin/distribution.h>

surro_status surro_distribution_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                    const surro_distribution **law)
{
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_DISTRIBUTION, spec, sizeof **law, &base));
    surro_distribution *made = (surro_distribution *)base;
    TRY_SLOT(ctx, base, base->method->distribution->init(ctx, made));
    if (!isfinite(made->mean) || !isfinite(made->sd) || !(made->lower <= made->upper))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "distribution '%s': these options give no finite mean and deviation",
                          base->method->name);
    *law = made;
    return SURRO_OK;
}

void surro_pdf(const surro_distribution *law, size_t count, const double *in, double *out)
{
    law->base.method->distribution->pdf(law, count, in, out);
}

void surro_cdf(const surro_distribution *law, size_t count, const double *in, double *out)
{
    law->base.method->distribution->cdf(law, count, in, out);
}

void surro_quantile(const surro_distribution *law, size_t count, const double *in, double *out)
{
    law->base.method->distribution->quantile(law, count, in, out);
}
