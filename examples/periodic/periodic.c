/* A kernel for angles, and other inputs that wrap around:
 *
 *     { "kriging", kernel = { "periodic", period = { heading = 360, time = "estimate" } } }
 *
 * It is the product over the inputs of Matérn's correlation with nu = 5/2. A periodic input is bent
 * into a circle whose circumference is its period, and distance is the chord. That is a distance in
 * the plane, where Matérn's is positive definite; along the arc it would not be. A short chord is
 * as long as its arc, so lengths keep the input's unit.
 *
 * A model is periodic only if its trend is too. Kriging's constant is; for pck, give the angle a
 * periodic basis, as test.lua does. That basis and the model `blm` apply the kernel to an input's
 * probability, so there a whole turn is 1. */
#include <math.h>
#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_kernel *kernel)
{
    (void)ctx;
    kernel->is_product = true;
    return SURRO_OK;
}

/* A model may pass only some of its inputs, so column k need not be input k. */
static double period_of(const surro_kernel *kernel, const surro_pairs *pairs, size_t k)
{
    return surro_number_for(surro_get(kernel->base.options, "period"), pairs, k);
}

/* s = sqrt(5) distance / length, from a_i to b_j in column k. */
static double separation(const surro_pairs *pairs, double period, size_t k, size_t i, size_t j)
{
    const double h = surro_column(&pairs->a, k)[i] - surro_column(&pairs->b, k)[j];
    const double chord = period > 0 ? period / M_PI * sin(M_PI * fmod(h, period) / period) : h;
    return fmin(sqrt(5) * fabs(chord) / pairs->lengths[k], 1e3); /* s^2 must not overflow */
}

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    (void)ctx;
    surro_matrix_fill(r, 1);
    for (size_t k = 0; k < pairs->a.columns; k++) {
        const double period = period_of(kernel, pairs, k);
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
    (void)ctx;
    for (size_t k = 0; k < pairs->a.columns; k++) {
        const double period = period_of(kernel, pairs, k);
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

/* By the logarithm of the period of one input. With t = pi h / period, d log s = 1 - t / tan t.
 * Without this slot, differences would tune the period, less exactly. */
static surro_status option_gradient(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const surro_matrix *weights, const char *option, size_t input,
                                    double *gradient)
{
    (void)ctx, (void)option;
    size_t k = 0;
    while (k < pairs->a.columns && surro_input_of(pairs, k) != input) k++;
    *gradient = 0;
    for (size_t j = 0; k < pairs->a.columns && j < r->columns; j++)
        for (size_t i = 0; i < r->rows; i++) {
            const double period = period_of(kernel, pairs, k),
                         s = separation(pairs, period, k, i, j);
            const double t =
                M_PI * (surro_column(&pairs->a, k)[i] - surro_column(&pairs->b, k)[j]) / period;
            const double slope =
                s > 0 ? s * s * (1 + s) / (3 + 3 * s + s * s) * (t / tan(t) - 1) : 0;
            *gradient += surro_column(weights, j)[i] * surro_column(r, j)[i] * slope;
        }
    return SURRO_OK;
}

static const char correlation_code[] =
    "static double @(const double *a, const double *b)\n"
    "{\n"
    "    double r = 1;\n"
    "    for (int k = 0; k < $inputs; k++) {\n"
    "        const double pi = $pi, period = $periods[k], h = a[k] - b[k];\n"
    "        const double chord = period > 0 ? period / pi * sin(pi * fmod(h, period) / period) : "
    "h;\n"
    "        const double s = fmin(sqrt(5.0) * fabs(chord) / $lengths[k], 1e3);\n"
    "        r *= (1 + s + s * s / 3) * exp(-s);\n"
    "    }\n"
    "    return r;\n"
    "}\n";

/* With this slot, `surro export` takes the models that use the kernel. */
static surro_status write_c(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                            const surro_pairs *pairs, const char **name)
{
    SURRO_SCRATCH(scratch);
    const size_t d = pairs->a.columns;
    double *periods = surro_doubles(scratch, d, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) periods[k] = period_of(kernel, pairs, k);
    *name = SURRO_DEFINE(source, "periodic", correlation_code, surro_c_size("inputs", d),
                         surro_c_number("pi", M_PI), surro_c_doubles("periods", periods, d),
                         surro_c_doubles("lengths", pairs->lengths, d));
    return SURRO_OK;
}

static const surro_kernel_table table = {.size = sizeof table,
                                         .init = init,
                                         .correlate = correlate,
                                         .length_gradient = length_gradient,
                                         .write_c = write_c,
                                         .option_gradient = option_gradient};

static const surro_option options[] = {
    {"period", SURRO_OPTION_TUNABLE_PER_INPUT, "0", "[0, inf)",
     "each input's period in its own unit, or 0 if it has none"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "periodic", "Matern 5/2 that wraps around in chosen inputs, such as angles",
     options, .kernel = &table, .examples = "[{\"period\": 360}, {\"period\": [1, 0, 0.7]}]"},
};

SURRO_PLUGIN(methods);
