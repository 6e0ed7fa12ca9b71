#include "sites.h"

#include "designs/seeded.h"

#include <math.h>

static surro_status measure_gaps(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                                 const surro_matrix *runs, candidates *measured)
{
    *measured = (candidates){*points, surro_doubles(pool, points->rows, 1),
                             surro_doubles(pool, points->rows, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < points->rows; i++) measured->gaps[i] = INFINITY;
    for (size_t j = 0; j < runs->rows; j++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        narrow_gaps(measured, runs, j);
    }
    return SURRO_OK;
}

/* They go through the inputs' units and back, so that equal values of a law count as one. */
static surro_status fill_evenly(surro_context *ctx, surro_design *design, const surro_matrix *unit)
{
    SURRO_SCRATCH(scratch);
    const uint64_t seed = surro_random_bits(&design->random) >> 12;
    surro_matrix x;
    SURRO_TRY(seeded_design(ctx, scratch, "sobol", unit->rows, seed, design->inputs, &x));
    surro_matrix_assign(unit, &x);
    return surro_to_unit(ctx, design->inputs, unit);
}

/* Leaves the points where runs are likely to work, unless those are too few to choose from. */
static surro_status drop_failing(surro_context *ctx, const surro_design *design, surro_matrix *unit)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = surro_matrix_copy(scratch, unit);
    double *risks = surro_doubles(scratch, x.rows, 1);
    size_t kept = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_from_unit(ctx, design->inputs, &x));
    SURRO_TRY(surro_failure_risk(ctx, design->model, &x, risks));
    for (size_t i = 0; i < x.rows; i++) kept += risks[i] < SURRO_AVOIDED_RISK;
    if (kept < surro_get_size(design->base.options, "n", 0)) return SURRO_OK;
    unit->rows = 0;
    for (size_t i = 0; i < x.rows; i++)
        if (risks[i] < SURRO_AVOIDED_RISK) copy_point(unit, unit->rows++, unit, i);
    return SURRO_OK;
}

surro_status draw_sites(surro_context *ctx, surro_design *design, size_t count, sites *drawn)
{
    surro_pool *pool = design->base.pool;
    const surro_matrix runs = surro_matrix_copy(pool, surro_model_x(design->model));
    surro_matrix unit = surro_matrix_new(pool, count + design->existing.rows, runs.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_to_unit(ctx, design->inputs, &runs));
    unit.rows = count;
    SURRO_TRY(fill_evenly(ctx, design, &unit));
    if (surro_model_failed(design->model)->rows) SURRO_TRY(drop_failing(ctx, design, &unit));
    count = unit.rows;
    candidates existing;
    SURRO_TRY(measure_gaps(ctx, pool, &design->existing, &runs, &existing));
    for (size_t i = 0; i < existing.points.rows; i++)
        if (existing.gaps[i] > NO_GAP) append_inside(&unit, &existing.points, i);
    *drawn = (sites){count, .x = surro_matrix_copy(pool, &unit)};
    SURRO_TRY(measure_gaps(ctx, pool, &unit, &runs, &drawn->unit));
    return surro_from_unit(ctx, design->inputs, &drawn->x);
}
