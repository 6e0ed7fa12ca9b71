/* What the libFuzzer targets share. tests/fuzz/run builds and runs them. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdlib.h>
#include <surro/surro.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define require(holds) check_line(holds, __LINE__)

static inline void check_line(bool holds, int line)
{
    if (holds) return;
    (void)fprintf(stderr, "ERROR: the check on line %d failed\n", line);
    abort();
}

static inline surro_context *fuzz_context(void)
{
    static surro_context *ctx;
    if (!ctx) require((ctx = surro_context_new()) && surro_load_plugins(ctx) == SURRO_OK);
    return ctx;
}

/* The path of a file in memory that holds these bytes, until the next call. */
static inline const char *file_with(const void *data, size_t size)
{
    static char path[32];
    static int file = -1;
    if (file < 0) file = memfd_create("input", 0);
    require(ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == (ssize_t)size);
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    return path;
}

#endif
