#include "base/text.h"

#include <math.h>
#include <string.h>
#include <surro/value.h>

typedef struct entry {
    const char *key; /* NULL in a list */
    const surro_value *value;
} entry;

struct surro_value {
    surro_type type;
    surro_pool *pool;
    size_t count, capacity;
    union {
        bool boolean;
        double number;
        const char *text;
        const double *numbers;
        entry *entries;
    };
};

static surro_value *new_value(surro_pool *pool, surro_value value)
{
    value.pool = pool;
    return surro_duplicate(pool, &value, 1, sizeof value);
}

surro_value *surro_new_boolean(surro_pool *pool, bool boolean)
{
    return new_value(pool, (surro_value){.type = SURRO_BOOLEAN, .boolean = boolean});
}

surro_value *surro_new_number(surro_pool *pool, double number)
{
    return new_value(pool, (surro_value){.type = SURRO_NUMBER, .count = 1, .number = number});
}

surro_value *surro_new_text(surro_pool *pool, const char *text)
{
    const char *copy = text ? surro_duplicate(pool, text, strlen(text) + 1, 1) : NULL;
    return copy ? new_value(pool, (surro_value){.type = SURRO_TEXT, .text = copy}) : NULL;
}

surro_value *surro_new_numbers(surro_pool *pool, const double *numbers, size_t count)
{
    const double *copy = numbers ? surro_duplicate(pool, numbers, count, sizeof *numbers) : NULL;
    if (!copy) return NULL;
    return new_value(pool, (surro_value){.type = SURRO_NUMBERS, .count = count, .numbers = copy});
}

surro_value *surro_new_list(surro_pool *pool)
{
    return new_value(pool, (surro_value){.type = SURRO_LIST});
}

surro_value *surro_new_map(surro_pool *pool)
{
    return new_value(pool, (surro_value){.type = SURRO_MAP});
}

static void add_entry(surro_value *parent, const char *key, const surro_value *item)
{
    if (parent->count == parent->capacity) {
        const size_t capacity = 2 * parent->capacity + 8;
        entry *entries = SURRO_NEW(parent->pool, entry, capacity);
        if (!entries) return;
        if (parent->count) memcpy(entries, parent->entries, parent->count * sizeof *entries);
        parent->entries = entries;
        parent->capacity = capacity;
    }
    parent->entries[parent->count++] = (entry){key, item};
}

static entry *find_entry(const surro_value *map, const char *key)
{
    if (surro_type_of(map) != SURRO_MAP) return NULL;
    for (size_t i = 0; i < map->count; i++)
        if (strcmp(map->entries[i].key, key) == 0) return &map->entries[i];
    return NULL;
}

void surro_append(surro_value *list, const surro_value *item)
{
    if (surro_type_of(list) == SURRO_LIST && item) add_entry(list, NULL, item);
}

void surro_put(surro_value *map, const char *key, const surro_value *item)
{
    if (surro_type_of(map) != SURRO_MAP || !key || !item) return;
    entry *present = find_entry(map, key);
    if (present) {
        present->value = item;
        return;
    }
    const char *copy = surro_duplicate(map->pool, key, strlen(key) + 1, 1);
    if (copy) add_entry(map, copy, item);
}

surro_value *surro_value_copy(surro_pool *pool, const surro_value *value)
{
    if (!value) return NULL;
    if (value->type == SURRO_TEXT) return surro_new_text(pool, value->text);
    if (value->type == SURRO_NUMBERS) return surro_new_numbers(pool, value->numbers, value->count);
    if (value->type != SURRO_LIST && value->type != SURRO_MAP) return new_value(pool, *value);
    surro_value *copy = new_value(pool, (surro_value){.type = value->type});
    for (size_t i = 0; i < value->count; i++) {
        const surro_value *item = surro_value_copy(pool, value->entries[i].value);
        if (value->type == SURRO_LIST) surro_append(copy, item);
        else surro_put(copy, value->entries[i].key, item);
    }
    return copy;
}

void surro_put_number(surro_value *map, const char *key, double number)
{
    if (map) surro_put(map, key, surro_new_number(map->pool, number));
}

void surro_put_text(surro_value *map, const char *key, const char *format, ...)
{
    if (!map) return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = format_arguments(map->pool, format, arguments);
    va_end(arguments);
    surro_put(map, key, surro_new_text(map->pool, text));
}

void surro_put_numbers(surro_value *map, const char *key, const double *numbers, size_t count)
{
    if (map) surro_put(map, key, surro_new_numbers(map->pool, numbers, count));
}

surro_value *surro_put_list(surro_value *map, const char *key)
{
    surro_value *list = map ? surro_new_list(map->pool) : NULL;
    surro_put(map, key, list);
    return list;
}

surro_value *surro_put_map(surro_value *map, const char *key)
{
    surro_value *inner = map ? surro_new_map(map->pool) : NULL;
    surro_put(map, key, inner);
    return inner;
}

surro_pool *surro_pool_of(const surro_value *value)
{
    return value ? value->pool : NULL;
}

surro_type surro_type_of(const surro_value *value)
{
    return value ? value->type : SURRO_ABSENT;
}

size_t surro_count(const surro_value *value)
{
    return value ? value->count : 0;
}

const surro_value *surro_item(const surro_value *list_or_map, size_t i)
{
    const surro_type type = surro_type_of(list_or_map);
    if ((type != SURRO_LIST && type != SURRO_MAP) || i >= list_or_map->count) return NULL;
    return list_or_map->entries[i].value;
}

const char *surro_key(const surro_value *map, size_t i)
{
    return surro_type_of(map) == SURRO_MAP && i < map->count ? map->entries[i].key : NULL;
}

const surro_value *surro_get(const surro_value *map, const char *key)
{
    const entry *found = find_entry(map, key);
    return found ? found->value : NULL;
}

bool surro_boolean(const surro_value *value)
{
    return surro_type_of(value) == SURRO_BOOLEAN && value->boolean;
}

double surro_number(const surro_value *value)
{
    return surro_type_of(value) == SURRO_NUMBER ? value->number : NAN;
}

const char *surro_text(const surro_value *value)
{
    return surro_type_of(value) == SURRO_TEXT ? value->text : NULL;
}

const double *surro_numbers(const surro_value *value)
{
    if (surro_type_of(value) == SURRO_NUMBER) return &value->number;
    return surro_type_of(value) == SURRO_NUMBERS ? value->numbers : NULL;
}
