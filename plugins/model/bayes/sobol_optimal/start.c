/* Where a search starts: from the model's posterior, from that of a 'blm' fitted to the runs of
 * another model, or with no runs from a prior of the design's own. */
#include "../prior.h"
#include "designs/cloud.h"
#include "designs/guide.h"
#include "search.h"

/* The options that the design has in common with 'blm'. */
static const surro_option shared[] = {PRIOR_OPTIONS(SURRO_OPTION_INTEGER), {"theta"}};

static surro_status fit_own(surro_context *ctx, const surro_design *design, size_t output,
                            const surro_model **model)
{
    surro_pool *pool = design->base.pool;
    surro_value *spec = surro_new_map(pool);
    surro_put_text(spec, "method", "blm");
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
        surro_put(spec, shared[i].name, surro_get(design->base.options, shared[i].name));
    surro_runs *runs = SURRO_NEW(pool, surro_runs, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    *runs = (surro_runs){design->inputs, *surro_model_x(design->model),
                         surro_columns_view(surro_model_y(design->model), output, 1)};
    return surro_inner_fit(ctx, pool, spec, runs, model);
}

static void note_ignored_options(surro_context *ctx, const surro_value *options)
{
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
        if (surro_get(options, shared[i].name))
            surro_note_as(ctx, "option_ignored",
                          "'sobol_optimal' takes the model's prior, so it ignores '%s'",
                          shared[i].name);
}

/* NULL if there are no runs, or if they say nothing about the indices. */
static surro_status find_posterior(surro_context *ctx, const surro_design *design,
                                   const surro_model **model, size_t *output)
{
    *model = NULL;
    const size_t *outputs = NULL;
    size_t count = 0;
    if (design->model) SURRO_TRY(served_outputs(ctx, design, &outputs, &count));
    if (count == 0) return SURRO_OK;
    *output = outputs[0];
    surro_posterior law;
    const surro_status status =
        surro_model_posterior(ctx, design->base.pool, design->model, *output, &law);
    *model = design->model;
    if (status == SURRO_OK) note_ignored_options(ctx, design->base.options);
    if (status != SURRO_UNSUPPORTED) return status;
    SURRO_TRY(fit_own(ctx, design, *output, model));
    *output = 0;
    return SURRO_OK;
}

/* In the inputs that vary. */
static surro_status own_prior(surro_context *ctx, const surro_design *design, size_t runs,
                              const size_t *varying, size_t d, prior *made)
{
    surro_pool *pool = design->base.pool;
    const char **names = SURRO_NEW(pool, const char *, d);
    const surro_distribution **laws = SURRO_NEW(pool, const surro_distribution *, d);
    const surro_inputs *inputs =
        surro_duplicate(pool, &(surro_inputs){d, names, laws}, 1, sizeof *inputs);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (d == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "every input is fixed");
    recipe r;
    SURRO_TRY(read_recipe(ctx, pool, design->base.options, inputs, runs, &r));
    r.positions = varying;
    const surro_value *theta = surro_get(design->base.options, "theta");
    for (size_t k = 0; k < d; k++) {
        names[k] = design->inputs->names[varying[k]], laws[k] = design->inputs->laws[varying[k]];
        if (theta) r.theta[k] = surro_number(theta);
    }
    note_thinned_inputs(ctx, &r);
    return prior_new(ctx, pool, &r, made);
}

static surro_status start_from_prior(surro_context *ctx, const surro_design *design, size_t n,
                                     const index_list *indices, const surro_matrix *x,
                                     index_variance *s)
{
    surro_pool *pool = design->base.pool;
    size_t d = 0;
    const size_t *varying = varying_inputs(pool, design->inputs, &d);
    const size_t runs = n + design->existing.rows;
    prior p;
    /* Fewer terms than inputs would leave the first-order indices nothing to go on. */
    SURRO_TRY(own_prior(ctx, design, runs > d ? runs : d + 1, varying, d, &p));
    const surro_matrix points = surro_matrix_pick(pool, x, NULL, x->rows, varying, d);
    s->sites = (surro_observations){surro_matrix_new(pool, x->rows, p.terms.count),
                                    surro_doubles(pool, x->rows, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(prior_at(ctx, &p, &points, &s->sites.terms, s->sites.noise));
    for (size_t f = 0; f < p.terms.start[p.terms.count]; f++)
        p.terms.factors[f].input = (uint32_t)varying[p.terms.factors[f].input];
    const surro_posterior law = {{p.terms}, .prior_variances = p.variances, .flat = p.flat};
    return variance_from_prior(ctx, pool, &law, indices, s);
}

surro_status start_search(surro_context *ctx, surro_design *design, size_t n, size_t changes,
                          search *job)
{
    surro_pool *pool = design->base.pool;
    const surro_model *model = NULL;
    size_t output = 0;
    index_list indices;
    SURRO_TRY(parse_indices(ctx, pool, surro_text(surro_get(design->base.options, "indices")),
                            design->inputs, &indices));
    const surro_value *weights = surro_get(design->base.options, "weights");
    if (weights && surro_count(weights) != indices.count)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'weights' needs a number for each of the %zu indices, not %zu",
                          indices.count, surro_count(weights));
    indices.weights = surro_numbers(weights);
    SURRO_TRY(find_posterior(ctx, design, &model, &output));
    SURRO_TRY(list_sites(ctx, design, model, n, job));
    const surro_matrix x = surro_matrix_copy(pool, &job->unit);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_from_unit(ctx, design->inputs, &x));
    SURRO_TRY(model ? variance_from_posterior(ctx, pool, model, output, &indices, &x,
                                              &job->index_variance)
                    : start_from_prior(ctx, design, n, &indices, &x, &job->index_variance));
    SURRO_TRY(
        reserve_changes(ctx, pool, x.rows - job->candidate_count + changes, &job->index_variance));
    for (size_t i = job->candidate_count; i < x.rows; i++)
        SURRO_TRY(add_run(ctx, &job->index_variance, i));
    return SURRO_OK;
}
