/* A kernel for angles, and other inputs that wrap around:
 *
 *     { "kriging", kernel = { "periodic", period = { heading = 360, speed = 0 } } }
 *
 * It is the product over the inputs of Matérn's correlation with nu = 5/2. A periodic input is bent
 * into a circle whose circumference is its period, and distance is the chord. That is a distance in
 * the plane, where Matérn's is positive definite; along the arc it would not be. A short chord is
 * as long as its arc, so lengths keep the input's unit.
 *
 * A model is periodic only if its trend is too. Kriging's constant is; for pck, give the angle a
 * periodic basis, as test.lua does. Unequal periods are refused where a kernel sees only some of
 * the inputs: in the kernel `additive`, in the model `blm`, and when `drop_inputs` drops one. */
#include <math.h>
#include <surro/plugin.h>

/* Within a model, the core has made a per-input option one number for each input that varies. */
static const surro_value *periods_of(const surro_kernel *kernel)
{
    return surro_get(kernel->base.options, "period");
}

/* A kernel is not told which inputs its columns are. So with unequal periods it must see them all
 * at once, and cannot offer itself as a product, whose factors are asked for one input at a time.
 */
static surro_status init(surro_context *ctx, surro_kernel *kernel)
{
    const double *periods = surro_numbers(periods_of(kernel));
    if (!periods) return SURRO_FAIL(ctx, SURRO_INVALID, "here 'period' cannot go by input name");
    kernel->is_product = true;
    for (size_t k = 1; k < surro_count(periods_of(kernel)); k++)
        if (periods[k] != periods[0]) kernel->is_product = false;
    return SURRO_OK;
}

static surro_status check_inputs(surro_context *ctx, const surro_kernel *kernel,
                                 const surro_pairs *pairs)
{
    const size_t count = surro_count(periods_of(kernel));
    if (kernel->is_product || pairs->a.columns == count) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "with unequal periods it needs all %zu inputs at once, but was given %zu",
                      count, pairs->a.columns);
}

static double period_of(const surro_kernel *kernel, size_t input)
{
    return surro_numbers(periods_of(kernel))[kernel->is_product ? 0 : input];
}

/* s = sqrt(5) distance / length, from a_i to b_j in input k. */
static double separation(const surro_pairs *pairs, double period, size_t k, size_t i, size_t j)
{
    const double h = surro_column(&pairs->a, k)[i] - surro_column(&pairs->b, k)[j];
    const double chord = period > 0 ? period / M_PI * sin(M_PI * fmod(h, period) / period) : h;
    return fmin(sqrt(5) * fabs(chord) / pairs->lengths[k], 1e3); /* s^2 must not overflow */
}

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    SURRO_TRY(check_inputs(ctx, kernel, pairs));
    surro_matrix_fill(r, 1);
    for (size_t k = 0; k < pairs->a.columns; k++) {
        const double period = period_of(kernel, k);
        for (size_t j = 0; j < r->columns; j++)
            for (size_t i = 0; i < r->rows; i++) {
                const double s = separation(pairs, period, k, i, j);
                surro_column(r, j)[i] *= (1 + s + s * s / 3) * exp(-s);
            }
    }
    return SURRO_OK;
}

/* d log r / d log length = s^2 (1 + s) / (3 + 3 s + s^2). Without this slot, each step of tuning
 * would take two more blocks of correlations for each input. */
static surro_status length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const surro_matrix *weights, double *gradient)
{
    SURRO_TRY(check_inputs(ctx, kernel, pairs));
    for (size_t k = 0; k < pairs->a.columns; k++) {
        const double period = period_of(kernel, k);
        gradient[k] = 0;
        for (size_t j = 0; j < r->columns; j++)
            for (size_t i = 0; i < r->rows; i++) {
                const double s = separation(pairs, period, k, i, j);
                const double slope = s * s * (1 + s) / (3 + 3 * s + s * s);
                gradient[k] += surro_column(weights, j)[i] * surro_column(r, j)[i] * slope;
            }
    }
    return SURRO_OK;
}

static const surro_kernel_table table = {
    .size = sizeof table, .init = init, .correlate = correlate, .length_gradient = length_gradient};

static const surro_option options[] = {
    {"period", SURRO_OPTION_PER_INPUT, SURRO_REQUIRED, "[0, inf)",
     "each input's period in its own unit, or 0 if it has none"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "periodic", "Matern 5/2 that wraps around in chosen inputs, such as angles",
     options, .kernel = &table, .examples = "[{\"period\": 360}, {\"period\": [1, 0, 0.7]}]"},
};

SURRO_PLUGIN(methods);
