/* Slurm's programs, run in the background: a busy controller can keep one for minutes. */
#ifndef SLURM_COMMAND_H
#define SLURM_COMMAND_H

#include <surro/pool.h>
#include <sys/types.h>

typedef struct command {
    pid_t pid; /* 0 when there is none */
    int output, errors;
    double deadline;
} command;

typedef struct reply {
    bool exited, succeeded; /* it did not exit if it was killed */
    char *output;
    const char *complaint; /* its standard error on one line, or else how it ended */
} reply;

/* Seconds on a clock that never goes back. */
double now(void);
void nap(double seconds);

/* `input` is an open file, or -1 for none. */
surro_status start_command(surro_context *ctx, command *running, const char *const *words,
                           int input);
/* Whether it has ended, or is overdue. */
bool command_is_over(const command *running);
bool command_complains_of(const command *running, const char *text);
/* Kills it if it is still going. */
surro_status finish_command(surro_context *ctx, surro_pool *pool, command *running, reply *answer);
void abandon_command(command *running);

surro_status require_program(surro_context *ctx, const char *name);

#endif
