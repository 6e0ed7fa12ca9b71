/* The module surro.core: the C library as plain Lua functions. It is private; lua/surro/ builds the
 * public interface on it.
 *
 * A Lua error is a longjmp, so no function here owns memory on the C stack: every pool is in a
 * userdata that is made first. Positions count from 1, as in Lua. */
#ifndef BINDING_H
#define BINDING_H

#include <lauxlib.h>
#include <lua.h>
#include <surro/plugin.h>
#include <surro/surro.h>

#define MATRIX_TYPE "surro.matrix"
#define INPUTS_TYPE "surro.inputs"
#define MODEL_TYPE "surro.model"
#define TRIANGULATION_TYPE "surro.triangulation"
#define RUNNER_TYPE "surro.runner"
#define RANDOM_TYPE "surro.random"
#define TERMS_TYPE "surro.terms"
#define TREND_TYPE "surro.trend"
#define SCRATCH_TYPE "surro.scratch"

/* In the registry: the model that a design is being made with, for a design in Lua. */
#define DESIGN_MODEL_KEY "surro.design_model"

/* An object of the library with the pool that it lives in. */
typedef struct box {
    surro_pool pool;
    const void *object; /* NULL until it is made, and once it is collected */
} box;

/* Sets a field of the table on top. */
static inline void set_text(lua_State *L, const char *key, const char *text)
{
    lua_pushstring(L, text);
    lua_setfield(L, -2, key);
}

/* box.c */
void define_box_types(lua_State *L);
box *push_box(lua_State *L, const char *type);
/* Fills a box, and tells the collector what it weighs. */
void seal_box(lua_State *L, box *held, const void *object);
/* A pool that is released when the calling C function returns or fails. It takes a stack slot. */
surro_pool *push_scratch(lua_State *L);
/* The object in a box of this type; `wanted` names the type in a message. */
const void *check_box(lua_State *L, int index, const char *type, const char *wanted);
const surro_matrix *check_matrix(lua_State *L, int index);
/* The numbers of a matrix of one column and so many rows; NULL for nil or false. */
const double *optional_column(lua_State *L, int index, size_t rows, const char *what);
const surro_inputs *check_inputs(lua_State *L, int index);
const surro_model *check_model(lua_State *L, int index);
const surro_triangulation *check_triangulation(lua_State *L, int index);
void seal_matrix(lua_State *L, box *held, surro_matrix m);
void push_matrix_copy(lua_State *L, const surro_matrix *m);
/* A new matrix, all of which the caller must set; the names, which may be NULL, are copied. */
surro_matrix push_matrix(lua_State *L, size_t rows, size_t columns, const char *const *names);
/* Scratch room for so many positions. It takes a stack slot. */
size_t *push_positions(lua_State *L, size_t count);

/* matrix.c: a column by position or by name. */
size_t check_column(lua_State *L, int index, const surro_matrix *m);

/* rows.c: the number on top, which a user's function gave for this row. */
double check_result(lua_State *L, size_t row);

/* host.c */
void open_host(lua_State *L);
surro_context *context_of(lua_State *L);
/* Delivers the notes of a library call, and raises its error if it failed. */
void check(lua_State *L, surro_status status);
/* For a slot that cannot fail: stops the call in hand, whose check then raises the last error. */
void hold_failure(lua_State *L, surro_status status);
void check_pool(lua_State *L, const surro_pool *pool);
/* Raises a message that points to the user's line. It takes lua_pushfstring's formats. */
_Noreturn void fail(lua_State *L, const char *format, ...);
size_t check_position(lua_State *L, int index, size_t count, const char *what);
/* A string without NUL bytes. */
const char *check_text(lua_State *L, int index);

/* model.c: the output that the second argument names, by position or by name. */
size_t check_output(lua_State *L, const surro_model *model);

/* terms.c: from a matrix with a row a term and the degree in each input. */
surro_terms to_terms(lua_State *L, surro_pool *pool, const surro_matrix *degrees);

/* study.c: a finite copy of the points, with the inputs' columns in their order. */
surro_matrix check_points(lua_State *L, int index, const surro_inputs *inputs, surro_pool *pool);
/* { spec, lower, upper, mean, sd } */
void push_law(lua_State *L, const surro_distribution *law);

/* methods.c: gives a method the slots that call the function on top, which is popped. */
void make_lua_slots(lua_State *L, surro_pool *pool, surro_method *method, bool has_trait);

/* value.c */
/* NULL for nil. A table { "name", option = ... } becomes a spec. */
const surro_value *to_value(lua_State *L, int index, surro_pool *pool);
void push_value(lua_State *L, const surro_value *value);
void push_numbers(lua_State *L, const double *numbers, size_t count);
/* As positions that count from 1. */
void push_ordinals(lua_State *L, const size_t *positions, size_t count);
/* As { value, low, high }. */
void push_estimate(lua_State *L, surro_estimate estimate);
void push_names(lua_State *L, const char *const *names, size_t count);
const char *const *check_names(lua_State *L, int index, surro_pool *pool, size_t *count);
void set_number(lua_State *L, const char *key, double number);

extern const luaL_Reg host_functions[], value_functions[], matrix_functions[], file_functions[],
    registry_functions[], register_functions[], model_functions[], study_functions[],
    probe_functions[], triangulation_functions[], posterior_functions[], runner_functions[],
    disk_functions[], export_functions[], analysis_functions[], check_functions[],
    arithmetic_functions[], row_functions[], statistic_functions[], linalg_functions[],
    random_functions[], json_functions[], term_functions[], part_functions[], job_functions[];

__attribute__((visibility("default"))) int luaopen_surro_core(lua_State *L);

#endif
