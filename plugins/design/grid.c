/* The full factorial design, with as many levels in every input that varies. */
#include "designs/cloud.h"
#include "designs/refusals.h"

#include <math.h>

static surro_status count_levels(surro_context *ctx, const surro_matrix *points, size_t *levels)
{
    const double d = (double)points->columns;
    sizes nearest = {.wanted = (double)points->rows};
    const double root = round(pow(nearest.wanted, 1 / d));
    *levels = (size_t)root;
    if (pow(root, d) == nearest.wanted) return SURRO_OK;
    for (int step = -1; step <= 1; step++) offer_size(&nearest, pow(root + step, d));
    return refuse_size(ctx, &nearest, points->columns);
}

static double place_level(size_t level, size_t levels, bool centred)
{
    if (centred || levels == 1) return ((double)level + 0.5) / (double)levels;
    return (double)level / (double)(levels - 1);
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    const bool centred = surro_boolean(surro_get(design->base.options, "centred"));
    cloud grid;
    size_t levels = 0;
    SURRO_TRY(require_new_design(ctx, design));
    SURRO_TRY(gather_cloud(ctx, design, unit, &grid));
    SURRO_TRY(count_levels(ctx, &grid.added, &levels));
    for (size_t k = 0, period = 1; k < grid.added.columns; k++, period *= levels)
        for (size_t i = 0; i < unit->rows; i++)
            surro_column(&grid.added, k)[i] = place_level(i / period % levels, levels, centred);
    scatter_cloud(&grid, unit);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"centred", SURRO_OPTION_BOOLEAN, "false", NULL,
     "puts the levels in the middles of equal strata, not from end to end"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "grid", "every combination of even levels: n is levels^d for d inputs", options,
     .design = &table, .examples = "[{}, {\"centred\": true}]"},
};

SURRO_PLUGIN(methods);
