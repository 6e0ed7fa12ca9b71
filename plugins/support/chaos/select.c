/* Which runs a selection sees. One that saw replicates would predict each run by its twins, and so
 * take a term for every point; it gets the points' means. But a small factorial design is meant to
 * be fitted so, and has no point to spare: there the scatter is all that can judge a term. */
#include "chaos/chaos.h"
#include "numerics/replicates.h"

/* A screening design has up to four points more than it has inputs. */
enum { MOST_LEVELS = 5, FEW_POINTS = 16, SPARE_POINTS = 4 };

static size_t count_levels(const double *values, size_t count)
{
    size_t levels = 0;
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        while (values[first] != values[i]) first++;
        levels += first == i;
    }
    return levels;
}

static bool is_small_factorial(const surro_matrix *points)
{
    if (points->rows > FEW_POINTS && points->rows > points->columns + SPARE_POINTS) return false;
    for (size_t k = 0; k < points->columns; k++)
        if (count_levels(surro_column(points, k), points->rows) > MOST_LEVELS) return false;
    return true;
}

surro_status chaos_select(surro_context *ctx, const surro_instance *owner, const surro_runs *runs,
                          chaos *selected)
{
    const chaos_variant *variant = owner->method->data;
    const surro_runs means = averaged_runs(owner->pool, runs);
    SURRO_TRY(surro_allocated(ctx, owner->pool));
    const bool by_means = runs->replicates && !is_small_factorial(&means.x) &&
                          surro_deviation(means.y.values, means.y.rows) > 0;
    return variant->select(ctx, owner->pool, owner->options, by_means ? &means : runs, selected);
}
