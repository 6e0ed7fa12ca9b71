/* Bases, kernels and trends, called directly. */
#include "binding.h"

enum { HIGHEST_FUNCTION = 1000 };

/* basis_values(spec or nil, inputs, x, degree) -> functions 0 to degree of the first input */
static int basis_values(lua_State *L)
{
    surro_context *ctx = context_of(L);
    const surro_inputs *inputs = check_inputs(L, 2);
    const surro_matrix *x = check_matrix(L, 3);
    const size_t degree = (size_t)luaL_checkinteger(L, 4);
    if (degree > HIGHEST_FUNCTION) fail(L, "the degree can be up to %d", (int)HIGHEST_FUNCTION);
    if (x->columns != 1)
        fail(L, "a basis is of one input, and x has %I columns", (lua_Integer)x->columns);
    check(L, surro_require_finite(ctx, x, "x"));
    surro_pool *scratch = push_scratch(L);
    const surro_basis *basis = NULL;
    check(L,
          surro_basis_new(ctx, scratch, to_value(L, 1, scratch), inputs->laws[0], degree, &basis));
    const surro_matrix values = push_matrix(L, x->rows, degree + 1, NULL);
    if (x->rows) check(L, surro_basis_evaluate(ctx, basis, x->values, &values));
    check(L, surro_require_finite(ctx, &values, "the basis"));
    return 1;
}

/* correlate(spec, a, b, a column of lengths) */
static int correlate(lua_State *L)
{
    surro_context *ctx = context_of(L);
    const surro_matrix *a = check_matrix(L, 2), *b = check_matrix(L, 3);
    const surro_pairs pairs = {*a, *b, optional_column(L, 4, a->columns, "lengths")};
    luaL_argcheck(L, pairs.lengths && a->columns == b->columns, 3, "the shapes differ");
    check(L, surro_require_finite(ctx, a, "the first points"));
    check(L, surro_require_finite(ctx, b, "the second points"));
    surro_pool *scratch = push_scratch(L);
    const surro_kernel *kernel = NULL;
    check(L, surro_kernel_new(ctx, scratch, to_value(L, 1, scratch), &kernel));
    const surro_matrix r = push_matrix(L, a->rows, b->rows, NULL);
    if (r.rows && r.columns) check(L, surro_correlate(ctx, kernel, &pairs, &r));
    check(L, surro_require_finite(ctx, &r, "the kernel"));
    return 1;
}

/* trend(spec, inputs, x, y) -> a trend, which keeps its inputs alive, and its number of columns */
static int new_trend(lua_State *L)
{
    surro_context *ctx = context_of(L);
    const surro_inputs *inputs = check_inputs(L, 2);
    const surro_value *spec = to_value(L, 1, push_scratch(L));
    box *held = push_box(L, TREND_TYPE);
    lua_pushvalue(L, 2);
    lua_setiuservalue(L, -2, 1);
    const surro_runs given = {inputs, check_points(L, 3, inputs, &held->pool),
                              surro_matrix_copy(&held->pool, check_matrix(L, 4))};
    const surro_runs *runs = surro_duplicate(&held->pool, &given, 1, sizeof given);
    check_pool(L, &held->pool);
    luaL_argcheck(L, runs->y.rows == runs->x.rows && runs->y.columns == 1, 4, "the shapes differ");
    for (size_t k = 0; k < inputs->count; k++)
        if (surro_deviation(surro_column(&runs->x, k), runs->x.rows) == 0)
            fail(L, "input '%s' never varies; leave it out of a trend", inputs->names[k]);
    const surro_trend *trend = NULL;
    check(L, surro_trend_new(ctx, &held->pool, spec, runs, NULL, &trend));
    seal_box(L, held, trend);
    lua_pushinteger(L, (lua_Integer)trend->count);
    return 2;
}

/* trend_matrix(trend, x) */
static int trend_matrix(lua_State *L)
{
    const surro_trend *trend = check_box(L, 1, TREND_TYPE, "a trend");
    const surro_matrix x = check_points(L, 2, trend->runs->inputs, push_scratch(L));
    const surro_matrix f = push_matrix(L, x.rows, trend->count, NULL);
    if (f.rows && f.columns) check(L, surro_trend_evaluate(context_of(L), trend, &x, &f));
    check(L, surro_require_finite(context_of(L), &f, "the trend"));
    return 1;
}

const luaL_Reg part_functions[] = {
    {"basis_values", basis_values},
    {"correlate", correlate},
    {"trend", new_trend},
    {"trend_matrix", trend_matrix},
    {NULL, NULL},
};
