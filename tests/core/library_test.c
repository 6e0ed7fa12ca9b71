/* A C program's way from inputs to indices. */
#include "support/tap.h"

#include <math.h>

static void count_progress(void *calls, const char *task, size_t done, size_t total)
{
    *(size_t *)calls += task && done <= total;
}

static surro_status spoil_pairs(surro_context *ctx, const surro_sensitivity *sensitivity,
                                surro_indices *indices)
{
    (void)ctx, (void)sensitivity;
    indices->variance = 1;
    indices->second[1].value = NAN;
    return SURRO_OK;
}

static void test_broken_indices(surro_context *ctx, const surro_model *model)
{
    static const surro_sensitivity_table table = {sizeof table, spoil_pairs};
    const surro_method method = {SURRO_SENSITIVITY, "broken", "text", .sensitivity = &table};
    SURRO_SCRATCH(pool);
    const surro_indices *indices = NULL;
    must(ctx, surro_register(ctx, &method, "this test"));
    OK(failed_with(
           ctx, surro_analyse(ctx, pool, json(ctx, pool, "'broken'"), model, 0, 2, NULL, &indices),
           SURRO_NUMERIC, "a pair or a group"),
       "an index of a pair that is NaN is an error");
}

int main(void)
{
    surro_context *ctx = context_with_plugins();
    surro_pool pool = {0}, given = {0};
    const surro_inputs *inputs = NULL;
    const surro_model *model = NULL;
    surro_matrix x, mean;
    must(ctx, surro_inputs_new(ctx, &given, json(ctx, &given, "['normal', 'normal']"), &inputs));
    must(ctx, surro_make_design(ctx, &given, json(ctx, &given, "{'method': 'lhs', 'n': 30}"),
                                inputs, NULL, NULL, &x));
    const surro_matrix y = surro_matrix_new(&given, 30, 1);
    must(ctx, surro_allocated(ctx, &given));
    for (size_t i = 0; i < 30; i++) y.values[i] = 1 + x.values[i] * (2 + surro_column(&x, 1)[i]);

    surro_set_cancelled(ctx, true);
    OK(surro_fit(ctx, &pool, json(ctx, &given, "'pce'"), inputs, &x, &y, &model) == SURRO_CANCELLED,
       "a fit can be cancelled");
    surro_set_cancelled(ctx, false);
    must(ctx, surro_fit(ctx, &pool, json(ctx, &given, "'pce'"), inputs, &x, &y, &model));
    surro_pool_release(&given);

    const surro_matrix point = surro_matrix_view((double[]){0.5, -1}, 1, 2);
    must(ctx, surro_predict(ctx, &pool, model, SURRO_ALL_OUTPUTS, &point, &mean, NULL));
    OK(fabs(mean.values[0] - 1.5) < 1e-12, "a model outlives all that it was given");

    const surro_indices *indices = NULL;
    must(ctx, surro_analyse(ctx, &pool, json(ctx, &pool, "'exact'"), model, 0, 2, NULL, &indices));
    OK(fabs(indices->first[0].value - 0.8) < 1e-12 && fabs(indices->second[1].value - 0.2) < 1e-12,
       "its indices are exact");
    test_broken_indices(ctx, model);

    size_t calls = 0;
    double residuals[30], error = 1;
    surro_validation validation = {.folds = 5, .residuals = residuals, .rel_mse = 1};
    surro_on_progress(ctx, count_progress, &calls);
    must(ctx, surro_validate(ctx, model, 0, &validation));
    OK(validation.rel_mse < 1e-20 && calls > 0, "validating reports progress");
    OK(failed_with(ctx, surro_loo(ctx, model, 1, &error), SURRO_INVALID, "there is no output 2"),
       "outputs are checked");
    surro_pool_release(&pool);
    surro_context_free(ctx);
    return tap_done();
}
