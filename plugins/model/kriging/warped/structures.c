/* The structures that compete. None suits every simulator, and an average of a few that do well has
 * less error than the best of them alone. */
#include "warped.h"

#include "linalg/blas.h"

#include <string.h>

#define MAPPED .maps_inputs = true, .maps_output = true

/* The first that is tuned is the parent of those with directions. */
static const structure structures[] = {
    {GAUSSIAN, .has_weights = true, MAPPED},
    {GAUSSIAN}, /* plain Kriging, which stands in if the first is too large */
    {MATERN_5_2, .steps = SIZE_MAX, .has_weights = true, MAPPED},
    {GAUSSIAN, .has_additive = true, MAPPED},
    {MATERN_3_2, .has_additive = true, MAPPED},
    {GAUSSIAN, 1, MAPPED},
    {MATERN_5_2, 1, .has_weights = true, .has_amplitude = true, .prefers_logs = true, MAPPED},
    {MATERN_5_2, 2, .has_weights = true, MAPPED},
    {CAUCHY, 2, .has_weights = true, .maps_output = true, .prefers_logs = true},
    {CAUCHY, 2, .has_weights = true, .has_linear = true, .has_amplitude = true, MAPPED},
};
enum { STRUCTURES = sizeof structures / sizeof *structures, PLAIN = 1 };

/* A descent holds the square of its parameters, and takes longest with directions. */
enum { MOST_PARAMETERS = 1000, MOST_WITH_DIRECTIONS = 320, MOST_PARAMETERS_A_POINT = 3 };
enum { RIVALS_IN_A_FOLD = 3 };

void set_noise(const surro_surrogate *surrogate, const kriging_points *points, structure *shape)
{
    shape->noise_is_known = points->noise_is_known;
    shape->has_nugget =
        points->noise_is_known || surro_is(surrogate->base.options, "noise", "estimate");
}

/* Whether one value makes up over two thirds of the outputs; by Boyer and Moore's vote. */
static bool is_mostly_one_value(const surro_matrix *y)
{
    double leader = 0;
    size_t lead = 0, count = 0;
    for (size_t i = 0; i < y->rows; i++) {
        if (lead == 0) leader = y->values[i];
        lead = y->values[i] == leader ? lead + 1 : lead - 1;
    }
    for (size_t i = 0; i < y->rows; i++) count += y->values[i] == leader;
    return 3 * count > 2 * y->rows;
}

static structure as_asked(const surro_surrogate *surrogate, const warped *model, structure shape)
{
    const surro_value *options = surrogate->base.options;
    const profile kind = profile_named(surro_text(surro_get(options, "kernel")));
    const bool both = surro_is(options, "maps", "both");
    set_noise(surrogate, &model->points, &shape);
    if (kind < PROFILES) shape.profile = kind;
    shape.directions = surro_get_size(options, "directions", shape.directions);
    if (surrogate->runs->x.columns == 1) shape.directions = 0;
    shape.steps = smaller(shape.steps, surro_get_size(options, "steps", 0));
    if (!surro_boolean(surro_get(options, "anova")))
        shape.has_weights = shape.has_additive = shape.has_linear = shape.has_amplitude = false;
    if (!both && !surro_is(options, "maps", "inputs"))
        shape.maps_inputs = shape.prefers_logs = false;
    /* A known variance, and the mean that replicates are to be fitted by, are in the user's units.
     */
    shape.maps_output &= (both || surro_is(options, "maps", "output")) && !shape.noise_is_known &&
                         (shape.has_nugget || !surrogate->runs->replicates);
    /* Either would shrink the variance to nothing wherever the output has that value. */
    if (is_mostly_one_value(&(surrogate->whole ? surrogate->whole : surrogate)->runs->y))
        shape.maps_output = shape.has_amplitude = false;
    return shape;
}

static bool are_alike(const structure *a, const structure *b)
{
    return a->profile == b->profile && a->directions == b->directions && a->steps == b->steps &&
           a->has_weights == b->has_weights && a->has_additive == b->has_additive &&
           a->has_linear == b->has_linear && a->has_amplitude == b->has_amplitude &&
           a->maps_inputs == b->maps_inputs && a->maps_output == b->maps_output &&
           a->prefers_logs == b->prefers_logs;
}

static bool is_among(const structure *shape, const tuned *fits, size_t count)
{
    for (size_t m = 0; m < count; m++)
        if (are_alike(shape, &fits[m].theta.shape)) return true;
    return false;
}

/* A fold goes by the whole fit, or it would validate another kind of model. */
static bool is_affordable(const surro_surrogate *surrogate, const structure *shape)
{
    const warped *model = (surrogate->whole ? surrogate->whole : surrogate)->base.state;
    const kriging_points *points = &model->points;
    return parameters_of(shape, points->x.columns) <=
           smaller(shape->directions ? MOST_WITH_DIRECTIONS : MOST_PARAMETERS,
                   MOST_PARAMETERS_A_POINT * points->count);
}

/* An input that spans decades is seen by its logarithm even where no map is tuned. */
static surro_status enter(surro_context *ctx, surro_pool *pool, const power_map *usual,
                          const structure *shape, warped *model)
{
    const size_t d = model->points.x.columns;
    if (is_among(shape, model->fits, model->count)) return SURRO_OK;
    tuned *fit = &model->fits[model->count++];
    power_map *maps = surro_duplicate(pool, usual, d + 1, sizeof *maps);
    *fit = (tuned){surro_pool_child(pool)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (power_map *map = maps; map < maps + d; map++)
        if (shape->prefers_logs && is_box_cox(map)) map->curve = 0;
        else if (!shape->maps_inputs && map->curve != 0) map->curve = identity_curve(map);
    if (!shape->maps_output) maps[d].curve = identity_curve(&maps[d]);
    return parameters_new(ctx, fit->pool, shape, maps, d, &fit->theta);
}

/* The parent enters first, without the directions that the user may have asked of the others. */
static surro_status enter_parent(surro_context *ctx, const surro_surrogate *surrogate,
                                 const power_map *maps, warped *model)
{
    structure shape = as_asked(surrogate, model, structures[0]);
    const bool is_start = shape.directions > 0;
    shape.directions = 0;
    if (!is_affordable(surrogate, &shape)) shape = as_asked(surrogate, model, structures[PLAIN]);
    shape.directions = 0;
    SURRO_TRY(enter(ctx, surrogate->base.pool, maps, &shape, model));
    model->fits->is_start = is_start;
    model->fits->is_wide = !is_affordable(surrogate, &shape);
    return SURRO_OK;
}

surro_status enter_structures(surro_context *ctx, const surro_surrogate *surrogate, warped *model)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = surrogate->runs;
    const warped *whole = surrogate->whole ? surrogate->whole->base.state : NULL;
    const size_t d = runs->x.columns;
    power_map *maps = SURRO_NEW(scratch, power_map, d + 1);
    model->fits = SURRO_NEW(surrogate->base.pool, tuned, STRUCTURES + 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    for (size_t k = 0; k < d; k++)
        maps[k] = map_of_input(k, runs->inputs->laws[k], surro_column(&runs->x, k), runs->x.rows);
    maps[d] = map_of_output(runs->y.values, runs->y.rows);
    SURRO_TRY(enter_parent(ctx, surrogate, maps, model));
    for (size_t s = 0; s < STRUCTURES; s++) {
        const structure shape = as_asked(surrogate, model, structures[s]);
        if (whole ? is_among(&shape, whole->fits, smaller(whole->count, RIVALS_IN_A_FOLD))
                  : is_affordable(surrogate, &shape))
            SURRO_TRY(enter(ctx, surrogate->base.pool, maps, &shape, model));
    }
    if (model->count > 1 || !model->fits->is_start) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "%zu inputs are too many to learn directions from %zu points; leave "
                      "'directions' out",
                      d, model->points.count);
}
