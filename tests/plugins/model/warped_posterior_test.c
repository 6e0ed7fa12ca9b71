/* The derivatives that warped Kriging is tuned by, against central differences. */
#include "support/tap.h"

#include "linalg/blas.h"
#include "model/kriging/warped/posterior.h"

#include <math.h>

enum { RUNS = 37, INPUTS = 3, FEATURES = INPUTS + 1, REPEATS = 5 };

typedef enum noise_kind { NONE, ESTIMATED, REPLICATED, KNOWN, NOISE_KINDS } noise_kind;

/* Inputs of one sign, over decades, and of both signs. The last runs may repeat the first. */
static surro_runs make_runs(surro_context *ctx, surro_pool *pool, bool repeats)
{
    static size_t point_of[RUNS], firsts[RUNS], counts[RUNS];
    static const surro_replicates replicates = {RUNS - REPEATS, point_of, firsts, counts};
    surro_runs runs = {NULL, surro_matrix_new(pool, RUNS, INPUTS), surro_matrix_new(pool, RUNS, 1),
                       repeats ? &replicates : NULL};
    must(ctx, surro_inputs_new(ctx, pool,
                               json(ctx, pool,
                                    "[{'method': 'uniform', 'min': 1, 'max': 3}, {'method': "
                                    "'loguniform', 'min': 0.01, 'max': 10}, 'normal']"),
                               &runs.inputs));
    surro_random random = surro_random_stream(1, 0);
    for (size_t i = 0; i < (size_t)RUNS * INPUTS; i++)
        runs.x.values[i] = surro_random_uniform(&random);
    must(ctx, surro_from_unit(ctx, runs.inputs, &runs.x));
    for (size_t i = 0; i < RUNS; i++) {
        const size_t p = point_of[i] = repeats ? i % (RUNS - REPEATS) : i;
        firsts[i] = i, counts[i] = 1 + (i < REPEATS);
        for (size_t k = 0; k < INPUTS; k++) *element(&runs.x, i, k) = *element(&runs.x, p, k);
        runs.y.values[i] = *element(&runs.x, i, 0) * sqrt(*element(&runs.x, i, 1)) +
                           exp(*element(&runs.x, i, 2) / 2) + 0.1 * surro_random_uniform(&random);
    }
    return runs;
}

/* At parameters off their priors' means, on some of the points, with a step as the last feature. */
static posterior *make_posterior(surro_context *ctx, surro_pool *pool, structure shape,
                                 noise_kind noise)
{
    const surro_runs made = make_runs(ctx, pool, noise == REPLICATED),
                     *runs = surro_duplicate(pool, &made, 1, sizeof made);
    const surro_surrogate surrogate = {
        {.options = json(ctx, pool, noise == KNOWN ? "{'noise': 0.01}" : "{}"), .pool = pool},
        runs};
    training *data = SURRO_NEW(pool, training, 1);
    power_map *maps = SURRO_NEW(pool, power_map, FEATURES + 1);
    parameters *theta = SURRO_NEW(pool, parameters, 1);
    posterior *at = NULL;
    data->runs = runs;
    must(ctx, gather_points(ctx, &surrogate, 1, &data->points));
    data->mapped = data->points.count, data->points.count -= 3;
    for (size_t k = 0; k < INPUTS; k++)
        maps[k] = map_of_input(k, runs->inputs->laws[k], surro_column(&runs->x, k), RUNS);
    maps[INPUTS] = (power_map){0, true, 1.9, 2.1};
    maps[FEATURES] = map_of_output(runs->y.values, RUNS);
    shape.has_nugget = noise != NONE, shape.noise_is_known = noise == KNOWN;
    shape.maps_inputs = true, shape.maps_output = noise != KNOWN;
    must(ctx, parameters_new(ctx, pool, &shape, maps, FEATURES, theta));
    surro_random random = surro_random_stream(2, 0);
    for (size_t j = 0; j < count_parameters(theta); j++)
        theta->values[j] += 0.3 * surro_random_normal(&random);
    offset_block(theta, RATES, 1.5);
    if (shape.has_nugget) *values_of(theta, NUGGET) = -3;
    must(ctx, posterior_new(ctx, pool, data, theta, &at));
    return at;
}

static double moved_value(surro_context *ctx, posterior *at, size_t j, double step)
{
    const double before = at->theta->values[j];
    double value = 0;
    at->theta->values[j] += step;
    must(ctx, posterior_value(ctx, at, &value));
    at->theta->values[j] = before;
    return value;
}

static double worst_gradient(surro_context *ctx, surro_pool *pool, posterior *at)
{
    const size_t p = count_parameters(at->theta);
    double *gradient = surro_doubles(pool, p, 1), worst = 0;
    moved_value(ctx, at, 0, 0);
    must(ctx, posterior_gradient(ctx, at, gradient));
    for (size_t j = 0; j < p; j++) {
        const double slope =
            (moved_value(ctx, at, j, 1e-5) - moved_value(ctx, at, j, -1e-5)) / 2e-5;
        worst = fmax(worst, fabs(slope - gradient[j]) / (1 + fabs(slope)));
    }
    return worst;
}

static void weights_at(surro_context *ctx, posterior *at, size_t j, double step, double *alpha)
{
    moved_value(ctx, at, j, step);
    process_weights(&at->gp, alpha);
}

/* d alpha / d theta_j = -P V_j, and U_j is P V_j less a multiple of alpha. */
static double worst_information(surro_context *ctx, surro_pool *pool, posterior *at)
{
    const size_t n = at->z.rows, p = count_parameters(at->theta);
    double *alpha = surro_doubles(pool, n, 3), *above = alpha + n, *below = above + n, worst = 0;
    surro_matrix u, h;
    weights_at(ctx, at, 0, 0, alpha);
    must(ctx, posterior_gradient(ctx, at, surro_doubles(pool, p, 1)));
    must(ctx, posterior_information(ctx, pool, at, &u, &h));
    const double squares = surro_dot(alpha, alpha, n);
    for (size_t j = 0; j < p; j++) {
        weights_at(ctx, at, j, 1e-5, above), weights_at(ctx, at, j, -1e-5, below);
        for (size_t i = 0; i < n; i++) above[i] = (above[i] - below[i]) / 2e-5 + *element(&u, i, j);
        surro_add_scaled(-surro_dot(above, alpha, n) / squares, alpha, above, n);
        worst = fmax(worst, sqrt(surro_dot(above, above, n) / squares));
    }
    return worst;
}

int main(void)
{
    static const structure shapes[] = {
        {.directions = 1},
        {.has_additive = true},
        {.directions = 2, .has_weights = true, .has_linear = true, .has_amplitude = true},
    };
    surro_context *ctx = context_with_plugins();
    for (profile kind = GAUSSIAN; kind < PROFILES; kind++)
        for (noise_kind noise = NONE; noise < NOISE_KINDS; noise++) {
            SURRO_SCRATCH(pool);
            double of_gradient = 0, of_information = 0;
            for (size_t s = 0; s < sizeof shapes / sizeof *shapes; s++) {
                structure shape = shapes[s];
                shape.profile = kind;
                posterior *at = make_posterior(ctx, pool, shape, noise);
                of_gradient = fmax(of_gradient, worst_gradient(ctx, pool, at));
                of_information = fmax(of_information, worst_information(ctx, pool, at));
            }
            OK(of_gradient < 1e-6, surro_format(pool, "%s, noise %d: the gradient is off by %.1g",
                                                name_of(kind), noise, of_gradient));
            OK(of_information < 1e-5,
               surro_format(pool, "and the information's columns by %.1g", of_information));
        }
    surro_context_free(ctx);
    return tap_done();
}
