/* Values: the JSON-like trees that carry specs, options, descriptions and saved state.
 *
 * Builders accept NULL for any value and then do nothing, so build a whole tree and check its pool
 * once. Readers accept NULL too: it stands for an absent value. */
#ifndef SURRO_VALUE_H
#define SURRO_VALUE_H

#include <surro/pool.h>

typedef struct surro_value surro_value;

typedef enum surro_type {
    SURRO_ABSENT,
    SURRO_BOOLEAN,
    SURRO_NUMBER,
    SURRO_TEXT,
    SURRO_NUMBERS, /* a list of numbers only, stored as an array */
    SURRO_LIST,
    SURRO_MAP /* keeps its keys in order of entry */
} surro_type;

/* Text, keys and numbers are copied. */
surro_value *surro_new_boolean(surro_pool *pool, bool boolean);
surro_value *surro_new_number(surro_pool *pool, double number);
surro_value *surro_new_text(surro_pool *pool, const char *text);
surro_value *surro_new_numbers(surro_pool *pool, const double *numbers, size_t count);
surro_value *surro_new_list(surro_pool *pool);
surro_value *surro_new_map(surro_pool *pool);
surro_value *surro_value_copy(surro_pool *pool, const surro_value *value);

/* The item is not copied: it must live as long as the list or map. A key is replaced if present. */
void surro_append(surro_value *list, const surro_value *item);
void surro_put(surro_value *map, const char *key, const surro_value *item);

/* These make the item in the map's pool. */
void surro_put_number(surro_value *map, const char *key, double number);
void surro_put_text(surro_value *map, const char *key, const char *format, ...) SURRO_PRINTF(3, 4);
void surro_put_numbers(surro_value *map, const char *key, const double *numbers, size_t count);
surro_value *surro_put_list(surro_value *map, const char *key);
surro_value *surro_put_map(surro_value *map, const char *key);

surro_pool *surro_pool_of(const surro_value *value);
surro_type surro_type_of(const surro_value *value);
/* Items of a list or map, or numbers: a single number counts as 1. */
size_t surro_count(const surro_value *value);
const surro_value *surro_item(const surro_value *list_or_map, size_t i);
const char *surro_key(const surro_value *map, size_t i);
const surro_value *surro_get(const surro_value *map, const char *key);

/* A value of another type reads as false, NaN or NULL. */
bool surro_boolean(const surro_value *value);
double surro_number(const surro_value *value);
const char *surro_text(const surro_value *value);
const double *surro_numbers(const surro_value *value);

double surro_get_number(const surro_value *map, const char *key);
/* A whole number that was checked as an option, or `otherwise` if the key is absent. */
size_t surro_get_size(const surro_value *map, const char *key, size_t otherwise);
/* Whether the key holds exactly this text. */
bool surro_is(const surro_value *map, const char *key, const char *text);

/* Checked reads, for state from a file. The numbers stay in the map. */
surro_status surro_read_numbers(surro_context *ctx, const surro_value *map, const char *key,
                                size_t count, const double **numbers);
surro_status surro_read_number(surro_context *ctx, const surro_value *map, const char *key,
                               double low, double high, double *number);
surro_status surro_read_size(surro_context *ctx, const surro_value *map, const char *key,
                             size_t most, size_t *size);

/* JSON has no NaN or infinity: writing one is an error. Numbers read back to the same bits. */
surro_status surro_from_json(surro_context *ctx, surro_pool *pool, const char *text, size_t length,
                             const surro_value **value);
surro_status surro_to_json(surro_context *ctx, surro_pool *pool, const surro_value *value,
                           const char **text);

#endif
