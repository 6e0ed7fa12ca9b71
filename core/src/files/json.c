/* Values as JSON, through jansson. */
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <surro/value.h>

enum { DEEPEST = 64, MOST_FIELDS = 10000 };
/* A shorter text is not interrupted, so that a program can still record why it stops. */
enum { BYTES_BETWEEN_CHECKS = 1 << 20 };

/* Text on its way to or from jansson. */
typedef struct transfer {
    surro_context *ctx;
    const char *text; /* what is left to read */
    size_t length;
    FILE *stream; /* to write to */
    size_t unchecked;
    surro_status status;
} transfer;

static bool may_go_on(transfer *job, size_t bytes)
{
    job->unchecked += bytes;
    if (job->status == SURRO_OK && job->unchecked >= BYTES_BETWEEN_CHECKS) {
        job->unchecked = 0;
        job->status = surro_check_cancelled(job->ctx);
    }
    return job->status == SURRO_OK;
}

static size_t read_piece(void *piece, size_t room, void *data)
{
    transfer *job = data;
    const size_t length = job->length < room ? job->length : room;
    if (length == 0 || !may_go_on(job, length)) return 0;
    memcpy(piece, job->text, length);
    job->text += length;
    job->length -= length;
    return length;
}

static int write_piece(const char *piece, size_t length, void *data)
{
    transfer *job = data;
    if (may_go_on(job, length) && fwrite_unlocked(piece, 1, length, job->stream) < length)
        job->status = SURRO_MEMORY;
    return job->status == SURRO_OK ? 0 : -1;
}

static void release_json(void *json)
{
    json_decref(json);
}

static bool is_within_limits(json_t *json, int depth)
{
    bool is = depth <= DEEPEST && json_object_size(json) <= MOST_FIELDS;
    for (size_t i = 0; is && i < json_array_size(json); i++)
        is = is_within_limits(json_array_get(json, i), depth + 1);
    for (void *at = json_object_iter(json); is && at; at = json_object_iter_next(json, at))
        is = is_within_limits(json_object_iter_value(at), depth + 1);
    return is;
}

static bool holds_only_numbers(const json_t *array)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (!json_is_number(json_array_get(array, i))) return false;
    return json_array_size(array) > 0;
}

static surro_value *numbers_from(surro_pool *pool, surro_pool *scratch, const json_t *array)
{
    const size_t count = json_array_size(array);
    double *numbers = surro_doubles(scratch, count, 1);
    for (size_t i = 0; numbers && i < count; i++)
        numbers[i] = json_number_value(json_array_get(array, i));
    return surro_new_numbers(pool, numbers, count);
}

/* A null is absent from a map. In a list it becomes false, so that the other items keep their
 * places. */
static surro_value *value_from(surro_pool *pool, surro_pool *scratch, json_t *json)
{
    if (json_is_number(json)) return surro_new_number(pool, json_number_value(json));
    if (json_is_string(json)) return surro_new_text(pool, json_string_value(json));
    if (holds_only_numbers(json)) return numbers_from(pool, scratch, json);
    if (json_is_array(json)) {
        surro_value *list = surro_new_list(pool);
        for (size_t i = 0; i < json_array_size(json); i++)
            surro_append(list, value_from(pool, scratch, json_array_get(json, i)));
        return list;
    }
    if (!json_is_object(json)) return surro_new_boolean(pool, json_is_true(json));
    surro_value *map = surro_new_map(pool);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        if (!json_is_null(json_object_iter_value(at)))
            surro_put(map, json_object_iter_key(at),
                      value_from(pool, scratch, json_object_iter_value(at)));
    return map;
}

surro_status surro_from_json(surro_context *ctx, surro_pool *pool, const char *text, size_t length,
                             const surro_value **value)
{
    SURRO_SCRATCH(scratch);
    json_error_t error;
    transfer job = {ctx, text, length};
    json_t *json = json_load_callback(
        read_piece, &job, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES,
        &error);
    surro_pool_own(scratch, json, release_json);
    SURRO_TRY(job.status);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (!json && json_error_code(&error) != json_error_stack_overflow)
        return SURRO_FAIL(ctx, SURRO_INVALID, "line %d, column %d: %s", error.line, error.column,
                          error.text);
    if (!json || !is_within_limits(json, 0))
        return SURRO_FAIL(
            ctx, SURRO_INVALID,
            "it is beyond the limits of %d levels of nesting and %d fields in an object", DEEPEST,
            MOST_FIELDS);
    *value = value_from(pool, scratch, json);
    SURRO_TRY(surro_allocated(ctx, scratch));
    return surro_allocated(ctx, pool);
}

static json_t *json_from_number(double number)
{
    const bool whole = number == floor(number) && fabs(number) < 0x1p53;
    const bool minus_zero = number == 0 && signbit(number);
    return whole && !minus_zero ? json_integer((json_int_t)number) : json_real(number);
}

/* NULL if jansson refuses a part; *key then names the innermost field that holds it. */
static json_t *json_from(const surro_value *value, const char **key)
{
    const surro_type type = surro_type_of(value);
    if (type == SURRO_ABSENT) return json_null();
    if (type == SURRO_BOOLEAN) return json_boolean(surro_boolean(value));
    if (type == SURRO_NUMBER) return json_from_number(surro_number(value));
    if (type == SURRO_TEXT) return json_string(surro_text(value));
    json_t *json = type == SURRO_MAP ? json_object() : json_array();
    for (size_t i = 0; json && i < surro_count(value); i++) {
        json_t *item = type == SURRO_NUMBERS ? json_from_number(surro_numbers(value)[i])
                                             : json_from(surro_item(value, i), key);
        const int refused = type == SURRO_MAP ? json_object_set_new(json, surro_key(value, i), item)
                                              : json_array_append_new(json, item);
        if (!refused) continue;
        if (!*key) *key = surro_key(value, i);
        json_decref(json);
        return NULL;
    }
    return json;
}

static surro_status dump(surro_context *ctx, const json_t *json, char **text)
{
    size_t length = 0;
    transfer job = {ctx, .stream = open_memstream(text, &length)};
    const size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(17);
    const bool is_whole = job.stream && json_dump_callback(json, write_piece, &job, flags) == 0;
    if (job.stream && fclose(job.stream) == 0 && is_whole && *text) return SURRO_OK;
    if (job.status == SURRO_CANCELLED) return job.status;
    return SURRO_FAIL(ctx, SURRO_MEMORY, "out of memory while writing JSON");
}

surro_status surro_to_json(surro_context *ctx, surro_pool *pool, const surro_value *value,
                           const char **text)
{
    const char *key = NULL;
    json_t *json = json_from(value, &key);
    if (!json)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'%s' is not finite or not UTF-8: JSON cannot hold it",
                          key ? key : "the value");
    char *dumped = NULL;
    const surro_status status = dump(ctx, json, &dumped);
    json_decref(json);
    if (status != SURRO_OK) {
        free(dumped);
        return status;
    }
    surro_pool_own(pool, dumped, free);
    *text = dumped;
    return surro_allocated(ctx, pool);
}
