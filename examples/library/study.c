/* A whole study through the C library: design, run, fit, validate, predict, and share out the
 * variance. Build it with the CMakeLists.txt beside it, or:
 *
 *     cc study.c $(pkg-config --cflags --libs surro) -lm -o study
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/surro.h>

static const char INPUTS[] =
    "[{\"method\": \"uniform\", \"name\": \"length\", \"min\": 1, \"max\": 2},"
    " {\"method\": \"normal\", \"name\": \"gravity\", \"mean\": 9.8, \"sd\": 0.3}]";
static const char DESIGN[] = "{\"method\": \"lhs\", \"n\": 30, \"seed\": 1}";

/* The simulator: the period of a pendulum. */
static double period(double length, double gravity)
{
    return 2 * acos(-1) * sqrt(length / gravity);
}

static surro_status fit(surro_context *ctx, surro_pool *pool, const surro_model **model)
{
    const surro_value *laws = NULL, *design = NULL;
    const surro_inputs *inputs = NULL;
    surro_matrix x;
    SURRO_TRY(surro_from_json(ctx, pool, INPUTS, strlen(INPUTS), &laws));
    SURRO_TRY(surro_from_json(ctx, pool, DESIGN, strlen(DESIGN), &design));
    SURRO_TRY(surro_inputs_new(ctx, pool, laws, &inputs));
    SURRO_TRY(surro_make_design(ctx, pool, design, inputs, NULL, NULL, &x));
    const surro_matrix y = surro_matrix_new(pool, x.rows, 1);
    const surro_value *method = surro_new_text(pool, "pck");
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < x.rows; i++)
        y.values[i] = period(surro_column(&x, 0)[i], surro_column(&x, 1)[i]);
    return surro_fit(ctx, pool, method, inputs, &x, &y, model);
}

static surro_status study(surro_context *ctx)
{
    SURRO_SCRATCH(pool); /* owns all that is made below, until this function returns */
    const surro_model *model = NULL;
    SURRO_TRY(surro_load_plugins(ctx));
    SURRO_TRY(fit(ctx, pool, &model));

    surro_validation validation = {.folds = 10,
                                   .residuals = surro_doubles(pool, surro_model_x(model)->rows, 1)};
    const surro_value *exact = surro_new_text(pool, "exact");
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_validate(ctx, model, 0, &validation));
    printf("relative error %.1e by cross-validation\n", validation.rel_mse);

    const surro_value *warnings = NULL;
    SURRO_TRY(surro_warnings(ctx, pool, model, 0, &warnings));
    for (size_t i = 0; i < surro_count(warnings); i++)
        printf("warning: %s\n", surro_text(surro_get(surro_item(warnings, i), "message")));

    double point[] = {1.5, 9.81};
    const surro_matrix at = surro_matrix_view(point, 1, 2);
    surro_matrix mean;
    SURRO_TRY(surro_predict(ctx, pool, model, 0, &at, &mean, NULL));
    printf("%.4f s predicted, %.4f s simulated\n", mean.values[0], period(point[0], point[1]));

    const surro_inputs *inputs = surro_model_inputs(model);
    const surro_indices *indices = NULL;
    SURRO_TRY(surro_analyse(ctx, pool, exact, model, 0, 1, NULL, &indices));
    for (size_t k = 0; k < inputs->count; k++)
        printf("total index of %s: %.3f\n", inputs->names[k], indices->total[k].value);
    return SURRO_OK;
}

int main(void)
{
    surro_context *ctx = surro_context_new();
    const bool done = ctx && study(ctx) == SURRO_OK;
    if (!done) (void)fprintf(stderr, "study: %s\n", ctx ? surro_error(ctx) : "out of memory");
    surro_context_free(ctx);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
