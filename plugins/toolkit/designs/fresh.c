#include "designs/fresh.h"

#include "designs/cloud.h"
#include "geometry/repeats.h"

/* Copies the points of `block` that are not known to `unit`, from row *kept on. */
static surro_status keep_fresh(surro_context *ctx, const sweep *known, const size_t *varying,
                               const surro_matrix *block, const surro_matrix *unit, size_t *kept)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix drawn =
        surro_matrix_pick(scratch, block, NULL, block->rows, varying, known->points->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < block->rows; i++)
        if (!has_point_near(known, &drawn, i, SAME_COORDINATE))
            copy_point(unit, (*kept)++, block, i);
    return surro_check_cancelled(ctx);
}

surro_status draw_fresh(surro_context *ctx, surro_design *design, point_stream *stream,
                        const surro_matrix *unit)
{
    if (design->existing.rows == 0) return stream(ctx, design, 0, unit);
    const surro_matrix none = surro_rows_view(unit, 0, 0);
    cloud existing;
    sweep known;
    SURRO_TRY(gather_cloud(ctx, design, &none, &existing));
    SURRO_TRY(sweep_points(ctx, design->base.pool, &existing.points, &known));
    for (size_t kept = 0, taken = 0; kept < unit->rows;) {
        const surro_matrix block = surro_rows_view(unit, kept, unit->rows - kept);
        SURRO_TRY(stream(ctx, design, taken, &block));
        SURRO_TRY(keep_fresh(ctx, &known, existing.inputs, &block, unit, &kept));
        taken += block.rows;
    }
    return SURRO_OK;
}
