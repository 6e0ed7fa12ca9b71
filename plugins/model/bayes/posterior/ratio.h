/* The law of the share that some coordinates of a normal vector have of its squared length. */
#ifndef POSTERIOR_RATIO_H
#define POSTERIOR_RATIO_H

#include <surro/plugin.h>

/* The vector is mean + root z, for a standard normal z. */
typedef struct ratio_law {
    const double *mean, *chosen; /* `chosen` is 1 for those coordinates and 0 for the others */
    surro_matrix root;
    surro_matrix inside, whole; /* root' U root and root' root; set by make_exact */
    surro_matrix draws;         /* or a sorted column, set by make_sampled */
} ratio_law;

surro_status make_exact(surro_context *ctx, surro_pool *pool, ratio_law *law);
surro_status make_sampled(surro_context *ctx, surro_pool *pool, size_t count, uint64_t seed,
                          ratio_law *law);

typedef struct law_point {
    double at, cdf, pdf;
} law_point;

/* These set the rest of a point from its `at`, strictly between 0 and 1. */
surro_status exact_point(surro_context *ctx, const ratio_law *law, law_point *point);
void sampled_point(const ratio_law *law, law_point *point);

surro_status answer_request(surro_context *ctx, const ratio_law *law,
                            const surro_law_request *request);

#endif
