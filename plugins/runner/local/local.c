/* Runs on this machine, each under a supervisor of its own. */
#include "launch.h"
#include "status.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A pause is this share of the time waited so far, so short runs are noticed soon and long ones
 * cost next to nothing. */
#define PAUSE_SHARE 0.1
#define SHORTEST_PAUSE 1e-4
#define LONGEST_WAIT 0.25

/* In a job's handle: the supervisor's process id, if it is a child that is not yet reaped. */
enum { CHILD };

typedef struct status {
    bool is_locked;
    char text[HOST_NAME_MAX + 128];
} status;

/* The lock comes first: once it is free, the text is final. Returns 0 or an errno. */
static int read_status(const surro_job *job, status *found)
{
    char path[PATH_MAX];
    *found = (status){0};
    if (snprintf(path, sizeof path, "%s/" STATUS_FILE, job->folder) >= PATH_MAX)
        return ENAMETOOLONG;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return errno == ENOENT ? 0 : errno;
    found->is_locked = flock(file, LOCK_SH | LOCK_NB) != 0;
    const int error = read(file, found->text, sizeof found->text - 1) < 0 ? errno : 0;
    (void)close(file);
    return error;
}

/* The rest of the whole line that starts with `word`, or NULL. */
static const char *after(const status *found, const char *word)
{
    for (const char *line = found->text; strchr(line, '\n'); line = strchr(line, '\n') + 1)
        if (strncmp(line, word, strlen(word)) == 0) return line + strlen(word);
    return NULL;
}

static void judge(surro_job *job, const status *found)
{
    const char *code = after(found, EXITED), *seconds = after(found, TIMED_OUT);
    if (code) surro_end_job(job, (int)strtol(code, NULL, 10));
    else if (!seconds && (!found->is_locked || after(found, STOPPED))) job->state = SURRO_JOB_LOST;
    if (!seconds) return;
    job->state = SURRO_JOB_FAILED;
    (void)snprintf(job->cause, sizeof job->cause, "timed out after %.*s s",
                   (int)strcspn(seconds, "\n"), seconds);
}

/* Returns 0 or an errno, which may be the supervisor's. */
static int look_at(surro_job *job)
{
    int ending = 0;
    if (job->handle[CHILD] && waitpid((pid_t)job->handle[CHILD], &ending, WNOHANG) == 0) return 0;
    job->handle[CHILD] = 0;
    status found;
    const int error = read_status(job, &found);
    if (!error) judge(job, &found);
    return error ? error : WIFEXITED(ending) ? WEXITSTATUS(ending) : 0;
}

static surro_status look_at_all(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                                size_t count)
{
    (void)runner;
    for (size_t i = 0; i < count; i++) {
        const int error = look_at(jobs[i]);
        if (error)
            return SURRO_FAIL(ctx, SURRO_IO, "%s/" STATUS_FILE ": %s", jobs[i]->folder,
                              strerror(error));
    }
    return SURRO_OK;
}

static double pause_after(double waited)
{
    const double seconds = fmax(SHORTEST_PAUSE, PAUSE_SHARE * waited);
    (void)nanosleep(&(struct timespec){0, (long)(1e9 * seconds)}, NULL);
    return seconds;
}

static size_t count_active(surro_job *const *jobs, size_t count)
{
    size_t active = 0;
    for (size_t i = 0; i < count; i++) active += jobs[i]->state == SURRO_JOB_ACTIVE;
    return active;
}

static surro_status await(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                          size_t count)
{
    double waited = 0;
    while (waited < LONGEST_WAIT && count_active(jobs, count) == count) {
        waited += pause_after(waited);
        SURRO_TRY(look_at_all(ctx, runner, jobs, count));
    }
    return SURRO_OK;
}

static surro_status start(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                          size_t count)
{
    const double limit = surro_get_number(runner->base.options, "timeout");
    for (size_t i = 0; i < count; i++) {
        pid_t pid = 0;
        SURRO_TRY(spawn_supervisor(ctx, runner->base.state, jobs[i]->folder,
                                   isnan(limit) ? 0 : limit, &pid));
        jobs[i]->handle[CHILD] = pid;
    }
    return SURRO_OK;
}

/* The supervisor of a run that is going on this host, or 0. */
static pid_t supervisor_of(const surro_job *job)
{
    if (job->handle[CHILD]) return (pid_t)job->handle[CHILD];
    status found;
    char host[HOST_NAME_MAX + 1] = "", *end = NULL;
    if (read_status(job, &found) || !found.is_locked || !after(&found, STARTED)) return 0;
    const long pid = strtol(after(&found, STARTED), &end, 10);
    (void)gethostname(host, HOST_NAME_MAX);
    const size_t length = strlen(host);
    const bool is_here =
        *end == ' ' && strncmp(end + 1, host, length) == 0 && end[1 + length] == '\n';
    return is_here && pid > 1 && pid <= INT_MAX ? (pid_t)pid : 0;
}

static void leave(surro_runner *runner, surro_job *const *jobs, size_t count)
{
    (void)runner;
    for (size_t i = 0; i < count; i++) {
        const pid_t pid = supervisor_of(jobs[i]);
        /* Someone may have killed the supervisor, and left its group. */
        if (pid && kill(pid, SIGTERM) != 0) (void)kill(-pid, SIGKILL);
    }
    double waited = 0;
    while (waited < GRACE_SECONDS + 1 && count_active(jobs, count)) {
        waited += pause_after(waited);
        for (size_t i = 0; i < count; i++) (void)look_at(jobs[i]);
    }
}

static surro_status init(surro_context *ctx, surro_runner *runner)
{
    const char *supervisor = NULL;
    SURRO_TRY(find_supervisor(ctx, runner, &supervisor));
    runner->base.state = (void *)supervisor;
    return SURRO_OK;
}

static const surro_runner_table table = {.size = sizeof table,
                                         .init = init,
                                         .start = start,
                                         .wait = await,
                                         .resume = look_at_all,
                                         .leave = leave};

static const surro_method methods[] = {{SURRO_RUNNER, "local",
                                        "runs on this machine, each in a process group of its own",
                                        .runner = &table, .examples = "[{\"jobs\": 2}]"}};

SURRO_PLUGIN(methods);
