/* How much more memory this process can have. Linux promises more than it has and kills whoever
 * then uses it, so a large need is checked first. */
#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/pool.h>
#include <sys/resource.h>

/* The number after `label` at the start of a line of a file, or else `otherwise`. */
static double number_in(const char *path, const char *label, double otherwise)
{
    FILE *file = fopen(path, "re");
    char line[256], *end = NULL;
    bool found = false;
    while (file && !found && fgets(line, sizeof line, file))
        found = strncmp(line, label, strlen(label)) == 0;
    if (file) (void)fclose(file);
    const double number = found ? (double)strtoull(line + strlen(label), &end, 10) : 0;
    return found && end > line + strlen(label) ? number : otherwise;
}

/* A container or a batch job has a control group, and so may each group above it. */
static double left_in_control_groups(void)
{
    FILE *file = fopen("/proc/self/cgroup", "re");
    char line[PATH_MAX], path[PATH_MAX + 64];
    double left = INFINITY;
    while (file && fgets(line, sizeof line, file)) {
        const bool is_unified = strncmp(line, "0::", 3) == 0;
        char *group = strchr(line, '/');
        if (!group || !(is_unified || strstr(line, ":memory:"))) continue;
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            *end = '\0';
            const char *root = is_unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
            (void)snprintf(path, sizeof path, "%s%s/memory.%s", root, group,
                           is_unified ? "max" : "limit_in_bytes");
            const double limit = number_in(path, "", INFINITY);
            (void)snprintf(path, sizeof path, "%s%s/memory.stat", root, group);
            left = fmin(left, limit - number_in(path, is_unified ? "anon " : "total_rss ", 0));
        }
    }
    if (file) (void)fclose(file);
    return left;
}

static double left_under_limit(int resource, const char *label)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
    return (double)limit.rlim_cur - 1024 * number_in("/proc/self/status", label, 0);
}

double memory_left(void)
{
    const double unused = 1024 * (number_in("/proc/meminfo", "MemAvailable:", INFINITY) +
                                  number_in("/proc/meminfo", "SwapFree:", 0));
    const double allowed =
        fmin(left_under_limit(RLIMIT_AS, "VmSize:"), left_under_limit(RLIMIT_DATA, "VmData:"));
    return fmax(fmin(fmin(unused, allowed), left_in_control_groups()), 0);
}

surro_status surro_require_memory(surro_context *ctx, double bytes, const char *advice)
{
    const double left = bytes < LARGE_ALLOCATION ? INFINITY : memory_left();
    if (bytes <= left) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_MEMORY, "this needs %.2g GB of memory, and %.2g GB is free; %s",
                      bytes / 1e9, left / 1e9, advice);
}
