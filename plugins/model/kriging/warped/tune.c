#include "tune.h"

#include "descent.h"
#include "linalg/blas.h"

#include <math.h>
#include <string.h>

#define MOST_TAKEN 0.95 /* of a residual, by the parameters */

static void set_nugget(const parameters *theta, double log_nugget)
{
    if (theta->shape.has_nugget && !theta->shape.noise_is_known)
        *values_of(theta, NUGGET) = log_nugget;
}

/* The last two are for noisy runs of a function with fine detail, which a descent from long length
 * scales would take for more noise. */
static const struct {
    double rate, nugget; /* logarithms; the rate's is over its prior's mean */
} grid[] = {{0.5, -7},  {-0.5, -12}, {1.5, -7},  {2.5, -7}, {0.5, -3},
            {1.5, -14}, {2.5, -14},  {3.5, -14}, {2.5, -2}, {4, -2}};

static void move_to_grid(const parameters *theta, size_t place)
{
    offset_block(theta, RATES, grid[place].rate);
    offset_block(theta, SUMMAND_RATES, grid[place].rate);
    set_nugget(theta, grid[place].nugget);
}

surro_status start_on_grid(surro_context *ctx, const training *data, const parameters *theta)
{
    SURRO_SCRATCH(scratch);
    posterior *at = NULL;
    SURRO_TRY(posterior_new(ctx, scratch, data, theta, &at));
    size_t best = 0;
    double least = INFINITY, value = 0;
    for (size_t place = 0; place < sizeof grid / sizeof *grid; place++) {
        move_to_grid(theta, place);
        const surro_status status = posterior_value(ctx, at, &value);
        if (status != SURRO_NUMERIC) SURRO_TRY(status);
        if (status == SURRO_OK && value < least) least = value, best = place;
    }
    move_to_grid(theta, best);
    return SURRO_OK;
}

/* The active subspace: the eigenvectors of the sum of the mean's squared
 * gradients in z. The second starts shorter, by the fourth root of its eigenvalue's share. */
surro_status leading_directions(surro_context *ctx, surro_pool *pool, const training *data,
                                const parameters *theta, surro_matrix *directions)
{
    SURRO_SCRATCH(scratch);
    posterior *at = NULL;
    double value = 0;
    SURRO_TRY(posterior_new(ctx, scratch, data, theta, &at));
    SURRO_TRY(posterior_value(ctx, at, &value));
    const size_t d = theta->features;
    const surro_matrix slopes = surro_matrix_new(scratch, at->z.rows, d);
    double *alpha = surro_doubles(scratch, at->z.rows, 1);
    const surro_matrix squares = surro_matrix_new(scratch, d, d);
    double *sizes = surro_doubles(scratch, d, 1);
    *directions = surro_matrix_new(pool, d, MOST_DIRECTIONS);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_allocated(ctx, scratch));
    process_weights(&at->gp, alpha);
    SURRO_TRY(slopes_by_feature(ctx, theta, &at->gp, alpha, &at->coordinates, &slopes));
    SURRO_TRY(add_outer(ctx, 1, &slopes, SURRO_TRANSPOSED, &squares));
    SURRO_TRY(surro_eigen(ctx, &squares, sizes));
    for (size_t j = 0; j < smaller(MOST_DIRECTIONS, d) && sizes[d - 1] > 0; j++)
        surro_add_scaled(pow(fmax(sizes[d - 1 - j], 0) / sizes[d - 1], 0.25) / 2,
                         surro_column(&squares, d - 1 - j), surro_column(directions, j), d);
    return SURRO_OK;
}

/* With a nugget large enough for the directions to turn. */
void start_from_parent(const parameters *theta, const parameters *parent,
                       const surro_matrix *directions)
{
    copy_block(theta, parent, CURVES);
    copy_block(theta, parent, OUTPUT_CURVE);
    copy_block(theta, parent, NUGGET);
    if (theta->shape.has_nugget) set_nugget(theta, fmax(*values_of(theta, NUGGET), -6));
    offset_block(theta, RATES, theta->shape.has_weights ? 0 : -0.5);
    offset_block(theta, LINEAR_RATES, -1.5);
    offset_block(theta, DIRECTION_WEIGHTS, 2);
    for (size_t j = 0; j < theta->shape.directions; j++)
        memcpy(values_of(theta, DIRECTIONS + j), surro_column(directions, j),
               directions->rows * sizeof(double));
}

/* Plain leave-one-out is optimistic, since the parameters have seen the run. To first order, they
 * take up the share U_i (H + Q)^-1 U_i' / (sigma^2 P_ii) of its residual. `u` is U L^-T. */
static double mean_residual(const posterior *at, const surro_matrix *u)
{
    const kriging_points *points = &at->data->points;
    const inverse_map inverse = inverse_of(&at->maps[at->theta->features]);
    double sum = 0;
    for (size_t i = 0; i < u->rows; i++) {
        double taken = 0;
        for (size_t j = 0; j < u->columns; j++) taken += *element(u, i, j) * *element(u, i, j);
        const double precision = precision_at(at, i, i),
                     left = 1 - fmin(taken / at->variance / precision, MOST_TAKEN),
                     without = at->means[i] - at->gp.residual[i] / precision / left;
        sum += fabs(points->means[points->used[i]] - unmap(&inverse, without, NULL));
    }
    return sum / (double)u->rows;
}

/* Laplace's evidence is -F - log|H / 2 + Q| / 2 + log|Q| / 2, and the freedom tr((H + Q)^-1 H). */
static surro_status assess(surro_context *ctx, const posterior *at, double value, tuned *result)
{
    SURRO_SCRATCH(scratch);
    surro_matrix u, h, whole, half, prior;
    double of_whole = 0, of_half = 0, of_prior = 0;
    SURRO_TRY(posterior_information(ctx, scratch, at, &u, &h));
    SURRO_TRY(factor_curvature(ctx, scratch, at->theta, &h, 1, 0, &whole, &of_whole));
    SURRO_TRY(factor_curvature(ctx, scratch, at->theta, &h, 0.5, 0, &half, &of_half));
    SURRO_TRY(factor_curvature(ctx, scratch, at->theta, &h, 0, 0, &prior, &of_prior));
    for (size_t j = 0; j < h.rows; j++) memset(surro_column(&prior, j), 0, j * sizeof(double));
    SURRO_TRY(surro_solve_lower(ctx, &whole, SURRO_PLAIN, &prior));
    SURRO_TRY(solve_lower_by_rows(ctx, &whole, &u));
    result->evidence = of_prior - of_half - value;
    result->freedom = (double)h.rows - surro_dot(prior.values, prior.values, h.rows * h.rows);
    result->loo = mean_residual(at, &u);
    return isfinite(result->loo) ? SURRO_OK
                                 : SURRO_FAIL(ctx, SURRO_NUMERIC, "its residuals are not finite");
}

/* Also finds the next step to try, if the structure has room for one. */
static surro_status polish(surro_context *ctx, const training *data, size_t most_iterations,
                           tuned *result, power_map *step)
{
    SURRO_SCRATCH(scratch);
    const parameters *theta = &result->theta;
    posterior *at = NULL;
    double value = 0;
    SURRO_TRY(posterior_new(ctx, scratch, data, theta, &at));
    SURRO_TRY((result->is_wide ? descend_widely : descend)(ctx, at, most_iterations, &value));
    result->variance = at->variance;
    result->maps = surro_duplicate(result->pool, at->maps, theta->features + 1, sizeof *at->maps);
    SURRO_TRY(surro_allocated(ctx, result->pool));
    step->is_step = false;
    if (theta->features < data->runs->x.columns + theta->shape.steps)
        SURRO_TRY(find_step(ctx, at, step));
    if (!result->is_wide) return assess(ctx, at, value, result);
    result->freedom = (double)at->z.rows; /* the worst is assumed of both */
    result->loo = surro_deviation(data->runs->y.values, data->runs->y.rows);
    return SURRO_OK;
}

static surro_status with_step(surro_context *ctx, surro_pool *pool, const parameters *before,
                              const power_map *step, parameters *theta)
{
    const size_t d = before->features;
    power_map *maps = SURRO_NEW(pool, power_map, d + 2);
    SURRO_TRY(surro_allocated(ctx, pool));
    memcpy(maps, before->maps, d * sizeof *maps);
    maps[d] = *step, maps[d + 1] = before->maps[d];
    SURRO_TRY(parameters_new(ctx, pool, &before->shape, maps, d + 1, theta));
    for (size_t part = 0; part < BLOCKS; part++) copy_block(theta, before, part);
    return SURRO_OK;
}

/* A step was chosen among about n d gaps, so it must multiply the evidence by as much. */
surro_status tune_structure(surro_context *ctx, const training *data, size_t most_iterations,
                            tuned *result)
{
    const double price = log((double)data->points.count * (double)data->runs->x.columns);
    power_map step;
    SURRO_TRY(polish(ctx, data, most_iterations, result, &step));
    while (step.is_step) {
        tuned next = *result;
        SURRO_TRY(with_step(ctx, result->pool, &result->theta, &step, &next.theta));
        const surro_status status = polish(ctx, data, most_iterations, &next, &step);
        if (status != SURRO_NUMERIC) SURRO_TRY(status);
        if (status != SURRO_OK || next.evidence < result->evidence + price) break;
        *result = next;
    }
    return SURRO_OK;
}
