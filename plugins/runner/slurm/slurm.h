/* The state that submitting, polling and settling share. */
#ifndef SLURM_SLURM_H
#define SLURM_SLURM_H

#include "command.h"

#include <surro/plugin.h>

enum { TOKEN_LENGTH = 16, LARGEST_ARRAY = 10000 };

/* A way in which Slurm ends a task. */
typedef struct ending {
    const char *state;  /* as squeue names it */
    const char *logged; /* how the task's log shows it, or NULL */
    surro_job_state result;
    const char *cause; /* NULL if the batch script ran to its end, and knows best */
} ending;

typedef struct task {
    surro_job *job;
    struct array *array; /* NULL while it waits to be submitted */
    size_t index;
    struct task *next; /* in the backlog, or among those to examine */
    bool to_examine;
    bool listed;          /* as queued or running, in the answer that is being read */
    bool unwatched;       /* it was gone, or going, when this runner first looked */
    unsigned misses;      /* answers in a row that did not list it */
    const ending *ending; /* NULL unless squeue has told */
    double give_up;       /* when to stop waiting for its files; 0 if not waiting */
} task;

typedef struct task_list {
    task *first, *last;
    size_t count;
} task_list;

typedef enum array_stage {
    ARRAY_NEW,      /* its tickets are being written, or sbatch is at work */
    ARRAY_DOUBTFUL, /* sbatch gave no clear answer */
    ARRAY_RESUMED,  /* known only from its tickets so far */
    ARRAY_ACCEPTED
} array_stage;

typedef struct array {
    char token[TOKEN_LENGTH + 1]; /* random; unlike the id, it is known before sbatch runs */
    unsigned long id;             /* 0 if unknown */
    array_stage stage;
    task **tasks; /* by index; NULL for a task that is not this runner's */
    size_t size;
    size_t active;    /* this runner's tasks that have not ended */
    size_t strangers; /* other tasks in the queue */
    bool asked;       /* the running squeue began after its sbatch had ended */
    bool listed;      /* the answer has a task of it that is queued or running */
    bool unsplit;     /* the answer has such tasks without their indices */
    struct array *next;
} array;

typedef struct submitter {
    command sbatch;
    const char **words; /* "sbatch" and the user's options */
    size_t word_count;
    task_list backlog;
    array *current; /* the one that is ARRAY_NEW */
    size_t tickets; /* written for it so far */
    bool chained;   /* the last array waits for the earlier ones */
    bool split;     /* the last array left jobs in the backlog */
    size_t largest; /* the array that the cluster allows */
    size_t room;    /* the array to try, which is smaller while the queue is full */
    double due, pause;
    bool told_name, told_delay;
} submitter;

typedef struct poller {
    command squeue;
    double due, last, pause;
    bool answered, failing, told_stuck;
} poller;

typedef struct cluster {
    surro_pool *pool;
    const char *root;   /* the runner's folder */
    const char *folder; /* for batch scripts and notices */
    const char *name;   /* of all the Slurm jobs of this folder */
    size_t cap;         /* 0 for none */
    double timeout, latency, longest_pause;
    array *arrays;
    submitter submit;
    poller poll;
    task_list to_examine, to_examine_later;
    double notices_due, later_due;
    bool any_ended;
} cluster;

/* lists.c */
void push_task(task_list *list, task *item);
task *pop_task(task_list *list);
array *find_array(const cluster *slurm, const char *token);
surro_status add_array(surro_context *ctx, cluster *slurm, const char *token, size_t size,
                       array_stage stage, array **added);
void place_task(array *batch, size_t index, task *item);
void return_to_backlog(cluster *slurm, task *item);
void examine_soon(cluster *slurm, task *item);

/* settings.c */
surro_status read_sbatch_options(surro_context *ctx, cluster *slurm, const surro_value *options);
surro_status read_array_limit(surro_context *ctx, size_t *largest);

/* submit.c, poll.c and settle.c each do what is due, and never block past the time `until`. */
surro_status advance_submission(surro_context *ctx, cluster *slurm, double until);
surro_status advance_poll(surro_context *ctx, cluster *slurm);
surro_status settle_tasks(surro_context *ctx, cluster *slurm, double until);

/* Brings the next squeue forward, because it will have news. */
void hasten_poll(cluster *slurm);
/* NULL for a state in which a task may yet run, and for an unknown one. */
const ending *ending_of_state(const char *state);

#endif
