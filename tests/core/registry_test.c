/* Declared options, and methods that a program registers. */
#include "support/tap.h"

#include <string.h>

static surro_status zero(surro_context *ctx, const surro_metric *metric, const surro_matrix *truth,
                         const surro_matrix *other, double *result)
{
    (void)ctx, (void)metric, (void)truth, (void)other;
    *result = 0;
    return SURRO_OK;
}

static const surro_metric_table table = {.size = sizeof table, .compare = zero};

static const surro_option options[] = {
    {"count", SURRO_OPTION_INTEGER, SURRO_REQUIRED, "[1, 9]", "how many"},
    {"share", SURRO_OPTION_NUMBER, "0.5", "(0, 1]|guess", "how much"},
    {"weights", SURRO_OPTION_NUMBERS, "[1, 2]", "[0, inf)", "how heavy"},
    {"side", SURRO_OPTION_CHOICE, "left", "left|right", "where"},
    {"strict", SURRO_OPTION_BOOLEAN, "true", NULL, "whether"},
    {"inner", SURRO_OPTION_SPEC, NULL, "metric", "with what"},
    {"others", SURRO_OPTION_SPECS, NULL, "metric", "and what else"},
    {0},
};

static void test_defaults(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    surro_instance found;
    const char *text = NULL;
    const char *spec = "{'method': 'test', 'count': 9, 'others': [{'method': 'test', 'count': 1, "
                       "'share': 'guess'}]}";
    must(ctx, surro_resolve(ctx, pool, SURRO_METRIC, json(ctx, pool, spec), &found));
    must(ctx, surro_to_json(ctx, pool, surro_item(surro_get(found.options, "others"), 0), &text));
    OK(strcmp(text,
              "{\"method\": \"test\", \"count\": 1, \"share\": \"guess\", \"weights\": [1, 2], "
              "\"side\": \"left\", \"strict\": true}") == 0,
       "defaults are filled in, also in inner specs");
}

static void test_refusals(surro_context *ctx)
{
    static const char *const cases[][2] = {
        {"'tset'", "unknown metric 'tset'; did you mean 'test'?"},
        {"3", "a metric spec is a name"},
        {"'test'", "'count' is required: how many"},
        {"{'method': 'test', 'cuont': 1}", "unknown option 'cuont'; did you mean 'count'?"},
        {"{'method': 'test', 'count': 1.5}", "'count' must be a whole number in [1, 9], not 1.5"},
        {"{'method': 'test', 'count': '3'}", "not '3'"},
        {"{'method': 'test', 'count': [1, 2]}", "not a table"},
        {"{'method': 'test', 'count': 1, 'share': 0}", "a number in (0, 1], or 'guess', not 0"},
        {"{'method': 'test', 'count': 1, 'weights': [1, -2]}", "not -2"},
        {"{'method': 'test', 'count': 1, 'side': 'lef'}", "one of 'left', 'right', not 'lef'"},
        {"{'method': 'test', 'count': 1, 'strict': 1}", "true or false, not 1"},
        {"{'method': 'test', 'count': 1, 'inner': 'test'}",
         "metric 'test': metric 'test': 'count'"},
        {"{'method': 'test', 'count': 1, 'others': 'test'}", "must be a list of specs"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        SURRO_SCRATCH(pool);
        surro_instance found;
        const surro_status status =
            surro_resolve(ctx, pool, SURRO_METRIC, json(ctx, pool, cases[i][0]), &found);
        OK(failed_with(ctx, status, SURRO_INVALID, cases[i][1]), cases[i][1]);
    }
}

static void refuses(surro_context *ctx, surro_method method, const char *part)
{
    OK(failed_with(ctx, surro_register(ctx, &method, "here"), SURRO_INVALID, part), part);
}

static void test_declarations(surro_context *ctx)
{
    static const surro_metric_table empty = {sizeof empty}, unsized = {.compare = zero};
    static const surro_option wrong[][3] = {
        {{"a", SURRO_OPTION_NUMBER, "2", "[0, 1]", "help"}},
        {{"a", SURRO_OPTION_NUMBER, NULL, "0 to 1", "help"}},
        {{"a", SURRO_OPTION_SPEC, NULL, "kernal", "help"}},
        {{"a", SURRO_OPTION_TEXT, NULL, NULL, "help"},
         {"a", SURRO_OPTION_TEXT, NULL, NULL, "help"}},
    };
    static const char *const causes[] = {"option 'a': its default", "must be an interval",
                                         "did you mean 'kernel'", "option name 'a' is taken"};
    for (size_t i = 0; i < 4; i++)
        refuses(ctx, (surro_method){SURRO_METRIC, "new", "text", wrong[i], .metric = &table},
                causes[i]);
    refuses(ctx, (surro_method){SURRO_METRIC, "test", "text", .metric = &table},
            "already taken by this test");
    refuses(ctx, (surro_method){SURRO_METRIC, "new", "text", .metric = &empty}, "lacks 'compare'");
    refuses(ctx, (surro_method){SURRO_METRIC, "new", "text", .metric = &unsized},
            "size is not set");
    refuses(ctx, (surro_method){SURRO_METRIC, "new", "text"}, "it has no table");
    refuses(ctx, (surro_method){(surro_kind)99, "new", "text", .metric = &table}, "of a kind");
    OK(surro_method_count(ctx) == 1, "none of those was added");
}

static void test_endless_default(surro_context *ctx)
{
    static const surro_option endless[] = {{"inner", SURRO_OPTION_SPEC, "loop", "metric", "help"},
                                           {0}};
    SURRO_SCRATCH(pool);
    surro_instance found;
    must(ctx, surro_register(
                  ctx, &(surro_method){SURRO_METRIC, "loop", "text", endless, .metric = &table},
                  "here"));
    OK(failed_with(ctx, surro_resolve(ctx, pool, SURRO_METRIC, json(ctx, pool, "'loop'"), &found),
                   SURRO_INVALID, "nest more than"),
       "a default that leads back to its method ends");
}

static void test_older_program(surro_context *ctx)
{
    const surro_method method = {SURRO_METRIC, "old", "text", .metric = &table, .is_serial = true};
    const surro_method *found = NULL;
    must(ctx, surro_register_sized(ctx, &method, offsetof(surro_method, is_serial), "here"));
    must(ctx, surro_find_method(ctx, SURRO_METRIC, "old", &found));
    OK(!found->is_serial, "fields beyond those that a program was built with are 0");
}

/* Registers a copy of a bundled method, with flags. */
static void register_copy(surro_context *ctx, surro_kind kind, const char *from, const char *name,
                          uint64_t capabilities, uint64_t requirements)
{
    const surro_method *found = NULL;
    must(ctx, surro_find_method(ctx, kind, from, &found));
    surro_method copy = *found;
    surro_option own[20] = {{0}};
    for (size_t i = 0, n = 0; found->options[i].name; i++)
        if (!strstr("seed name basis bounds assumed", found->options[i].name))
            own[n++] = found->options[i];
    copy.name = name, copy.options = own, copy.capabilities = capabilities,
    copy.requirements = requirements;
    must(ctx, surro_register(ctx, &copy, "this test"));
}

static void test_capabilities(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    must(ctx, surro_load_plugins(ctx));
    register_copy(ctx, SURRO_DISTRIBUTION, "uniform", "steps", 0, SURRO_DISCRETE_INPUTS);
    register_copy(ctx, SURRO_MODEL, "kriging", "able", SURRO_DISCRETE_INPUTS, 0);
    register_copy(ctx, SURRO_TREND, "constant", "able", SURRO_DISCRETE_INPUTS, 0);
    register_copy(ctx, SURRO_KERNEL, "matern", "able", SURRO_DISCRETE_INPUTS, 0);
    const surro_inputs *inputs = NULL;
    must(ctx, surro_inputs_new(ctx, pool, json(ctx, pool, "['steps']"), &inputs));
    surro_matrix x = surro_matrix_view((double[]){0, 0.2, 0.5, 1}, 4, 1), points;
    const surro_model *model = NULL;
    OK(surro_make_design(ctx, pool, json(ctx, pool, "{'method': 'lhs', 'n': 5}"), inputs, NULL,
                         NULL, &points) == SURRO_UNSUPPORTED &&
           strstr(surro_error(ctx), "design 'lhs' does not take discrete inputs"),
       "a method is refused an input that it has not declared");
    OK(surro_fit(ctx, pool, json(ctx, pool, "{'method': 'able', 'trend': 'able'}"), inputs, &x, &x,
                 &model) == SURRO_UNSUPPORTED &&
           strstr(surro_error(ctx), "kernel 'matern'"),
       "and so is one inside it");
    OK(surro_fit(ctx, pool,
                 json(ctx, pool, "{'method': 'able', 'trend': 'able', 'kernel': 'able'}"), inputs,
                 &x, &x, &model) == SURRO_OK,
       "methods that declare it take it");
}

int main(void)
{
    surro_context *ctx = surro_context_new();
    must(ctx, surro_register(
                  ctx, &(surro_method){SURRO_METRIC, "test", "text", options, .metric = &table},
                  "this test"));
    test_defaults(ctx);
    test_refusals(ctx);
    test_declarations(ctx);
    test_endless_default(ctx);
    test_older_program(ctx);
    test_capabilities(ctx);
    surro_context_free(ctx);
    return tap_done();
}
