/* What only a Bayesian linear model can answer. */
#include "binding.h"

/* update(model, x, y) */
static int update(lua_State *L)
{
    const surro_model *old = check_model(L, 1), *model = NULL;
    const surro_matrix *x = check_matrix(L, 2), *y = check_matrix(L, 3);
    box *held = push_box(L, MODEL_TYPE);
    check(L, surro_update(context_of(L), &held->pool, old, x, y, &model));
    seal_box(L, held, model);
    return 1;
}

/* index_law(model, output, spec, index, is_prior, query, at) -> an array of answers */
static int index_law(lua_State *L)
{
    static const char *const queries[] = {"cdf", "pdf", "quantile", "shortest", NULL};
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const surro_law_query query = (surro_law_query)luaL_checkoption(L, 6, NULL, queries);
    const surro_matrix *at = check_matrix(L, 7);
    const size_t count = at->rows * (query == SURRO_LAW_SHORTEST ? 2 : 1);
    if (at->rows && at->columns != 1) fail(L, "expected a number or an array of numbers");
    surro_pool *scratch = push_scratch(L);
    const surro_law_request request = {
        check_text(L, 4), lua_toboolean(L, 5), query,
        at->rows,         at->values,          surro_doubles(scratch, count, 1)};
    check_pool(L, scratch);
    check(L, surro_index_law(context_of(L), to_value(L, 3, scratch), model, output, &request));
    push_numbers(L, request.answers, count);
    return 1;
}

/* design_measure(model, output, spec, indices, is_prior, runs, tolerance, candidates)
 * -> weights, criterion, gap */
static int design_measure(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    surro_measure measure = {check_text(L, 4), lua_toboolean(L, 5), (size_t)luaL_checkinteger(L, 6),
                             luaL_checknumber(L, 7), *check_matrix(L, 8)};
    surro_pool *scratch = push_scratch(L);
    measure.weights = surro_doubles(scratch, measure.candidates.rows, 1);
    check_pool(L, scratch);
    check(L, surro_design_measure(context_of(L), to_value(L, 3, scratch), model, output, &measure));
    push_numbers(L, measure.weights, measure.candidates.rows);
    lua_pushnumber(L, measure.criterion);
    lua_pushnumber(L, measure.gap);
    return 3;
}

/* prior_variances(model, output) -> a column, with one for each term, in the output's units */
static int prior_variances(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    surro_pool *scratch = push_scratch(L);
    surro_posterior law;
    check(L, surro_model_posterior(context_of(L), scratch, model, output, &law));
    const surro_matrix variances = push_matrix(L, law.expansion.terms.count, 1, NULL);
    for (size_t t = 0; t < variances.rows; t++)
        variances.values[t] = law.scale * law.prior_variances[t];
    return 1;
}

/* probe_posterior(model, output, x) -> the parts of a posterior, for tests */
static int probe_posterior(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const surro_matrix *x = check_matrix(L, 3);
    surro_pool *scratch = push_scratch(L);
    surro_posterior law;
    check(L, surro_model_posterior(context_of(L), scratch, model, output, &law));
    const surro_terms *terms = &law.expansion.terms;
    const surro_matrix degrees =
        surro_matrix_new(scratch, terms->count, surro_model_inputs(model)->count);
    const surro_matrix variances = surro_matrix_new(scratch, terms->count, 1);
    const surro_matrix noise = surro_matrix_new(scratch, x->rows, 1);
    const surro_observations seen = {surro_matrix_new(scratch, x->rows, terms->count),
                                     noise.values};
    check_pool(L, scratch);
    for (size_t t = 0; t < terms->count; t++)
        for (size_t f = terms->start[t]; f < terms->start[t + 1]; f++)
            surro_column(&degrees, terms->factors[f].input)[t] = terms->factors[f].degree;
    surro_matrix shifts;
    check(L, surro_posterior_observe(context_of(L), model, output, x, &seen));
    check(L, surro_posterior_jackknife(context_of(L), scratch, model, output, variances.values,
                                       &shifts));
    static const char *const keys[] = {"degrees", "mean", "variances", "shifts", "terms", "noise"};
    const surro_matrix parts[] = {
        degrees, law.expansion.coefficients, variances, shifts, seen.terms, noise};
    lua_newtable(L);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        push_matrix_copy(L, &parts[i]);
        lua_setfield(L, -2, keys[i]);
    }
    push_numbers(L, law.prior_variances, terms->count);
    lua_setfield(L, -2, "prior");
    return 1;
}

const luaL_Reg posterior_functions[] = {
    {"update", update},
    {"index_law", index_law},
    {"design_measure", design_measure},
    {"prior_variances", prior_variances},
    {"probe_posterior", probe_posterior},
    {NULL, NULL},
};
