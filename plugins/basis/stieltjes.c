#include "polynomials/gauss.h"

#include <math.h>
#include <surro/plugin.h>

static surro_status rule_of_sample(surro_context *ctx, surro_pool *pool, const surro_value *sample,
                                   surro_quadrature *rule)
{
    const double *values = surro_numbers(sample);
    if (surro_deviation(values, surro_count(sample)) == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'sample' needs at least 2 different values");
    *rule = empty_rule(pool, surro_count(sample));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (; rule->count < surro_count(sample); rule->count++) {
        rule->nodes[rule->count] = values[rule->count];
        rule->weights[rule->count] = 1;
    }
    return SURRO_OK;
}

static surro_status take_logarithms(surro_context *ctx, surro_pool *pool, surro_quadrature *rule)
{
    surro_quadrature logs = empty_rule(pool, rule->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < rule->count; i++) {
        if (rule->nodes[i] <= 0) continue; /* a far tail that underflowed */
        logs.nodes[logs.count] = log(rule->nodes[i]);
        logs.weights[logs.count++] = rule->weights[i];
    }
    *rule = logs;
    return SURRO_OK;
}

static surro_status init(surro_context *ctx, surro_basis *basis)
{
    SURRO_SCRATCH(scratch);
    const surro_value *sample = surro_get(basis->base.options, "sample");
    polynomials *family = NULL;
    surro_quadrature rule;
    SURRO_TRY(polynomials_new(ctx, basis, &family));
    SURRO_TRY(sample ? rule_of_sample(ctx, scratch, sample, &rule)
                     : surro_discretise(ctx, basis->law, &rule));
    /* Where this stands in for the natural polynomials, it keeps their variable. */
    family->in_logarithm = !sample && !basis->law->basis && basis->law->is_logarithmic;
    if (family->in_logarithm) SURRO_TRY(take_logarithms(ctx, scratch, &rule));
    return recurrence_of_rule(ctx, &rule, family, &basis->degree);
}

static const surro_basis_table table = SURRO_RECURRENCE_TABLE(init);

static const surro_option options[] = {
    {"sample", SURRO_OPTION_NUMBERS, NULL, NULL, "values to be orthonormal over; the input's law"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_BASIS, "stieltjes", "the orthonormal polynomials of any law, or of a sample", options,
     .basis = &table},
};

SURRO_PLUGIN(methods);
