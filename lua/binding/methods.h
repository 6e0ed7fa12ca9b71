/* Methods written in Lua. Each slot hands its arguments to a function of surro/register/, which
 * calls the user's and checks what that gives. */
#ifndef BINDING_METHODS_H
#define BINDING_METHODS_H

#include "binding.h"

#include <pthread.h>

/* A method's `data`. It lives in a box that is never collected: a model may outlive a method that
 * is replaced. */
typedef struct lua_method {
    lua_State *L;
    surro_context *ctx;
    pthread_t owner;
    int function; /* a reference in the registry */
} lua_method;

/* Runs under lua_pcall, with the method's function and its options on the stack. */
typedef void exchange(lua_State *L, void *data);

/* What most exchanges need. */
typedef struct block {
    const void *object, *given;
    const surro_matrix *out;
} block;

/* No Lua error passes through the library: it becomes a status here. */
surro_status call_lua(surro_context *ctx, const surro_instance *instance, exchange *body,
                      void *data);
/* Calls the function with all that is above it, and leaves its two results at 2 and 3. */
void call_function(lua_State *L);
/* From the first columns of a result: a matrix, or an array that goes column by column. */
void take_numbers(lua_State *L, int index, const surro_matrix *m);
/* With the names of the inputs. */
void push_points(lua_State *L, const surro_matrix *x, const surro_inputs *inputs);
void push_input_specs(lua_State *L, const surro_inputs *inputs);

/* Without variances, and with them. */
extern const surro_model_table lua_model_tables[2];
extern const surro_distribution_table lua_distribution_table;

#endif
