/* Sobol' indices of a model whose coefficients have a normal law: Pronzato (2017), section 5. */
#include "../measure.h"
#include "estimates.h"
#include "linalg/dense.h"
#include "ratio.h"

#include <math.h>

/* Each point of an exact law costs the cube of the number of terms. */
enum { MOST_EXACT_TERMS = 300, USUAL_DRAWS = 10000, MOST_LAW_TERMS = 8192 };

/* That of all coefficients but the constant, times `factor`. */
static surro_status covariance_of(surro_context *ctx, surro_pool *pool,
                                  const surro_sensitivity *analysis, const surro_posterior *law,
                                  bool is_prior, double factor, surro_matrix *covariance)
{
    const size_t count = law->expansion.terms.count;
    if (count > MOST_LAW_TERMS)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu terms are more than the limit of %d for a law",
                          count, MOST_LAW_TERMS);
    const surro_matrix all = identity_matrix(pool, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (is_prior) scale_rows(&all, law->prior_variances);
    else SURRO_TRY(surro_posterior_covary(ctx, analysis->model, analysis->output, &all));
    surro_scale(factor, all.values, count * count);
    *covariance = block_view(&all, 1, 1, count - 1, count - 1);
    return SURRO_OK;
}

static surro_status choose_for_law(surro_context *ctx, surro_pool *pool, const char *text,
                                   const surro_inputs *inputs, const surro_terms *terms,
                                   ratio_law *ratio)
{
    index_list list;
    double *chosen = surro_doubles(pool, terms->count, 1);
    SURRO_TRY(parse_indices(ctx, pool, text, inputs, &list));
    if (list.count != 1)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "a law is of one index, such as first(%s), not of %zu", inputs->names[0],
                          list.count);
    const size_t count = choose_terms(list.items, terms, chosen);
    ratio->chosen = chosen + 1;
    if (count > 0 && count < terms->count - 1) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "%s kept term carries %s, so it has no law",
                      count ? "every" : "no", text);
}

/* The coefficients are in units of the output's deviation, so that no square overflows. */
static surro_status make_ratio(surro_context *ctx, surro_pool *pool,
                               const surro_sensitivity *analysis, const surro_law_request *request,
                               ratio_law *ratio)
{
    const surro_matrix *y = surro_model_y(analysis->model);
    const double unit = surro_deviation(surro_column(y, analysis->output), y->rows);
    surro_posterior law;
    surro_matrix covariance;
    SURRO_TRY(surro_model_posterior(ctx, pool, analysis->model, analysis->output, &law));
    const surro_matrix mean = surro_matrix_copy(pool, &law.expansion.coefficients);
    SURRO_TRY(choose_for_law(ctx, pool, request->index, surro_model_inputs(analysis->model),
                             &law.expansion.terms, ratio));
    surro_scale(request->is_prior ? 0 : 1 / unit, mean.values, mean.rows);
    ratio->mean = mean.values + 1;
    SURRO_TRY(covariance_of(ctx, pool, analysis, &law, request->is_prior,
                            request->is_prior ? 1 : law.scale / unit / unit, &covariance));
    return square_root(ctx, pool, &covariance, &ratio->root);
}

static surro_status index_law(surro_context *ctx, const surro_sensitivity *analysis,
                              const surro_law_request *request)
{
    SURRO_SCRATCH(scratch);
    const surro_value *options = analysis->base.options;
    ratio_law ratio = {0};
    SURRO_TRY(make_ratio(ctx, scratch, analysis, request, &ratio));
    const bool by_default = surro_is(options, "draws", "auto");
    if (surro_is(options, "draws", "none") || (by_default && ratio.root.rows < MOST_EXACT_TERMS))
        SURRO_TRY(make_exact(ctx, scratch, &ratio));
    else
        SURRO_TRY(make_sampled(ctx, scratch,
                               by_default ? USUAL_DRAWS : surro_get_size(options, "draws", 0),
                               surro_get_size(options, "seed", 0), &ratio));
    if (by_default && ratio.draws.rows)
        surro_note_as(ctx, "approximated",
                      "with %zu terms, the law of the index is taken from %d draws",
                      ratio.root.rows + 1, USUAL_DRAWS);
    return answer_request(ctx, &ratio, request);
}

static surro_status start_variance(surro_context *ctx, surro_pool *pool,
                                   const surro_sensitivity *analysis, const surro_measure *wanted,
                                   index_variance *s)
{
    const surro_model *model = analysis->model;
    const surro_matrix *x = &wanted->candidates;
    index_list indices;
    SURRO_TRY(parse_indices(ctx, pool, wanted->indices, surro_model_inputs(model), &indices));
    if (!wanted->is_prior)
        return variance_from_posterior(ctx, pool, model, analysis->output, &indices, x, s);
    surro_posterior law;
    SURRO_TRY(surro_model_posterior(ctx, pool, model, analysis->output, &law));
    *s = (index_variance){.sites = {surro_matrix_new(pool, x->rows, law.expansion.terms.count),
                                    surro_doubles(pool, x->rows, 1)}};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_posterior_observe(ctx, model, analysis->output, x, &s->sites));
    return variance_from_prior(ctx, pool, &law, &indices, s);
}

static surro_status design_measure(surro_context *ctx, const surro_sensitivity *analysis,
                                   surro_measure *wanted)
{
    SURRO_SCRATCH(scratch);
    const size_t count = wanted->candidates.rows;
    if (count > MOST_CANDIDATES)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu candidates are more than the limit of %d", count,
                          MOST_CANDIDATES);
    bool *is_open = SURRO_NEW(scratch, bool, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < count; i++) is_open[i] = true, wanted->weights[i] = 0;
    index_variance s;
    measure m;
    SURRO_TRY(start_variance(ctx, scratch, analysis, wanted, &s));
    SURRO_TRY(optimise_measure(ctx, scratch, &s, is_open, wanted->runs, wanted->tolerance, &m));
    for (size_t i = 0; i < m.count; i++) wanted->weights[m.support[i]] = m.masses[i] / m.runs;
    wanted->criterion = m.criterion, wanted->gap = m.gap;
    return SURRO_OK;
}

const surro_sensitivity_table posterior_indices_table = {
    sizeof posterior_indices_table, estimate_indices, index_law, design_measure};
