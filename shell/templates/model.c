/* A model: a surrogate of one output. This one is Nadaraya and Watson's weighted mean of the runs;
 * put yours in the four slots. The core cleans and saves the runs, and adds cross-validation,
 * gradients and Sobol' indices. */
#include <math.h>
#include <surro/plugin.h>

/* The mean at row i of x, of all runs but `left_out`. Distances are in standard deviations. */
static double smooth(const surro_runs *runs, double bandwidth, const surro_matrix *x, size_t i,
                     size_t left_out)
{
    double sum = 0, total = 0, least = INFINITY;
    for (size_t run = 0; run < runs->x.rows; run++) {
        if (run == left_out) continue;
        double exponent = 0;
        for (size_t k = 0; k < x->columns; k++) {
            const double h = surro_column(x, k)[i] - surro_column(&runs->x, k)[run];
            exponent += pow(h / (bandwidth * runs->inputs->laws[k]->sd), 2) / 2;
        }
        /* Weights are relative to the nearest run so far, or far away they would all be 0. */
        const double nearest = fmin(least, exponent);
        const double rescale = exp(nearest - least), weight = exp(nearest - exponent);
        sum = sum * rescale + weight * runs->y.values[run];
        total = total * rescale + weight;
        least = nearest;
    }
    return sum / total;
}

/* State lives in the object's pool, so there is nothing to free. */
static surro_status keep(surro_context *ctx, surro_surrogate *surrogate, double bandwidth)
{
    surrogate->base.state = surro_duplicate(surrogate->base.pool, &bandwidth, 1, sizeof bandwidth);
    return surro_allocated(ctx, surrogate->base.pool);
}

/* Takes the bandwidth that best predicts each run from the others. */
static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    const surro_runs *runs = surrogate->runs;
    double best = 1, least = INFINITY;
    for (int step = 0; step < 20; step++) {
        const double bandwidth = 2 * pow(0.75, step);
        double error = 0;
        for (size_t i = 0; i < runs->x.rows; i++) {
            SURRO_TRY(surro_check_cancelled(ctx));
            error = hypot(error, runs->y.values[i] - smooth(runs, bandwidth, &runs->x, i, i));
        }
        if (error < least) least = error, best = bandwidth;
    }
    return keep(ctx, surrogate, best);
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *out)
{
    (void)ctx;
    const double *bandwidth = surrogate->base.state;
    for (size_t i = 0; i < x->rows; i++)
        out->values[i] = smooth(surrogate->runs, *bandwidth, x, i, SIZE_MAX);
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    surro_put_number(state, "bandwidth", *(const double *)surrogate->base.state);
    return surro_allocated(ctx, surro_pool_of(state));
}

/* Takes the place of fit. The state comes from a file, so check it. */
static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    double bandwidth = 0;
    SURRO_TRY(surro_read_number(ctx, state, "bandwidth", 1e-3, 2, &bandwidth));
    return keep(ctx, surrogate, bandwidth);
}

/* Optional, in surro/plugin/model.h: describe, predict_variance, gradient, loo, and more. */
static const surro_model_table table = {
    .size = sizeof table, .fit = fit, .predict = predict, .save = save, .load = load};

static const surro_method methods[] = {
    {SURRO_MODEL, "@NAME@", "a mean of the runs, weighted by nearness", .model = &table},
};

SURRO_PLUGIN(methods);
