/* What a fitted model answers. */
#include "blm.h"

#include "linalg/dense.h"
#include "models/paths.h"

/* So many points at a time stay in the cache. */
enum { BLOCK = 128 };

static surro_status observe(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_observations *seen)
{
    SURRO_SCRATCH(scratch);
    const solution *s = &state_of(surrogate)->solution;
    surro_matrix terms = surro_matrix_new(scratch, smaller(BLOCK, x->rows), seen->terms.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t first = 0; first < x->rows; first += BLOCK) {
        terms.rows = smaller(BLOCK, x->rows - first);
        const surro_matrix points = surro_rows_view(x, first, terms.rows);
        const surro_matrix result = surro_rows_view(&seen->terms, first, terms.rows);
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(
            prior_at(ctx, s->prior, &points, &terms, seen->noise ? seen->noise + first : NULL));
        if (seen->variance) SURRO_TRY(s->form->variances(ctx, s, &terms, seen->variance + first));
        surro_matrix_assign(&result, &terms);
    }
    return SURRO_OK;
}

/* Makes the terms of `seen` in `pool`, and fills the arrays that it has. */
static surro_status observe_anew(surro_context *ctx, surro_pool *pool,
                                 const surro_surrogate *surrogate, const surro_matrix *x,
                                 surro_observations *seen)
{
    seen->terms = surro_matrix_new(pool, x->rows, state_of(surrogate)->prior.terms.count);
    SURRO_TRY(surro_allocated(ctx, pool));
    return observe(ctx, surrogate, x, seen);
}

static surro_status predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *mean,
                                     const surro_matrix *variance)
{
    SURRO_SCRATCH(scratch);
    const blm *model = state_of(surrogate);
    surro_observations seen = {0};
    if (variance) seen.noise = surro_doubles(scratch, x->rows, 1), seen.variance = variance->values;
    SURRO_TRY(observe_anew(ctx, scratch, surrogate, x, &seen));
    surro_multiply_vector(1, &seen.terms, SURRO_PLAIN, model->solution.mean, 0, mean->values);
    for (size_t i = 0; seen.noise && i < x->rows; i++)
        seen.variance[i] = model->scale * (seen.variance[i] + seen.noise[i]);
    return SURRO_OK;
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *mean)
{
    return predict_variance(ctx, surrogate, x, mean, NULL);
}

static surro_status covary(surro_context *ctx, const surro_surrogate *surrogate,
                           const surro_matrix *a)
{
    const solution *s = &state_of(surrogate)->solution;
    return s->form->covary(ctx, s, a);
}

static surro_status covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *a, const surro_matrix *b,
                               const surro_matrix *out)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const double variance = state_of(surrogate)->scale;
    surro_observations at_a = {0}, at_b = {.noise = surro_doubles(scratch, b->rows, 1)};
    SURRO_TRY(observe_anew(ctx, scratch, surrogate, a, &at_a));
    SURRO_TRY(observe_anew(ctx, scratch, surrogate, b, &at_b));
    const surro_matrix columns = transposed_copy(scratch, &at_b.terms);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(covary(ctx, surrogate, &columns));
    SURRO_TRY(
        surro_multiply(ctx, variance, &at_a.terms, SURRO_PLAIN, &columns, SURRO_PLAIN, 0, out));
    for (size_t j = 0; j < b->rows; j++) {
        const surro_matrix point = surro_rows_view(b, j, 1), column = surro_columns_view(out, j, 1);
        add_white_noise(a, &point, variance * at_b.noise[j], &column);
    }
    return SURRO_OK;
}

static surro_status leave_out(surro_context *ctx, surro_pool *pool,
                              const surro_surrogate *surrogate, surro_matrix *gains,
                              double *residuals)
{
    SURRO_SCRATCH(scratch);
    const solution *s = &state_of(surrogate)->solution;
    regressors runs;
    SURRO_TRY(regressors_of(ctx, scratch, surrogate, 0, 0, &runs));
    *gains = surro_matrix_new(pool, runs.terms.columns, runs.terms.rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    return s->form->leave_out(ctx, s, &runs, gains, residuals);
}

static surro_status loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    surro_matrix gains;
    return leave_out(ctx, scratch, surrogate, &gains, residuals);
}

static surro_status jackknife(surro_context *ctx, surro_pool *pool,
                              const surro_surrogate *surrogate, double *variances,
                              surro_matrix *shifts)
{
    const solution *s = &state_of(surrogate)->solution;
    double *residuals = surro_doubles(pool, surrogate->runs->y.rows, 1);
    SURRO_TRY(leave_out(ctx, pool, surrogate, shifts, residuals));
    for (size_t i = 0; i < shifts->columns; i++)
        surro_scale(residuals[i], surro_column(shifts, i), shifts->rows);
    return s->form->diagonal(ctx, s, variances);
}

static surro_status as_expansion(surro_context *ctx, surro_pool *pool,
                                 const surro_surrogate *surrogate, surro_expansion *expansion)
{
    (void)ctx, (void)pool;
    const solution *s = &state_of(surrogate)->solution;
    *expansion =
        (surro_expansion){s->prior->terms, surro_matrix_view(s->mean, s->prior->terms.count, 1)};
    return SURRO_OK;
}

/* A spectrum is all the state that the basis `eigen` has. */
static surro_status regression(surro_context *ctx, surro_pool *pool,
                               const surro_surrogate *surrogate, size_t output,
                               surro_regression *found)
{
    (void)output;
    static const surro_method eigen = {SURRO_BASIS, "eigen", .basis = &eigen_table};
    const prior *p = state_of(surrogate)->solution.prior;
    const surro_inputs *inputs = p->made_from.inputs;
    const surro_basis **bases = SURRO_NEW(pool, const surro_basis *, inputs->count);
    for (size_t k = 0; bases && k < inputs->count; k++) {
        const surro_basis basis = {{&eigen, options_of(&p->made_from, k), pool, &p->spectra[k]},
                                   inputs->laws[k],
                                   p->spectra[k].variances.rows - 1};
        bases[k] = surro_duplicate(pool, &basis, 1, sizeof basis);
    }
    found->bases = bases;
    SURRO_TRY(surro_allocated(ctx, pool));
    return as_expansion(ctx, pool, surrogate, &found->sum);
}

static surro_status summarise(surro_context *ctx, const surro_surrogate *surrogate,
                              surro_posterior *posterior)
{
    (void)ctx;
    const blm *model = state_of(surrogate);
    posterior->scale = model->scale;
    posterior->prior_variances = model->prior.variances;
    posterior->flat = model->prior.flat;
    posterior->is_tuned = model->is_tuned;
    return SURRO_OK;
}

static void variance_facts(const surro_surrogate *surrogate, size_t output,
                           surro_variance_facts *facts)
{
    (void)output;
    const blm *model = surrogate->base.state;
    facts->noise = model->scale * model->prior.made_from.nugget;
    facts->has_noise = true;
}

static const surro_posterior_table posterior_table = {
    sizeof posterior_table, summarise, covary, observe, jackknife, blm_update,
};

const surro_model_table blm_table = {
    .size = sizeof blm_table,
    .fit = blm_fit,
    .predict = predict,
    .save = blm_save,
    .load = blm_load,
    .describe = blm_describe,
    .predict_variance = predict_variance,
    .loo = loo,
    .expansion = as_expansion,
    .covariance = covariance,
    .sample = sample_gaussian,
    .posterior = &posterior_table,
    .write_c = blm_write_c,
    .variance_facts = variance_facts,
    .regression = regression,
};
