/* What the interfaces share: making an object, and differences for a missing derivative. */
#ifndef INTERFACES_INSTANCE_H
#define INTERFACES_INSTANCE_H

#include "base/context.h"

#include <surro/inputs.h>
#include <surro/plugin/tasks.h>
#include <surro/registry.h>

/* A zeroed object of `size` bytes that starts with the resolved spec. */
surro_status new_instance(surro_context *ctx, surro_pool *pool, surro_kind kind,
                          const surro_value *spec, size_t size, surro_instance **instance);

/* SURRO_TRY for a slot of the instance's method, with BLAS kept to one thread; the message names
 * the method. */
#define TRY_SLOT(ctx, instance, call)                                                              \
    do {                                                                                           \
        NARROW_THREADS();                                                                          \
        SURRO_TRY_AT(ctx, call, "%s '%s'", surro_kind_name((instance)->method->kind),              \
                     (instance)->method->name);                                                    \
    } while (0)

/* Calls a slot `write_c` with ctx, the further arguments and `name`; fails if there is none. */
#define TRY_WRITE_C(ctx, instance, slot, name, ...)                                                \
    do {                                                                                           \
        if (!(slot)) return refuse_export(ctx, instance, "no_export", "it has no slot 'write_c'"); \
        *(name) = NULL;                                                                            \
        SURRO_TRY(surro_check_cancelled(ctx));                                                     \
        TRY_SLOT(ctx, instance, (slot)(ctx, __VA_ARGS__, name));                                   \
        if (!*(name))                                                                              \
            return refuse_export(ctx, instance, "unsupported", "its 'write_c' named no function"); \
    } while (0)

static inline surro_status refuse_export(surro_context *ctx, const surro_instance *instance,
                                         const char *code, const char *reason)
{
    return SURRO_FAIL_AS(ctx, SURRO_UNSUPPORTED, code, "%s '%s' cannot be exported as C: %s",
                         surro_kind_name(instance->method->kind), instance->method->name, reason);
}

/* As a share of a variable's scale: the cube root of epsilon balances truncation and round-off. */
#define DIFFERENCE_STEP 6e-6

typedef surro_status scalar_field(surro_context *ctx, const void *data, const surro_matrix *x,
                                  double *values);

/* gradient(i, k) by central differences, with steps in proportion to scales[k]. */
surro_status central_gradient(surro_context *ctx, scalar_field *field, const void *data,
                              const surro_matrix *x, const double *scales,
                              const surro_matrix *gradient);

/* The same for a fitted model, with steps in proportion to the deviations of the inputs' laws. */
surro_status gradient_by_inputs(surro_context *ctx, scalar_field *field, const void *data,
                                const surro_matrix *x, const surro_inputs *inputs,
                                const surro_matrix *gradient);

#endif
