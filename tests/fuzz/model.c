/* Any bytes are a model or an error; and a model that loads can be used. */
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

/* The end of the value that starts at `first`. */
static size_t value_end(const uint8_t *data, size_t size, size_t first)
{
    size_t at = first, depth = 0;
    for (bool in_text = false; at < size; at++) {
        in_text ^= data[at] == '"';
        if (in_text) continue;
        if (depth == 0 && (data[at] == ',' || data[at] == ']' || data[at] == '}')) break;
        depth += data[at] == '[' || data[at] == '{';
        depth -= data[at] == ']' || data[at] == '}';
    }
    return at;
}

/* Mostly replaces one whole value, since nearly every change of a byte only breaks the JSON. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    static const char *const values[] = {"0",
                                         "1",
                                         "2",
                                         "3",
                                         "-1",
                                         "0.5",
                                         "7",
                                         "51",
                                         "1000",
                                         "1e9",
                                         "4294967296",
                                         "1e300",
                                         "-1e300",
                                         "1e-320",
                                         "[]",
                                         "{}",
                                         "[0]",
                                         "[[]]",
                                         "[0,1]",
                                         "[1,1,1,1]",
                                         "null",
                                         "true",
                                         "\"\"",
                                         "\"auto\"",
                                         "\"pce\"",
                                         "\"kl\"",
                                         "\"eigen\"",
                                         "\"additive\"",
                                         "\"estimate\"",
                                         "\"chaos\"",
                                         "\"normal\"",
                                         "\"stieltjes\"",
                                         "\"dirac\"",
                                         "\"quadratic\""};
    surro_random random = surro_random_stream(seed, 0);
    const uint8_t mark = (uint8_t) "::[,"[surro_random_below(&random, 4)];
    const size_t start = size ? surro_random_below(&random, size) : 0;
    const uint8_t *found =
        surro_random_below(&random, 6) ? memchr(data + start, mark, size - start) : NULL;
    if (!found) return LLVMFuzzerMutate(data, size, most);
    const size_t first = (size_t)(found - data) + 1, end = value_end(data, size, first);
    const char *value = values[surro_random_below(&random, sizeof values / sizeof *values)];
    const size_t length = strlen(value), changed = size - (end - first) + length;
    if (changed > most) return LLVMFuzzerMutate(data, size, most);
    memmove(data + first + length, data + end, size - end);
    for (size_t i = 0; i < length; i++) data[first + i] = (uint8_t)value[i];
    return changed;
}

/* libFuzzer follows only the code that is loaded before it starts. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    (void)fuzz_context();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    SURRO_SCRATCH(pool);
    surro_context *ctx = fuzz_context();
    const surro_model *model = NULL;
    if (surro_model_load(ctx, pool, file_with(data, size), &model) != SURRO_OK) return 0;
    const surro_matrix x = surro_rows_view(surro_model_x(model), 0, 2);
    const surro_value *description = NULL;
    surro_matrix result, variance;
    (void)surro_describe(ctx, pool, model, 0, &description);
    (void)surro_predict(ctx, pool, model, SURRO_ALL_OUTPUTS, &x, &result,
                        surro_has_variances(model) ? &variance : NULL);
    (void)surro_gradient(ctx, pool, model, 0, &x, &result);
    (void)surro_sample(ctx, pool, model, 0, &x, 1, 0, &result);
    (void)surro_loo(ctx, model, 0, &(double){0});
    (void)surro_model_save(ctx, model, "/dev/null");
    return 0;
}
