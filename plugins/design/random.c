#include <surro/plugin.h>

/* Point by point, so that a longer design with the same seed starts with the shorter one. */
static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    (void)ctx;
    for (size_t i = 0; i < unit->rows; i++)
        for (size_t k = 0; k < unit->columns; k++)
            surro_column(unit, k)[i] = surro_random_uniform(&design->random);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_method methods[] = {
    {SURRO_DESIGN, "random", "independent draws from the inputs' laws: Monte Carlo",
     .design = &table},
};

SURRO_PLUGIN(methods);
