/* TAP for C tests. */
#ifndef SUPPORT_TAP_H
#define SUPPORT_TAP_H

#include <surro/plugin.h>
#include <surro/surro.h>

bool tap_ok(bool passed, const char *name, const char *file, int line);
#define OK(passed, name) tap_ok(passed, name, __FILE__, __LINE__)

/* Whether a call gave this status, with a message that holds `part`. */
bool failed_with(const surro_context *ctx, surro_status status, surro_status expected,
                 const char *part);

/* These bail out of the whole test if they fail. */
void must(const surro_context *ctx, surro_status status);
surro_context *context_with_plugins(void);
/* JSON, with ' for ". */
const surro_value *json(surro_context *ctx, surro_pool *pool, const char *text);

/* Prints the plan, and returns the exit status. */
int tap_done(void);

#endif
