/* Pools, random streams and values. */
#include "support/tap.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static void count_release(void *count)
{
    ++*(int *)count;
}

static void test_pools(surro_context *ctx)
{
    int released = 0;
    surro_pool pool = {0};
    const double *large = surro_doubles(&pool, 1000, 3);
    OK(large && (uintptr_t)large % 64 == 0 && large[2999] == 0, "arrays are aligned and zeroed");
    surro_pool *child = surro_pool_child(&pool);
    surro_pool_own(child, &released, count_release);
    OK(surro_doubles(child, 1000, 1) && surro_pool_size(&pool) > 32000, "a child's bytes count");
    OK(!surro_doubles(&pool, SIZE_MAX / 2, 4) && !surro_allocate(&pool, SIZE_MAX / 4, 8),
       "a size that overflows is refused");
    OK(surro_doubles(&pool, 1, 1) &&
           failed_with(ctx, surro_allocated(ctx, &pool), SURRO_MEMORY, "out of memory"),
       "and is remembered past later allocations");
    surro_pool_release(&pool);
    OK(released == 1 && surro_allocated(ctx, &pool) == SURRO_OK,
       "releasing frees children and starts afresh");
}

static void test_random(void)
{
    surro_random known = {{1, 2, 3, 4}};
    const uint64_t first = surro_random_bits(&known), second = surro_random_bits(&known);
    OK(first == 11520 && second == 0 && surro_random_bits(&known) == 1509978240,
       "xoshiro256** gives its published sequence");

    enum { DRAWS = 60000 };
    surro_random a = surro_random_stream(5, 0), b = surro_random_stream(5, 1);
    double product = 0, squares = 0, fourth = 0;
    size_t counts[9] = {0}, order[3];
    for (int i = 0; i < DRAWS; i++) {
        const double z = surro_random_normal(&a);
        product += z * surro_random_normal(&b) / DRAWS;
        squares += z * z / DRAWS;
        fourth += z * z * z * z / DRAWS;
        surro_random_permutation(&a, order, 3);
        counts[3 * order[0] + order[1]]++;
    }
    OK(fabs(product) < 0.02, "streams of one seed are uncorrelated");
    OK(fabs(squares - 1) < 0.03 && fabs(fourth - 3) < 0.2, "normal draws have normal moments");
    bool even = true;
    for (size_t i = 0; i < 9; i++)
        even &= fabs((double)counts[i] - (i % 4 ? DRAWS / 6.0 : 0)) < 400;
    OK(even, "all permutations are equally likely");
}

static void test_json(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const double numbers[] = {0.1, 1.0 / 3, -0.0, 5e-324, 1.7976931348623157e308, 0x1p53 + 2, -7};
    surro_value *map = surro_new_map(pool);
    surro_put_numbers(map, "numbers", numbers, 7);
    surro_put_text(surro_put_map(map, "inner"), "name", "%s", "µ \"m\"");
    const char *text = NULL;
    const surro_value *back = NULL;
    const double *read = NULL;
    must(ctx, surro_to_json(ctx, pool, map, &text));
    must(ctx, surro_from_json(ctx, pool, text, strlen(text), &back));
    must(ctx, surro_read_numbers(ctx, back, "numbers", 7, &read));
    bool same = surro_is(surro_get(back, "inner"), "name", "µ \"m\"");
    for (size_t i = 0; i < 7; i++)
        same &= read[i] == numbers[i] && !signbit(read[i]) == !signbit(numbers[i]);
    OK(same, "JSON gives back the same bits and text");
    OK(failed_with(ctx, surro_read_numbers(ctx, back, "numbers", 8, &read), SURRO_INVALID,
                   "8 numbers"),
       "a list of another length is refused");
    surro_put_numbers(map, "none", numbers, 0);
    must(ctx, surro_to_json(ctx, pool, map, &text));
    must(ctx, surro_from_json(ctx, pool, text, strlen(text), &back));
    OK(surro_read_numbers(ctx, back, "none", 0, &read) == SURRO_OK, "an empty one reads back too");
    surro_put_number(map, "broken", NAN);
    OK(failed_with(ctx, surro_to_json(ctx, pool, map, &text), SURRO_INVALID,
                   "'broken' is not finite"),
       "NaN is refused by name");
}

static void test_long_texts(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix large = surro_matrix_new(pool, 500000, 1),
                       small = surro_rows_view(&large, 0, 9);
    const surro_value *numbers = surro_new_numbers(pool, large.values, large.rows), *back = NULL;
    const char *text = NULL, *other = NULL;
    must(ctx, surro_allocated(ctx, pool));
    must(ctx, surro_to_json(ctx, pool, numbers, &text));
    must(ctx, surro_from_json(ctx, pool, text, strlen(text), &back));
    OK(surro_count(back) == large.rows, "a long JSON text is read back whole");

    surro_set_cancelled(ctx, true);
    OK(surro_to_json(ctx, pool, numbers, &other) == SURRO_CANCELLED &&
           surro_from_json(ctx, pool, text, strlen(text), &back) == SURRO_CANCELLED,
       "writing and reading it can be cancelled");
    OK(surro_table_write(ctx, "table.csv", &large) == SURRO_CANCELLED &&
           access("table.csv", F_OK) != 0,
       "so can a large table, which leaves no file");
    OK(surro_to_json(ctx, pool, json(ctx, pool, "[1]"), &other) == SURRO_OK &&
           surro_table_write(ctx, "table.csv", &small) == SURRO_OK,
       "short ones are still written");
    surro_set_cancelled(ctx, false);
}

int main(void)
{
    surro_context *ctx = surro_context_new();
    OK(surro_method_count(ctx) == 0, "the core holds no method");
    test_pools(ctx);
    test_random();
    OK(isnan(surro_deviation((double[]){1, NAN, 2}, 3)), "a deviation does not hide a NaN");
    test_json(ctx);
    test_long_texts(ctx);
    surro_context_free(ctx);
    return tap_done();
}
