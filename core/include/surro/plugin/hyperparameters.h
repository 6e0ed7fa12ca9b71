/* For a model that tunes a kernel's hyperparameters: the numbers of its spec, at any depth, that
 * the user gave as "estimate" or as {"method": "estimate", "min": 1, "max": 9, "start": 3}.
 *
 * They are positive, and are searched over the option's range. An end of it at 0 or infinity stands
 * at a thirtieth of the default, or at 30 times it. A per-input option without a positive default
 * is a distance along its input, from a thirtieth of the runs' span to twice that span. */
#ifndef SURRO_PLUGIN_HYPERPARAMETERS_H
#define SURRO_PLUGIN_HYPERPARAMETERS_H

#include <surro/plugin/kernel.h>
#include <surro/plugin/model.h>

typedef struct surro_hyperparameter {
    const char *name; /* such as "nu", "period[angle]" or "kernels[2].alpha" */
    double low, high, start;
    const char *option; /* NULL if it belongs to an inner kernel */
    size_t index;       /* among the option's numbers */
    bool needs_scan;    /* it is a distance along input `index`, and `start` is a mere guess */
} surro_hyperparameter;

typedef struct surro_hyperparameters {
    const surro_value *spec;
    const surro_runs *runs;
    size_t count;
    const surro_hyperparameter *const *items;
} surro_hyperparameters;

/* `spec` is a kernel's, from a model's options. It and the runs must outlive the result. */
surro_status surro_find_hyperparameters(surro_context *ctx, surro_pool *pool,
                                        const surro_value *spec, const surro_runs *runs,
                                        const surro_hyperparameters **found);

/* The kernel with one value for each hyperparameter. */
surro_status surro_kernel_at(surro_context *ctx, surro_pool *pool,
                             const surro_hyperparameters *tuned, const double *values,
                             const surro_kernel **kernel);

/* As surro_length_gradient, by the logarithm of each value; by central differences, unless the
 * kernel has the slot option_gradient. */
surro_status surro_hyperparameter_gradient(surro_context *ctx, const surro_hyperparameters *tuned,
                                           const double *values, const surro_pairs *pairs,
                                           const surro_matrix *r, const surro_matrix *weights,
                                           double *gradient);

#endif
