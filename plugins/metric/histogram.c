/* Two samples compared by their histograms, in equal bins over the range of both. */
#include <math.h>
#include <surro/plugin.h>

typedef struct measure {
    double (*of_bin)(double p, double q); /* summed over the bins' frequencies */
    bool takes_root;
} measure;

typedef struct bins {
    double low, high;
    size_t count;
} bins;

static double half_squared_gap(double p, double q)
{
    return pow(sqrt(p) - sqrt(q), 2) / 2;
}

/* In bits, which bounds the sum by 1. */
static double divergence(double p, double q)
{
    const double middle = (p + q) / 2;
    return ((p > 0 ? p * log2(p / middle) : 0) + (q > 0 ? q * log2(q / middle) : 0)) / 2;
}

static void widen(bins *range, const surro_matrix *sample)
{
    for (size_t i = 0; i < sample->rows; i++) {
        range->low = fmin(range->low, sample->values[i]);
        range->high = fmax(range->high, sample->values[i]);
    }
}

/* A bin holds its lower edge, and the last its upper one too. Halves cannot overflow. */
static void tally(const bins *range, const surro_matrix *sample, double *counts)
{
    const double width = range->high / 2 - range->low / 2, count = (double)range->count;
    for (size_t i = 0; i < sample->rows; i++) {
        const double place = width > 0 ? (sample->values[i] / 2 - range->low / 2) / width : 0;
        counts[(size_t)fmin(place * count, count - 1)]++;
    }
}

static surro_status compare(surro_context *ctx, const surro_metric *metric,
                            const surro_matrix *truth, const surro_matrix *other, double *result)
{
    SURRO_SCRATCH(scratch);
    const measure *which = metric->base.method->data;
    bins range = {INFINITY, -INFINITY, surro_get_size(metric->base.options, "bins", 1)};
    double *p = surro_doubles(scratch, range.count, 1), *q = surro_doubles(scratch, range.count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    widen(&range, truth), widen(&range, other);
    tally(&range, truth, p), tally(&range, other, q);
    double sum = 0;
    for (size_t b = 0; b < range.count; b++)
        sum += which->of_bin(p[b] / (double)truth->rows, q[b] / (double)other->rows);
    sum = fmin(fmax(sum, 0), 1);
    *result = which->takes_root ? sqrt(sum) : sum;
    return SURRO_OK;
}

static const surro_metric_table table = {
    .size = sizeof table, .unpaired = true, .compare = compare};
static const measure measures[] = {{fmin, false}, {half_squared_gap, true}, {divergence, false}};

static const surro_option options[] = {
    {"bins", SURRO_OPTION_INTEGER, "10", "[2, 1e6]", "equal bins over the range of both samples"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_METRIC, "intersection", "the overlap of two samples' histograms: 1 is perfect", options,
     .metric = &table, .data = &measures[0], .examples = "[{}, {\"bins\": 20}]"},
    {SURRO_METRIC, "hellinger", "the Hellinger distance of two samples' histograms, from 0 to 1",
     options, .metric = &table, .data = &measures[1]},
    {SURRO_METRIC, "jensen_shannon",
     "the Jensen-Shannon divergence of two samples' histograms in bits, from 0 to 1", options,
     .metric = &table, .data = &measures[2]},
};

SURRO_PLUGIN(methods);
