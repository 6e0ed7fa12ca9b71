/* Latin hypercubes. Extending one is nested sampling (Kersaudy et al., section 4): each input is
 * cut into as many strata as there will be points, and the new points take strata that are empty.
 */
#include "designs/refusals.h"
#include "maximin.h"

#include <math.h>

/* One input of the points placed so far. */
typedef struct placed {
    const double *u;
    size_t count, strata;
} placed;

/* Draws a coordinate in each of *count empty strata, and lowers *count if there are fewer. */
static surro_status fill_empty(surro_context *ctx, surro_design *design, const placed *input,
                               double *u, size_t *count)
{
    SURRO_SCRATCH(scratch);
    const size_t strata = input->strata, wanted = *count;
    const bool centred = surro_boolean(surro_get(design->base.options, "centred"));
    bool *taken = SURRO_NEW(scratch, bool, strata);
    size_t *order = SURRO_NEW(scratch, size_t, strata);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < input->count; i++)
        taken[(size_t)fmin(input->u[i] * (double)strata, (double)(strata - 1))] = true;
    surro_random_permutation(&design->random, order, strata);
    *count = 0;
    for (size_t i = 0; i < strata && *count < wanted; i++) {
        if (taken[order[i]]) continue;
        const double within = centred ? 0.5 : surro_random_uniform(&design->random);
        u[(*count)++] = ((double)order[i] + within) / (double)strata;
    }
    return SURRO_OK;
}

static surro_status make_maximin(surro_context *ctx, surro_design *design, const surro_matrix *unit)
{
    SURRO_SCRATCH(scratch);
    cloud all;
    SURRO_TRY(require_few_points(ctx, unit->rows));
    SURRO_TRY(gather_cloud(ctx, design, unit, &all));
    const size_t n = all.points.rows, d = all.points.columns;
    const spares unused = {surro_matrix_new(scratch, all.existing, d),
                           SURRO_NEW(scratch, size_t, d)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) {
        unused.counts[k] = all.existing;
        SURRO_TRY(fill_empty(ctx, design, &(placed){surro_column(&all.points, k), n, n},
                             surro_column(&unused.values, k), &unused.counts[k]));
    }
    SURRO_TRY(spread_points(ctx, &design->random, &all, &unused));
    scatter_cloud(&all, unit);
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    const surro_matrix *existing = &design->existing;
    for (size_t k = 0, n = unit->rows; k < unit->columns; k++) {
        const placed input = {surro_column(existing, k), existing->rows, existing->rows + n};
        SURRO_TRY(fill_empty(ctx, design, &input, surro_column(unit, k), &n));
    }
    if (!surro_boolean(surro_get(design->base.options, "maximin"))) return SURRO_OK;
    return make_maximin(ctx, design, unit);
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"centred", SURRO_OPTION_BOOLEAN, "false", NULL, "puts each point in the middle of its strata"},
    {"maximin", SURRO_OPTION_BOOLEAN, "false", NULL, "moves the closest points apart"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "lhs", "a Latin hypercube: one point in each of n strata of every input",
     options, .design = &table, .examples = "[{}, {\"centred\": true}, {\"maximin\": true}]"},
};

SURRO_PLUGIN(methods);
