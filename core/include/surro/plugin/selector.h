/* selector: a ranked, sparse subset of candidate terms for a least-squares fit. */
#ifndef SURRO_PLUGIN_SELECTOR_H
#define SURRO_PLUGIN_SELECTOR_H

#include <surro/matrix.h>
#include <surro/plugin/terms.h>
#include <surro/registry.h>

typedef struct surro_selector {
    surro_instance base;
} surro_selector;

typedef struct surro_selection {
    /* Given. Candidate 0 is the constant; the simpler terms come first. */
    const surro_terms *terms;
    surro_matrix columns; /* each candidate, the product of its factors, at each run; read only */
    const double *y;      /* centred, with variance 1 */
    bool whole_path;      /* the caller wants the ranking beyond the terms that are kept */

    /* To be filled. */
    size_t *order; /* distinct candidates, best first, starting with 0; has room for them all */
    size_t ranked; /* how many `order` holds */
    size_t kept;   /* how many of those to keep; leave 0 to have corrected leave-one-out decide */
    /* Compares the kept terms with those from other candidate sets; lower is better. Leave it at
     * NaN to have their corrected leave-one-out error serve. */
    double score;
} surro_selection;

typedef struct surro_selector_table {
    size_t size;
    /* The caller skips a chosen column that depends on those before it. */
    surro_status (*select)(surro_context *ctx, const surro_selector *selector,
                           surro_selection *selection);
    /* Whether it charges for a term's complexity itself. It is then offered one large set of
     * candidates, in place of a search over growing ones. */
    bool weighs_terms;
} surro_selector_table;

surro_status surro_selector_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                const surro_selector **selector);
/* Calls the slot and checks its answer, which lives in `pool`. */
surro_status surro_select(surro_context *ctx, surro_pool *pool, const surro_selector *selector,
                          const surro_terms *terms, const surro_matrix *columns, const double *y,
                          bool whole_path, const surro_selection **selection);

#endif
