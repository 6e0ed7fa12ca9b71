/* The context: loaded methods, the last error, and the way back to the user.
 *
 * The library never prints, exits or longjmps. A call that can fail returns a status and leaves
 * one line of text in its context. One thread uses a context at a time; contexts share nothing. */
#ifndef SURRO_CONTEXT_H
#define SURRO_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SURRO_PRINTF(text, first) __attribute__((format(printf, text, first)))

typedef struct surro_context surro_context;

typedef enum surro_status {
    SURRO_OK,
    SURRO_INVALID,     /* the caller's data or options are wrong */
    SURRO_UNSUPPORTED, /* the method cannot do this; another may */
    SURRO_NUMERIC,     /* the computation broke down */
    SURRO_IO,
    SURRO_MEMORY,
    SURRO_CANCELLED
} surro_status;

/* Hooks run on the thread that called the library, and must not call it back, except to ask for
 * surro_note_code. */
typedef void surro_note_hook(void *data, const char *note);
/* Called often, also when nothing has changed. `total` is 0 for work of unknown length. */
typedef void surro_progress_hook(void *data, const char *task, size_t done, size_t total);

/* The vector instructions that tuned loops may use. */
typedef enum surro_vector_path { SURRO_BASELINE, SURRO_AVX2, SURRO_AVX512 } surro_vector_path;

const char *surro_version(void);

/* A context with no methods loaded, or NULL when memory runs out. Free it after all that it made.
 * It has as many threads as omp_get_max_threads() gives now, and starts them when first needed.
 * After a fork between calls, the child's copy works on one thread. */
surro_context *surro_context_new(void);
void surro_context_free(surro_context *ctx);

/* Why the last failed call failed. */
const char *surro_error(const surro_context *ctx);

/* Messages may be reworded in any release, and codes never are; docs/warnings.md lists them.
 * An error with no code of its own has that of the status which the call returned, such as
 * "invalid". The code of a note is known while its hook runs. */
const char *surro_error_code(const surro_context *ctx, surro_status status);
const char *surro_note_code(const surro_context *ctx);

void surro_on_note(surro_context *ctx, surro_note_hook *hook, void *data);
void surro_on_progress(surro_context *ctx, surro_progress_hook *hook, void *data);

/* While set, long calls stop with SURRO_CANCELLED. Safe in any thread and in a signal handler. */
void surro_set_cancelled(surro_context *ctx, bool cancelled);

/* The widest path of this processor at first. Setting one that it lacks is SURRO_UNSUPPORTED. */
surro_vector_path surro_get_vector_path(const surro_context *ctx);
surro_status surro_set_vector_path(surro_context *ctx, surro_vector_path path);

/* Tells the user something that is not an error, with the code "note" or the one given. */
void surro_note(surro_context *ctx, const char *format, ...) SURRO_PRINTF(2, 3);
void surro_note_as(surro_context *ctx, const char *code, const char *format, ...)
    SURRO_PRINTF(3, 4);

/* A new message drops the code of the old one, and a prefix keeps it. */
void surro_set_error(surro_context *ctx, const char *format, ...) SURRO_PRINTF(2, 3);
void surro_set_error_code(surro_context *ctx, const char *code);
void surro_prefix_error(surro_context *ctx, const char *format, ...) SURRO_PRINTF(2, 3);

/* return SURRO_FAIL(ctx, SURRO_INVALID, "sd must be positive, not %g", sd); */
#define SURRO_FAIL(ctx, status, ...) (surro_set_error(ctx, __VA_ARGS__), (status))
/* The same with a code, for an error that a caller may want to tell from others. */
#define SURRO_FAIL_AS(ctx, status, code, ...)                                                      \
    (surro_set_error(ctx, __VA_ARGS__), surro_set_error_code(ctx, code), (status))

/* Returns from the function if `call` fails. */
#define SURRO_TRY(call)                                                                            \
    do {                                                                                           \
        const surro_status surro_tried = (call);                                                   \
        if (surro_tried != SURRO_OK) return surro_tried;                                           \
    } while (0)

/* The same, and puts the place in front of the message: "place: message". */
#define SURRO_TRY_AT(ctx, call, ...)                                                               \
    do {                                                                                           \
        const surro_status surro_tried = (call);                                                   \
        if (surro_tried == SURRO_CANCELLED) return surro_tried;                                    \
        if (surro_tried != SURRO_OK) return surro_prefix_error(ctx, __VA_ARGS__), surro_tried;     \
    } while (0)

#endif
