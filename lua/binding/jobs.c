/* Tasks in Lua, shared among forked copies of this process. A copy has all that the script has
 * made, its methods in Lua too, and works on one thread. */
#include "binding.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TASK = 3, RECEIVE = 4 }; /* the places of the arguments */

typedef struct crew {
    pid_t parent, *workers;
    struct pollfd *pipes;
    size_t started, tasks;
    atomic_size_t *taken; /* tasks so far, in memory that all share */
} crew;

/* What goes before each result in a pipe. */
typedef struct heading {
    size_t task, length;
} heading;

static void dismiss(void *data)
{
    const crew *all = data;
    for (size_t w = 0; w < all->started; w++) {
        if (all->pipes[w].fd >= 0) close(all->pipes[w].fd);
        kill(all->workers[w], SIGKILL);
        while (waitpid(all->workers[w], NULL, 0) < 0 && errno == EINTR) continue;
    }
    if (all->taken != MAP_FAILED) munmap(all->taken, sizeof *all->taken);
}

/* Writes or reads all the bytes, unless the other end has gone. */
static bool transfer(int pipe, void *bytes, size_t count, bool is_sending)
{
    for (char *at = bytes; count > 0;) {
        const ssize_t moved = is_sending ? write(pipe, at, count) : read(pipe, at, count);
        if (moved == 0 || (moved < 0 && errno != EINTR)) return false;
        if (moved > 0) at += moved, count -= (size_t)moved;
    }
    return true;
}

/* It never returns to the script, and runs no handlers on its way out. */
static _Noreturn void work(lua_State *L, surro_context *ctx, const crew *all, int pipe)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != all->parent) _exit(1);
    (void)signal(SIGINT, SIG_IGN); /* the parent ends it */
    omp_set_num_threads(1);
    surro_on_progress(ctx, NULL, NULL);
    for (heading next; (next.task = atomic_fetch_add(all->taken, 1)) < all->tasks; lua_pop(L, 1)) {
        lua_pushvalue(L, TASK);
        lua_pushinteger(L, (lua_Integer)next.task + 1);
        if (lua_pcall(L, 1, 1, 0) != LUA_OK || lua_type(L, -1) != LUA_TSTRING) _exit(1);
        const char *result = lua_tolstring(L, -1, &next.length);
        (void)fflush(NULL);
        if (!transfer(pipe, &next, sizeof next, true) ||
            !transfer(pipe, (void *)result, next.length, true))
            _exit(1);
    }
    _exit(0);
}

static void hire(lua_State *L, crew *all)
{
    surro_context *ctx = context_of(L);
    int ends[2];
    if (all->taken == MAP_FAILED || pipe2(ends, O_CLOEXEC) != 0)
        fail(L, "cannot start a job: %s", strerror(errno));
    (void)fflush(NULL);
    const pid_t worker = fork();
    const int problem = errno;
    if (worker == 0) work(L, ctx, all, ends[1]);
    close(ends[1]);
    if (worker < 0) {
        close(ends[0]);
        fail(L, "cannot start a job: %s", strerror(problem));
    }
    all->workers[all->started] = worker;
    all->pipes[all->started++] = (struct pollfd){ends[0], POLLIN};
}

/* False, with the pipe closed, if its worker has ended. */
static bool pass_on_result(lua_State *L, struct pollfd *pipe)
{
    heading next;
    const bool has_result = transfer(pipe->fd, &next, sizeof next, false);
    char *result = lua_newuserdatauv(L, has_result ? next.length : 0, 0);
    if (!has_result || !transfer(pipe->fd, result, next.length, false)) {
        close(pipe->fd);
        pipe->fd = -1;
        lua_pop(L, 1);
        return false;
    }
    lua_pushvalue(L, RECEIVE);
    lua_pushinteger(L, (lua_Integer)next.task + 1);
    lua_pushlstring(L, result, next.length);
    lua_call(L, 2, 0);
    lua_pop(L, 1);
    return true;
}

/* run_jobs(tasks, jobs, task, receive): task(i) gives a string in a copy, and receive(i, string)
 * gets it here, in any order. While it waits it calls receive(), so that Ctrl-C is seen. */
static int run_jobs(lua_State *L)
{
    const size_t tasks = (size_t)luaL_checkinteger(L, 1), jobs = (size_t)luaL_checkinteger(L, 2);
    lua_settop(L, RECEIVE);
    surro_pool *scratch = push_scratch(L);
    const crew fresh = {getpid(), SURRO_NEW(scratch, pid_t, jobs),
                        SURRO_NEW(scratch, struct pollfd, jobs), 0, tasks};
    crew *all = surro_duplicate(scratch, &fresh, 1, sizeof fresh);
    check_pool(L, scratch);
    all->taken =
        mmap(NULL, sizeof *all->taken, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    surro_pool_own(scratch, all, dismiss);
    check_pool(L, scratch);
    while (all->started < jobs && all->started < tasks) hire(L, all);
    for (size_t received = 0, working = all->started; received < tasks;) {
        if (working == 0) fail(L, "a job died, perhaps for want of memory; jobs = 1 may show why");
        const int ready = poll(all->pipes, all->started, 100);
        if (ready < 0 && errno != EINTR) fail(L, "cannot wait for a job: %s", strerror(errno));
        for (size_t w = 0; ready > 0 && w < all->started; w++) {
            if (!all->pipes[w].revents) continue;
            if (pass_on_result(L, &all->pipes[w])) received++;
            else working--;
        }
        lua_pushvalue(L, RECEIVE);
        lua_call(L, 0, 0);
    }
    return 0;
}

const luaL_Reg job_functions[] = {{"run_jobs", run_jobs}, {NULL, NULL}};
