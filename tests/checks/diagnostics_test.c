/* C programs get the checks, the codes and the intervals. */
#include "support/tap.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { RUNS = 30, THREADS = 4 };

typedef struct listener {
    surro_context *ctx;
    char codes[256];
} listener;

static void keep_code(void *data, const char *note)
{
    (void)note;
    listener *heard = data;
    const size_t used = strlen(heard->codes);
    (void)snprintf(heard->codes + used, sizeof heard->codes - used, "%s ",
                   surro_note_code(heard->ctx));
}

static surro_status speak(surro_context *ctx, size_t index, void *data)
{
    (void)data;
    if (index == 0) return surro_note(ctx, "plain"), SURRO_OK;
    surro_note_as(ctx, "mine", "coded");
    return SURRO_FAIL_AS(ctx, SURRO_NUMERIC, "my_error", "it broke");
}

static surro_status speak_at(surro_context *ctx)
{
    SURRO_TRY_AT(ctx, surro_parallel(ctx, NULL, 2, speak, NULL), "a place");
    return SURRO_OK;
}

static void test_codes(surro_context *ctx)
{
    listener heard = {ctx};
    surro_on_note(ctx, keep_code, &heard);
    surro_status status = speak_at(ctx);
    OK(strcmp(heard.codes, "note mine ") == 0 &&
           strcmp(surro_error_code(ctx, status), "my_error") == 0,
       "codes come through tasks and prefixes");
    status = SURRO_FAIL(ctx, SURRO_IO, "another");
    OK(strcmp(surro_error_code(ctx, status), "io") == 0, "a new error has the code of its status");
    surro_on_note(ctx, NULL, NULL);
}

/* y = x1 + sin 3 x2 on two uniform inputs; `wild` replaces the output of the eighth run. */
static const surro_model *fit(surro_context *ctx, surro_pool *pool, double wild)
{
    const surro_inputs *inputs = NULL;
    const surro_model *model = NULL;
    surro_matrix x, y = surro_matrix_new(pool, RUNS, 1);
    size_t lines[RUNS];
    must(ctx, surro_inputs_new(ctx, pool, json(ctx, pool, "['uniform', 'uniform']"), &inputs));
    must(ctx, surro_make_design(ctx, pool, json(ctx, pool, "{'method': 'lhs', 'n': 30, 'seed': 1}"),
                                inputs, NULL, NULL, &x));
    for (size_t i = 0; i < RUNS; i++)
        y.values[i] = x.values[i] + sin(3 * surro_column(&x, 1)[i]), lines[i] = i + 100;
    if (wild != 0) y.values[7] = wild;
    const surro_run_record record = {sizeof record, .lines = lines};
    must(ctx, surro_fit_recorded(ctx, pool, json(ctx, pool, "'kriging'"), inputs, &x, &y, &record,
                                 &model));
    return model;
}

typedef struct question {
    const surro_model *model;
    double high;
} question;

static void *ask(void *data)
{
    SURRO_SCRATCH(pool);
    question *own = data;
    surro_context *ctx = context_with_plugins();
    const surro_matrix x = surro_matrix_view((double[]){0.3, 0.6}, 1, 2);
    surro_matrix mean, low, high;
    must(ctx, surro_predict_interval(ctx, pool, own->model, 0, &x, 0.95, SURRO_WITH_NOISE, &mean,
                                     &low, &high));
    own->high = high.values[0];
    surro_context_free(ctx);
    return NULL;
}

static void test_threads(const surro_model *model)
{
    pthread_t threads[THREADS];
    question asked[THREADS];
    bool agree = true;
    for (size_t t = 0; t < THREADS; t++) {
        asked[t] = (question){model};
        agree &= pthread_create(&threads[t], NULL, ask, &asked[t]) == 0;
    }
    for (size_t t = 0; agree && t < THREADS; t++)
        agree = pthread_join(threads[t], NULL) == 0 && asked[t].high == asked[0].high;
    OK(agree && fabs(asked[0].high - 0.3 - sin(1.8)) < 0.05,
       "threads may be the first to ask at once");
}

static void test_models(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_value *warnings = NULL;
    must(ctx, surro_warnings(ctx, pool, fit(ctx, pool, -9999), SURRO_ALL_OUTPUTS, &warnings));
    const surro_value *first = surro_item(warnings, 0);
    OK(surro_is(first, "code", "suspect_runs") && surro_numbers(surro_get(first, "runs"))[0] == 8 &&
           strstr(surro_text(surro_get(first, "message")), "line 107"),
       "a wild run is named");

    const surro_model *model = fit(ctx, pool, 0);
    test_threads(model);
    surro_estimate whole, sampled, median;
    const surro_value *spec = json(ctx, pool, "'monte_carlo'");
    must(ctx, surro_quantiles(ctx, spec, model, 0, &(double){0.5}, 1, &median));
    must(ctx, surro_probability(ctx, spec, model, 0, median.value, false, &whole));
    must(ctx, surro_probability(ctx, spec, surro_taken_as_exact(pool, model), 0, median.value,
                                false, &sampled));
    OK(fabs(whole.value - 0.5) < 1e-4 && whole.value == sampled.value && whole.low < sampled.low &&
           whole.high > sampled.high,
       "half is above the median, and the model's error widens that");
    OK(failed_with(ctx,
                   surro_probability(ctx, json(ctx, pool, "'exact'"), model, 0, 1, false, &whole),
                   SURRO_UNSUPPORTED, "gives no probabilities"),
       "a method that does not sample says so");
}

int main(void)
{
    surro_context *ctx = context_with_plugins();
    test_codes(ctx);
    test_models(ctx);
    surro_context_free(ctx);
    return tap_done();
}
