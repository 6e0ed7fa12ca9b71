/* Tuning one structure. */
#ifndef WARPED_TUNE_H
#define WARPED_TUNE_H

#include "posterior.h"

/* The parameters of a structure, and how well they do on the runs that they were tuned on. */
typedef struct tuned {
    surro_pool *pool;
    parameters theta;
    const power_map *maps; /* at theta, standardised: one a feature, and then the output's */
    double variance;       /* sigma^2 */
    double evidence;       /* the logarithm of the marginal likelihood, but for a constant */
    double loo;            /* the mean absolute leave-one-out residual, in the user's units */
    double freedom;        /* the effective number of parameters */
    bool is_wide; /* it has too many parameters for their information, and so has no rival */
    bool has_failed;
    bool is_start; /* it serves only as a parent */
    double weight;
} tuned;

/* These move `theta` to where a descent may start: the best of a few length scales and nuggets, or
 * the maps of a tuned parent, with its leading directions. */
surro_status start_on_grid(surro_context *ctx, const training *data, const parameters *theta);
void start_from_parent(const parameters *theta, const parameters *parent,
                       const surro_matrix *directions);

/* The first few, a column each, as a structure's directions should start. */
surro_status leading_directions(surro_context *ctx, surro_pool *pool, const training *data,
                                const parameters *theta, surro_matrix *directions);

/* Descends from where the parameters are, adds steps while they pay, and assesses the result. */
surro_status tune_structure(surro_context *ctx, const training *data, size_t most_iterations,
                            tuned *result);

/* steps.c: the gap at which a jump would explain most; its `is_step` says if it is worth trying.
 * After the posterior's gradient. */
surro_status find_step(surro_context *ctx, const posterior *at, power_map *step);

#endif
