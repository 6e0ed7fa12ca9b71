#include "interfaces/instance.h"
#include "interfaces/law_part.h"

#include <float.h>
#include <math.h>
#include <pthread.h>

/* The rule is made at its first use, since it can take milliseconds and every fold asks for it. */
typedef struct surro_law_core {
    law_part part;
    surro_quadrature rule;
    surro_pool *pool;     /* of the rule */
    pthread_mutex_t lock; /* of both */
} law_core;

/* Options hold an infinity as the largest finite number. */
static double widened(double bound)
{
    return fabs(bound) == DBL_MAX ? copysign(INFINITY, bound) : bound;
}

static surro_status apply_bounds(surro_context *ctx, const surro_value *bounds, law_part *part)
{
    if (surro_count(bounds) != 2)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'bounds' must be two numbers, { low, high }; one may be infinite");
    const double low = widened(surro_numbers(bounds)[0]), high = widened(surro_numbers(bounds)[1]);
    if (!(low < high))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "the first of 'bounds' (%g) must be less than the second (%g)", low,
                          high);
    return part_between(ctx, part->whole, low, high, part);
}

static surro_status restrict_to_part(surro_context *ctx, surro_distribution *law)
{
    law->lower = law->core->part.lower;
    law->upper = law->core->part.upper;
    law->basis = NULL;
    /* Quadrature would give a number even for a tail too heavy to have moments. */
    if (!isfinite(law->sd) && !isfinite(law->upper - law->lower)) return SURRO_OK;
    surro_quadrature rule;
    SURRO_TRY(surro_discretise(ctx, law, &rule));
    rule_moments(&rule, &law->mean, &law->sd);
    return SURRO_OK;
}

/* A truncated law is a copy: the plugin's slots go on getting the object that they made. */
static surro_status build(surro_context *ctx, surro_distribution *whole, surro_distribution **law)
{
    surro_pool *pool = whole->base.pool;
    const law_core fresh = {.pool = surro_pool_child(pool), .lock = PTHREAD_MUTEX_INITIALIZER};
    law_core *core = surro_duplicate(pool, &fresh, 1, sizeof fresh);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(whole->base.method->distribution->init(ctx, whole));
    core->part = all_of(whole);
    const surro_value *bounds = surro_get(whole->base.options, "bounds");
    if (bounds) SURRO_TRY(apply_bounds(ctx, bounds, &core->part));
    *law = is_truncated(&core->part) ? surro_duplicate(pool, whole, 1, sizeof *whole) : whole;
    SURRO_TRY(surro_allocated(ctx, pool));
    (*law)->core = core;
    return *law == whole ? SURRO_OK : restrict_to_part(ctx, *law);
}

surro_status surro_distribution_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                    const surro_distribution **law)
{
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_DISTRIBUTION, spec, sizeof **law, &base));
    surro_distribution *made = NULL;
    TRY_SLOT(ctx, base, build(ctx, (surro_distribution *)base, &made));
    if (!isfinite(made->mean) || !isfinite(made->sd) || !(made->lower <= made->upper))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "distribution '%s': these options give no finite mean and deviation",
                          base->method->name);
    *law = made;
    return SURRO_OK;
}

static bool has_bounds(const surro_distribution *law)
{
    return law->core && is_truncated(&law->core->part);
}

void surro_pdf(const surro_distribution *law, size_t count, const double *in, double *out)
{
    if (!has_bounds(law)) law->base.method->distribution->pdf(law, count, in, out);
    else
        for (size_t i = 0; i < count; i++) out[i] = part_pdf(&law->core->part, in[i]);
}

void surro_cdf(const surro_distribution *law, size_t count, const double *in, double *out)
{
    if (!has_bounds(law)) law->base.method->distribution->cdf(law, count, in, out);
    else
        for (size_t i = 0; i < count; i++) out[i] = part_cdf(&law->core->part, in[i]);
}

surro_status surro_cdf_write_c(surro_context *ctx, surro_source *source,
                               const surro_distribution *law, const char **name)
{
    if (has_bounds(law)) return write_part_cdf(ctx, source, &law->core->part, name);
    TRY_WRITE_C(ctx, &law->base, law->base.method->distribution->write_c, name, source, law, false);
    return SURRO_OK;
}

void surro_quantile(const surro_distribution *law, size_t count, const double *in, double *out)
{
    if (!has_bounds(law)) law->base.method->distribution->quantile(law, count, in, out);
    else
        for (size_t i = 0; i < count; i++)
            out[i] = part_quantile(&law->core->part, in[i], 1 - in[i]);
}

surro_status surro_discretise(surro_context *ctx, const surro_distribution *law,
                              surro_quadrature *rule)
{
    law_core *core = law->core;
    if (!core) return SURRO_FAIL(ctx, SURRO_INVALID, "a law cannot discretise itself");
    surro_status status = SURRO_OK;
    pthread_mutex_lock(&core->lock);
    *rule = core->rule;
    if (rule->count == 0) status = discretise_part(ctx, core->pool, &core->part, rule);
    if (status == SURRO_OK) core->rule = *rule;
    pthread_mutex_unlock(&core->lock);
    return status;
}
