/* Error metrics: how far predictions are from the truth, or one sample from another. */
#ifndef SURRO_METRIC_H
#define SURRO_METRIC_H

#include <surro/matrix.h>
#include <surro/value.h>

/* Compares each column of `other` with the same column of `truth`; one result a column. */
surro_status surro_compare(surro_context *ctx, const surro_value *spec, const surro_matrix *truth,
                           const surro_matrix *other, double *results);

#endif
