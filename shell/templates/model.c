/* A model: a surrogate of one output. This one is a Gaussian process with one length scale; put
 * yours in the slots. The core cleans and saves the runs, and adds cross-validation, gradients,
 * intervals and Sobol' indices. */
#include <math.h>
#include <surro/plugin.h>
#include <surro/toolkit.h>

#define NUGGET 1e-8

/* y(x) = mean + sum_i weights[i] exp(-|(x - x_i) / lengths|^2). All of it lives in the object's
 * pool, so there is nothing to free. */
typedef struct state {
    const surro_runs *runs;
    double log_scale; /* of the lengths, in standard deviations of the inputs */
    double mean, *lengths, *weights;
} state;

static double correlation(const state *model, const surro_matrix *x, size_t i, size_t run)
{
    double square = 0;
    for (size_t k = 0; k < x->columns; k++) {
        const double h = surro_column(x, k)[i] - surro_column(&model->runs->x, k)[run];
        square += pow(h / model->lengths[k], 2);
    }
    return exp(-square);
}

/* With R = L L', sets the weights R^-1 (y - mean), and gives minus twice the log-likelihood a run.
 */
static surro_status solve(surro_context *ctx, state *model, double log_scale, double *misfit)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = model->runs;
    const size_t n = runs->x.rows;
    const surro_matrix r = surro_matrix_new(scratch, n, n),
                       w = surro_matrix_view(model->weights, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    model->log_scale = log_scale;
    for (size_t k = 0; k < runs->x.columns; k++)
        model->lengths[k] = exp(log_scale) * surro_deviation(surro_column(&runs->x, k), n);
    const double unit = surro_deviation(runs->y.values, n); /* so that no square overflows */
    for (size_t j = 0; j < n; j++) {
        w.values[j] = (runs->y.values[j] - model->mean) / unit;
        for (size_t i = j; i < n; i++)
            surro_column(&r, j)[i] = i == j ? 1 + NUGGET : correlation(model, &runs->x, i, j);
    }
    SURRO_TRY(surro_cholesky(ctx, &r, "the correlations"));
    SURRO_TRY(surro_solve_lower(ctx, &r, SURRO_PLAIN, &w));
    *misfit = log(surro_dot(w.values, w.values, n));
    for (size_t i = 0; i < n; i++) *misfit += 2 * log(surro_column(&r, i)[i]) / (double)n;
    surro_scale(unit, w.values, n);
    return surro_solve_lower(ctx, &r, SURRO_TRANSPOSED, &w);
}

static surro_status objective(surro_context *ctx, void *model, const double *x, double *value,
                              double *gradient)
{
    SURRO_TRY(solve(ctx, model, *x, value));
    if (!gradient) return SURRO_OK;
    SURRO_TRY(solve(ctx, model, *x + 1e-3, gradient));
    *gradient = (*gradient - *value) / 1e-3;
    return SURRO_OK;
}

static surro_status make(surro_context *ctx, surro_surrogate *surrogate, double log_scale)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_runs *runs = surrogate->runs;
    const state model = {runs, 0, surro_mean(runs->y.values, runs->y.rows),
                         surro_doubles(pool, runs->x.columns, 1),
                         surro_doubles(pool, runs->x.rows, 1)};
    surrogate->base.state = surro_duplicate(pool, &model, 1, sizeof model);
    SURRO_TRY(surro_allocated(ctx, pool));
    return solve(ctx, surrogate->base.state, log_scale, &(double){0});
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    double log_scale = 0, misfit = 0;
    SURRO_TRY(make(ctx, surrogate, log_scale));
    const surro_minimisation problem = {objective,     surrogate->base.state, 1,
                                        &(double){-3}, &(double){3},          .tolerance = 1e-3,
                                        .patience = 3, .most_evaluations = 50};
    SURRO_TRY(surro_minimise(ctx, &problem, &log_scale, &misfit));
    return solve(ctx, surrogate->base.state, log_scale, &misfit);
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *out)
{
    (void)ctx;
    const state *model = surrogate->base.state;
    surro_matrix_fill(out, model->mean);
    for (size_t i = 0; i < x->rows; i++)
        for (size_t run = 0; run < model->runs->x.rows; run++)
            out->values[i] += model->weights[run] * correlation(model, x, i, run);
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *saved)
{
    surro_put_number(saved, "log_scale", ((const state *)surrogate->base.state)->log_scale);
    return surro_allocated(ctx, surro_pool_of(saved));
}

/* Takes the place of fit. What was saved comes from a file, so check it. */
static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *saved)
{
    double log_scale = 0;
    SURRO_TRY(surro_read_number(ctx, saved, "log_scale", -3, 3, &log_scale));
    return make(ctx, surrogate, log_scale);
}

static const char code[] =
    "static void @(const double *x, double *y)\n"
    "{\n"
    "    *y = $mean;\n"
    "    for (int i = 0; i < $n; i++) {\n"
    "        double square = 0;\n"
    "        for (int k = 0; k < $d; k++) square += pow((x[k] - $runs[i][k]) / $lengths[k], 2);\n"
    "        *y += $weights[i] * exp(-square);\n"
    "    }\n"
    "}\n";

/* For `surro export`: predict, as C with its blanks filled. */
static surro_status write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    (void)ctx;
    const state *model = surrogate->base.state;
    const surro_matrix *x = &model->runs->x;
    *name = SURRO_DEFINE(source, "process", code, surro_c_number("mean", model->mean),
                         surro_c_size("n", x->rows), surro_c_size("d", x->columns),
                         surro_c_matrix("runs", x),
                         surro_c_doubles("lengths", model->lengths, x->columns),
                         surro_c_doubles("weights", model->weights, x->rows));
    return SURRO_OK;
}

/* Optional, in surro/plugin/model.h: describe, predict_variance, gradient, loo, and more. */
static const surro_model_table table = {.size = sizeof table,
                                        .fit = fit,
                                        .predict = predict,
                                        .save = save,
                                        .load = load,
                                        .write_c = write_c};

static const surro_method methods[] = {
    {SURRO_MODEL, "@NAME@", "a Gaussian process with one length scale", .model = &table},
};

SURRO_PLUGIN(methods);
