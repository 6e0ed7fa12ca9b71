/* Indices with no sampling. In an orthonormal expansion, a term's share of the variance is its
 * squared coefficient; any other sum of products is integrated input by input. */
#include "polynomials/terms.h"
#include "products.h"

#include <surro/plugin.h>

static void add_to_groups(const surro_matrix *groups, const surro_factor *factors, size_t order,
                          double share, surro_indices *indices)
{
    for (size_t g = 0; g < groups->columns; g++) {
        size_t members = 0;
        for (size_t f = 0; f < order; f++)
            members += surro_column(groups, g)[factors[f].input] != 0;
        if (members > 0) indices->group_total[g].value += share;
        if (members == order) indices->group_closed[g].value += share;
    }
}

static void add_term(const surro_sensitivity *analysis, const surro_factor *factors, size_t order,
                     double share, surro_indices *indices)
{
    const size_t d = surro_model_inputs(analysis->model)->count;
    for (size_t f = 0; f < order; f++) indices->total[factors[f].input].value += share;
    if (order == 1) indices->first[factors[0].input].value += share;
    if (order == 2 && indices->second) {
        indices->second[factors[0].input * d + factors[1].input].value += share;
        indices->second[factors[1].input * d + factors[0].input].value += share;
    }
    add_to_groups(&analysis->groups, factors, order, share, indices);
}

static surro_status analyse(surro_context *ctx, const surro_sensitivity *analysis,
                            surro_indices *indices)
{
    SURRO_SCRATCH(scratch);
    surro_expansion expansion;
    const surro_status status =
        surro_model_expansion(ctx, scratch, analysis->model, analysis->output, &expansion);
    if (status == SURRO_UNSUPPORTED) return analyse_products(ctx, analysis, indices);
    SURRO_TRY(status);
    const surro_terms *terms = &expansion.terms;
    const double *c = expansion.coefficients.values;
    indices->mean = 0;
    for (size_t t = 0; t < terms->count; t++) {
        if (order_of(terms, t) == 0) indices->mean += c[t];
        else indices->variance += c[t] * c[t];
    }
    for (size_t t = 0; indices->first && indices->variance > 0 && t < terms->count; t++)
        if (order_of(terms, t) > 0)
            add_term(analysis, factors_of(terms, t), order_of(terms, t),
                     c[t] * c[t] / indices->variance, indices);
    return SURRO_OK;
}

/* The default model may or may not have a closed form, and a script cannot know which. */
static surro_status analyse_or_sample(surro_context *ctx, const surro_sensitivity *analysis,
                                      surro_indices *indices)
{
    SURRO_SCRATCH(scratch);
    const surro_indices blank = *indices;
    const surro_status status = analyse(ctx, analysis, indices);
    if (status != SURRO_UNSUPPORTED ||
        !surro_boolean(surro_get(analysis->base.options, "may_sample")) ||
        !surro_is(surro_model_spec(analysis->model), "method", "auto"))
        return status;
    surro_note_as(ctx, "sampled",
                  "this model has no closed form for its indices, so they come from sampling");
    surro_sensitivity sampling = *analysis;
    const surro_value *spec = surro_new_text(scratch, "auto");
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_resolve(ctx, scratch, SURRO_SENSITIVITY, spec, &sampling.base));
    *indices = blank;
    return sampling.base.method->sensitivity->analyse(ctx, &sampling, indices);
}

static const surro_sensitivity_table table = {sizeof table, analyse_or_sample};

static const surro_option options[] = {
    {"may_sample", SURRO_OPTION_BOOLEAN, "true", NULL,
     "samples, with a note, if the model is auto and has chosen one with no closed form"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SENSITIVITY, "exact",
     "from an expansion or a product-kernel Kriging mean, with no sampling", options,
     .sensitivity = &table},
};

SURRO_PLUGIN(methods);
