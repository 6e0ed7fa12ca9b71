#include "base/context.h"
#include "base/stack.h"
#include "interfaces/inputs.h"
#include "interfaces/instance.h"

#include <math.h>
#include <string.h>
#include <surro/diagnostics.h>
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

/* In the inputs' units. */
static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *points)
{
    design->base.state = NULL;
    design->random = surro_random_stream(design->seed, design->existing.rows);
    TRY_SLOT(ctx, &design->base, design->base.method->design->generate(ctx, design, points));
    TRY_SLOT(ctx, &design->base, keep_finite(ctx, design, points));
    SURRO_TRY(surro_from_unit(ctx, design->inputs, points));
    return surro_require_finite(ctx, points, "the design");
}

/* Counts the points as run, so that the method goes on to others. */
static surro_status add_existing(surro_context *ctx, surro_design *design,
                                 const surro_matrix *points)
{
    const size_t before = design->existing.rows;
    design->existing = stacked(design->base.pool, &design->existing, points);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    const surro_matrix added = surro_rows_view(&design->existing, before, points->rows);
    return surro_to_unit(ctx, design->inputs, &added);
}

/* Moves the points that are likely to work to the top, and counts them. */
static surro_status keep_safe(surro_context *ctx, const surro_design *design,
                              const surro_matrix *points, size_t *kept)
{
    double *risks = surro_doubles(design->base.pool, points->rows, 1);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    SURRO_TRY(surro_failure_risk(ctx, design->model, points, risks));
    *kept = 0;
    for (size_t i = 0; i < points->rows; i++) {
        if (risks[i] >= SURRO_AVOIDED_RISK) continue;
        for (size_t k = 0; k < points->columns; k++)
            surro_column(points, k)[*kept] = surro_column(points, k)[i];
        ++*kept;
    }
    return SURRO_OK;
}

/* Replaces points where the model's runs have failed by further ones of the same method. */
static surro_status avoid_failures(surro_context *ctx, surro_design *design, surro_matrix *points)
{
    enum { MOST_ROUNDS = 50 };
    surro_value *options = surro_value_copy(design->base.pool, design->base.options);
    surro_matrix rest = *points;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        size_t kept = 0;
        SURRO_TRY(add_existing(ctx, design, &rest));
        SURRO_TRY(keep_safe(ctx, design, &rest, &kept));
        if (kept == rest.rows) return SURRO_OK;
        rest = surro_rows_view(&rest, kept, rest.rows - kept);
        surro_put_number(options, "n", (double)rest.rows);
        design->base.options = options;
        SURRO_TRY(surro_allocated(ctx, design->base.pool));
        points->rows -= rest.rows;
        SURRO_TRY(generate(ctx, design, &rest));
        points->rows += rest.rows;
    }
    surro_note_as(ctx, "failed_runs",
                  "runs have failed almost everywhere, and %zu of the new points may fail too",
                  rest.rows);
    return SURRO_OK;
}

surro_status surro_make_design(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                               const surro_inputs *inputs, const surro_matrix *existing,
                               const surro_model *model, surro_matrix *points)
{
    SURRO_SCRATCH(scratch);
    surro_design design = {.inputs = inputs,
                           .model = model ? surro_taken_as_exact(scratch, model) : NULL};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_resolve(ctx, scratch, SURRO_DESIGN, spec, &design.base));
    SURRO_TRY(check_capabilities(ctx, SURRO_DESIGN, design.base.options, inputs));
    SURRO_TRY(take_existing(ctx, existing, &design));
    SURRO_TRY(check_model(ctx, &design));
    const surro_value *options = design.base.options;
    design.seed = surro_get(options, "seed")
                      ? (uint64_t)surro_get_number(options, "seed")
                      : FIRST_OWN_SEED + atomic_fetch_add(&ctx->root->designs_made, 1);
    *points = surro_matrix_new(pool, surro_get_size(options, "n", 0), inputs->count);
    const char **names = SURRO_NEW(pool, const char *, inputs->count);
    for (size_t k = 0; names && k < inputs->count; k++)
        names[k] = surro_format(pool, "%s", inputs->names[k]);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(generate(ctx, &design, points));
    if (model && design.existing.rows && surro_model_failed(model)->rows)
        SURRO_TRY(avoid_failures(ctx, &design, points));
    points->names = names;
    return SURRO_OK;
}
