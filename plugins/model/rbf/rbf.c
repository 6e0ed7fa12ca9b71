/* Interpolation by a radial function at each run, plus a linear polynomial. All outputs share one
 * factorisation. */
#include "linalg/blas.h"
#include "models/stored.h"
#include "radial.h"
#include "spline.h"
#include "system.h"

#include <math.h>

/* Their matrix takes 800 MB. */
enum { MOST_POINTS = 10000 };
/* In deviations of an output: a larger miss at a run gets a note. */
#define NOTABLE_MISS 1e-4

static surro_status start(surro_context *ctx, surro_surrogate *surrogate, spline **started)
{
    surro_pool *pool = surrogate->base.pool;
    spline *self = *started = surrogate->base.state = SURRO_NEW(pool, spline, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(gather_scatter(ctx, pool, surrogate->runs, &self->data));
    const surro_matrix *x = &self->data.x;
    if (x->rows > MOST_POINTS)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "%zu points are more than the %d that it takes; use 'pce'", x->rows,
                          MOST_POINTS);
    self->power = surro_get_size(surrogate->base.options, "power", 0);
    return SURRO_OK;
}

/* Jitter makes the spline miss each run in proportion to its weight. */
static void note_compromises(surro_context *ctx, const spline *self, const spline_system *system)
{
    const surro_matrix *y = &self->data.y;
    if (system->q.columns < self->coefficients.rows)
        surro_note_as(ctx, "degenerate_runs",
                      "the points span %zu of %zu dimensions, so the model is a guess in the rest",
                      system->q.columns - 1, self->data.x.columns);
    double miss = 0;
    for (size_t j = 0; system->jitter > 0 && j < y->columns; j++) {
        const double sd = surro_deviation(surro_column(y, j), y->rows);
        for (size_t i = 0; sd > 0 && i < y->rows; i++)
            miss = fmax(miss,
                        system->jitter * system->size * fabs(*element(&self->weights, i, j)) / sd);
    }
    if (miss > NOTABLE_MISS)
        surro_note_as(
            ctx, "ill_conditioned",
            "some runs are too near each other to pass through, and are missed by up to %.2g "
            "deviations of the output; if it is noisy, use 'kriging'",
            miss);
}

/* It fits the differences from the first run, which keeps a constant output exact. */
static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    SURRO_SCRATCH(scratch);
    spline *self = NULL;
    spline_system system;
    SURRO_TRY(start(ctx, surrogate, &self));
    note_averages(ctx, &self->data);
    const surro_matrix *y = &self->data.y, changes = surro_matrix_copy(scratch, y);
    surro_pool *pool = surrogate->base.pool;
    self->weights = surro_matrix_new(pool, y->rows, y->columns);
    self->coefficients = surro_matrix_new(pool, self->data.x.columns + 1, y->columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(factor_system(ctx, scratch, &self->data.x, self->power, &system));
    for (size_t j = 0; j < y->columns; j++)
        for (size_t i = 0; i < y->rows; i++) *element(&changes, i, j) -= *element(y, 0, j);
    SURRO_TRY(solve_system(ctx, &system, &changes, &self->weights, &self->coefficients));
    for (size_t j = 0; j < y->columns; j++)
        *element(&self->coefficients, 0, j) += *element(y, 0, j);
    note_compromises(ctx, self, &system);
    return SURRO_OK;
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const spline *self = surrogate->base.state;
    const surro_matrix scaled = scale_points(scratch, &self->data, x);
    const surro_matrix terms = linear_terms(scratch, &scaled);
    const surro_matrix values = surro_matrix_new(scratch, x->rows, self->data.x.rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    radial_values(ctx, self->power, &scaled, &self->data.x, &values);
    brief_multiply(1, &values, SURRO_PLAIN, &self->weights, SURRO_PLAIN, 0, out);
    brief_multiply(1, &terms, SURRO_PLAIN, &self->coefficients, SURRO_PLAIN, 1, out);
    return SURRO_OK;
}

static surro_status gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const spline *self = surrogate->base.state;
    const surro_matrix *centres = &self->data.x, scaled = scale_points(scratch, &self->data, x);
    const surro_matrix slopes = surro_matrix_new(scratch, x->rows, centres->rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    radial_slopes(ctx, self->power, &scaled, centres, &slopes);
    for (size_t k = 0; k < x->columns; k++) {
        const double *at = surro_column(&scaled, k);
        double *sums = surro_column(out, k);
        for (size_t i = 0; i < x->rows; i++) sums[i] = *element(&self->coefficients, k + 1, output);
        for (size_t j = 0; j < centres->rows; j++) {
            const double weight = *element(&self->weights, j, output),
                         from = *element(centres, j, k);
            for (size_t i = 0; i < x->rows; i++)
                sums[i] += weight * *element(&slopes, i, j) * (at[i] - from);
        }
    }
    unscale_slopes(&self->data, x, out);
    return SURRO_OK;
}

/* The runs of one point are left out together, as in cross-validation. */
static surro_status loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals)
{
    SURRO_SCRATCH(scratch);
    const spline *self = surrogate->base.state;
    double *divisors = surro_doubles(scratch, self->data.x.rows, 1);
    spline_system system;
    SURRO_TRY(factor_system(ctx, scratch, &self->data.x, self->power, &system));
    SURRO_TRY(loo_divisors(ctx, &system, divisors));
    for (size_t i = 0; i < surrogate->runs->y.rows; i++) {
        const size_t point = self->data.points.of[i];
        residuals[i] = *element(&surrogate->runs->y, i, output) -
                       *element(&self->data.y, point, output) +
                       *element(&self->weights, point, output) / divisors[point];
    }
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    (void)ctx;
    const spline *self = surrogate->base.state;
    put_matrix(state, "weights", &self->weights);
    put_matrix(state, "coefficients", &self->coefficients);
    return SURRO_OK;
}

static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    spline *self = NULL;
    SURRO_TRY(start(ctx, surrogate, &self));
    surro_pool *pool = surrogate->base.pool;
    const surro_matrix *x = &self->data.x, *y = &self->data.y;
    SURRO_TRY(read_matrix(ctx, pool, state, "weights", x->rows, y->columns, &self->weights));
    return read_matrix(ctx, pool, state, "coefficients", x->columns + 1, y->columns,
                       &self->coefficients);
}

static surro_status describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    (void)ctx;
    static const char *const functions[] = {"r", "r^2 log r", "r^3"};
    const spline *self = surrogate->base.state;
    surro_put_text(description, "summary", "%s at %zu points, plus a linear polynomial",
                   functions[self->power - 1], self->data.x.rows);
    return SURRO_OK;
}

static const surro_model_table table = {.size = sizeof table,
                                        .joint = true,
                                        .fit = fit,
                                        .predict = predict,
                                        .save = save,
                                        .load = load,
                                        .describe = describe,
                                        .gradient = gradient,
                                        .loo = loo,
                                        .write_c = spline_write_c};

static const surro_option options[] = {
    {"power", SURRO_OPTION_INTEGER, "3", "[1, 3]",
     "the radial function: r, the thin-plate r^2 log r, or r^3"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "rbf", "interpolation by radial basis functions, with nothing to tune", options,
     .model = &table, .examples = "[{}, {\"power\": 2}, {\"power\": 1}]"},
};

SURRO_PLUGIN(methods);
