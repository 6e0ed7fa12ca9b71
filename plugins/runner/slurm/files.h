/* The files through which the runner and its array tasks talk. In a job's folder:
 *
 *   surro.ticket        "surro-slurm VERSION TOKEN INDEX SIZE": the one task that may run here. It
 *                       is written before sbatch runs, and its version covers all these files.
 *   surro.TOKEN         a folder if the task has begun; a file if the runner has withdrawn the
 *                       ticket. Only one of them can make it, so a stray task never runs.
 *   surro.TOKEN/status  "exit STATUS BYTES" or "timeout SECONDS BYTES", with the output's length
 *   surro.log           what Slurm said about the task
 *
 * In the runner's own folder:
 *
 *   TOKEN.sbatch        the batch script, which is locked while its sbatch runs
 *   ended/TOKEN-INDEX   a notice to look at that task, so that no other need be looked at */
#ifndef SLURM_FILES_H
#define SLURM_FILES_H

#include "slurm.h"

#define SCRIPT_SUFFIX ".sbatch"
#define TICKET_FILE "surro.ticket"
#define TICKET_FORMAT "surro-slurm 1"
#define LOG_FILE "surro.log"

typedef struct ticket {
    char token[TOKEN_LENGTH + 1];
    size_t index, size; /* the size is 0 if there is no whole ticket */
} ticket;

typedef struct outcome {
    bool known, timed_out;
    bool output_is_late;
    int exit_status;
    char seconds[32];
} outcome;

bool is_token(const char *text);

surro_status write_ticket(surro_context *ctx, const task *item);
surro_status read_ticket(surro_context *ctx, const char *folder, ticket *found);
/* Makes sure that the task never runs, unless it has begun. */
surro_status withdraw_ticket(surro_context *ctx, const task *item, bool *withdrawn);

surro_status read_outcome(surro_context *ctx, const task *item, outcome *found);
/* The end of the log, or an empty text. */
surro_status read_log(surro_context *ctx, const task *item, char *text, size_t size);

surro_status write_text(surro_context *ctx, const char *path, const char *text);

/* script.c */
const char *script_path(surro_pool *pool, const cluster *slurm, const array *batch);
surro_status write_script(surro_context *ctx, const cluster *slurm, const array *batch);

#endif
