/* Starting the supervisor of one job. */
#ifndef RUNNER_LOCAL_LAUNCH_H
#define RUNNER_LOCAL_LAUNCH_H

#include <surro/plugin/runner.h>
#include <sys/types.h>

/* The program beside this plugin's file. */
surro_status find_supervisor(surro_context *ctx, const surro_runner *runner, const char **path);

/* `limit` is in seconds; 0 for none. */
surro_status spawn_supervisor(surro_context *ctx, const char *supervisor, const char *folder,
                              double limit, pid_t *pid);

#endif
