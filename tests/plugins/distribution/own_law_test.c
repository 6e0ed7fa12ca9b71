/* A user's law, with no optional slot and no moments, takes bounds and gets a basis. */
#include "support/tap.h"

#include "polynomials/tensor.h"

#include <math.h>

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    (void)ctx;
    law->lower = -INFINITY;
    law->upper = law->sd = INFINITY;
    return SURRO_OK;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    (void)law;
    for (size_t i = 0; i < count; i++) density[i] = M_1_PI / (1 + x[i] * x[i]);
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    (void)law;
    for (size_t i = 0; i < count; i++) p[i] = 0.5 + atan(x[i]) / M_PI;
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    (void)law;
    for (size_t i = 0; i < count; i++) x[i] = tan(M_PI * (p[i] - 0.5));
}

static const surro_distribution_table table = {sizeof table, init, pdf, cdf, quantile};
static const surro_method cauchy = {SURRO_DISTRIBUTION, "cauchy", "heavy tails",
                                    .distribution = &table};

static void test_bounded(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_inputs *inputs = NULL;
    must(ctx, surro_inputs_new(
                  ctx, pool, json(ctx, pool, "[{'method': 'cauchy', 'bounds': [0, 1]}]"), &inputs));
    const double mean = 2 * M_LN2 / M_PI, sd = sqrt(4 / M_PI - 1 - mean * mean), x = 3;
    OK(fabs(inputs->laws[0]->mean - mean) + fabs(inputs->laws[0]->sd - sd) < 1e-14,
       "the moments within bounds are those of the closed form");
    tensor_basis basis;
    const surro_matrix values = surro_matrix_new(pool, 1, 21);
    must(ctx, tensor_basis_new(ctx, pool, NULL, inputs, 20, &basis));
    must(ctx, surro_basis_evaluate(ctx, basis.bases[0], &x, &values));
    OK(fabs(values.values[1] - (x - mean) / sd) < 1e-12, "the default basis is polynomials of x");
}

static bool is_refused(surro_context *ctx, const char *spec, const char *message)
{
    SURRO_SCRATCH(pool);
    const surro_distribution *law = NULL;
    return failed_with(ctx, surro_distribution_new(ctx, pool, json(ctx, pool, spec), &law),
                       SURRO_INVALID, message);
}

int main(void)
{
    surro_context *ctx = context_with_plugins();
    must(ctx, surro_register(ctx, &cauchy, "the test"));
    test_bounded(ctx);
    OK(is_refused(ctx, "'cauchy'", "no finite mean"), "without bounds it has no moments");
    OK(is_refused(ctx, "{'method': 'cauchy', 'bounds': [0, 1.7976931348623157e308]}",
                  "no finite mean"),
       "nor has it with one bound");
    OK(is_refused(ctx, "{'method': 'cauchy', 'bounds': [1e10, 1e11]}",
                  "too little of its probability"),
       "bounds beyond the digits of its cdf are refused");
    surro_context_free(ctx);
    return tap_done();
}
