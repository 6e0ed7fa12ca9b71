#include "index.h"

#include "polynomials/terms.h"

#include <stdlib.h>
#include <string.h>

typedef struct reader {
    surro_pool *pool;
    const surro_inputs *inputs;
    const char *at;
} reader;

/* The text up to one of `stops`, without the spaces around it; allocates. */
static const char *read_word(reader *r, const char *stops)
{
    const char *start = r->at + strspn(r->at, " ");
    size_t length = strcspn(start, stops);
    r->at = start + length;
    while (length > 0 && start[length - 1] == ' ') length--;
    return surro_format(r->pool, "%.*s", (int)length, start);
}

static surro_status read_input(surro_context *ctx, reader *r, size_t *input)
{
    const char *word = read_word(r, ",)");
    SURRO_TRY(surro_allocated(ctx, r->pool));
    const surro_status status =
        surro_find_name(ctx, "input", word, r->inputs->names, r->inputs->count, input);
    if (status == SURRO_OK) return SURRO_OK;
    char *end = NULL;
    *input = strtoul(word, &end, 10) - 1;
    return *end == '\0' && *input < r->inputs->count ? SURRO_OK : status;
}

static surro_status read_members(surro_context *ctx, reader *r, sobol_index *index)
{
    size_t *members = SURRO_NEW(r->pool, size_t, r->inputs->count + 1);
    SURRO_TRY(surro_allocated(ctx, r->pool));
    index->members = members;
    do {
        r->at++;
        SURRO_TRY(read_input(ctx, r, &members[index->count]));
        for (size_t i = 0; i < index->count; i++)
            if (members[i] == members[index->count])
                return SURRO_FAIL(ctx, SURRO_INVALID, "the input '%s' is named twice",
                                  r->inputs->names[members[i]]);
        index->count++;
    } while (*r->at == ',');
    if (*r->at != ')') return SURRO_FAIL(ctx, SURRO_INVALID, "a ')' is missing");
    r->at++;
    return SURRO_OK;
}

static surro_status add_each_input(surro_context *ctx, const reader *r, index_kind kind,
                                   index_list *list)
{
    size_t *members = SURRO_NEW(r->pool, size_t, r->inputs->count);
    SURRO_TRY(surro_allocated(ctx, r->pool));
    for (size_t k = 0; k < r->inputs->count; k++) {
        members[k] = k;
        list->items[list->count++] = (sobol_index){kind, 1, &members[k]};
    }
    return SURRO_OK;
}

static surro_status read_index(surro_context *ctx, reader *r, index_list *list)
{
    static const char *const names[] = {"first", "total", "closed", "interaction"};
    static const index_kind kinds[] = {CLOSED, TOTAL, CLOSED, INTERACTION};
    const char *word = read_word(r, " ,(");
    size_t name = 0;
    SURRO_TRY(surro_allocated(ctx, r->pool));
    SURRO_TRY(surro_find_name(ctx, "index", word, names, sizeof names / sizeof *names, &name));
    r->at += strspn(r->at, " ");
    if (*r->at != '(')
        return name < 2 ? add_each_input(ctx, r, kinds[name], list)
                        : SURRO_FAIL(ctx, SURRO_INVALID, "'%s' needs inputs, as in %s(1, 2)", word,
                                     word);
    sobol_index *index = &list->items[list->count++];
    index->kind = kinds[name];
    SURRO_TRY(read_members(ctx, r, index));
    if (name > 0 || index->count == 1) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "'first' takes one input; a group has 'closed' and 'interaction'");
}

surro_status parse_indices(surro_context *ctx, surro_pool *pool, const char *text,
                           const surro_inputs *inputs, index_list *list)
{
    const size_t most_words = strlen(text) / strlen("first") + 1;
    *list = (index_list){0, surro_allocate(pool, most_words, inputs->count * sizeof *list->items)};
    SURRO_TRY(surro_allocated(ctx, pool));
    reader r = {pool, inputs, text};
    do {
        SURRO_TRY_AT(ctx, read_index(ctx, &r, list), "\"%s\"", text);
        r.at += strspn(r.at, " ,");
    } while (*r.at);
    return SURRO_OK;
}

static bool has_term(const sobol_index *index, const surro_factor *factors, size_t order)
{
    size_t shared = 0;
    for (size_t f = 0; f < order; f++)
        for (size_t i = 0; i < index->count; i++) shared += factors[f].input == index->members[i];
    if (shared == 0 || index->kind == TOTAL) return shared > 0;
    return shared == order && (index->kind == CLOSED || shared == index->count);
}

size_t choose_terms(const sobol_index *index, const surro_terms *terms, double *chosen)
{
    size_t count = 0;
    for (size_t t = 0; t < terms->count; t++) {
        const bool has = has_term(index, factors_of(terms, t), order_of(terms, t));
        chosen[t] = has, count += has;
    }
    return count;
}

double contrast(const double *squares, size_t count, double *chosen)
{
    double inside = 0, all = 0;
    for (size_t t = 1; t < count; t++) inside += chosen[t] * squares[t], all += squares[t];
    const double share = inside / all;
    for (size_t t = 1; t < count; t++) chosen[t] -= share;
    return share;
}

double *squares_of(surro_pool *pool, const surro_matrix *coefficients)
{
    double *squares = surro_doubles(pool, coefficients->rows, 1);
    for (size_t t = 0; squares && t < coefficients->rows; t++)
        squares[t] = coefficients->values[t] * coefficients->values[t];
    return squares;
}
