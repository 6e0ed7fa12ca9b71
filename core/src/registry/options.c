#include "registry/options.h"

#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <surro/matrix.h>

const char *surro_option_type_name(surro_option_type type)
{
    static const char *const names[] = {
        [SURRO_OPTION_BOOLEAN] = "true or false",
        [SURRO_OPTION_INTEGER] = "a whole number",
        [SURRO_OPTION_NUMBER] = "a number",
        [SURRO_OPTION_NUMBERS] = "one or more numbers",
        [SURRO_OPTION_PER_INPUT] = "a number, or one for each input",
        [SURRO_OPTION_PER_RUN] = "a number, or one for each run",
        [SURRO_OPTION_CHOICE] = "one of",
        [SURRO_OPTION_TEXT] = "text",
        [SURRO_OPTION_SPEC] = "a spec",
        [SURRO_OPTION_SPECS] = "a list of specs",
        [SURRO_OPTION_COLUMN] = "a name or a position",
        [SURRO_OPTION_TUNABLE] = "'estimate', or a number",
        [SURRO_OPTION_TUNABLE_PER_INPUT] = "for all inputs or for each, 'estimate' or a number",
        [SURRO_OPTION_TUNABLE_PER_KERNEL] = "for all kernels or for each, 'estimate' or a number",
        [SURRO_OPTION_INPUT_SETS] = "a list of inputs, or of lists of them",
        [SURRO_OPTION_BY_COLUMN] = "by the name of an input or output, a number",
    };
    return (size_t)type < sizeof names / sizeof *names ? names[type] : NULL;
}

bool holds_specs(const surro_option *option)
{
    return option->type == SURRO_OPTION_SPEC || option->type == SURRO_OPTION_SPECS;
}

bool is_per_input(const surro_option *option)
{
    return option->type == SURRO_OPTION_PER_INPUT || option->type == SURRO_OPTION_TUNABLE_PER_INPUT;
}

bool is_tunable(const surro_option *option)
{
    return option->type >= SURRO_OPTION_TUNABLE && option->type <= SURRO_OPTION_TUNABLE_PER_KERNEL;
}

bool is_estimate(const surro_value *value)
{
    const char *text =
        surro_text(surro_type_of(value) == SURRO_MAP ? surro_get(value, "method") : value);
    return text && strcmp(text, "estimate") == 0;
}

const surro_value *item_or_all(surro_pool *pool, const surro_value *value, size_t i)
{
    if (surro_count(value) == 1) i = 0;
    if (surro_type_of(value) == SURRO_NUMBERS)
        return surro_new_number(pool, surro_numbers(value)[i]);
    return surro_type_of(value) == SURRO_LIST ? surro_item(value, i) : value;
}

static bool is_numeric(const surro_option *option)
{
    return (option->type >= SURRO_OPTION_INTEGER && option->type <= SURRO_OPTION_PER_RUN) ||
           is_tunable(option);
}

static bool starts_interval(const char *text)
{
    return *text == '[' || *text == '(';
}

bool parse_interval(const surro_context *ctx, const char *range, interval *parsed)
{
    *parsed = (interval){-INFINITY, INFINITY, true, true};
    if (!range) return true;
    if (!starts_interval(range)) return false;
    char *end = NULL;
    parsed->low_open = *range == '(';
    parsed->low = parse_double(ctx, range + 1, &end);
    if (*end != ',') return false;
    parsed->high = parse_double(ctx, end + 1, &end);
    parsed->high_open = *end == ')';
    return *end == ')' || *end == ']';
}

static bool allows_number(const surro_context *ctx, const surro_option *option, double number)
{
    interval range;
    if (!parse_interval(ctx, option->range, &range)) return false;
    if (option->type == SURRO_OPTION_INTEGER && number != floor(number)) return false;
    return (range.low_open ? number > range.low : number >= range.low) &&
           (range.high_open ? number < range.high : number <= range.high);
}

static bool allows_word(const surro_option *option, const char *word)
{
    for (const char *part = option->range; part && *part;) {
        const size_t length = strcspn(part, "|");
        if (!starts_interval(part) && strlen(word) == length && strncmp(part, word, length) == 0)
            return true;
        part += length + (part[length] == '|');
    }
    return false;
}

static surro_status refuse(surro_context *ctx, const surro_option *option, const char *given)
{
    listing words = {0};
    const char *part = option->range ? option->range : "";
    const int interval_length = starts_interval(part) ? (int)strcspn(part, "|") : 0;
    for (part += interval_length; *part; part += strcspn(part, "|")) {
        part += *part == '|';
        list_item(&words, "'%.*s'", (int)strcspn(part, "|"), part);
    }
    const char *before_words = !words.count ? "" : interval_length ? ", or " : " ";
    return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be %s%s%.*s%s%s, not %s", option->name,
                      surro_option_type_name(option->type), interval_length ? " in " : "",
                      interval_length, option->range ? option->range : "", before_words,
                      listing_text(&words), given);
}

static surro_status refuse_value(surro_context *ctx, const surro_option *option,
                                 const surro_value *value)
{
    char given[96] = "a table";
    if (surro_type_of(value) == SURRO_BOOLEAN)
        return refuse(ctx, option, surro_boolean(value) ? "true" : "false");
    if (surro_text(value)) (void)snprintf(given, sizeof given, "'%.80s'", surro_text(value));
    if (surro_type_of(value) == SURRO_NUMBER)
        (void)snprintf(given, sizeof given, "%.15g", surro_number(value));
    return refuse(ctx, option, given);
}

static surro_status check_numbers(surro_context *ctx, const surro_option *option,
                                  const surro_value *value)
{
    const surro_type type = surro_type_of(value);
    const bool several = option->type >= SURRO_OPTION_NUMBERS &&
                         option->type != SURRO_OPTION_TUNABLE && type == SURRO_NUMBERS;
    const bool named = option->type == SURRO_OPTION_PER_INPUT && type == SURRO_MAP;
    if (!(type == SURRO_NUMBER || several || named) || surro_count(value) == 0)
        return refuse_value(ctx, option, value);
    for (size_t i = 0; i < surro_count(value); i++) {
        const double number = named ? surro_number(surro_item(value, i)) : surro_numbers(value)[i];
        if (allows_number(ctx, option, number)) continue;
        char given[32];
        (void)snprintf(given, sizeof given, "%.15g", number);
        return refuse(ctx, option, given);
    }
    return SURRO_OK;
}

static surro_status check_estimate(surro_context *ctx, const surro_option *option,
                                   const surro_value *value)
{
    static const char *const keys[] = {"min", "max", "start"};
    for (size_t i = 0, position = 0; surro_key(value, i); i++) {
        if (strcmp(surro_key(value, i), "method") == 0) continue;
        SURRO_TRY(surro_find_name(ctx, "option", surro_key(value, i), keys, 3, &position));
        const double number = surro_number(surro_item(value, i));
        if (!(number > 0 && isfinite(number) && allows_number(ctx, option, number)))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a positive number in %s",
                              keys[position], option->range ? option->range : "(0, inf)");
    }
    return SURRO_OK;
}

static surro_status check_tunable(surro_context *ctx, const surro_option *option,
                                  const surro_value *value, bool is_item)
{
    if (is_estimate(value)) {
        SURRO_TRY_AT(ctx, check_estimate(ctx, option, value), "'%s'", option->name);
        return SURRO_OK;
    }
    const surro_type type = surro_type_of(value);
    const bool several = type == SURRO_LIST
                             ? option->type != SURRO_OPTION_TUNABLE || surro_count(value) == 1
                             : type == SURRO_MAP && is_per_input(option);
    if (is_item && type != SURRO_NUMBER) return refuse_value(ctx, option, value);
    if (!several || surro_count(value) == 0) return check_numbers(ctx, option, value);
    for (size_t i = 0; i < surro_count(value); i++)
        SURRO_TRY(check_tunable(ctx, option, surro_item(value, i), true));
    return SURRO_OK;
}

/* Whether the value is an input, or lists of them no deeper than `depth`. */
static bool names_inputs(const surro_value *value, int depth)
{
    const double *positions = surro_numbers(value);
    bool fits = surro_text(value) || surro_type_of(value) == SURRO_NUMBER ||
                (depth > 0 && (positions || surro_type_of(value) == SURRO_LIST));
    for (size_t i = 0; positions && i < surro_count(value); i++)
        fits &= positions[i] >= 1 && fmod(positions[i], 1) == 0;
    for (size_t i = 0; surro_item(value, i); i++)
        fits &= names_inputs(surro_item(value, i), depth - 1);
    return fits;
}

static surro_status check_by_column(surro_context *ctx, const surro_option *option,
                                    const surro_value *value)
{
    if (surro_type_of(value) != SURRO_MAP && (surro_count(value) || surro_text(value)))
        return refuse_value(ctx, option, value);
    for (size_t i = 0; i < surro_count(value); i++) {
        const surro_value *item = surro_item(value, i);
        if (surro_text(item) ? !allows_word(option, surro_text(item))
                             : surro_type_of(item) != SURRO_NUMBER ||
                                   !allows_number(ctx, option, surro_number(item)))
            return refuse_value(ctx, option, item);
    }
    return SURRO_OK;
}

surro_status check_plain_option(surro_context *ctx, const surro_option *option,
                                const surro_value *value)
{
    const char *text = surro_text(value);
    if (option->type == SURRO_OPTION_BY_COLUMN) return check_by_column(ctx, option, value);
    if (text && allows_word(option, text)) return SURRO_OK;
    if (is_tunable(option)) return check_tunable(ctx, option, value, false);
    if (option->type == SURRO_OPTION_INPUT_SETS && !text && names_inputs(value, 2)) return SURRO_OK;
    if (is_numeric(option)) return check_numbers(ctx, option, value);
    if (option->type == SURRO_OPTION_BOOLEAN && surro_type_of(value) == SURRO_BOOLEAN)
        return SURRO_OK;
    const double position = surro_number(value);
    if (option->type == SURRO_OPTION_COLUMN && position >= 1 && fmod(position, 1) == 0)
        return SURRO_OK;
    if ((option->type == SURRO_OPTION_TEXT || option->type == SURRO_OPTION_COLUMN) && text)
        return is_utf8(text, strlen(text)) ? SURRO_OK : refuse(ctx, option, "bytes outside UTF-8");
    return refuse_value(ctx, option, value);
}

surro_status default_of(surro_context *ctx, surro_pool *pool, const surro_option *option,
                        const surro_value **value)
{
    const char *text = option->default_value;
    *value = NULL;
    if (!text || strcmp(text, SURRO_REQUIRED) == 0) return SURRO_OK;
    const bool is_json = option->type == SURRO_OPTION_BOOLEAN || (*text && strchr("[{", *text)) ||
                         (is_numeric(option) && !allows_word(option, text) &&
                          !(is_tunable(option) && strcmp(text, "estimate") == 0));
    if (is_json) return surro_from_json(ctx, pool, text, strlen(text), value);
    *value = surro_new_text(pool, text);
    return surro_allocated(ctx, pool);
}

static surro_status check_declaration(surro_context *ctx, const surro_option *option)
{
    interval range;
    surro_kind kind;
    if (!surro_option_type_name(option->type) || !option->help)
        return SURRO_FAIL(ctx, SURRO_INVALID, "it needs a known type and a help text");
    if (is_numeric(option) && !parse_interval(ctx, option->range, &range))
        return SURRO_FAIL(ctx, SURRO_INVALID, "its range must be an interval such as (0, 1]");
    if (holds_specs(option)) return surro_find_kind(ctx, option->range ? option->range : "", &kind);
    SURRO_SCRATCH(scratch);
    const surro_value *value = NULL;
    SURRO_TRY_AT(ctx, default_of(ctx, scratch, option, &value), "its default");
    if (value) SURRO_TRY_AT(ctx, check_plain_option(ctx, option, value), "its default");
    return SURRO_OK;
}

surro_status check_declarations(surro_context *ctx, const surro_option *options)
{
    for (const surro_option *option = options; option->name; option++) {
        bool taken = strcmp(option->name, "method") == 0;
        for (const surro_option *earlier = options; earlier < option; earlier++)
            taken |= strcmp(earlier->name, option->name) == 0;
        if (taken)
            return SURRO_FAIL(ctx, SURRO_INVALID, "the option name '%s' is taken", option->name);
        SURRO_TRY_AT(ctx, check_declaration(ctx, option), "option '%s'", option->name);
    }
    return SURRO_OK;
}
