/* BFGS, whose matrix is reset now and then from the average information. NLopt takes no such
 * matrix, and without it needs several times the evaluations.
 *
 * Directions have so many parameters that the posterior's peak may be a needle that fits noise. So
 * their descent ends where Laplace's approximation of the evidence is greatest: at the least
 * F + log|H / 2 + Q| / 2 among the resets. */
#include "descent.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>
#include <surro/toolkit/minimise.h>

#define DAMPING 0.3
#define LONGEST_STEP 2.0 /* of any parameter */
#define WIDEST_MOVE 20.0 /* of any, in a whole descent by L-BFGS */
#define LEAST_GAIN 0.2   /* a step, on average since the last reset */
enum { STEPS_A_RESET = 5, MOST_BACKTRACKS = 5 };
enum { PATIENCE = 3 };       /* resets without more evidence */
enum { WIDE_PATIENCE = 10 }; /* evaluations without a gain */

typedef struct descent {
    posterior *at;
    size_t size;
    double value;
    double *x, *gradient; /* x is the parameters' own array */
    double *from, *step, *change;
    surro_matrix inverse; /* of the Hessian */

    double *best, least; /* x where the evidence was greatest, and minus that */
    size_t stale;        /* resets since then */
} descent;

surro_status factor_curvature(surro_context *ctx, surro_pool *pool, const parameters *theta,
                              const surro_matrix *h, double a, double damping, surro_matrix *factor,
                              double *log_root)
{
    *factor = surro_matrix_new(pool, h->rows, h->rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_status status = SURRO_NUMERIC;
    /* Round-off in a nearly singular K can leave H indefinite. */
    for (int trial = 0; status == SURRO_NUMERIC && trial < 8; trial++) {
        const double raised = 1 + 1e-10 * pow(100, trial);
        for (size_t j = 0; j < h->rows; j++) {
            for (size_t i = j; i < h->rows; i++) *element(factor, i, j) = a * *element(h, i, j);
            *element(factor, j, j) = fabs(*element(factor, j, j)) * raised + damping;
        }
        add_precision(theta, factor);
        status = surro_cholesky(ctx, factor, "the information");
    }
    *log_root = 0;
    for (size_t j = 0; j < h->rows; j++) *log_root += log(*element(factor, j, j));
    return status;
}

static surro_status reset(surro_context *ctx, descent *run)
{
    SURRO_SCRATCH(scratch);
    surro_matrix u, h, factor;
    double occam = 0;
    SURRO_TRY(posterior_information(ctx, scratch, run->at, &u, &h));
    SURRO_TRY(factor_curvature(ctx, scratch, run->at->theta, &h, 0.5, DAMPING, &factor, &occam));
    SURRO_TRY(surro_invert_from_cholesky(ctx, &factor));
    for (size_t j = 0; j < run->size; j++)
        for (size_t i = j; i < run->size; i++)
            *element(&run->inverse, i, j) = *element(&run->inverse, j, i) = *element(&factor, i, j);
    run->stale++;
    if (run->at->theta->shape.directions && run->value + occam >= run->least) return SURRO_OK;
    memcpy(run->best, run->x, run->size * sizeof *run->x);
    run->least = run->value + occam, run->stale = 0;
    return SURRO_OK;
}

static surro_status go_to(surro_context *ctx, descent *run, const double *x)
{
    memmove(run->x, x, run->size * sizeof *x);
    SURRO_TRY(posterior_value(ctx, run->at, &run->value));
    return posterior_gradient(ctx, run->at, run->gradient);
}

/* Backtracks to the least of a parabola. A point that cannot be evaluated counts as high. */
static surro_status search_line(surro_context *ctx, descent *run, bool *has_moved)
{
    const size_t p = run->size;
    double longest = 0, value = 0;
    surro_multiply_vector(-1, &run->inverse, SURRO_PLAIN, run->gradient, 0, run->step);
    for (size_t j = 0; j < p; j++) longest = fmax(longest, fabs(run->step[j]));
    double share = fmin(LONGEST_STEP / longest, 1);
    for (int trial = 0; trial < MOST_BACKTRACKS; trial++) {
        surro_scale(share, run->step, p);
        for (size_t j = 0; j < p; j++) run->x[j] = run->from[j] + run->step[j];
        const surro_status status = posterior_value(ctx, run->at, &value);
        if (status == SURRO_NUMERIC) value = INFINITY;
        else SURRO_TRY(status);
        const double slope = surro_dot(run->gradient, run->step, p);
        *has_moved = value < run->value + 1e-4 * slope;
        if (*has_moved) return run->value = value, SURRO_OK;
        share = fmin(fmax(-slope / (2 * (value - run->value - slope)), 0.1), 0.5);
    }
    return SURRO_OK;
}

/* With the step s and the gradient's change y: B += (s'y + y'By) ss' / (s'y)^2 - (Bys' + sy'B) /
 * s'y. */
static void update(const descent *run)
{
    const size_t p = run->size;
    double *turned = run->from;
    const double curvature = surro_dot(run->step, run->change, p);
    if (!(curvature > 1e-10)) return;
    surro_multiply_vector(1 / curvature, &run->inverse, SURRO_PLAIN, run->change, 0, turned);
    const double along = (1 + surro_dot(run->change, turned, p)) / curvature;
    for (size_t j = 0; j < p; j++) {
        double *column = surro_column(&run->inverse, j);
        surro_add_scaled(along * run->step[j] - turned[j], run->step, column, p);
        surro_add_scaled(-run->step[j], turned, column, p);
    }
}

static surro_status take_step(surro_context *ctx, descent *run, bool *has_moved)
{
    memcpy(run->from, run->x, run->size * sizeof *run->x);
    SURRO_TRY(search_line(ctx, run, has_moved));
    if (!*has_moved) return go_to(ctx, run, run->from);
    for (size_t j = 0; j < run->size; j++) run->change[j] = -run->gradient[j];
    SURRO_TRY(posterior_gradient(ctx, run->at, run->gradient));
    surro_add_scaled(1, run->gradient, run->change, run->size);
    update(run);
    return SURRO_OK;
}

/* Up to the next reset. */
static surro_status take_steps(surro_context *ctx, descent *run, size_t count, bool *has_arrived)
{
    const double before = run->value;
    bool has_moved = true;
    for (size_t step = 0; step < count && has_moved && !*has_arrived; step++) {
        SURRO_TRY(take_step(ctx, run, &has_moved));
        *has_arrived = before - run->value < LEAST_GAIN * (double)(step + 1);
    }
    return SURRO_OK;
}

surro_status descend(surro_context *ctx, posterior *at, size_t most_iterations, double *value)
{
    SURRO_SCRATCH(scratch);
    const size_t p = count_parameters(at->theta);
    descent run = {.at = at,
                   .size = p,
                   .x = at->theta->values,
                   .gradient = surro_doubles(scratch, p, 1),
                   .from = surro_doubles(scratch, p, 1),
                   .step = surro_doubles(scratch, p, 1),
                   .change = surro_doubles(scratch, p, 1),
                   .inverse = surro_matrix_new(scratch, p, p),
                   .best = surro_doubles(scratch, p, 1),
                   .least = INFINITY};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(go_to(ctx, &run, run.x));
    bool has_arrived = false;
    for (size_t done = 0; done < most_iterations && !has_arrived; done += STEPS_A_RESET) {
        SURRO_TRY(reset(ctx, &run));
        if (run.stale == PATIENCE) break;
        SURRO_TRY(
            take_steps(ctx, &run, smaller(STEPS_A_RESET, most_iterations - done), &has_arrived));
    }
    if (run.stale) SURRO_TRY(go_to(ctx, &run, run.best));
    *value = run.value;
    return SURRO_OK;
}

static surro_status evaluate(surro_context *ctx, void *data, const double *x, double *value,
                             double *gradient)
{
    posterior *at = data;
    memmove(at->theta->values, x, count_parameters(at->theta) * sizeof *x);
    SURRO_TRY(posterior_value(ctx, at, value));
    return gradient ? posterior_gradient(ctx, at, gradient) : SURRO_OK;
}

surro_status descend_widely(surro_context *ctx, posterior *at, size_t most_iterations,
                            double *value)
{
    SURRO_SCRATCH(scratch);
    const size_t p = count_parameters(at->theta);
    double *x = surro_duplicate(scratch, at->theta->values, p, sizeof *x),
           *lower = surro_doubles(scratch, p, 1), *upper = surro_doubles(scratch, p, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t j = 0; j < p; j++) lower[j] = x[j] - WIDEST_MOVE, upper[j] = x[j] + WIDEST_MOVE;
    const surro_minimisation problem = {
        evaluate, at, p, lower, upper, LEAST_GAIN, WIDE_PATIENCE, 2 * most_iterations};
    SURRO_TRY(surro_minimise(ctx, &problem, x, value));
    return evaluate(ctx, at, x, value, lower);
}
