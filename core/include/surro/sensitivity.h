/* Moments and Sobol' indices of one output of a model, under the laws of its inputs. */
#ifndef SURRO_SENSITIVITY_H
#define SURRO_SENSITIVITY_H

#include <surro/model.h>

/* With a 95% interval, if the result has intervals. */
typedef struct surro_estimate {
    double value, low, high;
} surro_estimate;

/* An index that no term of the model carries is unknown, not 0: its interval is empty. */
#define SURRO_NOT_CARRIED ((surro_estimate){0, 1, 0})

static inline bool surro_is_carried(const surro_estimate *estimate)
{
    return estimate->low <= estimate->high;
}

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
    surro_estimate mean_estimate, sd_estimate;
    bool has_model_error; /* in the intervals of the indices */
} surro_indices;

/* `order` is 0 for the moments alone, 1 to add first-order, total and group indices, 2 to add
 * pairs. `groups` is NULL, or has a row an input and a column a group, with 1 for its members. An
 * output with no variance has moments, but asking for its indices is an error. The intervals
 * include the model's own error, unless it is stochastic or surro_taken_as_exact. */
surro_status surro_analyse(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                           const surro_model *model, size_t output, int order,
                           const surro_matrix *groups, const surro_indices **indices);

/* The probability that the output is strictly above the threshold, or with `below` under it; and
 * the values that it stays under with `count` probabilities. The intervals are as above, and the
 * spec is of a sensitivity method that samples, such as "monte_carlo". */
surro_status surro_probability(surro_context *ctx, const surro_value *spec,
                               const surro_model *model, size_t output, double threshold,
                               bool below, surro_estimate *probability);
surro_status surro_quantiles(surro_context *ctx, const surro_value *spec, const surro_model *model,
                             size_t output, const double *probabilities, size_t count,
                             surro_estimate *quantiles);

/* Below, indices are named in text: "first(a)", "total(a, b)", "closed(a, b)", "interaction(a, b)",
 * with names or positions. "first" and "total" alone stand for that index of each input. */

typedef enum surro_law_query {
    SURRO_LAW_CDF,
    SURRO_LAW_PDF,
    SURRO_LAW_QUANTILE,
    SURRO_LAW_SHORTEST /* from a probability to both ends of the shortest interval that holds it */
} surro_law_query;

/* A question about the law of one index. */
typedef struct surro_law_request {
    const char *index;
    bool is_prior; /* the law before the runs */
    surro_law_query query;
    size_t count;
    const double *at;
    double *answers; /* room for one for each of `at`, or two for SURRO_LAW_SHORTEST */
} surro_law_request;

surro_status surro_index_law(surro_context *ctx, const surro_value *spec, const surro_model *model,
                             size_t output, const surro_law_request *request);

/* The shares of further runs, among candidate points, that leave some indices least uncertain. */
typedef struct surro_measure {
    /* Given. */
    const char *indices;
    bool is_prior; /* as if no run had been made */
    size_t runs;
    double tolerance; /* on gap / criterion */
    surro_matrix candidates;
    double *weights; /* room for one a candidate */

    double criterion, gap; /* what was minimised, and a bound on its distance from the minimum */
} surro_measure;

surro_status surro_design_measure(surro_context *ctx, const surro_value *spec,
                                  const surro_model *model, size_t output, surro_measure *measure);

#endif
