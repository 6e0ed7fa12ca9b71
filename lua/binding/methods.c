/* Calling a method that is written in Lua, and the slots of the kinds that have one function. */
#include "methods.h"

#include <math.h>
#include <string.h>

/* Loose, since the law's quadrature is made for polynomials and a basis may have jumps. */
#define MOST_OVERLAP 0.05
enum { CHECKED_DEGREE = 3 };

typedef struct call {
    const surro_instance *instance;
    exchange *body;
    void *data;
} call;

static int run_call(lua_State *L)
{
    const call *asked = lua_touserdata(L, 1);
    const lua_method *own = asked->instance->method->data;
    lua_rawgeti(L, LUA_REGISTRYINDEX, own->function);
    push_value(L, asked->instance->options);
    asked->body(L, asked->data);
    return 0;
}

surro_status call_lua(surro_context *ctx, const surro_instance *instance, exchange *body,
                      void *data)
{
    const lua_method *own = instance->method->data;
    lua_State *L = own->L;
    if (!pthread_equal(own->owner, pthread_self()))
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "it is in Lua, and was called from another thread");
    SURRO_TRY(surro_check_cancelled(ctx));
    if (!lua_checkstack(L, 2)) return SURRO_FAIL(ctx, SURRO_MEMORY, "Lua's stack is full");
    lua_pushcfunction(L, run_call);
    lua_pushlightuserdata(L, &(call){instance, body, data});
    if (lua_pcall(L, 1, 0, 0) == LUA_OK) return SURRO_OK;
    const bool is_text = lua_type(L, -1) == LUA_TSTRING;
    surro_set_error(ctx, "%s",
                    is_text ? lua_tostring(L, -1) : "it raised an error that is no text");
    lua_pop(L, 1);
    SURRO_TRY(surro_check_cancelled(ctx));
    const char *last_word = strrchr(surro_error(ctx), ' '); /* stock Lua's Ctrl-C sets no flag */
    return last_word && strcmp(last_word, " interrupted!") == 0 ? SURRO_CANCELLED : SURRO_INVALID;
}

void call_function(lua_State *L)
{
    lua_call(L, lua_gettop(L) - 2, 2);
}

void take_numbers(lua_State *L, int index, const surro_matrix *m)
{
    if (!lua_istable(L, index)) {
        const surro_matrix *given = check_matrix(L, index);
        luaL_argcheck(L, given->rows == m->rows && given->columns >= m->columns, index,
                      "the shapes differ");
        const surro_matrix wanted = surro_columns_view(given, 0, m->columns);
        surro_matrix_assign(m, &wanted);
        return;
    }
    lua_Integer position = 0;
    for (size_t j = 0; j < m->columns; j++)
        for (size_t i = 0; i < m->rows; i++, lua_pop(L, 1)) {
            lua_rawgeti(L, index, ++position);
            surro_column(m, j)[i] = luaL_checknumber(L, -1);
        }
}

/* (options, x, u, law, columns) */
static void exchange_basis(lua_State *L, void *data)
{
    const block *job = data;
    const surro_distribution *law = ((const surro_basis *)job->object)->law;
    const size_t rows = job->out->rows;
    push_numbers(L, job->given, rows);
    double *u = lua_newuserdatauv(L, rows * sizeof *u, 0);
    surro_cdf(law, rows, job->given, u);
    push_numbers(L, u, rows);
    lua_remove(L, -2);
    push_law(L, law);
    lua_pushinteger(L, (lua_Integer)job->out->columns);
    call_function(L);
    take_numbers(L, 2, job->out);
}

static surro_status evaluate_basis(surro_context *ctx, const surro_basis *basis, const double *x,
                                   const surro_matrix *out)
{
    return call_lua(ctx, &basis->base, exchange_basis, &(block){basis, x, out});
}

/* Moments and indices rest on this, and would be wrong without any sign. */
static surro_status check_orthonormal(surro_context *ctx, surro_basis *basis)
{
    SURRO_SCRATCH(scratch);
    surro_quadrature rule;
    SURRO_TRY(surro_discretise(ctx, basis->law, &rule));
    const surro_matrix values = surro_matrix_new(
        scratch, rule.count, 1 + (basis->degree < CHECKED_DEGREE ? basis->degree : CHECKED_DEGREE));
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(evaluate_basis(ctx, basis, rule.nodes, &values));
    for (size_t k = 1; k < values.columns; k++)
        for (size_t j = 0; j <= k; j++) {
            double mean = 0;
            for (size_t i = 0; i < rule.count; i++)
                mean += rule.weights[i] * surro_column(&values, j)[i] * surro_column(&values, k)[i];
            if (!(fabs(mean - (j == k)) < MOST_OVERLAP))
                return SURRO_FAIL(
                    ctx, SURRO_INVALID,
                    "it is not orthonormal under the law '%s': function %zu times function %zu "
                    "has the mean %.3g, not %d",
                    basis->law->base.method->name, j, k, mean, j == k);
        }
    return SURRO_OK;
}

/* (options, a, b, lengths) */
static void exchange_kernel(lua_State *L, void *data)
{
    const block *job = data;
    const surro_pairs *pairs = job->given;
    push_matrix_copy(L, &pairs->a);
    push_matrix_copy(L, &pairs->b);
    push_numbers(L, pairs->lengths, pairs->a.columns);
    call_function(L);
    take_numbers(L, 2, job->out);
}

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    return call_lua(ctx, &kernel->base, exchange_kernel, &(block){kernel, pairs, r});
}

static surro_status mark_product(surro_context *ctx, surro_kernel *kernel)
{
    (void)ctx;
    kernel->is_product = true;
    return SURRO_OK;
}

void push_input_specs(lua_State *L, const surro_inputs *inputs)
{
    surro_pool *pool = &push_box(L, SCRATCH_TYPE)->pool;
    const surro_value *specs = surro_inputs_specs(pool, inputs);
    check_pool(L, pool);
    push_value(L, specs);
    lua_remove(L, -2);
}

void push_points(lua_State *L, const surro_matrix *x, const surro_inputs *inputs)
{
    surro_matrix named = *x;
    named.names = inputs->names;
    push_matrix_copy(L, &named);
}

/* (options, x) -> the columns, and how many there are */
static void count_columns(lua_State *L, void *data)
{
    surro_trend *trend = data;
    push_points(L, &trend->runs->x, trend->runs->inputs);
    call_function(L);
    trend->count = (size_t)luaL_checkinteger(L, 3);
}

static void exchange_trend(lua_State *L, void *data)
{
    const block *job = data;
    const surro_trend *trend = job->object;
    push_points(L, job->given, trend->runs->inputs);
    lua_pushinteger(L, (lua_Integer)trend->count);
    call_function(L);
    take_numbers(L, 2, job->out);
}

static surro_status init_trend(surro_context *ctx, surro_trend *trend)
{
    return call_lua(ctx, &trend->base, count_columns, trend);
}

static surro_status evaluate_trend(surro_context *ctx, const surro_trend *trend,
                                   const surro_matrix *x, const surro_matrix *f)
{
    return call_lua(ctx, &trend->base, exchange_trend, &(block){trend, x, f});
}

/* For each term, a map from the position of an input to its degree. */
static void push_degrees(lua_State *L, const surro_terms *terms)
{
    lua_newtable(L);
    for (size_t t = 0; t < terms->count; t++) {
        lua_newtable(L);
        for (size_t f = terms->start[t]; f < terms->start[t + 1]; f++) {
            lua_pushinteger(L, terms->factors[f].degree);
            lua_rawseti(L, -2, (lua_Integer)terms->factors[f].input + 1);
        }
        lua_rawseti(L, -2, (lua_Integer)t + 1);
    }
}

/* (options, columns, y, terms) -> the ranking, and how many to keep or 0 */
static void exchange_selection(lua_State *L, void *data)
{
    surro_selection *selection = data;
    const size_t count = selection->columns.columns;
    push_matrix_copy(L, &selection->columns);
    push_numbers(L, selection->y, selection->columns.rows);
    push_degrees(L, selection->terms);
    call_function(L);
    selection->kept = (size_t)luaL_checkinteger(L, 3);
    selection->ranked = lua_rawlen(L, 2);
    for (size_t i = 0; i < selection->ranked && i < count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        selection->order[i] = check_position(L, -1, count, "candidate");
    }
}

static surro_status select_terms(surro_context *ctx, const surro_selector *selector,
                                 surro_selection *selection)
{
    return call_lua(ctx, &selector->base, exchange_selection, selection);
}

static int draw_uniform(lua_State *L)
{
    lua_pushnumber(L, surro_random_uniform(lua_touserdata(L, lua_upvalueindex(1))));
    return 1;
}

/* (options, n, inputs' specs, existing, random, model) -> the points, and how many there are */
static void exchange_design(lua_State *L, void *data)
{
    const block *job = data;
    const surro_design *design = job->object;
    surro_matrix *unit = (surro_matrix *)job->out;
    lua_pushinteger(L, (lua_Integer)unit->rows);
    push_input_specs(L, design->inputs);
    push_points(L, &design->existing, design->inputs);
    *(surro_random *)lua_newuserdatauv(L, sizeof design->random, 0) = design->random;
    lua_pushcclosure(L, draw_uniform, 1);
    if (design->model) lua_getfield(L, LUA_REGISTRYINDEX, DESIGN_MODEL_KEY);
    call_function(L);
    const size_t rows = (size_t)luaL_checkinteger(L, 3);
    if (rows < unit->rows) unit->rows = rows;
    take_numbers(L, 2, unit);
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    return call_lua(ctx, &design->base, exchange_design, &(block){design, NULL, unit});
}

/* (options, truth, other) */
static void exchange_metric(lua_State *L, void *data)
{
    const block *job = data;
    const surro_matrix *truth = job->object, *other = job->given;
    push_numbers(L, truth->values, truth->rows);
    push_numbers(L, other->values, other->rows);
    call_function(L);
    take_numbers(L, 2, job->out);
}

static surro_status compare(surro_context *ctx, const surro_metric *metric,
                            const surro_matrix *truth, const surro_matrix *other, double *result)
{
    const surro_matrix out = surro_matrix_view(result, 1, 1);
    return call_lua(ctx, &metric->base, exchange_metric, &(block){truth, other, &out});
}

#define TABLE(kind, ...)                                                                           \
    {                                                                                              \
        sizeof(surro_##kind##_table), __VA_ARGS__                                                  \
    }

/* `has_trait` is a kernel's is_product, a metric's unpaired, or a model's has_variances. */
static const void *table_for(surro_kind kind, bool has_trait)
{
    static const surro_basis_table basis = TABLE(basis, check_orthonormal, evaluate_basis);
    static const surro_kernel_table kernels[] = {TABLE(kernel, NULL, correlate),
                                                 TABLE(kernel, mark_product, correlate)};
    static const surro_trend_table trend = TABLE(trend, init_trend, evaluate_trend);
    static const surro_selector_table selector = TABLE(selector, select_terms);
    static const surro_design_table design = TABLE(design, generate);
    static const surro_metric_table metrics[] = {TABLE(metric, false, compare),
                                                 TABLE(metric, true, compare)};
    const void *const tables[] = {[SURRO_BASIS] = &basis,
                                  [SURRO_KERNEL] = &kernels[has_trait],
                                  [SURRO_TREND] = &trend,
                                  [SURRO_SELECTOR] = &selector,
                                  [SURRO_DESIGN] = &design,
                                  [SURRO_METRIC] = &metrics[has_trait],
                                  [SURRO_MODEL] = &lua_model_tables[has_trait],
                                  [SURRO_DISTRIBUTION] = &lua_distribution_table};
    return kind <= SURRO_MODEL ? tables[kind] : NULL;
}

void make_lua_slots(lua_State *L, surro_pool *pool, surro_method *method, bool has_trait)
{
    /* A coroutine may be gone by the call. */
    lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
    lua_State *main_thread = lua_tothread(L, -1);
    lua_pop(L, 1);
    const lua_method own = {main_thread, context_of(L), pthread_self(),
                            luaL_ref(L, LUA_REGISTRYINDEX)};
    method->data = surro_duplicate(pool, &own, 1, sizeof own);
    method->table = table_for(method->kind, has_trait);
    method->is_serial = method->is_replaceable = true;
}
