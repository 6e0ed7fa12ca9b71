/* Working with sets of terms: picking, saving and loading. */
#ifndef POLYNOMIALS_TERMS_H
#define POLYNOMIALS_TERMS_H

#include <surro/plugin/terms.h>
#include <surro/value.h>

enum { HIGHEST_DEGREE = 50 };

static inline const surro_factor *factors_of(const surro_terms *terms, size_t t)
{
    return terms->factors + terms->start[t];
}

/* How many inputs a term has. */
static inline size_t order_of(const surro_terms *terms, size_t t)
{
    return terms->start[t + 1] - terms->start[t];
}

size_t total_degree(const surro_terms *terms, size_t t);

/* For sorting terms. */
static inline int compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static inline surro_terms leading_terms(const surro_terms *terms, size_t count)
{
    return (surro_terms){count, terms->start, terms->factors};
}

/* These allocate; check with surro_allocated. A new set is empty, with room for so many. */
surro_terms terms_new(surro_pool *pool, size_t count, size_t factor_count);
surro_terms terms_pick(surro_pool *pool, const surro_terms *terms, const size_t *picks,
                       size_t count);

/* The set must have room. */
void terms_add(surro_terms *terms, const surro_factor *factors, size_t order);

/* As a list with, for each term, the list input, degree, input, degree, ...; inputs count from 1.
 */
void terms_save(const surro_terms *terms, surro_value *map, const char *key);
surro_status terms_load(surro_context *ctx, surro_pool *pool, const surro_value *map,
                        const char *key, size_t inputs, surro_terms *terms);

#endif
