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

static const surro_sensitivity_table table = {sizeof table, analyse};

static const surro_method methods[] = {
    {SURRO_SENSITIVITY, "exact",
     "from an expansion or a product-kernel Kriging mean, with no sampling", .sensitivity = &table},
};

SURRO_PLUGIN(methods);
