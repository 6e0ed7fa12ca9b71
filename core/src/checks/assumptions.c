/* Moments and indices take the inputs to be independent, and to follow their distributions. These
 * checks look for runs that say otherwise. */
#include "checks/reach.h"
#include "checks/review.h"
#include "runs/kd_tree.h"

#include <math.h>
#include <surro/plugin/distribution.h>

enum { MOST_REVIEWED = 1000 };
#define FALSE_ALARMS 0.003 /* of each check, on a random design, over all its inputs */

static double dot(const double *a, const double *b, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++) sum += a[i] * b[i];
    return sum;
}

/* Centres a column, removes its part along the `count` unit columns before it, and returns the
 * share of its variance that is left. It ends with length 1, or 0 if nothing is left. */
static double orthonormalise(double *column, size_t n, const double *before, size_t count)
{
    const double mean = surro_mean(column, n), norm = surro_deviation(column, n) * sqrt((double)n);
    for (size_t i = 0; i < n; i++) column[i] = norm > 0 ? (column[i] - mean) / norm : 0;
    for (size_t j = 0; j < count; j++) {
        const double along = dot(column, before + j * n, n);
        for (size_t i = 0; i < n; i++) column[i] -= along * before[j * n + i];
    }
    const double left = dot(column, column, n), scale = left > 1e-12 ? 1 / sqrt(left) : 0;
    for (size_t i = 0; i < n; i++) column[i] *= scale;
    return norm > 0 ? left : 1;
}

/* Whether `count` regressors leave much less of a column than chance would: for an independent one,
 * -(n - count) log(left) is about chi-squared, whose cube root is about normal (Wilson and
 * Hilferty). */
static bool is_explained(double left, size_t count, size_t n, size_t tries)
{
    if (n < count + 3 || count == 0) return false;
    const double freedom = (double)count, spread = 2 / (9 * freedom),
                 z = sqrt(2 * log((double)tries / FALSE_ALARMS)) - 0.5;
    return -((double)(n - 1) - freedom / 2) * log(fmax(left, 1e-30)) >
               freedom * pow(1 - spread + z * sqrt(spread), 3) &&
           left < 0.8 * (1 - freedom / (double)n);
}

/* The reviewed part of the runs, and of the failed ones: where runs fail says nothing of how they
 * were drawn. */
static surro_matrix reviewed_points(surro_pool *pool, const review *job)
{
    return tried_points(pool, job->model, MOST_REVIEWED, &(size_t){0});
}

/* Each input is regressed on those before it, as it stands and then with its values spread evenly.
 */
static surro_status check_dependence(const review *job)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = reviewed_points(scratch, job);
    bool *follows = SURRO_NEW(scratch, bool, x.columns);
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    const surro_matrix even = spread_evenly(scratch, &x, levels_of(scratch, &x));
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    const size_t n = x.rows,
                 independent = independent_runs(job->classes).count + job->model->failed.rows;
    for (size_t k = 0; k < x.columns && k < n; k++) {
        const double plain = orthonormalise(surro_column(&x, k), n, x.values, k),
                     left = orthonormalise(surro_column(&even, k), n, even.values, k);
        follows[k] = is_explained(plain < 1e-3 ? plain : left, k, independent < n ? independent : n,
                                  x.columns);
    }
    const char *names = inputs_text(job, follows);
    if (names)
        add_inputs(
            job,
            warn(job, "dependent_inputs", SURRO_ALL_OUTPUTS,
                 "Sobol' indices assume independent inputs, and these are not: in the runs, much "
                 "of %s follows from other inputs. Moments and indices then rest on points unlike "
                 "any run; vary the inputs independently, or leave out those that are derived",
                 names),
            follows);
    return SURRO_OK;
}

/* Neyman's smooth test of uniformity, by the first two Legendre polynomials: they show a skew, and
 * a crowding to the middle or the ends. The least and the greatest value set the range, and do not
 * count. */
static bool is_uneven(const levels *column, size_t independent, size_t tries)
{
    const double low = column->values[0], range = column->values[column->count - 1] - low;
    double runs = 0, tilt = 0, bend = 0;
    for (size_t i = 1; i + 1 < column->count; i++) {
        const double t = 2 * (column->values[i] - low) / range - 1,
                     count = (double)column->counts[i];
        runs += count, tilt += count * sqrt(3) * t, bend += count * sqrt(5) * (1.5 * t * t - 0.5);
    }
    const double distance = (tilt * tilt + bend * bend) / (runs * runs),
                 n = fmin((double)column->count - 2, (double)independent);
    return distance > 0.06 && n * distance > 2 * log((double)tries / FALSE_ALARMS);
}

static surro_status check_distributions(const review *job)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = reviewed_points(scratch, job);
    bool *is_odd = SURRO_NEW(scratch, bool, x.columns),
         *is_switch = SURRO_NEW(scratch, bool, x.columns);
    const levels *columns = levels_of(scratch, &x);
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    for (size_t k = 0; k < x.columns; k++) {
        const surro_value *law = job->model->active_inputs.laws[k]->base.options;
        if (!surro_boolean(surro_get(law, "assumed")) || !surro_is(law, "method", "uniform") ||
            has_warning(job->warnings, "suspect_runs", NULL, job->x.names[k]))
            continue;
        is_switch[k] = job->columns[k].count == 2;
        is_odd[k] =
            columns[k].count > 2 &&
            is_uneven(&columns[k], independent_runs(job->classes).count + job->model->failed.rows,
                      x.columns);
    }
    const char *odd = inputs_text(job, is_odd), *switches = inputs_text(job, is_switch);
    if (odd)
        add_inputs(job,
                   warn(job, "distribution_mismatch", SURRO_ALL_OUTPUTS,
                        "the values of %s are far from uniform, but were taken to be. Moments and "
                        "indices depend on that, so declare the inputs' distributions",
                        odd),
                   is_odd);
    if (switches)
        add_inputs(job,
                   warn(job, "distribution_mismatch", SURRO_ALL_OUTPUTS,
                        "the runs have only two values of %s, but all between were taken to be as "
                        "likely. If that is a switch, its effect is understated: declare the "
                        "distribution as 'empirical' with interpolate = false",
                        switches),
                   is_switch);
    return SURRO_OK;
}

typedef struct neighbour {
    const size_t *classes; /* one a row: a twin or the next time step is no evidence */
    size_t self, found;
} neighbour;

static double close_in_on_other(size_t row, double squared_distance, double squared_radius,
                                void *data)
{
    neighbour *job = data;
    if (job->classes[row] == job->classes[job->self]) return squared_radius;
    job->found = row;
    return squared_distance;
}

/* The share of the variance of the last column that the others leave: by a regression on them and
 * their squares, or by half the squared difference from the nearest neighbour, if that is less. */
static surro_status share_left(surro_context *ctx, const surro_matrix *unit, const size_t *classes,
                               double *left)
{
    SURRO_SCRATCH(scratch);
    const size_t n = unit->rows, d = unit->columns - 1, count = n > 4 * d + 2 ? 2 * d : d;
    const surro_matrix others = surro_columns_view(unit, 0, d),
                       terms = surro_matrix_new(scratch, n, count + 1);
    const kd_tree *tree = kd_tree_new(scratch, &others);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const double *last = surro_column(unit, d);
    double squares = 0, regressed = 1;
    for (neighbour job = {classes}; job.self < n; job.self++) {
        kd_search(tree, &others, job.self, INFINITY, close_in_on_other, &job);
        squares += pow(last[job.self] - last[job.found], 2);
    }
    for (size_t t = 0; t <= count; t++) {
        for (size_t i = 0; i < n; i++)
            surro_column(&terms, t)[i] =
                t == count ? last[i] : pow(surro_column(unit, t % d)[i], t < d ? 1 : 2);
        regressed = orthonormalise(surro_column(&terms, t), n, terms.values, t);
    }
    *left = fmin(squares / 2 / (double)n / pow(surro_deviation(last, n), 2),
                 n > count + 5 ? regressed * (double)n / (double)(n - count - 1) : 1);
    return SURRO_OK;
}

static double correlation(const double *a, const double *b, size_t n)
{
    const double mean_a = surro_mean(a, n), mean_b = surro_mean(b, n), sd_a = surro_deviation(a, n),
                 sd_b = surro_deviation(b, n);
    double sum = 0;
    for (size_t i = 0; i < n; i++) sum += (a[i] - mean_a) / sd_a * (b[i] - mean_b) / sd_b;
    return sum / (double)n;
}

/* An input that all but settles the output may simply be the one that matters. It is a result if
 * it also follows from the other inputs. */
static surro_status check_output_among_inputs(const review *job, size_t output)
{
    const size_t d = job->x.columns;
    size_t closest = 0, n = 0;
    double strongest = 0, left = 1;
    for (size_t k = 0; k < d; k++) {
        const double strength = fabs(correlation(
            surro_column(&job->x, k), surro_column(&job->model->y, output), job->x.rows));
        if (strength > strongest) strongest = strength, closest = k;
    }
    if (strongest < 0.95 || d < 2 || independent_runs(job->classes).count < 10) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    size_t *order = SURRO_NEW(scratch, size_t, d);
    size_t *rows = some_rows(scratch, job->x.rows, MOST_REVIEWED, &n);
    for (size_t k = 0; order && k < d; k++) order[k] = (closest + 1 + k) % d;
    const surro_matrix x = surro_matrix_pick(scratch, &job->x, rows, n, order, d),
                       unit = spread_evenly(scratch, &x, levels_of(scratch, &x));
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    for (size_t i = 0; i < n; i++) rows[i] = independent_runs(job->classes).of_run[rows[i]];
    SURRO_TRY(share_left(job->ctx, &unit, rows, &left));
    if (left < 0.25)
        add_input(
            warn(job, "output_as_input", output,
                 "'%s' follows from the other inputs and all but settles '%s' (correlation %.3f), "
                 "so it looks like another output; if it is, leave it out of the inputs",
                 job->x.names[closest], job->model->y.names[output], strongest),
            job->x.names[closest]);
    return SURRO_OK;
}

surro_status check_assumptions(const review *job)
{
    const surro_model *model = job->model;
    for (size_t j = 0; j < model->y.columns && !surro_is_stochastic(model); j++)
        if (output_varies(model, j)) SURRO_TRY(check_output_among_inputs(job, j));
    if (model->points.point_count < job->x.columns + 2)
        warn(job, "few_runs", SURRO_ALL_OUTPUTS,
             "%zu points are too few to tell the effects of %zu inputs apart; add runs, or hold "
             "some inputs fixed",
             model->points.point_count, job->x.columns);
    if (surro_is_one_at_a_time(&job->x)) return SURRO_OK; /* check_layout has more to say of that */
    SURRO_TRY(check_distributions(job));
    return check_dependence(job);
}
