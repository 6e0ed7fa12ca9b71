/* Sequences in any prime base. Scrambling gives each digit a random permutation of its own: that
 * keeps the net property, and breaks up the lines on which a large base puts its first points. */
#include "designs/sequence.h"

typedef struct digit_map {
    size_t base, digits;
    double cells; /* base^digits */
    size_t matrix[BITS][BITS];
    size_t *permutations; /* `base` numbers for each digit, or NULL */
} digit_map;

/* Row r and column c hold binomial(c, r) power^(c - r). */
static void raise_pascal(digit_map *map, size_t power)
{
    map->matrix[0][0] = 1;
    for (size_t c = 1; c < map->digits; c++)
        for (size_t r = 0; r <= c; r++) {
            const size_t diagonal = r > 0 ? map->matrix[r - 1][c - 1] : 0;
            map->matrix[r][c] = (diagonal + power * map->matrix[r][c - 1]) % map->base;
        }
}

static double coordinate(const digit_map *map, size_t number)
{
    size_t given[BITS], length = 0, cell = 0;
    for (; number > 0; number /= map->base) given[length++] = number % map->base;
    for (size_t r = 0; r < map->digits; r++) {
        size_t digit = 0;
        for (size_t c = r; c < length; c++) digit += map->matrix[r][c] * given[c];
        digit %= map->base;
        if (map->permutations) digit = map->permutations[r * map->base + digit];
        cell = cell * map->base + digit;
    }
    return ((double)cell + (map->permutations ? 0.5 : 0)) / map->cells;
}

surro_status fill_pascal(surro_context *ctx, size_t base, size_t power, const stretch *points)
{
    SURRO_SCRATCH(scratch);
    digit_map map = {.base = base, .cells = 1};
    for (; map.cells <= UINT32_MAX; map.digits++) map.cells *= (double)base;
    raise_pascal(&map, power);
    if (points->scramble) {
        map.permutations = SURRO_NEW(scratch, size_t, map.digits * base);
        SURRO_TRY(surro_allocated(ctx, scratch));
        for (size_t r = 0; r < map.digits; r++)
            surro_random_permutation(points->scramble, map.permutations + r * base, base);
    }
    for (size_t i = 0; i < points->count; i++) points->u[i] = coordinate(&map, points->first + i);
    return SURRO_OK;
}
