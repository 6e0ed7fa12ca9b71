/* The two-sample Kolmogorov-Smirnov test. Gaps between the distribution functions of samples of n
 * and m values are counted in steps of 1 / (n m), so that they compare exactly. */
#include "linalg/blas.h"

#include <math.h>
#include <surro/plugin.h>

/* The largest n m whose p-value is exact. */
#define MOST_EXACT 1e8

static surro_status largest_gap(surro_context *ctx, const surro_matrix *first,
                                const surro_matrix *second, size_t *gap)
{
    SURRO_SCRATCH(scratch);
    const size_t n = first->rows, m = second->rows;
    double *a = surro_duplicate(scratch, first->values, n, sizeof *a);
    double *b = surro_duplicate(scratch, second->values, m, sizeof *b);
    SURRO_TRY(surro_allocated(ctx, scratch));
    sort_numbers(a, n), sort_numbers(b, m);
    *gap = 0;
    for (size_t i = 0, j = 0; i < n && j < m;) {
        const double value = fmin(a[i], b[j]); /* both step over a tie together */
        while (i < n && a[i] == value) i++;
        while (j < m && b[j] == value) j++;
        const size_t here = i * m > j * n ? i * m - j * n : j * n - i * m;
        if (here > *gap) *gap = here;
    }
    return surro_check_cancelled(ctx);
}

/* The share of the lattice paths from (0, 0) to (n, m) on which |i m - j n| reaches the gap. Each
 * row holds that share for the paths to (i, j); it is 1 outside the band, and nothing cancels. */
static surro_status exact_p_value(surro_context *ctx, size_t n, size_t m, size_t gap, double *p)
{
    SURRO_SCRATCH(scratch);
    double *row = surro_doubles(scratch, m + 1, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t j = 0; j <= m; j++) row[j] = j * n >= gap;
    for (size_t i = 1, first = 0; i <= n; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        while (first <= m && first * n + gap <= i * m) row[first++] = 1;
        for (size_t j = first ? first : 1; j <= m && j * n < i * m + gap; j++)
            row[j] = ((double)i * row[j] + (double)j * row[j - 1]) / (double)(i + j);
    }
    *p = row[m];
    return SURRO_OK;
}

/* Kolmogorov's limit, with Stephens' correction for the effective size. */
static double limiting_p_value(double statistic, double size)
{
    const double z = (sqrt(size) + 0.12 + 0.11 / sqrt(size)) * statistic;
    if (z < 0.15) return 1; /* to round-off */
    double sum = 0;
    for (int k = 40; k >= 1; k--) sum = 2 * exp(-2 * k * k * z * z) - sum;
    return fmin(sum, 1);
}

static surro_status statistic(surro_context *ctx, const surro_metric *metric,
                              const surro_matrix *truth, const surro_matrix *other, double *result)
{
    (void)metric;
    size_t gap = 0;
    SURRO_TRY(largest_gap(ctx, truth, other, &gap));
    *result = (double)gap / (double)truth->rows / (double)other->rows;
    return SURRO_OK;
}

static surro_status p_value(surro_context *ctx, const surro_metric *metric,
                            const surro_matrix *truth, const surro_matrix *other, double *result)
{
    (void)metric;
    const double n = (double)truth->rows, m = (double)other->rows;
    size_t gap = 0;
    SURRO_TRY(largest_gap(ctx, truth, other, &gap));
    if (n * m <= MOST_EXACT) return exact_p_value(ctx, truth->rows, other->rows, gap, result);
    *result = limiting_p_value((double)gap / n / m, n * m / (n + m));
    return SURRO_OK;
}

static const surro_metric_table tables[] = {
    {.size = sizeof *tables, .unpaired = true, .compare = statistic},
    {.size = sizeof *tables, .unpaired = true, .compare = p_value},
};

static const surro_method methods[] = {
    {SURRO_METRIC, "ks",
     "the Kolmogorov-Smirnov statistic: the largest gap between two samples' CDFs",
     .metric = &tables[0]},
    {SURRO_METRIC, "ks_p_value", "the chance of so large a gap between two samples of one law",
     .metric = &tables[1]},
};

SURRO_PLUGIN(methods);
