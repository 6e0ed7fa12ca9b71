/* Matrices element by element. A result that stops being finite is reported by its place. */
#include "binding.h"

#include <fenv.h>
#include <string.h>
#include <surro/toolkit/detail/vector.h>

/* As vector.h does for log. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#pragma omp declare simd notinbranch
double pow(double, double) __attribute__((const));
#endif

#define TROUBLE (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)

typedef enum operation { ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER } operation;

/* `count` results. An operand that does not step is one number for them all. */
typedef struct strip {
    operation op;
    const double *a, *b;
    bool a_steps, b_steps;
    size_t count;
    double *out;
} strip;

SURRO_INLINE double apply(operation op, double a, double b)
{
    return op == ADD        ? a + b
           : op == SUBTRACT ? a - b
           : op == MULTIPLY ? a * b
           : op == DIVIDE   ? a / b
                            : pow(a, b);
}

SURRO_INLINE void apply_along(operation op, const strip *job)
{
    const double *a = job->a, *b = job->b, first_a = *a, first_b = *b;
    double *restrict out = job->out;
    if (!job->b_steps)
        for (size_t i = 0; i < job->count; i++) out[i] = apply(op, a[i], first_b);
    else if (!job->a_steps)
        for (size_t i = 0; i < job->count; i++) out[i] = apply(op, first_a, b[i]);
    else
        for (size_t i = 0; i < job->count; i++) out[i] = apply(op, a[i], b[i]);
}

/* The commonest powers are exact where they can be, and need no call of pow. */
SURRO_INLINE void raise_along(const strip *job)
{
    const double *a = job->a, exponent = job->b_steps ? NAN : *job->b;
    double *restrict out = job->out;
    if (exponent == 2)
        for (size_t i = 0; i < job->count; i++) out[i] = a[i] * a[i];
    else if (exponent == 3)
        for (size_t i = 0; i < job->count; i++) out[i] = a[i] * a[i] * a[i];
    else if (exponent == -1)
        for (size_t i = 0; i < job->count; i++) out[i] = 1 / a[i];
    else if (exponent == 0.5)
        for (size_t i = 0; i < job->count; i++) out[i] = sqrt(a[i]);
    else apply_along(POWER, job);
}

SURRO_INLINE void combine_along(const strip *job)
{
    if (job->op == ADD) apply_along(ADD, job);
    else if (job->op == SUBTRACT) apply_along(SUBTRACT, job);
    else if (job->op == MULTIPLY) apply_along(MULTIPLY, job);
    else if (job->op == DIVIDE) apply_along(DIVIDE, job);
    else raise_along(job);
}

SURRO_VECTORISED(combine_strip, strip, combine_along(job))

static double *broadcast(const surro_matrix *m, size_t i, size_t j)
{
    return surro_column(m, m->columns > 1 ? j : 0) + (m->rows > 1 ? i : 0);
}

static void combine(const surro_context *ctx, operation op, const surro_matrix *a,
                    const surro_matrix *b, const surro_matrix *out)
{
    const size_t size = out->rows * out->columns;
    const bool a_is_whole = a->rows * a->columns == size, b_is_whole = b->rows * b->columns == size;
    if (size == 0) return;
    if ((a_is_whole || a->rows * a->columns == 1) && (b_is_whole || b->rows * b->columns == 1) &&
        a->stride == a->rows && b->stride == b->rows) {
        combine_strip(
            ctx, &(strip){op, a->values, b->values, a_is_whole, b_is_whole, size, out->values});
        return;
    }
    for (size_t j = 0; j < out->columns; j++)
        combine_strip(ctx, &(strip){op, broadcast(a, 0, j), broadcast(b, 0, j), a->rows > 1,
                                    b->rows > 1, out->rows, surro_column(out, j)});
}

/* Pushes the row and column of the first result that is not finite although its operands are. */
static int push_first_loss(lua_State *L, const surro_matrix *a, const surro_matrix *b,
                           const surro_matrix *out)
{
    for (size_t i = 0; i < out->rows; i++)
        for (size_t j = 0; j < out->columns; j++)
            if (!isfinite(surro_column(out, j)[i]) && isfinite(*broadcast(a, i, j)) &&
                isfinite(*broadcast(b, i, j))) {
                lua_pushinteger(L, (lua_Integer)i + 1);
                lua_pushinteger(L, (lua_Integer)j + 1);
                return 2;
            }
    return 0;
}

static surro_matrix check_operand(lua_State *L, int index)
{
    if (lua_type(L, index) != LUA_TNUMBER) return *check_matrix(L, index);
    double *number = lua_newuserdatauv(L, sizeof *number, 0);
    *number = lua_tonumber(L, index);
    return surro_matrix_view(number, 1, 1);
}

/* Those of the operand that has the result's columns, unless the other has different ones. */
static const char *const *shared_names(const surro_matrix *a, const surro_matrix *b, size_t columns)
{
    const char *const *left = a->columns == columns ? a->names : NULL;
    const char *const *right = b->columns == columns ? b->names : NULL;
    for (size_t j = 0; left && right && j < columns; j++)
        if (strcmp(left[j], right[j]) != 0) return NULL;
    return left ? left : right;
}

/* arithmetic("+", a, b) -> the result [, the row and column of a loss]; a or b may be a number */
static int arithmetic(lua_State *L)
{
    static const char *const signs[] = {"+", "-", "*", "/", "^", NULL};
    const operation op = (operation)luaL_checkoption(L, 1, NULL, signs);
    lua_settop(L, 3);
    const surro_matrix a = check_operand(L, 2), b = check_operand(L, 3);
    if ((a.rows != b.rows && a.rows != 1 && b.rows != 1) ||
        (a.columns != b.columns && a.columns != 1 && b.columns != 1))
        fail(L, "the shapes differ in (%I x %I) %s (%I x %I)%s", (lua_Integer)a.rows,
             (lua_Integer)a.columns, signs[op], (lua_Integer)b.rows, (lua_Integer)b.columns,
             b.columns == 1 && b.rows == a.columns
                 ? "; an array of numbers is a column, and { { ... } } a row"
                 : "");
    const size_t columns = a.columns == 1 ? b.columns : a.columns;
    const surro_matrix out =
        push_matrix(L, a.rows == 1 ? b.rows : a.rows, columns, shared_names(&a, &b, columns));
    const surro_context *ctx = context_of(L);
    (void)feclearexcept(TROUBLE);
    combine(ctx, op, &a, &b, &out);
    return 1 + (fetestexcept(TROUBLE) ? push_first_loss(L, &a, &b, &out) : 0);
}

/* One of Lua's own functions of a number, which is applied without calling it. */
typedef struct mapping {
    double (*f)(double);
    const double *in;
    size_t count;
    double *out;
} mapping;

SURRO_INLINE void map_along(const mapping *job)
{
    enum { LARGEST_EXPONENT = 700 };
    const double *in = job->in;
    double *restrict out = job->out;
    size_t beyond = 0;
    if (job->f == exp) {
        for (size_t i = 0; i < job->count; i++) {
            out[i] = surro_inline_exp(in[i]);
            beyond += !(fabs(in[i]) <= LARGEST_EXPONENT);
        }
        for (size_t i = 0; beyond && i < job->count; i++)
            if (!(fabs(in[i]) <= LARGEST_EXPONENT)) out[i] = exp(in[i]);
    } else if (job->f == log)
        for (size_t i = 0; i < job->count; i++) out[i] = log(in[i]);
    else if (job->f == sqrt)
        for (size_t i = 0; i < job->count; i++) out[i] = sqrt(in[i]);
    else if (job->f == fabs)
        for (size_t i = 0; i < job->count; i++) out[i] = fabs(in[i]);
    else
        for (size_t i = 0; i < job->count; i++) out[i] = job->f(in[i]);
}

SURRO_VECTORISED(map_column, mapping, map_along(job))

static void map_by_calls(lua_State *L, const surro_matrix *m, const surro_matrix *out)
{
    for (size_t j = 0; j < m->columns; j++)
        for (size_t i = 0; i < m->rows; i++, lua_pop(L, 1)) {
            lua_pushvalue(L, 2);
            lua_pushnumber(L, surro_column(m, j)[i]);
            lua_call(L, 1, 1);
            surro_column(out, j)[i] = check_result(L, i);
        }
}

/* map(matrix, f, or the name of one in `math`) -> as arithmetic */
static int map(lua_State *L)
{
    static const char *const names[] = {"abs", "cos", "exp", "log", "sin", "sqrt", NULL};
    static double (*const functions[])(double) = {fabs, cos, exp, log, sin, sqrt};
    lua_settop(L, 2);
    const surro_matrix *m = check_matrix(L, 1), out = push_matrix(L, m->rows, m->columns, m->names);
    const surro_context *ctx = context_of(L);
    if (lua_isfunction(L, 2)) {
        map_by_calls(L, m, &out);
        return 1 + push_first_loss(L, m, m, &out);
    }
    double (*const f)(double) = functions[luaL_checkoption(L, 2, NULL, names)];
    (void)feclearexcept(TROUBLE);
    for (size_t j = 0; j < m->columns; j++)
        map_column(ctx, &(mapping){f, surro_column(m, j), m->rows, surro_column(&out, j)});
    return 1 + (fetestexcept(TROUBLE) ? push_first_loss(L, m, m, &out) : 0);
}

/* first_not_finite(matrix) -> its row and column, or nothing */
static int first_not_finite(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1), any = surro_matrix_view(&(double){0}, 1, 1);
    size_t count = 0;
    for (size_t j = 0; j < m->columns; j++)
        for (size_t i = 0; i < m->rows; i++) count += !isfinite(surro_column(m, j)[i]);
    return count ? push_first_loss(L, &any, &any, m) : 0;
}

const luaL_Reg arithmetic_functions[] = {
    {"arithmetic", arithmetic},
    {"map", map},
    {"first_not_finite", first_not_finite},
    {NULL, NULL},
};
