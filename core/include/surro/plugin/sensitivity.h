/* sensitivity: the moments and Sobol' indices of a model. */
#ifndef SURRO_PLUGIN_SENSITIVITY_H
#define SURRO_PLUGIN_SENSITIVITY_H

#include <surro/diagnostics.h>

typedef struct surro_sensitivity {
    surro_instance base;
    const surro_model *model;
    size_t output;          /* one that varies over the runs */
    surro_matrix groups;    /* a row an input and a column a group, with 1 for its members */
    bool wants_model_error; /* in the intervals of a probability or of quantiles */
} surro_sensitivity;

typedef struct surro_sensitivity_table {
    size_t size;
    /* Fills the moments, and each array of `indices` that is not NULL; with no variance it leaves
     * them at 0. SURRO_UNSUPPORTED says that the model does not suit the method. The core adds
     * the model's error to the intervals, unless the method sets `has_model_error`. */
    surro_status (*analyse)(surro_context *ctx, const surro_sensitivity *sensitivity,
                            surro_indices *indices);
    /* Optional, for a method that gives the indices a law. The requests have been checked. */
    surro_status (*index_law)(surro_context *ctx, const surro_sensitivity *sensitivity,
                              const surro_law_request *request);
    surro_status (*design_measure)(surro_context *ctx, const surro_sensitivity *sensitivity,
                                   surro_measure *measure);
    /* Optional. The arguments have been checked. */
    surro_status (*probability)(surro_context *ctx, const surro_sensitivity *sensitivity,
                                double threshold, bool below, surro_estimate *probability);
    surro_status (*quantiles)(surro_context *ctx, const surro_sensitivity *sensitivity,
                              const double *probabilities, size_t count, surro_estimate *quantiles);
} surro_sensitivity_table;

#endif
