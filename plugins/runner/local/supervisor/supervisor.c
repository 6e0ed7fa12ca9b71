/* supervisor SECONDS: runs the job in the current folder, and writes down how it ended.
 *
 * It leads the run's process group and outlives the driver, so the time limit holds and the result
 * is kept even after the driver was killed. SIGTERM stops the run. */
#include "../status.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <surro/plugin/runner.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { RUNNING = -1, CANCELLED = -2, CANNOT_RUN = 126 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The next of the blocked signals, or 0 at the deadline. */
static int next_signal(const sigset_t *signals, double deadline)
{
    for (;;) {
        const double left = deadline - now();
        if (left <= 0) return 0;
        const double step = left < 3600 ? left : 3600;
        const struct timespec wait = {(time_t)step, (long)(1e9 * (step - (double)(time_t)step))};
        const int number = sigtimedwait(signals, NULL, &wait);
        if (number > 0) return number;
    }
}

/* Collects the processes that have ended, notes the script's status, and says if any are left. */
static bool reap(pid_t script, int *result)
{
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(-1, &status, WNOHANG)) > 0)
        if (ended == script)
            *result = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return ended == 0;
}

/* The script's status; or RUNNING at the deadline; or CANCELLED. */
static int await_script(pid_t script, const sigset_t *signals, double deadline)
{
    int result = RUNNING, number = SIGCHLD;
    while (result == RUNNING && number == SIGCHLD) {
        number = next_signal(signals, deadline);
        (void)reap(script, &result);
    }
    return result == RUNNING && number == SIGTERM ? CANCELLED : result;
}

/* The whole session, since programs such as timeout and mpirun make groups of their own. */
static void signal_others(int number)
{
    DIR *processes = opendir("/proc");
    for (const struct dirent *entry = NULL; processes && (entry = readdir(processes));) {
        const pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        if (pid > 0 && pid != getpid() && getsid(pid) == getpid()) (void)kill(pid, number);
    }
    if (processes) (void)closedir(processes);
}

/* Asks what is left of the run to end, and says whether some of it has not. */
static bool has_survivors(const sigset_t *signals)
{
    int unused = 0;
    if (!reap(0, &unused)) return false;
    signal_others(SIGTERM);
    const double deadline = now() + GRACE_SECONDS;
    while (reap(0, &unused))
        if (!next_signal(signals, deadline)) return true;
    return false;
}

static pid_t start_script(const sigset_t *mask)
{
    const pid_t script = fork();
    if (script == 0) {
        (void)sigprocmask(SIG_SETMASK, mask, NULL);
        /* Out of the way of the descriptors that scripts use, but still holding the lock. */
        if (fcntl(STATUS_FD, F_DUPFD, 100) >= 0) (void)close(STATUS_FD);
        execl("/bin/sh", "sh", SURRO_JOB_SCRIPT, (char *)NULL);
    }
    if (script <= 0) perror("surro: cannot start /bin/sh");
    if (script == 0) _exit(CANNOT_RUN);
    return script;
}

int main(int argc, char **argv)
{
    const pid_t driver = getppid();
    char host[HOST_NAME_MAX + 1] = "";
    if (argc != 2 || getpgrp() != getpid()) return EINVAL; /* it signals its whole group */
    const double limit = strtod(argv[1], NULL);
    sigset_t signals, before;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGTERM);
    (void)sigprocmask(SIG_BLOCK, &signals, &before);
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1); /* orphans of the run become its children */
    (void)gethostname(host, HOST_NAME_MAX);
    if (dprintf(STATUS_FD, STARTED "%d %s\n", (int)getpid(), host) < 0) return errno;

    const pid_t script = start_script(&before);
    const double deadline = limit > 0 ? now() + limit : INFINITY;
    const int result = script < 0 ? CANNOT_RUN : await_script(script, &signals, deadline);
    const bool must_kill = has_survivors(&signals);
    if (must_kill) signal_others(SIGKILL);
    /* With no driver to journal the result now, a power cut must not leave half of it. */
    if (getppid() != driver) (void)syncfs(STATUS_FD);
    int written = 0;
    if (result == RUNNING) written = dprintf(STATUS_FD, TIMED_OUT "%g\n", limit);
    if (result == CANCELLED) written = dprintf(STATUS_FD, STOPPED "\n");
    if (result >= 0) written = dprintf(STATUS_FD, EXITED "%d\n", result);
    const int failure = written < 0 ? errno : 0;
    if (must_kill) (void)kill(0, SIGKILL); /* also what was forked meanwhile */
    return failure;
}
