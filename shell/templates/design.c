/* A design: points in the unit cube, which the core maps to the inputs' laws. This one is a
 * Kronecker sequence, frac(shift + i step); put yours in `generate`. The core adds the options `n`
 * and `seed`. To place points with regard to earlier ones, read design->existing and ->model. */
#include <math.h>
#include <surro/plugin.h>

/* The root of x^(d + 1) = x + 1, which for d = 1 is the golden ratio. */
static double golden_ratio(size_t d)
{
    double x = 2;
    for (int i = 0; i < 64; i++) x = pow(1 + x, 1 / (double)(d + 1));
    return x;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    (void)ctx;
    const double ratio = golden_ratio(unit->columns);
    for (size_t k = 0; k < unit->columns; k++) {
        const double step = pow(ratio, -(double)(k + 1));
        /* This stream follows the seed, and is another for an extension: no point comes twice. */
        const double shift = surro_random_uniform(&design->random);
        for (size_t i = 0; i < unit->rows; i++)
            surro_column(unit, k)[i] = fmod(shift + (double)i * step, 1);
    }
    return SURRO_OK;
}

/* There are no other slots; see surro/plugin/design.h. */
static const surro_design_table table = {.size = sizeof table, .generate = generate};

static const surro_method methods[] = {
    {SURRO_DESIGN, "@NAME@", "equal irrational steps around the cube, for a few inputs",
     .design = &table},
};

SURRO_PLUGIN(methods);
