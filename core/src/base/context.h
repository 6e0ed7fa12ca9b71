/* The inside of a context. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include "base/workers.h"

#include <locale.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <surro/value.h>

enum { MESSAGE_SIZE = 1024, CODE_SIZE = 48 };

/* What a context has in common with those made from it for tasks. */
typedef struct context_root {
    surro_pool pool;
    struct registry_entry **methods;
    size_t method_count, method_capacity;
    locale_t c_locale;
    surro_vector_path vector_path;
    workers team;
    atomic_bool cancelled;
    atomic_uint_fast64_t designs_made;
    atomic_size_t serial_users; /* live objects of methods that must stay on the calling thread */
} context_root;

struct surro_context {
    context_root *root;
    surro_note_hook *note;
    void *note_data;
    surro_progress_hook *progress;
    void *progress_data;
    size_t depth; /* of tasks within tasks */
    /* The tasks whose progress this context reports, as only that of the calling thread does. */
    const struct task_group *watched;
    char missing_method[128]; /* the last that was looked for in vain */
    char error[MESSAGE_SIZE], error_code[CODE_SIZE];
    const char *note_code; /* while the hook runs */
};

/* Makes one line of up to MESSAGE_SIZE bytes, in any locale, and never cuts a UTF-8 character in
 * two: notes are saved as JSON. */
void format_message(const surro_context *ctx, char *message, const char *format, va_list arguments)
    SURRO_PRINTF(3, 0);

/* Keeps BLAS to one thread for the rest of the scope. Its threads spin while they wait, which makes
 * it many times slower on cores that are shared; large products are split into tasks instead. */
int narrow_threads(void);
void restore_threads(const int *threads);

#define NARROW_THREADS()                                                                           \
    const int threads_before __attribute__((cleanup(restore_threads), unused)) = narrow_threads()

#endif
