/* The team of threads. */
#include "support/tap.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 4 };

static void keep_note(void *notes, const char *note)
{
    char *end = strchr(notes, '\0');
    end[0] = note[0];
}

static surro_status noisy_task(surro_context *ctx, size_t index, void *first_failure)
{
    if (index >= *(size_t *)first_failure) return SURRO_FAIL(ctx, SURRO_NUMERIC, "task %zu", index);
    surro_note(ctx, "%zu", index);
    return SURRO_OK;
}

enum { WIDTH = 7 };

/* Marks each leaf of a tree of tasks, three deep. */
typedef struct branch {
    int *leaves;
    size_t size;
} branch;

static surro_status branch_task(surro_context *ctx, size_t index, void *data)
{
    const branch *parent = data;
    branch own = {parent->leaves + index * parent->size, parent->size / WIDTH};
    if (own.size) return surro_parallel(ctx, NULL, WIDTH, branch_task, &own);
    ++*own.leaves;
    return SURRO_OK;
}

static void test_nested_tasks(surro_context *ctx)
{
    int leaves[WIDTH * WIDTH * WIDTH] = {0};
    bool is_right = true;
    for (int round = 1; round <= 200; round++) {
        is_right &= surro_parallel(ctx, NULL, WIDTH, branch_task,
                                   &(branch){leaves, (size_t)WIDTH * WIDTH}) == SURRO_OK;
        for (size_t i = 0; i < sizeof leaves / sizeof *leaves; i++) is_right &= leaves[i] == round;
    }
    OK(is_right, "tasks inside tasks each run once, and have ended on return");
}

static void test_tasks(surro_context *ctx)
{
    char notes[64] = "";
    size_t first_failure = 99;
    surro_on_note(ctx, keep_note, notes);
    OK(surro_parallel(ctx, NULL, 10, noisy_task, &first_failure) == SURRO_OK &&
           strcmp(notes, "0123456789") == 0,
       "every task runs, and notes arrive in order");
    first_failure = 4;
    OK(failed_with(ctx, surro_parallel(ctx, NULL, 10, noisy_task, &first_failure), SURRO_NUMERIC,
                   "task 4"),
       "the first task to fail gives the error");
    surro_on_note(ctx, NULL, NULL);
    surro_set_cancelled(ctx, true);
    OK(failed_with(ctx, surro_parallel(ctx, NULL, 3, noisy_task, &first_failure), SURRO_CANCELLED,
                   "interrupted"),
       "cancelling stops them");
    surro_set_cancelled(ctx, false);
}

/* Two tasks that wait for each other, so that one is sure to be on a thread of the team. */
typedef struct meeting {
    pthread_t caller;
    atomic_int arrived;
    cpu_set_t cores; /* of the other thread */
    sigset_t blocked;
} meeting;

static surro_status meet_and_fail(surro_context *ctx, size_t index, void *data)
{
    meeting *both = data;
    surro_note(ctx, "%zu", index);
    atomic_fetch_add(&both->arrived, 1);
    for (int i = 0; i < 60000 && atomic_load(&both->arrived) < 2; i++) usleep(1000);
    if (!pthread_equal(both->caller, pthread_self())) {
        sched_getaffinity(0, sizeof both->cores, &both->cores);
        pthread_sigmask(SIG_BLOCK, NULL, &both->blocked);
    }
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "task %zu", index);
}

static void test_workers(surro_context *ctx)
{
    char notes[8] = "";
    meeting both = {pthread_self()};
    surro_on_note(ctx, keep_note, notes);
    OK(failed_with(ctx, surro_parallel(ctx, NULL, 2, meet_and_fail, &both), SURRO_NUMERIC,
                   "task 0") &&
           strcmp(notes, "0") == 0,
       "a task after a failed one leaves no note, as on one thread");
    surro_on_note(ctx, NULL, NULL);
    OK(sigismember(&both.blocked, SIGINT) && !sigismember(&both.blocked, SIGSEGV),
       "the team leaves signals to the program, but for its own faults");
    OK(CPU_COUNT(&both.cores) >= omp_get_num_places(),
       "it has all the cores, though OpenMP has bound the calling thread to one");
}

static void test_fork(surro_context *ctx)
{
    (void)fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        const surro_status status = surro_parallel(ctx, NULL, 10, noisy_task, &(size_t){99});
        surro_context_free(ctx);
        _exit((int)status);
    }
    int status = -1;
    OK(waitpid(child, &status, 0) == child && status == 0,
       "a forked child runs tasks and frees the context, without the threads");
}

static surro_status count_threads(surro_context *ctx, size_t index, void *count)
{
    (void)ctx, (void)index;
    *(int *)count = omp_get_max_threads();
    return SURRO_OK;
}

static surro_status threads_as_mean(surro_context *ctx, const surro_sensitivity *sensitivity,
                                    surro_indices *indices)
{
    (void)ctx, (void)sensitivity;
    indices->mean = omp_get_max_threads();
    return SURRO_OK;
}

static void test_blas_threads(surro_context *ctx)
{
    static const surro_sensitivity_table table = {sizeof table, threads_as_mean};
    SURRO_SCRATCH(pool);
    int count = 0;
    must(ctx, surro_parallel(ctx, NULL, 1, count_threads, &count));
    OK(count == 1, "BLAS has one thread in a lone task");

    const surro_method method = {SURRO_SENSITIVITY, "threads", "text", .sensitivity = &table};
    const surro_matrix x = surro_matrix_view((double[]){-1, 0, 1, 2}, 4, 1);
    const surro_inputs *inputs = NULL;
    const surro_model *model = NULL;
    const surro_indices *indices = NULL;
    must(ctx, surro_register(ctx, &method, "this test"));
    must(ctx, surro_inputs_new(ctx, pool, json(ctx, pool, "['normal']"), &inputs));
    must(ctx, surro_fit(ctx, pool, json(ctx, pool, "'pce'"), inputs, &x, &x, &model));
    must(ctx, surro_analyse(ctx, pool, json(ctx, pool, "'threads'"), model, 0, 0, NULL, &indices));
    OK(indices->mean == 1 && omp_get_max_threads() == THREADS,
       "and in a slot, while the program keeps its own count");
}

int main(int count, char **arguments)
{
    if (count == 1) { /* OpenMP reads this before main */
        setenv("OMP_PROC_BIND", "true", 1);
        execl(arguments[0], arguments[0], "bound", NULL);
        return EXIT_FAILURE;
    }
    omp_set_num_threads(THREADS);
    surro_context *ctx = context_with_plugins();
    test_tasks(ctx);
    test_nested_tasks(ctx);
    test_workers(ctx);
    test_fork(ctx);
    test_blas_threads(ctx);
    surro_context_free(ctx);
    return tap_done();
}
