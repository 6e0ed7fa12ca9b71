/* runner: carries out jobs, here or elsewhere. A job is a folder with a shell script in it: the
 * runner has /bin/sh run the script there, with no standard input and its output in two files.
 *
 * The caller fills the folders, reads the results, keeps the journal and tries failed jobs again.
 * It holds a lock, so only one runner works in a folder at a time, but it may be killed at any
 * moment. One thread calls all the slots. */
#ifndef SURRO_PLUGIN_RUNNER_H
#define SURRO_PLUGIN_RUNNER_H

#include <surro/registry.h>

/* Files in a job's folder. Other names that start with "surro." are free for the runner's use. */
#define SURRO_JOB_SCRIPT "surro.sh"
#define SURRO_JOB_OUTPUT "surro.out"
#define SURRO_JOB_ERRORS "surro.err"

typedef enum surro_job_state {
    SURRO_JOB_ACTIVE, /* queued or running */
    SURRO_JOB_DONE,   /* the script ended with status 0 */
    SURRO_JOB_FAILED,
    SURRO_JOB_LOST /* it never started, or was stopped through no fault of its own */
} surro_job_state;

typedef struct surro_job {
    const char *folder; /* absolute; a later attempt has the same path, but a fresh folder */
    surro_job_state state;
    char cause[200];   /* why it failed, such as "exit status 3" */
    int64_t handle[2]; /* the runner's own; 0 at first */
} surro_job;

typedef struct surro_runner {
    surro_instance base;
    const char *folder; /* absolute; it holds the jobs' folders, and may hold the runner's files */
    /* The most jobs to be given at once. It starts as the option `jobs`, or 1 without it. */
    size_t capacity;
    struct surro_job_list *core; /* the core's own */
} surro_runner;

/* The jobs come as SURRO_JOB_ACTIVE, and stay at their addresses until they have another state. */
typedef surro_status surro_job_slot(surro_context *ctx, surro_runner *runner,
                                    surro_job *const *jobs, size_t count);

typedef struct surro_runner_table {
    size_t size;
    /* Optional: checks the options, and may change `capacity`. */
    surro_status (*init)(surro_context *ctx, surro_runner *runner);
    /* Starts or queues new jobs, under the option `timeout` if it is there. It may also carry them
     * out at once, and set their states. */
    surro_job_slot *start;
    /* Optional if `start` leaves no job active. It gets all the active jobs, and sets the state of
     * those that have ended. It returns as soon as one has, and within half a second anyway. */
    surro_job_slot *wait;
    /* Optional: takes up jobs that an earlier process was about to start, or had started. Those
     * that are still going stay active. Without this slot, all are lost. */
    surro_job_slot *resume;
    /* Optional: the caller is leaving, as after Ctrl-C, with these jobs active. Stop them, or leave
     * them for `resume` to find. */
    void (*leave)(surro_runner *runner, surro_job *const *jobs, size_t count);
} surro_runner_table;

/* `folder` must exist. Releasing the pool leaves the jobs that are still active. */
surro_status surro_runner_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const char *folder, surro_runner **runner);

/* Each of `names` is a job's folder inside the runner's. */
surro_status surro_start_jobs(surro_context *ctx, surro_runner *runner, const char *const *names,
                              size_t count);
surro_status surro_resume_jobs(surro_context *ctx, surro_runner *runner, const char *const *names,
                               size_t count);

/* Waits for half a second at most. Each job that has ended is given once, in a list in `pool`. */
surro_status surro_wait_for_jobs(surro_context *ctx, surro_pool *pool, surro_runner *runner,
                                 const surro_job *const **ended, size_t *count);

/* For a runner: sets the state and cause from the script's exit status, as a shell reports it. */
void surro_end_job(surro_job *job, int exit_status);

#endif
