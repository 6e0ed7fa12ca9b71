/* The threads of a context. Whoever posts a batch works on it too, and waits only for items that
 * another thread has begun; idle threads sleep. So a thread that gets no core holds nobody up, as
 * it would at OpenMP's barriers, and batches may nest. */
#ifndef BASE_WORKERS_H
#define BASE_WORKERS_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

typedef struct batch {
    void (*run)(struct batch *self, size_t index, bool by_owner);
    void (*while_waiting)(struct batch *self); /* on the owner's thread, now and then */
    size_t count;                              /* at least 1 */
    size_t depth;                              /* of batches that it is inside */

    size_t begun, ended;
    struct batch *next;
} batch;

typedef struct workers {
    size_t wanted, started;
    pthread_t *threads;
    pid_t process; /* a forked child has none of the threads */
    pthread_mutex_t lock;
    pthread_cond_t has_news; /* a batch has come, or has ended */
    batch *open;             /* those with items to begin, the oldest first */
    bool is_closing;
} workers;

/* Under OMP_PROC_BIND or OMP_PLACES, OpenMP binds the program's first thread to one place. New
 * threads and processes inherit that, and would all share a core. This frees the calling thread. */
void use_all_places(void);

/* The threads start when first needed; if the system refuses some, the others do the work. */
void open_workers(workers *team, size_t count);
void close_workers(workers *team);

/* Returns when all the items have ended. */
void run_batch(workers *team, batch *work);

#endif
