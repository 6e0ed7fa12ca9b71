#include "kl.h"

#include "linalg/blas.h"
#include "models/stored.h"

#include <float.h>
#include <math.h>

static bool models_covariance(const surro_surrogate *surrogate)
{
    return surro_is(surrogate->base.options, "route", "covariance");
}

/* Options come with their defaults filled in. So the default interpolator, under which the
 * covariance is a chaos, names Kriging's own limit, to tell it from a Kriging that was asked for.
 */
#define DEFAULT_INTERPOLATOR "{\"method\": \"kriging\", \"max_points\": 20000}"

static const surro_value *chosen_interpolator(const surro_surrogate *surrogate)
{
    const surro_value *spec = surro_get(surrogate->base.options, "interpolator");
    return surro_get_size(spec, "max_points", 0) == 20000 ? NULL : spec;
}

/* A fold does as the whole did, whose file may name Kriging for its mean alone. */
static bool expands_covariance(const surro_surrogate *surrogate)
{
    if (surrogate->whole && ((const kl *)surrogate->whole->base.state)->polynomials) return true;
    const surro_value *spec = chosen_interpolator(surrogate);
    /* Noise that is tuned to one sum of the modes would swallow the smaller ones. */
    const bool is_kriged = surro_is(spec, "method", "kriging") && surro_is(spec, "noise", "auto");
    return models_covariance(surrogate) &&
           (surro_get(surrogate->base.options, "degree") || !is_kriged);
}

static const char *interpolator_name(const surro_surrogate *surrogate)
{
    return surro_text(surro_get(surro_get(surrogate->base.options, "interpolator"), "method"));
}

/* What fitting and loading share: a state with the means of the runs, and the runs less them. */
static surro_status start(surro_context *ctx, surro_pool *scratch, surro_surrogate *surrogate,
                          surro_matrix *centred)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_runs *runs = surrogate->runs;
    kl model = {.means = *runs, .modes = *runs};
    model.means.y = surro_matrix_new(pool, runs->y.rows, 1);
    surrogate->base.state = surro_duplicate(pool, &model, 1, sizeof model);
    SURRO_TRY(surro_allocated(ctx, pool));
    return centre(ctx, scratch, &runs->y, model.means.y.values, centred);
}

/* The length that a mode can owe to the rounding of a small scatter about a large mean. */
static double round_off(const surro_matrix *means)
{
    return 4 * DBL_EPSILON * sqrt(eigenvalue(means, 0));
}

static surro_status choose_modes(surro_context *ctx, const surro_surrogate *surrogate,
                                 const surro_matrix *centred)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    kl *model = surrogate->base.state;
    surro_matrix modes;
    SURRO_TRY(find_modes(ctx, scratch, centred, 1 / sqrt((double)centred->columns),
                         round_off(&model->means.y), &modes));
    if (modes.columns == 0)
        surro_note_as(ctx, "constant_over_seeds",
                      "every seed gives the same outputs, so the model is their mean alone");
    polynomial_modes polynomials = {0};
    if (expands_covariance(surrogate) && modes.columns > 0)
        SURRO_TRY(expand_covariance(ctx, pool, surrogate, &modes, &polynomials));
    modes.columns = polynomials.coefficients.columns = count_kept(&modes, surrogate->base.options);
    model->modes.y = surro_matrix_copy(pool, &modes);
    if (expands_covariance(surrogate) && modes.columns > 0)
        model->polynomials = surro_duplicate(pool, &polynomials, 1, sizeof polynomials);
    return surro_allocated(ctx, pool);
}

static surro_status interpolate(surro_context *ctx, const surro_surrogate *surrogate)
{
    surro_pool *pool = surrogate->base.pool;
    kl *model = surrogate->base.state;
    const surro_value *spec = surro_get(surrogate->base.options, "interpolator");
    if (model->polynomials && chosen_interpolator(surrogate) && !surro_is(spec, "method", "pce"))
        surro_note_as(ctx, "chaos_covariance",
                      "'%s' fits the mean alone, and the covariance is a chaos expansion; to krige "
                      "that, give interpolator = \"kriging\" with no noise, and no degree",
                      interpolator_name(surrogate));
    SURRO_TRY_AT(ctx, surro_inner_fit(ctx, pool, spec, &model->means, &model->mean_model),
                 "the mean");
    if (model->modes.y.columns == 0 || model->polynomials) return SURRO_OK;
    if (models_covariance(surrogate))
        SURRO_TRY_AT(ctx, share_lengths(ctx, pool, &model->modes, &spec), "the covariance");
    SURRO_TRY_AT(ctx, surro_inner_fit(ctx, pool, spec, &model->modes, &model->mode_model),
                 "the modes");
    return SURRO_OK;
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    if (surro_get(surrogate->base.options, "degree") && !models_covariance(surrogate))
        return SURRO_FAIL(ctx, SURRO_INVALID, "'degree' is for route = \"covariance\"");
    SURRO_SCRATCH(scratch);
    surro_matrix centred;
    SURRO_TRY(start(ctx, scratch, surrogate, &centred));
    kl *model = surrogate->base.state;
    SURRO_TRY(note_unrelated_seeds(ctx, &surrogate->runs->x, &centred));
    SURRO_TRY(choose_modes(ctx, surrogate, &centred));
    SURRO_TRY(project(ctx, surrogate->base.pool, &centred, model));
    return interpolate(ctx, surrogate);
}

/* The scores are left out: they follow from the runs and the modes. */
static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    const kl *model = surrogate->base.state;
    const surro_matrix *modes = &model->modes.y;
    surro_put_number(state, "count", (double)modes->columns);
    put_matrix(state, "modes", modes);
    if (model->polynomials) polynomials_save(model->polynomials, state);
    surro_value *mean = surro_put_map(state, "mean_model");
    surro_value *interpolated = model->mode_model ? surro_put_map(state, "mode_model") : NULL;
    SURRO_TRY(surro_allocated(ctx, surro_pool_of(state)));
    if (interpolated) SURRO_TRY(surro_inner_save(ctx, model->mode_model, interpolated));
    return surro_inner_save(ctx, model->mean_model, mean);
}

static surro_status load_modes(surro_context *ctx, const surro_surrogate *surrogate,
                               const surro_value *state)
{
    surro_pool *pool = surrogate->base.pool;
    kl *model = surrogate->base.state;
    const size_t points = surrogate->runs->y.rows;
    size_t count = 0;
    SURRO_TRY(surro_read_size(ctx, state, "count", points, &count));
    SURRO_TRY(read_matrix(ctx, pool, state, "modes", points, count, &model->modes.y));
    if (count == 0 && surro_count(surro_get(state, "modes")) > 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'count' does not match 'modes'");
    if (count == 0) return SURRO_OK;
    if (!models_covariance(surrogate) || surro_get(state, "mode_model"))
        return surro_inner_load(ctx, pool, surro_get(state, "mode_model"), &model->modes,
                                &model->mode_model);
    model->polynomials = SURRO_NEW(pool, polynomial_modes, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    return polynomials_load(ctx, pool, state, &model->modes, model->polynomials);
}

static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    surro_matrix centred;
    SURRO_TRY(start(ctx, scratch, surrogate, &centred));
    kl *model = surrogate->base.state;
    SURRO_TRY_AT(ctx, load_modes(ctx, surrogate, state), "the modes");
    SURRO_TRY_AT(ctx,
                 surro_inner_load(ctx, pool, surro_get(state, "mean_model"), &model->means,
                                  &model->mean_model),
                 "the mean");
    return project(ctx, pool, &centred, model);
}

static surro_status describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    const kl *model = surrogate->base.state;
    surro_pool *pool = surro_pool_of(description);
    const size_t count = model->modes.y.columns;
    const char *route = models_covariance(surrogate) && count ? "kriging of the covariance"
                                                              : interpolator_name(surrogate);
    if (model->polynomials) {
        const size_t degree = polynomials_degree(model->polynomials);
        route = surro_format(pool, "a chaos expansion of the covariance of degree %zu", degree);
        surro_put_number(description, "degree", (double)degree);
    }
    double *eigenvalues = surro_doubles(pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < count; i++) eigenvalues[i] = eigenvalue(&model->modes.y, i);
    surro_put_number(description, "modes", (double)count);
    surro_put_number(description, "share", model->share);
    surro_put_numbers(description, "eigenvalues", eigenvalues, count);
    surro_put_text(description, "summary", "%zu mode%s with %.6g%% of the variance, by %s", count,
                   count == 1 ? "" : "s", 100 * model->share, route);
    return SURRO_OK;
}

static const surro_model *mean_model(const surro_surrogate *surrogate)
{
    return ((const kl *)surrogate->base.state)->mean_model;
}

static const surro_model_table table = {
    .size = sizeof table,
    .joint = true,
    .fit = fit,
    .predict = kl_predict,
    .save = save,
    .load = load,
    .describe = describe,
    .covariance = kl_covariance,
    .sample = kl_sample,
    .predict_output = kl_predict_output,
    .mean_model = mean_model,
    .write_c = kl_write_c,
};

static const surro_option options[] = {
    {"route", SURRO_OPTION_CHOICE, "eigenvectors", "eigenvectors|covariance",
     "interpolates the eigenvectors, or the covariance: by Kriging if that is given as the "
     "interpolator, and else by a chaos"},
    {"interpolator", SURRO_OPTION_SPEC, DEFAULT_INTERPOLATOR, "model",
     "the model of the mean, and on the first route of each eigenvector"},
    {"modes", SURRO_OPTION_INTEGER, NULL, "[1, 1e9]", "the most modes to keep; all"},
    {"share", SURRO_OPTION_NUMBER, "1", "(0, 1]",
     "keeps the fewest modes that hold this share of the variance"},
    {"degree", SURRO_OPTION_INTEGER, NULL, "[0, 50]",
     "the degree of the covariance in each of its two points; by leave-one-out error"},
    {"sampling", SURRO_OPTION_CHOICE, "bootstrap", "bootstrap|gaussian",
     "draws new trajectories by a smoothed bootstrap of the seeds, or as a Gaussian process"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "kl", "a Karhunen-Loève expansion of outputs with a column for each seed",
     options, .model = &table,
     .examples = "[{}, {\"interpolator\": \"pce\", \"share\": 0.9999, \"sampling\": \"gaussian\"},"
                 " {\"route\": \"covariance\"}, {\"route\": \"covariance\", \"interpolator\": "
                 "\"kriging\"}]"},
};

SURRO_PLUGIN(methods);
