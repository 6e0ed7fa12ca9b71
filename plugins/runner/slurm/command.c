#include "command.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Slurm's programs give up by themselves well before this. */
enum { PATIENCE_SECONDS = 300 };

double now(void)
{
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time); /* fails only for a clock that does not exist */
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void nap(double seconds)
{
    (void)nanosleep(&(struct timespec){0, (long)(seconds * 1e9)}, NULL); /* a signal may end it */
}

/* Variables that would hide jobs from squeue, make sbatch wait, or send its messages elsewhere.
 * And the memory of a job that surro itself runs in: it would reach the runs beside their own, and
 * srun aborts if it is given in two ways. */
static bool interferes(const char *variable)
{
    static const char *const starts[] = {
        "SQUEUE_",        "SCONTROL_", "SBATCH_WAIT=", "SBATCH_ERROR=", "SBATCH_INPUT=",
        "SLURM_MEM_PER_", NULL};
    for (const char *const *start = starts; *start; start++)
        if (strncmp(variable, *start, strlen(*start)) == 0) return true;
    return false;
}

static char **clean_environment(surro_pool *pool)
{
    size_t count = 0, kept = 0;
    while (environ && environ[count]) count++;
    char **variables = SURRO_NEW(pool, char *, count + 1);
    for (size_t i = 0; variables && i < count; i++)
        if (!interferes(environ[i])) variables[kept++] = environ[i];
    return variables;
}

static int redirect(posix_spawn_file_actions_t *actions, const command *running, int input)
{
    int error = posix_spawn_file_actions_adddup2(actions, running->output, STDOUT_FILENO);
    if (!error) error = posix_spawn_file_actions_adddup2(actions, running->errors, STDERR_FILENO);
    if (error) return error;
    if (input >= 0) return posix_spawn_file_actions_adddup2(actions, input, STDIN_FILENO);
    return posix_spawn_file_actions_addopen(actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
}

/* In a process group of its own, where Ctrl-C does not reach it. Gives an errno. */
static int spawn(command *running, const char *const *words, char *const *variables, int input)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) return error;
    error = posix_spawnattr_init(&attributes);
    if (!error) {
        error = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
        if (!error) error = redirect(&actions, running, input);
        if (!error)
            error = posix_spawnp(&running->pid, words[0], &actions, &attributes,
                                 (char *const *)words, variables);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void forget(command *running)
{
    if (running->output >= 0) close(running->output);
    if (running->errors >= 0) close(running->errors);
    running->pid = 0;
}

surro_status start_command(surro_context *ctx, command *running, const char *const *words,
                           int input)
{
    SURRO_SCRATCH(scratch);
    char *const *variables = clean_environment(scratch);
    SURRO_TRY(surro_allocated(ctx, scratch));
    /* Files, unlike pipes, never fill up, and do not break when this process is killed. */
    running->output = memfd_create("output", MFD_CLOEXEC);
    running->errors = running->output < 0 ? -1 : memfd_create("errors", MFD_CLOEXEC);
    running->deadline = now() + PATIENCE_SECONDS;
    const int error = running->errors < 0 ? errno : spawn(running, words, variables, input);
    if (!error) return SURRO_OK;
    forget(running);
    return SURRO_FAIL(ctx, SURRO_IO, "cannot run %s: %s", words[0], strerror(error));
}

static bool is_going(const command *running)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)running->pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           info.si_pid == 0;
}

bool command_is_over(const command *running)
{
    return !is_going(running) || now() > running->deadline;
}

bool command_complains_of(const command *running, const char *text)
{
    char start[4096];
    const ssize_t length = pread(running->errors, start, sizeof start, 0);
    return length > 0 && memmem(start, (size_t)length, text, strlen(text));
}

/* Its exit status, or -1 if it has none. */
static int reap(const command *running)
{
    if (is_going(running)) (void)kill(-running->pid, SIGKILL); /* it may have ended meanwhile */
    int status = 0;
    if (TEMP_FAILURE_RETRY(waitpid(running->pid, &status, 0)) < 0) return -1;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static char *contents(surro_pool *pool, int file)
{
    struct stat about;
    if (fstat(file, &about) != 0) return NULL;
    char *text = SURRO_NEW(pool, char, (size_t)about.st_size + 1);
    return text && pread(file, text, (size_t)about.st_size, 0) == about.st_size ? text : NULL;
}

static char *on_one_line(char *text)
{
    size_t length = strlen(text);
    while (length && text[length - 1] == '\n') text[--length] = '\0';
    for (char *end = strchr(text, '\n'); end; end = strchr(end, '\n')) *end = ' ';
    return text;
}

surro_status finish_command(surro_context *ctx, surro_pool *pool, command *running, reply *answer)
{
    const int status = reap(running);
    char *output = contents(pool, running->output), *errors = contents(pool, running->errors);
    const int error = errno;
    forget(running);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!output || !errors)
        return SURRO_FAIL(ctx, SURRO_IO, "cannot read Slurm's answer: %s", strerror(error));
    *answer = (reply){status >= 0, status == 0, output, on_one_line(errors)};
    if (!*errors)
        answer->complaint = status < 0 ? "no answer" : surro_format(pool, "exit status %d", status);
    return surro_allocated(ctx, pool);
}

void abandon_command(command *running)
{
    if (!running->pid) return;
    reap(running);
    forget(running);
}

surro_status require_program(surro_context *ctx, const char *name)
{
    SURRO_SCRATCH(scratch);
    const char *path = getenv("PATH");
    for (const char *folder = path ? path : "/bin:/usr/bin";; folder++) {
        const int length = (int)strcspn(folder, ":");
        const char *file =
            surro_format(scratch, "%.*s%s%s", length, folder, length ? "/" : "", name);
        SURRO_TRY(surro_allocated(ctx, scratch));
        if (access(file, X_OK) == 0) return SURRO_OK;
        folder += length;
        if (!*folder) break;
    }
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "%s is not in PATH: run this on a machine that can submit Slurm jobs", name);
}
