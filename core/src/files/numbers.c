#include "files/numbers.h"

#include "base/context.h"
#include "base/text.h"

#include <endian.h>
#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 400, MOST_DIGITS = 19, LARGEST_EXACT_POWER = 27 };

#define DIGITS "0123456789"

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* A long double holds both 19 digits and 10^27 exactly, so their quotient is rounded once; and
 * rounding that to a double can go wrong only from the very middle between two. */
static bool scale_exactly(uint64_t digits, long exponent, double *number)
{
    static const long double powers[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                         1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                         1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                         1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    if (LDBL_MANT_DIG < 64 || exponent < -LARGEST_EXACT_POWER || exponent > LARGEST_EXACT_POWER)
        return false;
    const long double wide = exponent < 0 ? digits / powers[-exponent] : digits * powers[exponent];
    *number = (double)wide;
    const long double beyond = wide + (wide - *number);
    return beyond == wide || beyond != (double)beyond;
}

/* Whether the next eight bytes are digits, and their value: by pairs, then fours, in one word. */
static bool take_eight(const char *at, uint64_t *value)
{
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    word = le64toh(word) ^ 0x3030303030303030U;
    if ((word | (word + 0x7676767676767676U)) & 0x8080808080808080U) return false;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
    *value = (word * 10000 + (word >> 32)) & 0xFFFFFFFFU;
    return true;
}

static const char *take_digits(const char *at, const char *end, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (uint64_t eight = 0; end - at >= 8 && take_eight(at, &eight); at += 8)
        sum = 100000000 * sum + eight;
    for (; at < end && is_digit(*at); at++) sum = 10 * sum + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

/* The usual number, several times as fast as strtod (tests/bench/stand_ins.c); CELL_TEXT for any
 * other cell. */
static cell_type read_usual(const cell *from, double *number)
{
    const char *const end = from->text + from->length;
    const char *first = from->text + (*from->text == '-' || *from->text == '+');
    uint64_t digits = 0, power = 0;
    const char *point = take_digits(first, end, &digits);
    const bool has_point = point < end && (*point == '.' || *point == ',');
    const char *at = has_point ? take_digits(point + 1, end, &digits) : point;
    long exponent = has_point ? point + 1 - at : 0, count = at - first - has_point;
    const bool is_comma = has_point && *point == ',';
    if (count == 0 || (is_comma && (exponent == 0 || exponent == -3))) return CELL_TEXT;
    for (; count > MOST_DIGITS && (*first == '0' || first == point); first++)
        count -= *first == '0';
    if (end - at >= 2 && end - at <= 5 && ((*at | ' ') == 'e' || (*at | ' ') == 'd') &&
        is_digit(end[-1])) {
        const bool is_negative = at[1] == '-';
        at = take_digits(at + 1 + (is_negative || at[1] == '+'), end, &power);
        exponent += is_negative ? -(long)power : (long)power;
    }
    if (at != end || count > MOST_DIGITS || !scale_exactly(digits, exponent, number))
        return CELL_TEXT;
    *number = copysign(*number, 1 - 2 * (*from->text == '-'));
    return is_comma ? CELL_COMMA : has_point ? CELL_POINT : CELL_PLAIN;
}

/* The cell with plain signs and no space around it, not even one that does not break. */
static bool copy_plainly(const cell *from, char *plain)
{
    const char *end = from->text + from->length;
    char *out = plain;
    for (const char *at = from->text; at < end; at++) {
        char c = *at;
        if (end - at >= 3 && memcmp(at, "\xE2\x88\x92", 3) == 0) c = '-', at += 2; /* U+2212 */
        else if (end - at >= 2 && memcmp(at, "\xC2\xA0", 2) == 0) c = ' ', at++;
        else if (c == '\xA0') c = ' ';
        if (out - plain >= LONGEST_NUMBER) return false;
        if (c != ' ' || out > plain) *out++ = c;
    }
    while (out > plain && out[-1] == ' ') out--;
    *out = '\0';
    return true;
}

static bool is_group(const char *at, char mark)
{
    return *at == mark && strspn(at + 1, DIGITS) == 3;
}

/* Where the first group of thousands would end, or NULL. */
static char *first_group(char *plain, char mark)
{
    char *digits = plain + (*plain == '-' || *plain == '+');
    const size_t count = strspn(digits, DIGITS);
    return count >= 1 && count <= 3 && *digits != '0' && is_group(digits + count, mark)
               ? digits + count
               : NULL;
}

static void drop_grouping(char *plain, char mark)
{
    for (char *at = first_group(plain, mark); at && is_group(at, mark); at += 3)
        memmove(at, at + 1, strlen(at));
}

/* Fortran writes 1.5D+03, and 1.5-103 where the letter has no room. */
static void spell_exponent(char *plain)
{
    char *letter = strpbrk(plain, "dD"), *sign = strchr(plain, '.');
    if (letter) *letter = 'e';
    if (sign) sign += 1 + strspn(sign + 1, DIGITS);
    if (sign && (is_group(sign, '+') || is_group(sign, '-')) && !sign[4]) {
        memmove(sign + 1, sign, sizeof "+103");
        *sign = 'e';
    }
}

static bool marks_missing(const surro_context *ctx, const char *text)
{
    static const char *const marks[] = {"", "NA", "N/A", "#N/A", "<NA>", "null", "None"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (strcasecmp_l(text, marks[i], ctx->root->c_locale) == 0) return true;
    return false;
}

/* Turns a decimal comma into a point, and says which mark there was. */
static cell_type settle_mark(char *plain, char decimal)
{
    for (const char *mark = decimal == '.' ? ", '" : decimal ? ". '" : ""; *mark; mark++)
        drop_grouping(plain, *mark);
    char *comma = strchr(plain, ',');
    const char *group = first_group(plain, ',');
    if (!comma) return !strchr(plain, '.') ? CELL_PLAIN : decimal == ',' ? CELL_TEXT : CELL_POINT;
    if (decimal == '.' || !is_digit(comma[1])) return CELL_TEXT;
    *comma = '.';
    return !decimal && group && !group[4] ? CELL_DOUBTFUL : CELL_COMMA;
}

cell_type read_number(const surro_context *ctx, const cell *from, char decimal, double *number)
{
    cell_type type = from->length ? read_usual(from, number) : CELL_TEXT;
    if (type == CELL_PLAIN || (type == CELL_POINT && decimal != ',') ||
        (type == CELL_COMMA && decimal != '.'))
        return type;
    char plain[LONGEST_NUMBER + 2], *end = NULL;
    *number = NAN;
    if (!copy_plainly(from, plain) || strpbrk(plain, "xX")) return CELL_TEXT;
    type = settle_mark(plain, decimal);
    if (type == CELL_TEXT || (*plain && read_usual(&(cell){plain, strlen(plain), false}, number)))
        return type;
    spell_exponent(plain);
    *number = parse_double(ctx, plain, &end);
    if (end != plain && !*end) return isnan(*number) ? CELL_MISSING : type;
    *number = NAN;
    return marks_missing(ctx, plain) ? CELL_MISSING : CELL_TEXT;
}

bool is_adorned_number(const cell *from)
{
    char plain[LONGEST_NUMBER + 2];
    if (!copy_plainly(from, plain)) return false;
    if (*plain == '#') return strpbrk(plain, "!?") != NULL; /* a spreadsheet's error */
    const char *start =
        plain + strspn(plain, "+-($<>~ \xE2\x82\xAC\xC2\xA3\x80"); /* with € and £ */
    const char *mark = start + strspn(start, DIGITS);
    if (mark == start && !(*start == '.' && is_digit(start[1]))) return false;
    const size_t middle = *mark ? strspn(mark + 1, DIGITS) : 0;
    const bool is_date =
        *mark == ':' || *mark == '-' || *mark == '_' ||
        ((*mark == '.' || *mark == '/') && middle < 3 && mark[1 + middle] == *mark);
    return !is_date;
}
