/* metric: one number that compares predictions with the truth, or two samples. */
#ifndef SURRO_PLUGIN_METRIC_H
#define SURRO_PLUGIN_METRIC_H

#include <surro/metric.h>
#include <surro/registry.h>

typedef struct surro_metric {
    surro_instance base;
} surro_metric;

typedef struct surro_metric_table {
    size_t size;
    /* Whether it compares distributions, so that the samples may differ in size. */
    bool unpaired;
    /* Each matrix is one column of at least one finite number. */
    surro_status (*compare)(surro_context *ctx, const surro_metric *metric,
                            const surro_matrix *truth, const surro_matrix *other, double *result);
} surro_metric_table;

#endif
