#include "linalg/blas.h"
#include "setup.h"
#include "validated.h"

#include <math.h>
#include <string.h>

/* A fold may start from the lengths of the fit to all runs, or even keep them, if there are so many
 * runs an input that its own can hardly have swayed them. With fewer, the likelihood has many
 * optima, and merely starting at the one that suits the left-out runs makes noise look learnable.
 */
enum { RUNS_TO_START_FROM_A_LENGTH = 15, RUNS_TO_KEEP_A_LENGTH = 30 };
enum { RUNS_TO_KEEP_FOR_ANY_TREND = 400 };

static const kriging *whole_of(const surro_surrogate *surrogate, const kriging_setup *setup)
{
    const surro_matrix *x = &setup->data.x;
    if (!surrogate->whole || x->rows < RUNS_TO_START_FROM_A_LENGTH * x->columns) return NULL;
    const kriging *whole = surrogate->whole->base.state;
    const bool same_inputs =
        whole->gp.data.x.columns == x->columns &&
        whole->gp.data.tuned->count == setup->data.tuned->count &&
        memcmp(whole->inputs, setup->model->inputs, x->columns * sizeof *whole->inputs) == 0;
    return same_inputs ? whole : NULL;
}

static surro_status read_tuning(surro_context *ctx, const surro_surrogate *surrogate,
                                const kriging_setup *setup, tuning *how)
{
    const surro_value *options = surrogate->base.options;
    const surro_matrix *x = &setup->data.x;
    double *spreads = surro_doubles(surrogate->base.pool, x->columns, 1);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    for (size_t k = 0; k < x->columns; k++) spreads[k] = spread_of(setup->model, k);
    *how = (tuning){.rule.noise_is_known = setup->model->points.noise_is_known,
                    .lengths = LENGTH_FOR_EACH,
                    .frees_hyperparameters = setup->data.tuned->count > 0,
                    .is_rough = whole_of(surrogate, setup) != NULL,
                    .spreads = spreads,
                    .starts = surro_get_size(options, "starts", 1),
                    .seed = surro_get_size(options, "seed", 0)};
    if (surro_is(options, "estimator", "ml")) how->rule.by = LIKELIHOOD;
    if (surro_is(options, "estimator", "cv")) how->rule.by = CROSS_VALIDATION;
    if (surro_boolean(surro_get(options, "isotropic"))) how->lengths = ONE_LENGTH;
    if (surro_get(options, "lengths")) how->lengths = FIXED_LENGTHS;
    const double unit = setup->model->unit;
    if (surro_get(options, "variance"))
        how->rule.variance = surro_get_number(options, "variance") / unit / unit;
    how->frees_nugget =
        setup->data.noise && !(setup->model->points.noise_is_known && how->rule.variance > 0);
    return SURRO_OK;
}

static prefix_choice first_guess(const surro_surrogate *surrogate, const kriging_setup *setup,
                                 const tuning *how)
{
    surro_pool *pool = surrogate->base.pool;
    const kriging *whole = whole_of(surrogate, setup);
    const process_data *data = &setup->data;
    const double *given = surro_numbers(surro_get(surrogate->base.options, "lengths"));
    prefix_choice guess = {.at.lengths = surro_doubles(pool, kernel_parameters(data), 1),
                           .terms = whole ? whole->gp.q.columns : 0,
                           .errors = surro_doubles(pool, data->f.columns + 1, 1)};
    for (size_t k = 0, d = data->x.columns; guess.at.lengths && k < kernel_parameters(data); k++)
        if (given && k < d) guess.at.lengths[k] = given[setup->model->inputs[k]];
        else if (whole) guess.at.lengths[k] = whole->gp.at.lengths[k];
        else guess.at.lengths[k] = k < d ? how->spreads[k] : data->tuned->items[k - d]->start;
    if (setup->model->points.noise_is_known) {
        const double unit = setup->model->unit,
                     variance = whole ? whole->variance / unit / unit : 1;
        guess.at.nugget = 1 / (how->rule.variance > 0 ? how->rule.variance : variance);
    } else if (setup->data.noise) guess.at.nugget = whole ? whole->gp.at.nugget : 1e-14;
    return guess;
}

static void hold_kernel(tuning *how)
{
    how->lengths = FIXED_LENGTHS;
    how->frees_hyperparameters = false;
}

static void hold_parameters(tuning *how)
{
    hold_kernel(how);
    how->frees_nugget = false;
}

static bool keeps_parameters(const surro_surrogate *surrogate, const kriging_setup *setup)
{
    if (!whole_of(surrogate, setup)) return false;
    const size_t n = setup->data.x.rows;
    const bool trend_is_fitted = setup->model->trend->base.method->trend->load != NULL;
    return n >= RUNS_TO_KEEP_A_LENGTH * setup->data.x.columns &&
           (!trend_is_fitted || n >= RUNS_TO_KEEP_FOR_ANY_TREND);
}

static surro_status choose_parameters(surro_context *ctx, const surro_surrogate *surrogate,
                                      const kriging_setup *setup, tuning how, prefix_choice *choice)
{
    const kriging_variant *variant = surrogate->base.method->data;
    const prefix_search search =
        variant->search ? variant->search(surrogate->base.options) : WHOLE_TREND;
    const size_t all = setup->data.f.columns;
    /* If the trend fits to round-off, what is left says nothing about lengths. */
    if (setup->exact_terms) {
        if (!setup->model->points.noise_is_known || how.rule.variance > 0) hold_parameters(&how);
        else hold_kernel(&how);
    }
    if (keeps_parameters(surrogate, setup)) hold_parameters(&how);
    if (search == WHOLE_TREND || setup->exact_terms || all == 0) {
        choice->terms = search == WHOLE_TREND ? all : setup->exact_terms;
        if (surro_is(surrogate->base.options, "mode", "validated") && !setup->exact_terms)
            SURRO_TRY(validate_prefixes(ctx, surrogate, &how, choice));
        const process_data data = with_prefix(&setup->data, choice->terms);
        return tune(ctx, &how, &data, whole_of(surrogate, setup) != NULL, &choice->at);
    }
    setup->model->prefix_errors = choice->errors + 1;
    setup->model->prefix_count = all;
    SURRO_TRY(choose_prefix(ctx, &how, &setup->data, search, choice));
    return surro_is(surrogate->base.options, "mode", "plateau")
               ? back_to_plateau(ctx, &how, &setup->data, search, choice)
               : SURRO_OK;
}

/* Leave-one-out errors of the points' means say little of the noise, which the scatter shows. So
 * they choose the lengths, and the likelihood then chooses the variances. */
static surro_status tune_noise_to_scatter(surro_context *ctx, const kriging_setup *setup,
                                          tuning *how, prefix_choice *choice)
{
    if (how->rule.by != CROSS_VALIDATION || setup->data.scatter.freedom == 0) return SURRO_OK;
    const process_data data = with_prefix(&setup->data, choice->terms);
    how->rule.by = RESTRICTED_LIKELIHOOD;
    hold_kernel(how);
    return tune(ctx, how, &data, false, &choice->at);
}

/* Fills the parts of the model that are in the user's units. */
static surro_status solve(surro_context *ctx, surro_pool *pool, const kriging_setup *setup,
                          const criterion *rule)
{
    kriging *model = setup->model;
    const process *gp = &model->gp;
    const size_t n = gp->q.rows, p = gp->q.columns;
    const surro_matrix beta =
        surro_matrix_view(surro_duplicate(pool, gp->projection, p, sizeof(double)), p, 1);
    model->coefficients = surro_doubles(pool, model->width, 1);
    model->weights = surro_doubles(pool, n, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    solve_upper(&gp->t, SURRO_PLAIN, &beta);
    for (size_t j = 0; j < p; j++)
        model->coefficients[model->columns[j]] =
            (beta.values[j] + (j ? 0 : setup->shift)) * model->unit;
    process_weights(gp, model->weights);
    surro_scale(model->unit, model->weights, n);
    SURRO_TRY(process_variance(ctx, rule, gp, &model->variance));
    model->variance *= model->unit * model->unit;
    return SURRO_OK;
}

/* A kernel that is made of others may give an input to none of them. */
static surro_status note_unseen_inputs(surro_context *ctx, const surro_surrogate *surrogate,
                                       const process *gp)
{
    SURRO_SCRATCH(scratch);
    const size_t d = gp->data.x.columns;
    const surro_pairs pairs = {surro_matrix_new(scratch, d, d), surro_matrix_new(scratch, 1, d),
                               gp->at.lengths, gp->data.inputs};
    const surro_matrix r = surro_matrix_new(scratch, d, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) *element(&pairs.a, k, k) = M_SQRT1_2 * gp->at.lengths[k];
    SURRO_TRY(surro_correlate(ctx, gp->kernel, &pairs, &r));
    for (size_t k = 0; k < d; k++)
        if (r.values[k] > 1 - 1e-15)
            surro_note_as(ctx, "unseen_input",
                          "the kernel does not depend on '%s', so only the trend can",
                          surrogate->runs->inputs->names[gp->data.inputs[k]]);
    return SURRO_OK;
}

static void give_notes(surro_context *ctx, const surro_surrogate *surrogate, const kriging *model)
{
    const process *gp = &model->gp;
    if (surrogate->runs->replicates && surro_is(surrogate->base.options, "noise", "auto"))
        surro_note_as(ctx, "repeated_runs",
                      "runs at the same point differ, so noise is estimated: its deviation is %.3g",
                      sqrt(model->variance * gp->at.nugget));
    if (gp->jitter > least_jitter(gp->q.rows))
        surro_note_as(ctx, "ill_conditioned",
                      "the correlations are nearly singular, so a jitter of %.1g was added",
                      gp->jitter);
    if (model->width > gp->q.columns)
        surro_note_as(ctx, "degenerate_runs",
                      "terms of the trend that depend on others were skipped");
}

surro_status kriging_fit(surro_context *ctx, surro_surrogate *surrogate)
{
    kriging_setup setup;
    tuning how;
    SURRO_TRY(set_up_kriging(ctx, surrogate, NULL,
                             surro_get_size(surrogate->base.options, "terms", SIZE_MAX), &setup));
    SURRO_TRY(read_tuning(ctx, surrogate, &setup, &how));
    prefix_choice choice = first_guess(surrogate, &setup, &how);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    SURRO_TRY(choose_parameters(ctx, surrogate, &setup, how, &choice));
    SURRO_TRY(tune_noise_to_scatter(ctx, &setup, &how, &choice));
    SURRO_TRY(condition_kriging(ctx, surrogate, &setup, choice.terms, &choice.at,
                                least_jitter(setup.data.x.rows)));
    SURRO_TRY(solve(ctx, surrogate->base.pool, &setup, &how.rule));
    give_notes(ctx, surrogate, setup.model);
    const process *gp = &setup.model->gp;
    return gp->kernel->differs_by_input ? note_unseen_inputs(ctx, surrogate, gp) : SURRO_OK;
}
