/* Latin hypercubes. Extending one is nested sampling (Kersaudy et al., section 4): each input is
 * cut into as many strata as there will be points, and the new points take strata that are empty.
 */
#include <math.h>
#include <surro/plugin.h>

static surro_status fill_input(surro_context *ctx, surro_design *design, const double *existing,
                               double *u, size_t n)
{
    SURRO_SCRATCH(scratch);
    const size_t strata = design->existing.rows + n;
    const bool centred = surro_boolean(surro_get(design->base.options, "centred"));
    bool *taken = SURRO_NEW(scratch, bool, strata);
    size_t *order = SURRO_NEW(scratch, size_t, strata);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < design->existing.rows; i++)
        taken[(size_t)fmin(existing[i] * (double)strata, (double)(strata - 1))] = true;
    surro_random_permutation(&design->random, order, strata);
    for (size_t i = 0, next = 0; i < n; i++, next++) {
        while (taken[order[next]]) next++;
        const double within = centred ? 0.5 : surro_random_uniform(&design->random);
        u[i] = ((double)order[next] + within) / (double)strata;
    }
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    for (size_t k = 0; k < unit->columns; k++)
        SURRO_TRY(fill_input(ctx, design, surro_column(&design->existing, k), surro_column(unit, k),
                             unit->rows));
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"centred", SURRO_OPTION_BOOLEAN, "false", NULL, "puts each point in the middle of its strata"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "lhs", "a Latin hypercube: one point in each of n strata of every input",
     options, .design = &table, .examples = "[{}, {\"centred\": true}]"},
};

SURRO_PLUGIN(methods);
