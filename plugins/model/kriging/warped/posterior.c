#include "posterior.h"

#include "linalg/blas.h"
#include "models/replicates.h"

#include <math.h>
#include <stdlib.h>

static surro_matrix padded_matrix(surro_pool *pool, size_t rows, size_t columns)
{
    surro_matrix matrix = surro_matrix_new(pool, padded(rows), columns);
    matrix.rows = rows;
    return matrix;
}

static int by_output(const void *a, const void *b, void *outputs)
{
    const double *y = outputs, first = y[*(const size_t *)a], second = y[*(const size_t *)b];
    return (first > second) - (first < second);
}

/* A point that is not in use counts only by the scatter of its runs. Equal outputs count once
 * between them: a map could otherwise gain without end by its slope at their value alone. */
static surro_status share_jacobian(surro_context *ctx, const training *data, double *shares)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = data->runs;
    const size_t n = runs->y.rows;
    double *y = runs->y.values, *is_used = surro_doubles(scratch, n, 1), count = 0, total = 0;
    size_t *order = SURRO_NEW(scratch, size_t, n);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t j = 0; j < data->points.count; j++) is_used[data->points.used[j]] = 1;
    for (size_t i = 0; i < n; i++) {
        const size_t p = point_of_run(runs, i);
        count += shares[i] = 1 - (1 - is_used[p]) / runs_at_point(runs, p);
        order[i] = i;
    }
    qsort_r(order, n, sizeof *order, by_output, y);
    for (size_t first = 0, end = 0; first < n; first = end) {
        while (end < n && y[order[end]] == y[order[first]]) end++;
        for (size_t i = first; i < end; i++) total += shares[order[i]] /= (double)(end - first);
    }
    surro_scale((count - 1) / total, shares, n); /* the trend takes one */
    return SURRO_OK;
}

static surro_status map_runs(surro_context *ctx, surro_pool *pool, posterior *at)
{
    const parameters *theta = at->theta;
    const kriging_points *points = &at->data->points;
    const surro_matrix *y = &at->data->runs->y;
    const surro_matrix x = surro_matrix_pick(pool, &points->x, points->used, at->data->mapped, NULL,
                                             points->x.columns);
    at->maps = surro_duplicate(pool, theta->maps, theta->features + 1, sizeof *at->maps);
    at->mapped = SURRO_NEW(pool, mapped_runs, theta->features + 1);
    at->z = surro_matrix_new(pool, x.rows, theta->features);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < theta->features; k++) {
        at->mapped[k] =
            mapped_runs_new(pool, &at->maps[k], surro_column(&x, at->maps[k].input), x.rows);
        at->mapped[k].z = surro_column(&at->z, k);
    }
    at->z.rows = points->count;
    at->mapped[theta->features] =
        mapped_runs_new(pool, &at->maps[theta->features], y->values, y->rows);
    return surro_allocated(ctx, pool);
}

surro_status posterior_new(surro_context *ctx, surro_pool *pool, const training *data,
                           const parameters *theta, posterior **made)
{
    static const surro_hyperparameters none;
    const size_t n = data->points.count;
    posterior *at = *made = SURRO_NEW(pool, posterior, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    *at = (posterior){data, theta, {.noise_is_known = theta->shape.noise_is_known}};
    at->kernel = anova_new(pool, theta);
    at->as_kernel = kernel_of(&at->kernel);
    at->coordinates = padded_matrix(pool, n, count_coordinates(&at->kernel));
    at->shares = surro_doubles(pool, data->runs->y.rows, 1);
    at->means = surro_doubles(pool, n, 1);
    at->mean_slopes = surro_doubles(pool, n, 1);
    if (at->kernel.summands + at->kernel.linear) at->product = surro_matrix_new(pool, n, n);
    at->weighted = padded_matrix(pool, n, n);
    const process_data latent = {
        &none, at->coordinates, surro_matrix_new(pool, n, 1), at->means,
        theta->shape.has_nugget ? used_values(pool, &data->points, data->points.noise) : NULL};
    at->gp = process_new(pool, &latent, true);
    at->gp.kernel = &at->as_kernel;
    SURRO_TRY(map_runs(ctx, pool, at));
    surro_matrix_fill(&latent.f, 1);
    return share_jacobian(ctx, data, at->shares);
}

/* The means of the mapped runs at each point, and their scatter. Known noise weighs the runs, and
 * the map is then linear. */
static surro_status average_output(surro_context *ctx, posterior *at)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = at->data->runs;
    const kriging_points *points = &at->data->points;
    const mapped_runs *g = &at->mapped[at->theta->features];
    double *means = mean_by_point(scratch, runs, g->z);
    const double *slopes = mean_by_point(scratch, runs, g->by_curve);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (points->noise_is_known)
        apply_map(&at->maps[at->theta->features], points->means, points->x.rows, means, NULL);
    for (size_t j = 0; j < points->count; j++)
        at->means[j] = means[points->used[j]], at->mean_slopes[j] = slopes[points->used[j]];
    if (!runs->replicates || points->noise_is_known || !at->gp.data.noise) return SURRO_OK;
    at->gp.data.scatter = (run_scatter){0, (double)(runs->x.rows - points->x.rows)};
    at->scatter_slope = 0;
    for (size_t i = 0; i < g->count; i++) {
        const double offset = g->z[i] - means[point_of_run(runs, i)];
        at->gp.data.scatter.squares += offset * offset;
        at->scatter_slope += 2 * offset * g->by_curve[i];
    }
    return SURRO_OK;
}

double jacobian_term(const posterior *at, double *by_curve)
{
    const power_map *map = &at->maps[at->theta->features];
    const mapped_runs *g = &at->mapped[at->theta->features];
    double count = 0;
    for (size_t i = 0; i < g->count; i++) count += at->shares[i];
    const double sum = surro_dot(at->shares, g->t, g->count);
    if (by_curve) *by_curve += count * g->scale_slope - sum;
    return count * log(map->scale) - (map->curve - identity_curve(map)) * sum;
}

surro_status posterior_value(surro_context *ctx, posterior *at, double *value)
{
    const parameters *theta = at->theta;
    for (size_t k = 0; k <= theta->features; k++) {
        const power_map map = map_at(theta, k);
        if (at->is_mapped && map.curve == at->maps[k].curve) continue;
        at->maps[k] = map;
        standardise(&at->maps[k], &at->mapped[k]);
    }
    at->is_mapped = true;
    SURRO_TRY(average_output(ctx, at));
    set_weights(theta, &at->kernel);
    set_coordinates(theta, &at->z, &at->coordinates);
    fill_pairs(ctx, &(anova_pairs){&at->kernel, at->coordinates, at->coordinates, at->gp.r,
                                   at->product, true});
    at->gp.at.nugget = theta->shape.has_nugget ? exp(*values_of(theta, NUGGET)) : 0;
    SURRO_TRY(process_solve(ctx, &at->gp, least_jitter(at->z.rows), true));
    SURRO_TRY(evaluate_criterion(ctx, &at->rule, &at->gp, value, NULL));
    SURRO_TRY(process_variance(ctx, &at->rule, &at->gp, &at->variance));
    *value = *value / 2 + jacobian_term(at, NULL) + prior_penalty(theta, NULL);
    return isfinite(*value) ? SURRO_OK : SURRO_FAIL(ctx, SURRO_NUMERIC, "the maps overflow");
}
