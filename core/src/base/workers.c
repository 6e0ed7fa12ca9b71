#include "base/workers.h"

#include <omp.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { NANOSECONDS = 1000000000, WAIT_NANOSECONDS = NANOSECONDS / 10 };

void open_workers(workers *team, size_t count)
{
    *team = (workers){.wanted = count,
                      .process = getpid(),
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .has_news = PTHREAD_COND_INITIALIZER};
}

/* The lock is held before and after. */
static void run_next(workers *team, batch *work, bool by_owner)
{
    const size_t index = work->begun++;
    for (batch **link = &team->open; work->begun == work->count && *link; link = &(*link)->next)
        if (*link == work) {
            *link = work->next;
            break;
        }
    pthread_mutex_unlock(&team->lock);
    work->run(work, index, by_owner);
    pthread_mutex_lock(&team->lock);
    if (++work->ended == work->count && !by_owner) pthread_cond_broadcast(&team->has_news);
}

void use_all_places(void)
{
    cpu_set_t cores;
    CPU_ZERO(&cores);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int ids[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE) return;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; i++) CPU_SET(ids[i], &cores);
    }
    if (CPU_COUNT(&cores)) (void)sched_setaffinity(0, sizeof cores, &cores);
}

static void *serve(void *data)
{
    workers *team = data;
    omp_set_num_threads(1); /* for BLAS */
    use_all_places();
    pthread_mutex_lock(&team->lock);
    while (!team->is_closing) {
        if (team->open) run_next(team, team->open, false);
        else pthread_cond_wait(&team->has_news, &team->lock);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

/* With signals blocked, so that handlers run on the program's own threads. Not those of a fault:
 * blocked, they would end the process without its crash report. */
static void start_threads(workers *team)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&blocked, faults[i]);
    team->threads = calloc(team->wanted, sizeof *team->threads);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    while (team->threads && team->started < team->wanted &&
           pthread_create(&team->threads[team->started], NULL, serve, team) == 0)
        team->started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    team->wanted = 0;
}

/* Meanwhile it helps with deeper batches only: an item of any other could take far longer. */
static void await_end(workers *team, batch *work)
{
    while (work->ended < work->count) {
        struct timespec until;
        clock_gettime(CLOCK_MONOTONIC, &until);
        until.tv_sec += (until.tv_nsec + WAIT_NANOSECONDS) / NANOSECONDS;
        until.tv_nsec = (until.tv_nsec + WAIT_NANOSECONDS) % NANOSECONDS;
        batch *deeper = team->open;
        while (deeper && deeper->depth <= work->depth) deeper = deeper->next;
        if (deeper) run_next(team, deeper, false);
        else if (pthread_cond_clockwait(&team->has_news, &team->lock, CLOCK_MONOTONIC, &until) == 0)
            continue;
        pthread_mutex_unlock(&team->lock);
        work->while_waiting(work);
        pthread_mutex_lock(&team->lock);
    }
}

void run_batch(workers *team, batch *work)
{
    pthread_mutex_lock(&team->lock);
    if (team->wanted) start_threads(team);
    batch **last = &team->open;
    while (*last) last = &(*last)->next;
    *last = work;
    pthread_cond_broadcast(&team->has_news);
    while (work->begun < work->count) run_next(team, work, true);
    await_end(team, work);
    pthread_mutex_unlock(&team->lock);
}

void close_workers(workers *team)
{
    if (team->process == getpid()) {
        pthread_mutex_lock(&team->lock);
        team->is_closing = true;
        pthread_cond_broadcast(&team->has_news);
        pthread_mutex_unlock(&team->lock);
        for (size_t i = 0; i < team->started; i++) pthread_join(team->threads[i], NULL);
    }
    free(team->threads);
}
