#include "launch.h"

#include "status.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

surro_status find_supervisor(surro_context *ctx, const surro_runner *runner, const char **path)
{
    const char *plugin = surro_method_origin(runner->base.method);
    const int stem = (int)(strlen(plugin) - strlen(".so"));
    *path = surro_format(runner->base.pool, "%.*s_supervisor", stem, plugin);
    SURRO_TRY(surro_allocated(ctx, runner->base.pool));
    if (access(*path, X_OK) == 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_IO, "cannot run %s: %s", *path, strerror(errno));
}

/* These return 0 or an errno. The job gets its own files and none of ours, least of all a lock. */
static int set_files(posix_spawn_file_actions_t *files, const char *folder, int status)
{
    const int creating = O_WRONLY | O_CREAT | O_TRUNC;
    int error = posix_spawn_file_actions_addchdir_np(files, folder);
    if (!error) error = posix_spawn_file_actions_adddup2(files, status, STATUS_FD);
    if (!error) error = posix_spawn_file_actions_addclosefrom_np(files, STATUS_FD + 1);
    if (!error) error = posix_spawn_file_actions_addopen(files, 0, "/dev/null", O_RDONLY, 0);
    if (!error)
        error = posix_spawn_file_actions_addopen(files, 1, SURRO_JOB_OUTPUT, creating, 0666);
    if (!error)
        error = posix_spawn_file_actions_addopen(files, 2, SURRO_JOB_ERRORS, creating, 0666);
    return error;
}

/* A session of its own, where the terminal's signals do not reach. */
static int set_session(posix_spawnattr_t *session)
{
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    int error = posix_spawnattr_setsigmask(session, &none);
    if (!error) error = posix_spawnattr_setsigdefault(session, &all);
    const short flags = POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF;
    return error ? error : posix_spawnattr_setflags(session, flags);
}

/* Not fork, whose cost grows with the memory of the driver. */
static int spawn(char *const *words, const char *folder, int status, pid_t *pid)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t session;
    int error = posix_spawn_file_actions_init(&files);
    if (error) return error;
    error = posix_spawnattr_init(&session);
    if (!error) {
        error = set_files(&files, folder, status);
        if (!error) error = set_session(&session);
        if (!error) error = posix_spawn(pid, words[0], &files, &session, words, environ);
        posix_spawnattr_destroy(&session);
    }
    posix_spawn_file_actions_destroy(&files);
    return error;
}

surro_status spawn_supervisor(surro_context *ctx, const char *supervisor, const char *folder,
                              double limit, pid_t *pid)
{
    SURRO_SCRATCH(scratch);
    const char *path = surro_format(scratch, "%s/" STATUS_FILE, folder);
    /* Without a decimal mark, which would follow the locale. */
    char *words[] = {surro_format(scratch, "%s", supervisor),
                     surro_format(scratch, "%.0fe-9", limit * 1e9), NULL};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const int status = open(path, O_WRONLY | O_CREAT | O_EXCL | O_APPEND | O_CLOEXEC, 0666);
    int error = status < 0 || flock(status, LOCK_EX) != 0 ? errno : 0;
    if (!error) error = spawn(words, folder, status, pid);
    if (status >= 0) (void)close(status);
    if (!error) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_IO, "cannot start a run in %s: %s", folder, strerror(error));
}
