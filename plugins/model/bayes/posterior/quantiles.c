/* Quantiles and shortest intervals of a ratio's law. */
#include "linalg/blas.h"
#include "ratio.h"

#include <math.h>

enum { MOST_STEPS = 100 };
/* In probability: a miss that no longer matters, and how near an end densities are compared. */
#define PRECISION 1e-9
#define NEAR_END 1e-6

static surro_status evaluate(surro_context *ctx, const ratio_law *law, law_point *point)
{
    if (point->at <= 0 || point->at >= 1) *point = (law_point){point->at, point->at >= 1, 0};
    else if (law->draws.rows) sampled_point(law, point);
    else return exact_point(ctx, law, point);
    return SURRO_OK;
}

static double sampled_quantile(const ratio_law *law, double p)
{
    return law->draws.values[smaller((size_t)(p * (double)law->draws.rows), law->draws.rows - 1)];
}

/* The ratio of the means, which lies in the bulk of the law. */
static surro_status central_point(surro_context *ctx, const ratio_law *law, law_point *point)
{
    double inside = 0, all = 0;
    for (size_t t = 0; t < law->root.rows; t++) {
        double square = law->mean[t] * law->mean[t];
        for (size_t j = 0; j < law->root.columns; j++) square += pow(*element(&law->root, t, j), 2);
        inside += law->chosen[t] * square, all += square;
    }
    point->at = inside / all;
    return evaluate(ctx, law, point);
}

/* Moves a point of the law to the probability p, by Newton's method within a bracket. */
static surro_status move_to(surro_context *ctx, const ratio_law *law, double p, law_point *point)
{
    if (p <= 0 || p >= 1 || law->draws.rows) {
        point->at = p <= 0 ? 0 : p >= 1 ? 1 : sampled_quantile(law, p);
        return SURRO_OK;
    }
    double low = 0, high = 1;
    for (int i = 0; i < MOST_STEPS && fabs(point->cdf - p) > PRECISION && high - low > 1e-15; i++) {
        *(point->cdf < p ? &low : &high) = point->at;
        const double next = point->at + (p - point->cdf) / point->pdf;
        point->at = next > low && next < high ? next : (low + high) / 2;
        SURRO_TRY(evaluate(ctx, law, point));
    }
    return SURRO_OK;
}

typedef struct interval {
    double level;
    law_point low, high;
    double *shortest; /* both ends of the best so far */
} interval;

/* Moves the interval to leave p below it. `slope` has the sign of its width's derivative by p. */
static surro_status slide(surro_context *ctx, const ratio_law *law, double p, interval *moving,
                          double *slope)
{
    law_point low = moving->low, high = moving->high;
    SURRO_TRY(move_to(ctx, law, p, &low));
    SURRO_TRY(move_to(ctx, law, p < 1 - moving->level ? p + moving->level : 1, &high));
    if (high.at - low.at < moving->shortest[1] - moving->shortest[0])
        moving->shortest[0] = low.at, moving->shortest[1] = high.at;
    if (!slope) return SURRO_OK;
    moving->low = low, moving->high = high;
    *slope = (low.pdf - high.pdf) / (low.pdf + high.pdf);
    return SURRO_OK;
}

/* Inside, the shortest interval has equal densities at its ends: found by false position, in the
 * Illinois form. */
static surro_status balance(surro_context *ctx, const ratio_law *law, interval *moving)
{
    const double room = 1 - moving->level;
    double p[] = {room * NEAR_END, room * (1 - NEAR_END)}, slopes[2], slope = 1;
    for (int side = 0; side < 2; side++) SURRO_TRY(slide(ctx, law, p[side], moving, &slopes[side]));
    if (!(slopes[0] < 0 && slopes[1] > 0)) return SURRO_OK;
    for (int i = 0, last = -1; i < MOST_STEPS && fabs(slope) > 1e-6; i++) {
        const double next = (p[0] * slopes[1] - p[1] * slopes[0]) / (slopes[1] - slopes[0]);
        SURRO_TRY(slide(ctx, law, next, moving, &slope));
        const int side = slope > 0;
        if (side == last) slopes[!side] /= 2;
        p[side] = next, slopes[side] = slope, last = side;
    }
    return SURRO_OK;
}

static surro_status shortest(surro_context *ctx, const ratio_law *law, const law_point *centre,
                             double level, double *ends)
{
    if (level == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "an interval needs a level above 0");
    interval moving = {level, *centre, *centre, ends};
    ends[0] = 0, ends[1] = 1;
    if (level == 1) return SURRO_OK;
    for (size_t i = 0; (double)i < (1 - level) * (double)law->draws.rows; i++)
        SURRO_TRY(slide(ctx, law, (double)i / (double)law->draws.rows, &moving, NULL));
    if (law->draws.rows) return SURRO_OK;
    SURRO_TRY(balance(ctx, law, &moving));
    SURRO_TRY(slide(ctx, law, 0, &moving, NULL));
    return slide(ctx, law, 1 - level, &moving, NULL);
}

surro_status answer_request(surro_context *ctx, const ratio_law *law,
                            const surro_law_request *request)
{
    const surro_law_query query = request->query;
    law_point centre = {0};
    if (query == SURRO_LAW_QUANTILE || query == SURRO_LAW_SHORTEST)
        SURRO_TRY(central_point(ctx, law, &centre));
    for (size_t i = 0; i < request->count; i++) {
        const double at = request->at[i];
        law_point point = query == SURRO_LAW_QUANTILE ? centre : (law_point){at};
        if (query == SURRO_LAW_SHORTEST) {
            SURRO_TRY(shortest(ctx, law, &centre, at, &request->answers[2 * i]));
        } else if (query == SURRO_LAW_QUANTILE) {
            SURRO_TRY(move_to(ctx, law, at, &point));
            request->answers[i] = point.at;
        } else {
            SURRO_TRY(evaluate(ctx, law, &point));
            request->answers[i] = query == SURRO_LAW_CDF ? point.cdf : point.pdf;
        }
    }
    return SURRO_OK;
}
