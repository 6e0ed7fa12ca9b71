#include "polynomials/terms.h"

#include <math.h>

size_t total_degree(const surro_terms *terms, size_t t)
{
    size_t degree = 0;
    for (size_t f = 0; f < order_of(terms, t); f++) degree += factors_of(terms, t)[f].degree;
    return degree;
}

surro_terms terms_new(surro_pool *pool, size_t count, size_t factor_count)
{
    return (surro_terms){0, SURRO_NEW(pool, size_t, count + 1),
                         SURRO_NEW(pool, surro_factor, factor_count)};
}

void terms_add(surro_terms *terms, const surro_factor *factors, size_t order)
{
    const size_t start = terms->start[terms->count];
    for (size_t f = 0; f < order; f++) terms->factors[start + f] = factors[f];
    terms->start[++terms->count] = start + order;
}

surro_terms terms_pick(surro_pool *pool, const surro_terms *terms, const size_t *picks,
                       size_t count)
{
    size_t factor_count = 0;
    for (size_t i = 0; i < count; i++) factor_count += order_of(terms, picks[i]);
    surro_terms picked = terms_new(pool, count, factor_count);
    for (size_t i = 0; picked.start && picked.factors && i < count; i++)
        terms_add(&picked, factors_of(terms, picks[i]), order_of(terms, picks[i]));
    return picked;
}

void terms_save(const surro_terms *terms, surro_value *map, const char *key)
{
    surro_pool *pool = surro_pool_of(map);
    surro_value *list = surro_put_list(map, key);
    for (size_t t = 0; list && t < terms->count; t++) {
        double *pairs = surro_doubles(pool, order_of(terms, t), 2);
        for (size_t f = 0; pairs && f < order_of(terms, t); f++) {
            pairs[2 * f] = factors_of(terms, t)[f].input + 1;
            pairs[2 * f + 1] = factors_of(terms, t)[f].degree;
        }
        surro_append(list, surro_new_numbers(pool, pairs, 2 * order_of(terms, t)));
    }
}

static bool is_whole(double number, double least, double most)
{
    return number >= least && number <= most && number == floor(number);
}

static bool add_saved_term(surro_terms *terms, const surro_value *saved, size_t inputs)
{
    const double *pairs = surro_numbers(saved);
    const size_t order = surro_count(saved) / 2, start = terms->start[terms->count];
    if (surro_count(saved) % 2 || (order ? !pairs : terms->count > 0)) return false;
    for (size_t f = 0; f < order; f++) {
        const double input = pairs[2 * f], degree = pairs[2 * f + 1];
        if (!is_whole(input, f ? pairs[2 * f - 2] + 1 : 1, (double)inputs) ||
            !is_whole(degree, 1, HIGHEST_DEGREE))
            return false;
        terms->factors[start + f] = (surro_factor){(uint32_t)input - 1, (uint32_t)degree};
    }
    terms->start[++terms->count] = start + order;
    return true;
}

surro_status terms_load(surro_context *ctx, surro_pool *pool, const surro_value *map,
                        const char *key, size_t inputs, surro_terms *terms)
{
    const surro_value *list = surro_get(map, key);
    if (surro_type_of(list) != SURRO_LIST || surro_count(list) == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a list of terms", key);
    size_t numbers = 0;
    for (size_t t = 0; t < surro_count(list); t++) numbers += surro_count(surro_item(list, t));
    *terms = terms_new(pool, surro_count(list), numbers / 2);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t t = 0; t < surro_count(list); t++)
        if (!add_saved_term(terms, surro_item(list, t), inputs))
            return SURRO_FAIL(ctx, SURRO_INVALID, "term %zu of '%s' is not valid", t + 1, key);
    return SURRO_OK;
}
