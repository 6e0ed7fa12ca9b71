/* Morris's (1991) trajectories: each changes one input at a time, in a random order, until all have
 * moved. A fixed step of half the range would be blind to any wave of that period, so the steps are
 * random, from a quarter to three quarters, and wrap around. The starts are a Latin hypercube. */
#include "designs/cloud.h"
#include "designs/refusals.h"

#include <math.h>

static surro_status check_size(surro_context *ctx, const surro_matrix *points)
{
    const size_t length = points->columns + 1, below = points->rows - points->rows % length;
    sizes nearest = {.wanted = (double)points->rows};
    if (below == points->rows) return SURRO_OK;
    if (below) offer_size(&nearest, (double)below);
    offer_size(&nearest, (double)(below + length));
    return refuse_size(ctx, &nearest, points->columns);
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    SURRO_SCRATCH(scratch);
    cloud paths;
    SURRO_TRY(require_new_design(ctx, design));
    SURRO_TRY(gather_cloud(ctx, design, unit, &paths));
    SURRO_TRY(check_size(ctx, &paths.added));
    const size_t d = paths.added.columns, count = unit->rows / (d + 1);
    size_t *strata = SURRO_NEW(scratch, size_t, count),
           *turns = SURRO_NEW(scratch, size_t, count * d);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t t = 0; t < count; t++) surro_random_permutation(&design->random, turns + t * d, d);
    for (size_t k = 0; k < d; k++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        surro_random_permutation(&design->random, strata, count);
        for (size_t t = 0; t < count; t++) {
            const double start =
                ((double)strata[t] + surro_random_uniform(&design->random)) / (double)count;
            const double end = fmod(start + 0.25 + surro_random_uniform(&design->random) / 2, 1);
            double *path = surro_column(&paths.added, k) + t * (d + 1);
            for (size_t i = 0; i <= d; i++) path[i] = i > turns[t * d + k] ? end : start;
        }
    }
    scatter_cloud(&paths, unit);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_method methods[] = {
    {SURRO_DESIGN, "morris",
     "trajectories that change one input at a time, for screening: n is a multiple of d + 1",
     .design = &table, .is_replaceable = true},
};

SURRO_PLUGIN(methods);
