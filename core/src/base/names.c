/* Names of columns, options and methods: matching them, and suggesting one for a misspelling. */
#include "base/names.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <surro/matrix.h>

enum { LONGEST_COMPARED = 64 };

/* The next character in lower case, whatever the locale; for Latin-1, Greek and Cyrillic too.
 * Other bytes stay as they are. */
static unsigned next_folded(const char **text)
{
    const unsigned char *at = (const unsigned char *)*text;
    const bool is_pair = (at[0] & 0xE0) == 0xC0 && (at[1] & 0xC0) == 0x80;
    const unsigned c = is_pair ? (at[0] & 0x1FU) << 6 | (at[1] & 0x3FU) : at[0];
    *text += 1 + is_pair;
    if (!is_pair) return c >= 'A' && c <= 'Z' ? c + 0x20 : c < 0x80 ? c : c << 16;
    const bool is_capital = (c >= 0xC0 && c <= 0xDE && c != 0xD7) || (c >= 0x391 && c <= 0x3A9) ||
                            (c >= 0x410 && c <= 0x42F);
    return is_capital ? c + 0x20 : c;
}

static bool same_but_for_case(const char *a, const char *b)
{
    while (*a && *b)
        if (next_folded(&a) != next_folded(&b)) return false;
    return !*a && !*b;
}

/* The position of the only name that matches, or SIZE_MAX. */
static size_t only_match(const char *name, const char *const *names, size_t count)
{
    size_t found = SIZE_MAX;
    for (size_t j = 0; j < count; j++) {
        if (!same_but_for_case(name, names[j])) continue;
        if (found != SIZE_MAX) return SIZE_MAX;
        found = j;
    }
    return found;
}

void surro_match_names(const char *const *wanted, size_t wanted_count, const char *const *names,
                       size_t count, size_t *places)
{
    /* Each search starts where the last one ended, since names mostly come in order. */
    for (size_t i = 0, start = 0; i < wanted_count; i++) {
        size_t step = 0;
        while (step < count && strcmp(wanted[i], names[(start + step) % count]) != 0) step++;
        if (step < count) places[i] = start = (start + step) % count;
        else places[i] = only_match(wanted[i], names, count);
        if (step == count && places[i] != SIZE_MAX &&
            only_match(wanted[i], wanted, wanted_count) != i)
            places[i] = SIZE_MAX;
    }
}

/* FNV-1a */
static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++) hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    return hash;
}

static const char *repeated_by_pairs(const char *const *names, size_t count)
{
    for (size_t i = 1; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (strcmp(names[i], names[j]) == 0) return names[i];
    return NULL;
}

const char *repeated_name(const char *const *names, size_t count)
{
    SURRO_SCRATCH(scratch);
    const size_t room = 2 * count + 1;
    const char **seen = SURRO_NEW(scratch, const char *, room);
    if (!seen) return repeated_by_pairs(names, count); /* slow, but it needs no memory */
    for (size_t i = 0; i < count; i++) {
        size_t slot = hash_of(names[i]) % room;
        for (; seen[slot]; slot = (slot + 1) % room)
            if (strcmp(seen[slot], names[i]) == 0) return names[i];
        seen[slot] = names[i];
    }
    return NULL;
}

const char **numbered_names(surro_pool *pool, const char *prefix, size_t count)
{
    const char **names = SURRO_NEW(pool, const char *, count);
    for (size_t i = 0; names && i < count; i++)
        names[i] = surro_format(pool, "%s%zu", prefix, i + 1);
    return names;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits, among them swaps of neighbours, that turn one name into the other; case is free. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t m = strnlen(a, LONGEST_COMPARED), n = strnlen(b, LONGEST_COMPARED);
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= m; i++) cost[i][0] = i;
    for (size_t j = 0; j <= n; j++) cost[0][j] = j;
    for (size_t i = 1; i <= m; i++)
        for (size_t j = 1; j <= n; j++) {
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                smaller(cost[i - 1][j - 1] + differ, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

/* The one name that is a likely misspelling of `name`, or NULL. */
static const char *closest_name(const char *name, const char *const *names, size_t count)
{
    const char *closest = NULL;
    size_t least = (strlen(name) + 1) / 3 + 1;
    for (size_t i = 0; i < count; i++) {
        const size_t distance = edit_distance(name, names[i]);
        if (distance == least) closest = NULL;
        if (distance < least) closest = names[i], least = distance;
    }
    return closest;
}

surro_status surro_find_name(surro_context *ctx, const char *what, const char *name,
                             const char *const *names, size_t count, size_t *position)
{
    for (*position = 0; *position < count; ++*position)
        if (strcmp(name, names[*position]) == 0) return SURRO_OK;
    const char *closest = closest_name(name, names, count);
    if (closest)
        return SURRO_FAIL(ctx, SURRO_INVALID, "unknown %s '%s'; did you mean '%s'?", what, name,
                          closest);
    listing known = {0};
    for (size_t i = 0; i < count; i++) list_item(&known, "%s", names[i]);
    return SURRO_FAIL(ctx, SURRO_INVALID, "unknown %s '%s'; %s%s", what, name,
                      count ? "the choices are " : "there is none", listing_text(&known));
}
