#include "base/context.h"
#include "interfaces/inputs.h"
#include "interfaces/instance.h"

#include <math.h>
#include <string.h>
#include <surro/plugin/design.h>
#include <surro/plugin/distribution.h>

/* Above every seed that a user can give. */
#define FIRST_OWN_SEED (UINT64_C(1) << 60)

static surro_status take_existing(surro_context *ctx, const surro_matrix *existing,
                                  surro_design *design)
{
    surro_pool *pool = design->base.pool;
    design->existing = surro_matrix_new(pool, 0, design->inputs->count);
    if (!existing || existing->rows == 0) return surro_allocated(ctx, pool);
    SURRO_TRY(pick_inputs(ctx, pool, design->inputs, existing, &design->existing));
    SURRO_TRY(surro_require_finite(ctx, &design->existing, "the design to extend"));
    return surro_to_unit(ctx, design->inputs, &design->existing);
}

static surro_status check_model(surro_context *ctx, const surro_design *design)
{
    if (!design->model) return SURRO_OK;
    const surro_inputs *fitted = surro_model_inputs(design->model);
    bool same = fitted->count == design->inputs->count;
    for (size_t k = 0; same && k < fitted->count; k++)
        same = strcmp(fitted->names[k], design->inputs->names[k]) == 0;
    if (same) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "the model was fitted to other inputs than the design's");
}

/* Probabilities of 0 and 1 are at infinity for an unbounded law: move them in by half a stratum. */
static surro_status keep_finite(surro_context *ctx, const surro_design *design,
                                const surro_matrix *unit)
{
    const double margin = 0.5 / (double)(unit->rows + design->existing.rows);
    for (size_t k = 0; k < unit->columns; k++) {
        const surro_distribution *law = design->inputs->laws[k];
        double *u = surro_column(unit, k);
        for (size_t i = 0; i < unit->rows; i++) {
            if (!(u[i] >= 0 && u[i] <= 1))
                return SURRO_FAIL(ctx, SURRO_INVALID, "point %zu is outside the unit cube", i + 1);
            if (u[i] == 0 && isinf(law->lower)) u[i] = margin;
            if (u[i] == 1 && isinf(law->upper)) u[i] = 1 - margin;
        }
    }
    return SURRO_OK;
}

surro_status surro_make_design(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                               const surro_inputs *inputs, const surro_matrix *existing,
                               const surro_model *model, surro_matrix *points)
{
    SURRO_SCRATCH(scratch);
    surro_design design = {.inputs = inputs, .model = model};
    SURRO_TRY(surro_resolve(ctx, scratch, SURRO_DESIGN, spec, &design.base));
    SURRO_TRY(take_existing(ctx, existing, &design));
    SURRO_TRY(check_model(ctx, &design));
    const surro_value *options = design.base.options;
    design.seed = surro_get(options, "seed")
                      ? (uint64_t)surro_get_number(options, "seed")
                      : FIRST_OWN_SEED + atomic_fetch_add(&ctx->root->designs_made, 1);
    design.random = surro_random_stream(design.seed, design.existing.rows);
    surro_matrix unit = surro_matrix_new(pool, surro_get_size(options, "n", 0), inputs->count);
    const char **names = SURRO_NEW(pool, const char *, inputs->count);
    for (size_t k = 0; names && k < inputs->count; k++)
        names[k] = surro_format(pool, "%s", inputs->names[k]);
    SURRO_TRY(surro_allocated(ctx, pool));
    TRY_SLOT(ctx, &design.base, design.base.method->design->generate(ctx, &design, &unit));
    TRY_SLOT(ctx, &design.base, keep_finite(ctx, &design, &unit));
    SURRO_TRY(surro_from_unit(ctx, inputs, &unit));
    *points = unit;
    points->names = names;
    return surro_require_finite(ctx, points, "the design");
}
