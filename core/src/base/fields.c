/* Reading the fields of a map: plainly for checked options, with checks for saved state. */
#include <string.h>
#include <surro/value.h>

double surro_get_number(const surro_value *map, const char *key)
{
    return surro_number(surro_get(map, key));
}

size_t surro_get_size(const surro_value *map, const char *key, size_t otherwise)
{
    const double number = surro_get_number(map, key);
    return number >= 0 && number < (double)SIZE_MAX ? (size_t)number : otherwise;
}

bool surro_is(const surro_value *map, const char *key, const char *text)
{
    const char *held = surro_text(surro_get(map, key));
    return held && strcmp(held, text) == 0;
}

surro_status surro_read_numbers(surro_context *ctx, const surro_value *map, const char *key,
                                size_t count, const double **numbers)
{
    static const double none[1];
    const surro_value *value = surro_get(map, key);
    /* JSON cannot tell an empty list of numbers from any other. */
    *numbers = count == 0 && surro_type_of(value) == SURRO_LIST ? none : surro_numbers(value);
    if (!*numbers || surro_count(value) != count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a list of %zu numbers", key, count);
    return SURRO_OK;
}

surro_status surro_read_number(surro_context *ctx, const surro_value *map, const char *key,
                               double low, double high, double *number)
{
    *number = surro_get_number(map, key);
    if (*number >= low && *number <= high) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a number from %g to %g", key, low, high);
}

surro_status surro_read_size(surro_context *ctx, const surro_value *map, const char *key,
                             size_t most, size_t *size)
{
    *size = surro_get_size(map, key, 0);
    if (*size <= most && (double)*size == surro_get_number(map, key)) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a whole number from 0 to %zu", key, most);
}
