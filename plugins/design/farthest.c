/* Greedy maximin: each point is the candidate that is farthest from all the points before it. */
#include "designs/cloud.h"
#include "designs/refusals.h"

static surro_status pick(surro_context *ctx, const candidates *drawn, const cloud *design,
                         size_t row)
{
    const size_t best = farthest_candidate(drawn);
    if (best == SIZE_MAX)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu candidates are too few for %zu new points",
                          drawn->points.rows, design->added.rows);
    copy_point(&design->points, row, &drawn->points, best);
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    const size_t count =
        surro_get_size(design->base.options, "candidates", usual_candidates(unit->rows));
    cloud all;
    candidates drawn;
    SURRO_TRY(require_few_points(ctx, unit->rows));
    SURRO_TRY(gather_cloud(ctx, design, unit, &all));
    SURRO_TRY(draw_candidates(ctx, design, count, all.points.columns, &drawn));
    for (size_t i = 0; i < all.points.rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (i >= all.existing) SURRO_TRY(pick(ctx, &drawn, &all, i));
        narrow_gaps(&drawn, &all.points, i);
    }
    scatter_cloud(&all, unit);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"candidates", SURRO_OPTION_INTEGER, NULL, "[1, 1e7]",
     "random points to pick from; 5000 + 20 n"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "farthest", "each point as far as can be from those before it", options,
     .design = &table, .examples = "[{}, {\"candidates\": 500}]"},
};

SURRO_PLUGIN(methods);
