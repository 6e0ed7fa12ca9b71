/* Local minimisation within bounds, with analytic gradients, by NLopt. */
#ifndef SURRO_TOOLKIT_MINIMISE_H
#define SURRO_TOOLKIT_MINIMISE_H

#include <surro/context.h>

/* `gradient` is NULL when the value alone is wanted. */
typedef surro_status surro_objective(surro_context *ctx, void *data, const double *x, double *value,
                                     double *gradient);

typedef struct surro_minimisation {
    surro_objective *function;
    void *data;
    size_t size;
    const double *lower, *upper;
    double tolerance; /* a gain in the value that no longer matters */
    /* It ends after so many evaluations without a gain that does. NLopt's own tests of convergence
     * take many more, as the likelihood of a smooth output is rough with round-off. */
    size_t patience;
    size_t most_evaluations;
} surro_minimisation;

/* Moves x to the lowest point seen. A point where the function is SURRO_NUMERIC counts as high. */
surro_status surro_minimise(surro_context *ctx, const surro_minimisation *problem, double *x,
                            double *value);

#endif
