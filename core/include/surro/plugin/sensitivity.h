/* sensitivity: the moments and Sobol' indices of a model. */
#ifndef SURRO_PLUGIN_SENSITIVITY_H
#define SURRO_PLUGIN_SENSITIVITY_H

#include <surro/sensitivity.h>

typedef struct surro_sensitivity {
    surro_instance base;
    const surro_model *model;
    size_t output;       /* one that varies over the runs */
    surro_matrix groups; /* a row an input and a column a group, with 1 for its members */
} surro_sensitivity;

typedef struct surro_sensitivity_table {
    size_t size;
    /* Fills the moments, and each array of `indices` that is not NULL; with no variance it leaves
     * them at 0. SURRO_UNSUPPORTED says that the model does not suit the method. */
    surro_status (*analyse)(surro_context *ctx, const surro_sensitivity *sensitivity,
                            surro_indices *indices);
    /* Optional, for a method that gives the indices a law. The requests have been checked. */
    surro_status (*index_law)(surro_context *ctx, const surro_sensitivity *sensitivity,
                              const surro_law_request *request);
    surro_status (*design_measure)(surro_context *ctx, const surro_sensitivity *sensitivity,
                                   surro_measure *measure);
} surro_sensitivity_table;

#endif
