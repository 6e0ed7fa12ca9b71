/* Moments and Sobol' indices of one output of a model, under the laws of its inputs. */
#ifndef SURRO_SENSITIVITY_H
#define SURRO_SENSITIVITY_H

#include <surro/model.h>

/* With a 95% interval, if the result has intervals. */
typedef struct surro_estimate {
    double value, low, high;
} surro_estimate;

typedef struct surro_indices {
    const char *method;
    bool has_intervals;
    double mean, variance;
    surro_estimate *first, *total; /* one an input; NULL below order 1 */
    /* second[i * inputs + j]: the interaction of i and j alone; symmetric; NULL below order 2 */
    surro_estimate *second;
    /* One a group: the share of its inputs with their interactions among themselves (closed), and
     * with all their interactions (total). */
    surro_estimate *group_closed, *group_total;
} surro_indices;

/* `order` is 0 for the moments alone, 1 to add first-order, total and group indices, 2 to add
 * pairs. `groups` is NULL, or has a row an input and a column a group, with 1 for its members. An
 * output with no variance has moments, but asking for its indices is an error. */
surro_status surro_analyse(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                           const surro_model *model, size_t output, int order,
                           const surro_matrix *groups, const surro_indices **indices);

#endif
