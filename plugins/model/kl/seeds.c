/* Whether a seed means the same at every point. If it does, the outputs at neighbouring points are
 * correlated over the seeds; if not, their squared correlation is 1 / (seeds - 1) on average. */
#include "kl.h"

#include "linalg/blas.h"

#include <math.h>

/* With fewer seeds, chance cannot be told from anything else. */
enum { FEWEST_SEEDS = 5, MOST_PAIRS = 200 };
/* A gain over chance that is too weak to interpolate by, however significant. It also allows for
 * outputs with long tails, whose correlations scatter more. */
#define TOO_WEAK 0.15

static size_t nearest_point(const surro_matrix *x, const double *spreads, size_t from)
{
    size_t nearest = from;
    double least = INFINITY;
    for (size_t i = 0; i < x->rows; i++) {
        double distance = 0;
        for (size_t k = 0; k < x->columns; k++)
            distance += pow((*element(x, i, k) - *element(x, from, k)) / spreads[k], 2);
        if (i != from && distance < least) nearest = i, least = distance;
    }
    return nearest;
}

/* NaN if either row is constant. */
static double correlation(const surro_matrix *centred, size_t a, size_t b)
{
    double aa = 0, ab = 0, bb = 0;
    for (size_t k = 0; k < centred->columns; k++) {
        const double *path = surro_column(centred, k);
        aa += path[a] * path[a], ab += path[a] * path[b], bb += path[b] * path[b];
    }
    return aa > 0 && bb > 0 ? ab / sqrt(aa) / sqrt(bb) : NAN;
}

/* Five standard errors above chance, but at most half way from there to 1. */
static double least_convincing(double chance, double pairs)
{
    return chance + fmin(fmax(5 * chance * sqrt(2 / pairs), TOO_WEAK), (1 - chance) / 2);
}

surro_status note_unrelated_seeds(surro_context *ctx, const surro_matrix *x,
                                  const surro_matrix *centred)
{
    if (centred->columns < FEWEST_SEEDS) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    double *spreads = surro_doubles(scratch, x->columns, 1), sum = 0, pairs = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < x->columns; k++)
        spreads[k] = surro_deviation(surro_column(x, k), x->rows);
    const size_t probes = smaller(x->rows, MOST_PAIRS);
    for (size_t p = 0; p < probes; p++) {
        const size_t i = p * x->rows / probes;
        const double r = correlation(centred, i, nearest_point(x, spreads, i));
        if (!isnan(r)) sum += r * r, pairs++;
    }
    const double chance = 1 / (double)(centred->columns - 1);
    if (pairs > 0 && sum / pairs < least_convincing(chance, pairs))
        surro_note_as(
            ctx, "unrelated_seeds",
            "the seeds look unrelated from point to point, so the model will understate "
            "the scatter between them: neighbours have a squared correlation of %.2g, and "
            "chance gives %.2g; a seed must fix the same random numbers at every point",
            sum / pairs, chance);
    return SURRO_OK;
}
