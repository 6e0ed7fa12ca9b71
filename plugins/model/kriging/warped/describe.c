/* What the fit found, in words and numbers. Power laws and directions are read off the gradients at
 * the runs, since the parameters can describe one function in many ways. */
#include "warped.h"

#include "linalg/blas.h"

#include <math.h>

enum { MOST_PROBES = 200, POWER_ITERATIONS = 100, MOST_NAMED = 4 };
/* Of the output's standard deviation: with a larger mean residual, the findings would often be
 * chance. */
#define MOST_RESIDUAL 0.35
#define LEAST_EFFECT 0.01 /* of an input, in the sum of the squared effects */
#define MOST_SCATTER 0.1  /* of a power law's exponent, over its size */
#define LEAST_ALONG 0.9   /* of the squared gradients, along one direction */
#define LEAST_BEND 0.5    /* of the output's map: the logarithm of its slopes' ratio */
#define LEAST_NOISE 0.01  /* of the output's standard deviation */

typedef struct account {
    const surro_surrogate *surrogate;
    const warped *model;
    surro_value *description, *findings;
    surro_matrix x, y, gradient; /* at some runs */
} account;

static const char *name_of_input(const account *job, size_t k)
{
    return job->surrogate->runs->inputs->names[k];
}

static void say(const account *job, const char *finding)
{
    if (finding) surro_append(job->findings, surro_new_text(surro_pool_of(job->findings), finding));
}

/* To the nearest half if that is near. */
static double rounded(double power)
{
    const double half = round(2 * power) / 2;
    return fabs(power - half) < 0.04 * fmax(fabs(power), 1) ? half : round(100 * power) / 100;
}

/* The input's effect on log y, and its exponent d log y / d log x if that is steady; else NaN. */
static double exponent_of(const account *job, size_t k, double *work, double *effect)
{
    const size_t n = job->x.rows;
    const double *x = surro_column(&job->x, k), *slope = surro_column(&job->gradient, k);
    bool has_one_sign = true;
    for (size_t i = 0; i < n; i++) work[i] = fabs(slope[i] / job->y.values[i]);
    *effect = pow(sorted_median(work, n) * surro_deviation(x, n), 2);
    for (size_t i = 0; i < n; i++) {
        has_one_sign &= x[i] / x[0] > 0 && job->y.values[i] / job->y.values[0] > 0;
        work[i] = slope[i] * x[i] / job->y.values[i];
    }
    const double mean = surro_mean(work, n);
    return has_one_sign && surro_deviation(work, n) < MOST_SCATTER * fabs(mean) ? mean : NAN;
}

static surro_status describe_power_laws(surro_context *ctx, const account *job)
{
    SURRO_SCRATCH(scratch);
    const size_t d = job->x.columns;
    double *work = surro_doubles(scratch, job->x.rows, 1),
           *exponents = surro_doubles(scratch, d, 1), *effects = surro_doubles(scratch, d, 1),
           total = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++)
        exponents[k] = exponent_of(job, k, work, &effects[k]), total += effects[k];
    surro_value *laws = surro_put_map(job->description, "exponents");
    const char *text = "";
    double named = 0;
    for (size_t k = 0; text && k < d; k++) {
        if (isnan(exponents[k]) || !(effects[k] > LEAST_EFFECT * total)) continue;
        const double power = rounded(exponents[k]);
        named += effects[k];
        surro_put_number(laws, name_of_input(job, k), exponents[k]);
        text = surro_format(scratch, "%s%s%s", text, *text ? " * " : "", name_of_input(job, k));
        if (text && power != 1) text = surro_format(scratch, "%s^%g", text, power);
    }
    const char *rest =
        named < (1 - LEAST_EFFECT) * total ? ", times a function of the other inputs" : "";
    if (text && *text)
        say(job, surro_format(scratch, "%s varies about as %s%s", job->surrogate->runs->y.names[0],
                              text, rest));
    return surro_allocated(ctx, scratch);
}

static void describe_output(const account *job)
{
    const power_map *map = &job->model->members->inverse.map;
    const double a = identity_curve(map), power = map->curve / a;
    if (fabs((map->curve - a) * 2 * (fabs(a) > 0.01 ? map->pole / a : 1)) < LEAST_BEND) return;
    if (!is_box_cox(map))
        return say(job, map->curve < a
                            ? "the output is fitted on a scale that compresses its high values"
                            : "the output is fitted on a scale that compresses its low values");
    surro_put_number(job->description, "output_power", power);
    if (power > 0.6) return; /* a direction can stand in for so mild a map, so it means little */
    say(job, fabs(power) < 0.15 ? "the output is fitted as its logarithm"
                                : surro_format(surro_pool_of(job->findings),
                                               "the output is fitted as its power %.2g", power));
}

/* The leading right singular vector of `slopes`, and its share of their squares. */
static double leading_share(const surro_matrix *slopes, double *along, double *direction)
{
    const size_t n = slopes->rows, d = slopes->columns;
    for (size_t i = 0; i < n; i++) along[i] = 1 + (double)i / (double)n;
    for (int step = 0; step < POWER_ITERATIONS; step++) {
        surro_multiply_vector(1, slopes, SURRO_TRANSPOSED, along, 0, direction);
        surro_scale(1 / sqrt(surro_dot(direction, direction, d)), direction, d);
        surro_multiply_vector(1, slopes, SURRO_PLAIN, direction, 0, along);
    }
    return surro_dot(along, along, n) / surro_dot(slopes->values, slopes->values, n * d);
}

static const char *heaviest_inputs(surro_pool *pool, const account *job, double *direction)
{
    const char *text = "";
    double left = 1;
    for (size_t named = 0; text && named < MOST_NAMED && left > 1 - LEAST_ALONG; named++) {
        size_t best = 0;
        for (size_t k = 1; k < job->x.columns; k++)
            if (fabs(direction[k]) > fabs(direction[best])) best = k;
        text = surro_format(pool, "%s%s%s", text, named ? ", " : "", name_of_input(job, best));
        left -= direction[best] * direction[best], direction[best] = 0;
        if (named == 0 && left <= 1 - LEAST_ALONG) return NULL; /* the indices say that better */
    }
    return text;
}

/* Of the heaviest member's g, in its mapped and standardised inputs. */
static surro_status describe_direction(surro_context *ctx, const account *job)
{
    SURRO_SCRATCH(scratch);
    const member *part = job->model->members;
    const size_t n = job->x.rows, d = job->x.columns;
    const surro_matrix slopes = surro_matrix_new(scratch, n, part->fit->theta.features);
    double *along = surro_doubles(scratch, n, 1), *direction = surro_doubles(scratch, d, 1);
    surro_matrix coordinates;
    SURRO_TRY(coordinates_at(ctx, scratch, part, &job->x, &coordinates, NULL));
    SURRO_TRY(slopes_by_feature(ctx, &part->fit->theta, &part->latent.gp, part->latent.weights,
                                &coordinates, &slopes));
    const double share = slopes.columns == d ? leading_share(&slopes, along, direction) : 0;
    if (!(share >= LEAST_ALONG)) return SURRO_OK;
    surro_value *weights = surro_put_map(job->description, "direction");
    for (size_t k = 0; k < d; k++) surro_put_number(weights, name_of_input(job, k), direction[k]);
    surro_put_number(job->description, "direction_share", share);
    const char *names = heaviest_inputs(scratch, job, direction);
    if (names)
        say(job,
            surro_format(
                scratch,
                "one combination of the mapped inputs, mostly %s, explains %.0f%% of its slopes",
                names, floor(100 * share + 0.05)));
    return surro_allocated(ctx, scratch);
}

static void describe_steps(const account *job)
{
    surro_pool *pool = surro_pool_of(job->description);
    const tuned *fit = job->model->fits;
    surro_value *steps = surro_put_list(job->description, "steps");
    for (const power_map *map = fit->maps + job->x.columns; map < fit->maps + fit->theta.features;
         map++) {
        surro_value *step = surro_new_map(pool);
        surro_put_text(step, "input", "%s", name_of_input(job, map->input));
        surro_put_number(step, "from", map->low);
        surro_put_number(step, "to", map->high);
        surro_append(steps, step);
        say(job, surro_format(pool, "it jumps or bends sharply where %s goes from %.4g to %.4g",
                              name_of_input(job, map->input), map->low, map->high));
    }
}

/* Where it is plain Kriging, they mean what that model's do. */
static void describe_lengths(const account *job)
{
    const tuned *fit = job->model->fits;
    const anova *kernel = &job->model->members->kernel;
    if (job->model->count > 1 || kernel->has_weights || count_coordinates(kernel) > job->x.columns)
        return;
    for (size_t k = 0; k <= job->x.columns; k++)
        if (fit->maps[k].curve != identity_curve(&fit->maps[k])) return;
    surro_value *lengths = surro_put_map(job->description, "lengths");
    for (size_t k = 0; k < job->x.columns; k++) {
        const power_map *map = &fit->maps[k];
        surro_put_number(lengths, name_of_input(job, k),
                         map->scale * (map->high - map->low) / 2 /
                             exp(values_of(&fit->theta, RATES)[k]));
    }
}

static void summarise(const account *job)
{
    const warped *model = job->model;
    const structure *shape = &model->fits->theta.shape;
    const surro_matrix *y = &job->surrogate->runs->y;
    const bool is_noisy = sqrt(model->noise) > LEAST_NOISE * surro_deviation(y->values, y->rows);
    static const char *const directions[] = {"", ", 1 direction", ", 2 directions"};
    surro_pool *pool = surro_pool_of(job->description);
    const char *lead =
        model->count > 1 ? surro_format(pool, "%zu members, the first with ", model->count) : "";
    const char *part = model->points.count < model->points.x.rows
                           ? surro_format(pool, ", on %zu of %zu points", model->points.count,
                                          model->points.x.rows)
                           : "";
    if (!lead || !part) return;
    surro_put_text(job->description, "summary", "%s%s%s kernel%s%s%s%s", lead,
                   shape->has_additive ? "additive " : "", name_of(shape->profile),
                   directions[shape->directions],
                   model->fits->theta.features > job->x.columns ? ", steps" : "",
                   is_noisy ? ", noise" : "", part);
    if (shape->has_nugget && !shape->noise_is_known)
        surro_put_number(job->description, "noise", model->noise);
}

surro_status warped_describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    SURRO_SCRATCH(scratch);
    const warped *model = surrogate->base.state;
    const surro_matrix *x = &model->points.x;
    const size_t n = smaller(x->rows, MOST_PROBES);
    size_t *rows = SURRO_NEW(scratch, size_t, n);
    for (size_t i = 0; rows && i < n; i++) rows[i] = i * x->rows / n;
    const account job = {surrogate,
                         model,
                         description,
                         surro_put_list(description, "findings"),
                         surro_matrix_pick(scratch, x, rows, n, NULL, x->columns),
                         surro_matrix_new(scratch, n, 1),
                         surro_matrix_new(scratch, n, x->columns)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, surro_pool_of(description)));
    summarise(&job);
    describe_lengths(&job);
    const surro_matrix *y = &surrogate->runs->y;
    if (model->fits->loo > MOST_RESIDUAL * surro_deviation(y->values, y->rows)) return SURRO_OK;
    SURRO_TRY(warped_predict(ctx, surrogate, &job.x, &job.y));
    SURRO_TRY(warped_gradient(ctx, surrogate, 0, &job.x, &job.gradient));
    SURRO_TRY(describe_power_laws(ctx, &job));
    describe_output(&job);
    describe_steps(&job);
    return describe_direction(ctx, &job);
}
