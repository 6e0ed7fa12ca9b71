/* The candidates that `auto` tries unless told, and how the choice narrows as the problem grows. */
#include "auto.h"
#include "models/replicates.h"

#include <math.h>
#include <string.h>

/* A problem's size is its distinct points, raised in proportion beyond this many inputs: each input
 * adds to the cost of a likelihood, and to the steps that tuning takes. */
#define PLAIN_INPUTS 12.0

/* A selector's work is runs times candidates for each term that it takes. */
#define CANDIDATE_VALUES 2e6
enum { FEWEST_CANDIDATES = 300, MOST_CANDIDATES = 3000 };

/* One Kriging always takes part, if need be on a part of the points. Their number is bounded by the
 * cost of tuning, which many inputs raise, and by that of the folds' variances: runs times points
 * squared. */
#define MOST_POINTS 6000.0
#define INPUTS_AT_MOST_POINTS 50.0
#define VARIANCE_WORK 4e11
/* They must also fit in memory, as so many square matrices. */
enum { SQUARES_HELD = 5, POINTS_IN_ANY_MEMORY = 1000 };

typedef struct entry {
    double largest_size;
    const char *spec;    /* JSON, with ' for " */
    bool has_noisy_twin; /* the same, but for its noise */
} entry;

/* Estimated noise can shrink to nothing, so where only a few are affordable, they are those with
 * it. */
static const entry entries[] = {
    {INFINITY, "{'method': 'pce', 'selector': 'forward'}"},
    {700, "{'method': 'kriging'}", true},
    {1500, "{'method': 'kriging', 'kernel': {'method': 'matern', 'nu': 1.5}}"},
    {700, "{'method': 'kriging', 'kernel': 'gaussian'}", true},
    {700, "{'method': 'kriging', 'kernel': 'exponential'}"},
    {INFINITY, "{'method': 'kriging', 'noise': 'estimate'}"},
    {3000, "{'method': 'kriging', 'kernel': 'gaussian', 'noise': 'estimate'}"},
    {700, "{'method': 'kriging', 'kernel': 'additive', 'noise': 'estimate'}"},
    {1500, "{'method': 'pck', 'mode': 'sequential', 'selector': 'forward'}"},
    {700, "{'method': 'pck', 'mode': 'sequential', 'selector': 'forward', 'kernel': 'gaussian'}"},
    {500, "{'method': 'pck', 'mode': 'optimal', 'selector': 'lars', 'max_candidates': 1000}"},
};

static double affordable_points(surro_context *ctx, const surro_runs *runs)
{
    const surro_matrix *x = &runs->x;
    double points = fmin(MOST_POINTS / fmax(1, (double)x->columns / INPUTS_AT_MOST_POINTS),
                         sqrt(VARIANCE_WORK / (double)x->rows));
    points = fmin(points, (double)count_points(runs));
    while (points > POINTS_IN_ANY_MEMORY &&
           surro_require_memory(ctx, SQUARES_HELD * points * points * sizeof(double), "") !=
               SURRO_OK)
        points *= 0.8;
    return floor(points);
}

static surro_status make_spec(surro_context *ctx, surro_pool *pool, const char *text,
                              const surro_runs *runs, surro_value **spec)
{
    const double points = (double)count_points(runs);
    char *json = surro_format(pool, "%s", text);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (char *quote = strchr(json, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    const surro_value *parsed = NULL;
    SURRO_TRY(surro_from_json(ctx, pool, json, strlen(json), &parsed));
    *spec = surro_value_copy(pool, parsed);
    if (!surro_is(parsed, "method", "pce")) {
        surro_put_number(*spec, "starts", 1); /* the other kernels stand in for further starts */
        const double most = affordable_points(ctx, runs);
        if (most < points) surro_put_number(*spec, "max_points", most);
    }
    const double affordable = fmax(floor(CANDIDATE_VALUES / points), FEWEST_CANDIDATES);
    if (surro_is(parsed, "selector", "forward"))
        surro_put_number(*spec, "max_candidates", fmin(affordable, MOST_CANDIDATES));
    return surro_allocated(ctx, pool);
}

/* With no noise at all, the model must pass through the runs. */
static bool must_interpolate(const surro_value *noise)
{
    return surro_type_of(noise) == SURRO_NUMBER && surro_number(noise) == 0;
}

surro_status default_candidates(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                                const surro_value *noise, const surro_value **specs)
{
    const double size =
        (double)count_points(runs) * fmax(1, (double)runs->x.columns / PLAIN_INPUTS);
    /* Folds that lack points of a small factorial cannot rank models. It calls for the chaos. */
    const size_t count =
        !noise && is_small_replicated_factorial(runs) ? 1 : sizeof entries / sizeof *entries;
    surro_value *list = surro_new_list(pool);
    for (const entry *next = entries; next < entries + count; next++) {
        if (size > next->largest_size || (next->has_noisy_twin && (noise || runs->replicates)))
            continue;
        surro_value *spec = NULL;
        SURRO_TRY(make_spec(ctx, pool, next->spec, runs, &spec));
        const bool is_chaos = surro_is(spec, "method", "pce");
        if (!is_chaos) surro_put(spec, "noise", noise);
        if (!must_interpolate(noise) || !(is_chaos || surro_get(spec, "max_points")))
            surro_append(list, spec);
    }
    *specs = list;
    SURRO_TRY(surro_allocated(ctx, pool));
    if (surro_count(list) > 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "at this size none of its candidates passes through all the runs, as noise = "
                      "0 asks; use 'kriging'");
}
