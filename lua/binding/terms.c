/* Sets of terms with their bases, from a truncation or from a model; and choosing among them. */
#include "binding.h"
#include "polynomials/factors.h"
#include "polynomials/ranking.h"
#include "polynomials/tensor.h"
#include "polynomials/truncation.h"

#define MOST_TERMS 1e7

/* It borrows from its inputs, its model or the set that it was picked from: the box keeps that. */
typedef struct term_set {
    tensor_terms own;
    const surro_inputs *inputs;
} term_set;

static const term_set *check_terms(lua_State *L, int index)
{
    return check_box(L, index, TERMS_TYPE, "terms");
}

static box *push_borrower(lua_State *L)
{
    box *held = push_box(L, TERMS_TYPE);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    return held;
}

static void seal_terms(lua_State *L, box *held, const term_set *set)
{
    seal_box(L, held, surro_duplicate(&held->pool, set, 1, sizeof *set));
}

surro_terms to_terms(lua_State *L, surro_pool *pool, const surro_matrix *degrees)
{
    surro_terms terms = terms_new(pool, degrees->rows, degrees->rows * degrees->columns);
    surro_factor *factors = SURRO_NEW(pool, surro_factor, degrees->columns);
    check_pool(L, pool);
    for (size_t t = 0; t < degrees->rows; t++) {
        size_t order = 0;
        for (size_t k = 0; k < degrees->columns; k++) {
            const double degree = surro_column(degrees, k)[t];
            if (!(degree >= 0 && degree <= HIGHEST_DEGREE && degree == floor(degree)))
                fail(L, "term %I: a degree is a whole number from 0 to %d, not %f",
                     (lua_Integer)t + 1, (int)HIGHEST_DEGREE, degree);
            if (degree > 0) factors[order++] = (surro_factor){(uint32_t)k, (uint32_t)degree};
        }
        terms_add(&terms, factors, order);
    }
    return terms;
}

/* From the arguments at 3, 4 and 5: the degree, q and the most inputs in a term. */
static surro_terms truncated_terms(lua_State *L, surro_pool *pool, size_t inputs)
{
    const truncation set = {inputs, (size_t)luaL_checkinteger(L, 3), luaL_checknumber(L, 4),
                            (size_t)luaL_checkinteger(L, 5)};
    luaL_argcheck(L, set.degree <= HIGHEST_DEGREE && set.q > 0, 3, "it is no truncation");
    if (count_terms(&set) > MOST_TERMS)
        check(L, SURRO_FAIL(context_of(L), SURRO_UNSUPPORTED,
                            "that makes %.16g terms, and the limit is %.0f; lower the degree, q or "
                            "interactions",
                            count_terms(&set), MOST_TERMS));
    surro_terms terms;
    check(L, list_terms(context_of(L), pool, &set, &terms));
    return terms;
}

/* terms(inputs, basis or nil, degree, q, interactions), or terms(inputs, basis or nil, degrees).
 * A truncation leaves out the terms that a basis lacks, as that of a fixed input does. */
static int new_terms(lua_State *L)
{
    lua_settop(L, 5);
    term_set set = {.inputs = check_inputs(L, 1)};
    const bool is_listed = lua_isuserdata(L, 3);
    if (is_listed && check_matrix(L, 3)->columns != set.inputs->count)
        fail(L, "a term has a degree for each of the %I inputs", (lua_Integer)set.inputs->count);
    surro_pool *scratch = push_scratch(L);
    const surro_terms all = is_listed ? to_terms(L, scratch, check_matrix(L, 3))
                                      : truncated_terms(L, scratch, set.inputs->count);
    size_t *picks = push_positions(L, all.count), count = 0, degree = 0;
    for (size_t f = 0; f < all.start[all.count]; f++)
        if (all.factors[f].degree > degree) degree = all.factors[f].degree;
    box *held = push_borrower(L);
    check(L, tensor_basis_new(context_of(L), &held->pool, to_value(L, 2, scratch), set.inputs,
                              degree, &set.own.basis));
    for (size_t t = 0; t < all.count; t++)
        if (tensor_has_term(&set.own.basis, &all, t)) picks[count++] = t;
        else if (is_listed)
            fail(L, "term %I has a degree that its input's basis lacks", (lua_Integer)t + 1);
    set.own.terms = terms_pick(&held->pool, &all, picks, count);
    seal_terms(L, held, &set);
    return 1;
}

/* regression(model, output) -> terms, their coefficients, and whether they are only a trend */
static int regression(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const surro_inputs *inputs = surro_model_inputs(model);
    box *held = push_borrower(L);
    surro_regression found;
    check(L, surro_model_regression(context_of(L), &held->pool, model, output, &found));
    const tensor_basis basis = {inputs->count, (const surro_basis **)found.bases, inputs->names};
    seal_terms(L, held, &(term_set){{basis, found.sum.terms}, inputs});
    const surro_matrix coefficients =
        push_matrix(L, found.sum.terms.count, 1, surro_model_y(model)->names + output);
    surro_matrix_assign(&coefficients, &found.sum.coefficients);
    lua_pushboolean(L, found.is_trend);
    return 3;
}

/* pick_terms(terms, positions) */
static int pick_terms(lua_State *L)
{
    term_set set = *check_terms(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    const size_t count = lua_rawlen(L, 2);
    size_t *picks = push_positions(L, count);
    for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        picks[i] = check_position(L, -1, set.own.terms.count, "term");
    }
    box *held = push_borrower(L);
    set.own.terms = terms_pick(&held->pool, &set.own.terms, picks, count);
    seal_terms(L, held, &set);
    return 1;
}

static int term_count(lua_State *L)
{
    lua_pushinteger(L, (lua_Integer)check_terms(L, 1)->own.terms.count);
    return 1;
}

/* term_degrees(terms, position) -> an array with one for each input */
static int term_degrees(lua_State *L)
{
    const term_set *set = check_terms(L, 1);
    const size_t t = check_position(L, 2, set->own.terms.count, "term");
    lua_newtable(L);
    for (size_t k = 0; k < set->inputs->count; k++) {
        lua_pushinteger(L, (lua_Integer)degree_in(&set->own.terms, t, k));
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    return 1;
}

/* term_matrix(terms, x) -> a column a term */
static int term_matrix(lua_State *L)
{
    const term_set *set = check_terms(L, 1);
    const surro_matrix x = check_points(L, 2, set->inputs, push_scratch(L));
    const surro_matrix values = push_matrix(L, x.rows, set->own.terms.count, NULL);
    if (x.rows)
        check(L, tensor_columns(context_of(L), &set->own.basis, &set->own.terms, &x, &values));
    return 1;
}

/* term_factors(terms, input, x, degree) -> the functions of that input's basis, from 0 on */
static int term_factors(lua_State *L)
{
    const term_set *set = check_terms(L, 1);
    const surro_basis *basis =
        set->own.basis.bases[check_position(L, 2, set->inputs->count, "input")];
    const surro_matrix *x = check_matrix(L, 3);
    luaL_argcheck(L, basis && x->columns == 1, 2, "it has no basis");
    const surro_matrix values =
        push_matrix(L, x->rows, check_position(L, 4, basis->degree, "degree") + 2, NULL);
    check(L, surro_basis_evaluate(context_of(L), basis, x->values, &values));
    return 1;
}

/* Without terms, each column but the constant is an input of its own. */
static surro_terms linear_terms(lua_State *L, surro_pool *pool, size_t count)
{
    surro_terms terms = terms_new(pool, count, count);
    check_pool(L, pool);
    for (size_t t = 0; t < count; t++)
        terms_add(&terms, &(surro_factor){(uint32_t)t - 1, 1}, t > 0);
    return terms;
}

/* select(spec, columns, y, degrees or nil) -> positions. The first column is the constant, and y is
 * standardised. */
static int select_columns(lua_State *L)
{
    lua_settop(L, 4);
    surro_context *ctx = context_of(L);
    const surro_matrix *columns = check_matrix(L, 2);
    const double *y = optional_column(L, 3, columns->rows, "y");
    surro_pool *scratch = push_scratch(L);
    const surro_terms terms = lua_isnil(L, 4) ? linear_terms(L, scratch, columns->columns)
                                              : to_terms(L, scratch, check_matrix(L, 4));
    luaL_argcheck(L, y && terms.count == columns->columns, 4, "the terms do not fit the columns");
    const surro_selector *selector = NULL;
    const surro_selection *selection = NULL;
    ranking kept = {push_positions(L, terms.count)};
    check(L, surro_selector_new(ctx, scratch, to_value(L, 1, scratch), &selector));
    check(L, surro_select(ctx, scratch, selector, &terms, columns, y, false, &selection));
    check(L, follow_ranking(ctx, selection, &kept));
    push_ordinals(L, kept.picks, kept.count);
    return 1;
}

const luaL_Reg term_functions[] = {
    {"terms", new_terms},           {"regression", regression},     {"pick_terms", pick_terms},
    {"term_count", term_count},     {"term_degrees", term_degrees}, {"term_matrix", term_matrix},
    {"term_factors", term_factors}, {"select", select_columns},     {NULL, NULL},
};
