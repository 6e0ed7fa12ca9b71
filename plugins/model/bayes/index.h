/* Sobol' indices as choices of the terms of an expansion: Pronzato (2017), (5.2) to (5.4). */
#ifndef BAYES_INDEX_H
#define BAYES_INDEX_H

#include <surro/plugin.h>

/* Terms with exactly the members, with none but members, or with any member. */
typedef enum index_kind { INTERACTION, CLOSED, TOTAL } index_kind;

typedef struct sobol_index {
    index_kind kind;
    size_t count;
    const size_t *members; /* distinct inputs */
} sobol_index;

typedef struct index_list {
    size_t count;
    sobol_index *items;
    const double *weights; /* of their variances in a design's criterion, or NULL for 1 */
} index_list;

/* From text such as "first, total(a, b)"; see surro/sensitivity.h. */
surro_status parse_indices(surro_context *ctx, surro_pool *pool, const char *text,
                           const surro_inputs *inputs, index_list *list);

/* Sets chosen[t] to 1 for the terms of the index and to 0 for the others, and counts the former. */
size_t choose_terms(const sobol_index *index, const surro_terms *terms, double *chosen);

/* Turns those into the diagonal of U - S J, and returns S: the share that they have of `squares`.
 * The first term is the constant. */
double contrast(const double *squares, size_t count, double *chosen);

/* The squares of the first column; allocates. */
double *squares_of(surro_pool *pool, const surro_matrix *coefficients);

#endif
