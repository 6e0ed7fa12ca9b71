#include "designs/cloud.h"
#include "designs/fresh.h"

static surro_status next_points(surro_context *ctx, surro_design *design, size_t taken,
                                const surro_matrix *block)
{
    (void)ctx, (void)taken;
    draw_uniform(&design->random, block);
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    return draw_fresh(ctx, design, next_points, unit);
}

static const surro_design_table table = {sizeof table, generate};

static const surro_method methods[] = {
    {SURRO_DESIGN, "random", "independent draws from the inputs' laws: Monte Carlo",
     .design = &table},
};

SURRO_PLUGIN(methods);
