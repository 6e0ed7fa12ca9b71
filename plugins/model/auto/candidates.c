/* The candidates that `auto` tries, and how the choice narrows as the problem grows. */
#include "auto.h"
#include "models/replicates.h"

#include <math.h>
#include <string.h>

/* A selector's work is runs times candidate terms, for each term that it takes. */
#define TERM_VALUES 2e6
enum { FEWEST_TERMS = 300, MOST_TERMS = 3000 };

/* Kriging takes part at any size, if need be on a part of the points. Its folds cost the cube of
 * their number, and their variances the runs times its square; they hold so many square matrices.
 */
#define MOST_POINTS 6000.0
#define VARIANCE_WORK 4e11
enum { SQUARES_HELD = 5, POINTS_IN_ANY_MEMORY = 1000 };

/* Leave-one-out is optimistic, so one that loses by it cannot win. The challengers select more
 * freely, and are more optimistic still; the user's own are validated unless they are far behind.
 */
#define USUAL_BAR 1.0
#define CHALLENGER_BAR 0.3
#define OWN_BAR 10.0

typedef struct entry {
    const char *spec; /* JSON, with ' for " */
    double bar, most_points;
} entry;

static const entry entries[] = {
    {"{'method': 'pce', 'selector': 'forward'}", USUAL_BAR, INFINITY},
    {"{'method': 'warped'}", USUAL_BAR, INFINITY},
    {"{'method': 'pck', 'mode': 'sequential', 'selector': 'forward', 'kernel': 'gaussian', "
     "'noise': 'estimate', 'starts': 1}",
     CHALLENGER_BAR, 1000},
    {"{'method': 'pce', 'selector': 'lars', 'max_candidates': 1000}", CHALLENGER_BAR, 300},
};
enum { ENTRIES = sizeof entries / sizeof *entries };

static double affordable_points(surro_context *ctx, const surro_runs *runs)
{
    double points = fmin(fmin(MOST_POINTS, sqrt(VARIANCE_WORK / (double)runs->x.rows)),
                         (double)count_points(runs));
    while (points > POINTS_IN_ANY_MEMORY &&
           surro_require_memory(ctx, SQUARES_HELD * points * points * sizeof(double), "") !=
               SURRO_OK)
        points *= 0.8;
    return floor(points);
}

static surro_status make_spec(surro_context *ctx, const surro_surrogate *surrogate,
                              const char *text, surro_value **spec)
{
    surro_pool *pool = surrogate->base.pool;
    const double points = (double)count_points(surrogate->runs);
    char *json = surro_format(pool, "%s", text);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (char *quote = strchr(json, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    const surro_value *parsed = NULL, *noise = surro_get(surrogate->base.options, "noise");
    SURRO_TRY(surro_from_json(ctx, pool, json, strlen(json), &parsed));
    *spec = surro_value_copy(pool, parsed);
    if (!surro_is(parsed, "method", "pce")) {
        const double most = affordable_points(ctx, surrogate->runs);
        if (most < points) surro_put_number(*spec, "max_points", most);
        if (noise) surro_put(*spec, "noise", noise);
    }
    if (surro_is(parsed, "selector", "forward"))
        surro_put_number(*spec, "max_candidates",
                         fmin(fmax(floor(TERM_VALUES / points), FEWEST_TERMS), MOST_TERMS));
    return surro_allocated(ctx, pool);
}

static void enter(surro_pool *pool, selection *choice, const surro_value *spec, double bar)
{
    choice->candidates[choice->count++] =
        (candidate){spec, bar, surro_pool_child(pool), .loo = NAN, .rel_mse = NAN};
}

static surro_status enter_defaults(surro_context *ctx, const surro_surrogate *surrogate,
                                   selection *choice)
{
    const surro_runs *runs = surrogate->runs;
    const surro_value *noise = surro_get(surrogate->base.options, "noise");
    const bool must_interpolate = surro_type_of(noise) == SURRO_NUMBER && surro_number(noise) == 0;
    /* Folds that lack points of a small factorial cannot rank models. It calls for the PCE. */
    const size_t count = !noise && is_small_replicated_factorial(runs) ? 1 : ENTRIES;
    for (const entry *next = entries; next < entries + count; next++) {
        surro_value *spec = NULL;
        if ((double)count_points(runs) > next->most_points) continue;
        SURRO_TRY(make_spec(ctx, surrogate, next->spec, &spec));
        if (!must_interpolate ||
            !(surro_is(spec, "method", "pce") || surro_get(spec, "max_points")))
            enter(surrogate->base.pool, choice, spec, next->bar);
    }
    if (choice->count > 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "at this size none of its candidates passes through all the runs, as noise = "
                      "0 asks; use 'kriging'");
}

static bool has_own_basis(const surro_inputs *inputs)
{
    for (size_t k = 0; k < inputs->count; k++)
        if (surro_get(inputs->laws[k]->base.options, "basis")) return true;
    return false;
}

surro_status enter_candidates(surro_context *ctx, const surro_surrogate *surrogate,
                              selection *choice)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *options = surrogate->base.options, *own = surro_get(options, "candidates"),
                      *further = surro_get(options, "also");
    if (own && surro_get(options, "noise"))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "with your own 'candidates', give each its own 'noise'");
    surro_runs *runs = surro_duplicate(pool, surrogate->runs, 1, sizeof *runs);
    if (runs) runs->memo = surro_memo_new(pool); /* several candidates select the same terms */
    *choice =
        (selection){runs, surro_get_size(options, "seed", 0),
                    SURRO_NEW(pool, candidate, ENTRIES + surro_count(own) + surro_count(further)),
                    0, own || further || has_own_basis(surrogate->runs->inputs)};
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!own) SURRO_TRY(enter_defaults(ctx, surrogate, choice));
    for (size_t i = 0; i < surro_count(own); i++) enter(pool, choice, surro_item(own, i), OWN_BAR);
    for (size_t i = 0; i < surro_count(further); i++)
        enter(pool, choice, surro_item(further, i), OWN_BAR);
    return surro_allocated(ctx, pool);
}
