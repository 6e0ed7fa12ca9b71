/* A runner: has /bin/sh run the script in each job's folder. This one runs them in turn, at a low
 * priority; put your way to launch one in COMMAND. The core adds the options `jobs`, `timeout` and
 * `retries`, and the caller fills the folders and reads the results. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <surro/plugin.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* The folder and the niceness come as arguments, so that no name needs quoting. */
#define COMMAND                                                                                    \
    "cd \"$1\" && exec nice -n \"$2\" /bin/sh " SURRO_JOB_SCRIPT " </dev/null >" SURRO_JOB_OUTPUT  \
    " 2>" SURRO_JOB_ERRORS

static double now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Without a timeout the deadline is NaN, which never passes. */
static surro_status await(surro_context *ctx, surro_job *job, pid_t child, double deadline)
{
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
        if (now() > deadline || surro_check_cancelled(ctx) != SURRO_OK) (void)kill(-child, SIGKILL);
        (void)nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    }
    if (ended < 0) return SURRO_FAIL(ctx, SURRO_IO, "waitpid: %s", strerror(errno));
    if (WIFSIGNALED(status)) SURRO_TRY(surro_check_cancelled(ctx)); /* not the job's fault */
    surro_end_job(job, WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
    if (WIFSIGNALED(status) && now() > deadline)
        (void)snprintf(job->cause, sizeof job->cause, "timed out");
    return SURRO_OK;
}

static surro_status start(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                          size_t count)
{
    const surro_value *given = runner->base.options;
    SURRO_SCRATCH(scratch); /* released on any return */
    const char *niceness = surro_format(scratch, "%zu", surro_get_size(given, "niceness", 0));
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < count; i++) {
        const pid_t child = fork();
        if (child < 0) return SURRO_FAIL(ctx, SURRO_IO, "fork: %s", strerror(errno));
        if (child == 0) {
            (void)setpgid(0,
                          0); /* a group of its own, so that one signal ends all that it starts */
            execl("/bin/sh", "sh", "-c", COMMAND, "sh", jobs[i]->folder, niceness, (char *)NULL);
            _exit(127);
        }
        SURRO_TRY(await(ctx, jobs[i], child, now() + surro_get_number(given, "timeout")));
    }
    return SURRO_OK;
}

/* Optional, in surro/plugin/runner.h: init; and wait, resume and leave, for jobs side by side. */
static const surro_runner_table table = {.size = sizeof table, .start = start};

static const surro_option options[] = {
    {"niceness", SURRO_OPTION_INTEGER, "10", "[0, 19]", "how far a run gives way to other work"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_RUNNER, "@NAME@", "one run at a time, at a low priority", options, .runner = &table},
};

SURRO_PLUGIN(methods);
