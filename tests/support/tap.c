#include "support/tap.h"

#include <stdlib.h>
#include <string.h>

static int count, failures;

bool tap_ok(bool passed, const char *name, const char *file, int line)
{
    printf("%s %d - %s\n", passed ? "ok" : "not ok", ++count, name);
    if (!passed) (void)fprintf(stderr, "# %s:%d: %s\n", file, line, name);
    failures += !passed;
    return passed;
}

bool failed_with(const surro_context *ctx, surro_status status, surro_status expected,
                 const char *part)
{
    if (status == expected && strstr(surro_error(ctx), part)) return true;
    (void)fprintf(stderr, "# status %d: %s\n", status, surro_error(ctx));
    return false;
}

void must(const surro_context *ctx, surro_status status)
{
    if (status == SURRO_OK) return;
    printf("Bail out! %s\n", surro_error(ctx));
    exit(EXIT_FAILURE);
}

surro_context *context_with_plugins(void)
{
    surro_context *ctx = surro_context_new();
    if (!ctx) abort();
    must(ctx, surro_load_plugins(ctx));
    return ctx;
}

const surro_value *json(surro_context *ctx, surro_pool *pool, const char *text)
{
    char *quoted = surro_format(pool, "%s", text);
    must(ctx, surro_allocated(ctx, pool));
    for (char *quote = strchr(quoted, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    const surro_value *value = NULL;
    must(ctx, surro_from_json(ctx, pool, quoted, strlen(quoted), &value));
    return value;
}

int tap_done(void)
{
    printf("1..%d\n", count);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
