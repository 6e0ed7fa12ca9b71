/* Direct calls of the kinds that otherwise only models use, for the conformance suites. Results
 * start as NaN, so that an element that a plugin leaves unset shows. */
#include "binding.h"

#include <limits.h>
#include <math.h>

/* With a stride beyond its rows, which a plugin must respect. */
static surro_matrix unset_matrix(lua_State *L, surro_pool *pool, size_t rows, size_t columns)
{
    const surro_matrix padded = surro_matrix_new(pool, rows + 1, columns);
    check_pool(L, pool);
    surro_matrix_fill(&padded, NAN);
    return surro_rows_view(&padded, 0, rows);
}

static void set_matrix(lua_State *L, const char *key, const surro_matrix *m)
{
    push_matrix_copy(L, m);
    lua_setfield(L, -2, key);
}

static void require_shape(lua_State *L, const surro_matrix *m, size_t rows, size_t columns)
{
    if (m->rows != rows || m->columns != columns)
        fail(L, "expected a matrix of %I by %I", (lua_Integer)rows, (lua_Integer)columns);
}

/* probe_basis(spec or nil, inputs, degree, x) -> { values, derivatives }, for the first input */
static int probe_basis(lua_State *L)
{
    surro_context *ctx = context_of(L);
    const surro_distribution *law = check_inputs(L, 2)->laws[0];
    const size_t degree = check_position(L, 3, 1000, "degree") + 1;
    const surro_matrix *x = check_matrix(L, 4);
    require_shape(L, x, x->rows, 1);
    surro_pool *scratch = push_scratch(L);
    const surro_basis *basis = NULL;
    check(L, surro_basis_new(ctx, scratch, to_value(L, 1, scratch), law, degree, &basis));
    const surro_matrix values = unset_matrix(L, scratch, x->rows, basis->degree + 1);
    const surro_matrix derivatives = unset_matrix(L, scratch, x->rows, basis->degree + 1);
    check(L, surro_basis_evaluate(ctx, basis, x->values, &values));
    check(L, surro_basis_differentiate(ctx, basis, x->values, &derivatives));
    lua_newtable(L);
    set_matrix(L, "values", &values);
    set_matrix(L, "derivatives", &derivatives);
    return 1;
}

/* From a column of positions that count from 1. */
static const size_t *check_positions(lua_State *L, surro_pool *pool, const surro_matrix *given,
                                     size_t count)
{
    require_shape(L, given, count, 1);
    size_t *positions = SURRO_NEW(pool, size_t, count);
    check_pool(L, pool);
    for (size_t k = 0; k < count; k++) {
        const double position = given->values[k];
        if (!(position >= 1 && position <= INT_MAX)) luaL_error(L, "%f is no input", position);
        positions[k] = (size_t)position - 1;
    }
    return positions;
}

/* probe_kernel(spec, a, b, lengths, weights [, inputs]) -> { r, by_length, by_point, is_product,
 * differs_by_input }; by_point takes the first column of the weights. */
static int probe_kernel(lua_State *L)
{
    surro_context *ctx = context_of(L);
    const surro_matrix *lengths = check_matrix(L, 4), *weights = check_matrix(L, 5);
    const surro_matrix *inputs = lua_isnoneornil(L, 6) ? NULL : check_matrix(L, 6);
    surro_pairs pairs = {*check_matrix(L, 2), *check_matrix(L, 3), lengths->values};
    const size_t d = pairs.a.columns;
    require_shape(L, &pairs.b, pairs.b.rows ? pairs.b.rows : 1, d);
    require_shape(L, lengths, d, 1);
    require_shape(L, weights, pairs.a.rows, pairs.b.rows);
    surro_pool *scratch = push_scratch(L);
    if (inputs) pairs.inputs = check_positions(L, scratch, inputs, d);
    const surro_matrix r = unset_matrix(L, scratch, pairs.a.rows, pairs.b.rows);
    const surro_matrix by_length = unset_matrix(L, scratch, d, 1);
    const surro_matrix by_point = unset_matrix(L, scratch, pairs.b.rows, d);
    const surro_kernel *kernel = NULL;
    check(L, surro_kernel_new(ctx, scratch, to_value(L, 1, scratch), &kernel));
    check(L, surro_correlate(ctx, kernel, &pairs, &r));
    check(L, surro_length_gradient(ctx, kernel, &pairs, &r, weights, by_length.values));
    check(L, surro_point_gradient(ctx, kernel, &pairs, &r, weights->values, &by_point));
    lua_newtable(L);
    set_matrix(L, "r", &r);
    set_matrix(L, "by_length", &by_length);
    set_matrix(L, "by_point", &by_point);
    lua_pushboolean(L, kernel->is_product);
    lua_setfield(L, -2, "is_product");
    lua_pushboolean(L, kernel->base.method->kernel->length_gradient != NULL);
    lua_setfield(L, -2, "has_length_gradient");
    lua_pushboolean(L, kernel->differs_by_input);
    lua_setfield(L, -2, "differs_by_input");
    return 1;
}

static void set_trend_columns(lua_State *L, surro_pool *pool, const char *key,
                              const surro_trend *trend, const surro_matrix *x, size_t count)
{
    const surro_matrix f = unset_matrix(L, pool, x->rows, count);
    check(L, surro_trend_evaluate(context_of(L), trend, x, &f));
    set_matrix(L, key, &f);
}

static const surro_trend *reload_trend(lua_State *L, surro_pool *pool, const surro_trend *trend,
                                       size_t count)
{
    surro_value *state = surro_new_map(pool);
    check_pool(L, pool);
    check(L, surro_trend_save(context_of(L), trend, count, state));
    check_pool(L, pool);
    const surro_trend *loaded = NULL;
    check(L,
          surro_trend_new(context_of(L), pool, trend->base.options, trend->runs, state, &loaded));
    if (loaded->count < count) fail(L, "the trend lost columns when it was saved and loaded");
    return loaded;
}

/* probe_trend(spec, inputs, x, y, points) -> { offset, columns, gradient, reloaded }; the gradient
 * is that of the sum of column j over j, and `reloaded` has the first half of the columns. */
static int probe_trend(lua_State *L)
{
    const surro_runs runs = {check_inputs(L, 2), *check_matrix(L, 3), *check_matrix(L, 4)};
    const surro_matrix *points = check_matrix(L, 5);
    require_shape(L, &runs.x, runs.y.rows > 3 ? runs.y.rows : 3, runs.inputs->count);
    require_shape(L, &runs.y, runs.x.rows, 1);
    require_shape(L, points, points->rows, runs.inputs->count);
    surro_pool *scratch = push_scratch(L);
    const surro_trend *trend = NULL;
    check(L, surro_trend_new(context_of(L), scratch, to_value(L, 1, scratch), &runs, NULL, &trend));
    const surro_matrix gradient = unset_matrix(L, scratch, points->rows, points->columns);
    const surro_matrix weights = unset_matrix(L, scratch, trend->count, 1);
    for (size_t j = 0; j < trend->count; j++) weights.values[j] = 1 / (double)(j + 1);
    check(L, surro_trend_gradient(context_of(L), trend, points, weights.values, trend->count,
                                  &gradient));
    lua_newtable(L);
    set_number(L, "offset", trend->offset);
    set_matrix(L, "gradient", &gradient);
    set_trend_columns(L, scratch, "columns", trend, points, trend->count);
    const size_t half = (trend->count + 1) / 2;
    set_trend_columns(L, scratch, "reloaded", reload_trend(L, scratch, trend, half), points, half);
    return 1;
}

/* probe_selector(spec, degrees, columns, y, whole_path) -> the ranking, and how many are kept */
static int probe_selector(lua_State *L)
{
    const surro_matrix *degrees = check_matrix(L, 2), *columns = check_matrix(L, 3);
    const surro_matrix *y = check_matrix(L, 4);
    const bool whole_path = lua_toboolean(L, 5);
    require_shape(L, columns, y->rows > 3 ? y->rows : 3, degrees->rows ? degrees->rows : 1);
    require_shape(L, y, columns->rows, 1);
    surro_pool *scratch = push_scratch(L);
    const surro_terms terms = to_terms(L, scratch, degrees);
    const surro_selector *selector = NULL;
    const surro_selection *selection = NULL;
    check(L, surro_selector_new(context_of(L), scratch, to_value(L, 1, scratch), &selector));
    check(L, surro_select(context_of(L), scratch, selector, &terms, columns, y->values, whole_path,
                          &selection));
    push_ordinals(L, selection->order, selection->ranked);
    lua_pushinteger(L, (lua_Integer)selection->kept);
    return 2;
}

const luaL_Reg probe_functions[] = {
    {"probe_basis", probe_basis},
    {"probe_kernel", probe_kernel},
    {"probe_trend", probe_trend},
    {"probe_selector", probe_selector},
    {NULL, NULL},
};
