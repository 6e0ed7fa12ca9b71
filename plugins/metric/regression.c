/* The errors of predictions against the truth. */
#include <math.h>
#include <surro/plugin.h>

static double largest_error(const surro_matrix *truth, const surro_matrix *other)
{
    double largest = 0;
    for (size_t i = 0; i < truth->rows; i++)
        largest = fmax(largest, fabs(other->values[i] - truth->values[i]));
    return largest;
}

/* Scaled by the largest error, so that the squares neither overflow nor vanish. */
static double root_mean_square(const surro_matrix *truth, const surro_matrix *other)
{
    const double largest = largest_error(truth, other);
    double sum = 0;
    for (size_t i = 0; largest > 0 && i < truth->rows; i++)
        sum += pow((other->values[i] - truth->values[i]) / largest, 2);
    return largest * sqrt(sum / (double)truth->rows);
}

typedef enum measure { MSE, RMSE, REL_MSE, Q2, MAX_ERROR } measure;

static surro_status compare(surro_context *ctx, const surro_metric *metric,
                            const surro_matrix *truth, const surro_matrix *other, double *result)
{
    const measure which = *(const measure *)metric->base.method->data;
    *result = which == MAX_ERROR ? largest_error(truth, other) : root_mean_square(truth, other);
    if (which == MSE) *result *= *result;
    if (which != REL_MSE && which != Q2) return SURRO_OK;
    const double sd = surro_deviation(truth->values, truth->rows);
    if (sd == 0 && *result > 0)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "the true values are all equal, so there is no variance to compare with");
    const double relative = *result > 0 ? pow(*result / sd, 2) : 0;
    *result = which == Q2 ? 1 - relative : relative;
    return SURRO_OK;
}

static const surro_metric_table table = {.size = sizeof table, .compare = compare};
static const measure measures[] = {MSE, RMSE, REL_MSE, Q2, MAX_ERROR};

static const surro_method methods[] = {
    {SURRO_METRIC, "mse", "the mean squared error", .metric = &table, .data = &measures[MSE]},
    {SURRO_METRIC, "rmse", "the root of the mean squared error", .metric = &table,
     .data = &measures[RMSE]},
    {SURRO_METRIC, "rel_mse", "the mean squared error over the variance of the truth",
     .metric = &table, .data = &measures[REL_MSE]},
    {SURRO_METRIC, "q2", "1 - rel_mse: 1 is perfect, and 0 is no better than the mean",
     .metric = &table, .data = &measures[Q2]},
    {SURRO_METRIC, "max_error", "the largest absolute error", .metric = &table,
     .data = &measures[MAX_ERROR]},
};

SURRO_PLUGIN(methods);
