/* Names in any letter case, whatever the locale. */
#include <string.h>
#include <surro/matrix.h>

/* The next character in lower case, for Latin-1, Greek and Cyrillic too; other bytes stay as they
 * are. */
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
