/* A metric: one number that compares predictions with the truth. This one is the pinball loss,
 * which can charge more for a prediction that is too low; put your formula in `compare`. */
#include <surro/plugin.h>

static surro_status compare(surro_context *ctx, const surro_metric *metric,
                            const surro_matrix *truth, const surro_matrix *other, double *result)
{
    (void)ctx;
    const double level = surro_get_number(metric->base.options, "level");
    double sum = 0;
    for (size_t i = 0; i < truth->rows; i++) {
        const double shortfall = truth->values[i] - other->values[i];
        sum += shortfall * (shortfall > 0 ? level : level - 1);
    }
    *result = sum / (double)truth->rows;
    return SURRO_OK;
}

/* Optional, in surro/plugin/metric.h: unpaired, to compare two samples of any sizes. */
static const surro_metric_table table = {.size = sizeof table, .compare = compare};

static const surro_option options[] = {
    {"level", SURRO_OPTION_NUMBER, "0.5", "(0, 1)", "the quantile that scores best"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_METRIC, "@NAME@", "the mean absolute error, weighted by its sign", options,
     .metric = &table},
};

SURRO_PLUGIN(methods);
