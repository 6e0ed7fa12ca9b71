/* Lua functions in forked copies of this process, each of which gives back one string. A copy has
 * all that the script has made, its methods in Lua too, and works on one thread. */
#include "binding.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct job {
    pid_t parent, child;
    int pipe;
} job;

/* A copy inherits its elder siblings' boxes, and must leave those alone. */
static void end_job(void *data)
{
    const job *own = data;
    close(own->pipe);
    if (own->child <= 0 || own->parent != getpid()) return;
    kill(own->child, SIGKILL);
    while (waitpid(own->child, NULL, 0) < 0 && errno == EINTR) continue;
}

/* It never returns to the script, and runs no handlers on its way out. */
static _Noreturn void work(lua_State *L, const job *own, int pipe)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != own->parent) _exit(1);
    (void)signal(SIGINT, SIG_IGN); /* the parent ends it */
    omp_set_num_threads(1);
    surro_on_progress(context_of(L), NULL, NULL);
    lua_pushvalue(L, 1);
    size_t left = 0;
    const char *text = lua_pcall(L, 0, 1, 0) == LUA_OK ? lua_tolstring(L, -1, &left) : NULL;
    (void)fflush(NULL);
    while (left > 0) {
        const ssize_t written = write(pipe, text, left);
        if (written < 0 && errno != EINTR) _exit(1);
        if (written > 0) text += written, left -= (size_t)written;
    }
    _exit(0);
}

/* start_job(f) -> a job, which is ended when it is closed or collected */
static int start_job(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TFUNCTION);
    box *held = push_box(L, JOB_TYPE);
    job *own = SURRO_NEW(&held->pool, job, 1);
    check_pool(L, &held->pool);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) fail(L, "cannot start a job: %s", strerror(errno));
    (void)fflush(NULL);
    *own = (job){.parent = getpid(), .pipe = ends[0]};
    own->child = fork();
    const int problem = errno;
    if (own->child == 0) work(L, own, ends[1]);
    close(ends[1]);
    surro_pool_own(&held->pool, own, end_job);
    if (own->child < 0) fail(L, "cannot start a job: %s", strerror(problem));
    seal_box(L, held, own);
    return 1;
}

static void push_answer(lua_State *L, int pipe)
{
    luaL_Buffer answer;
    luaL_buffinit(L, &answer);
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
        count = read(pipe, luaL_prepbuffer(&answer), LUAL_BUFFERSIZE);
        luaL_addsize(&answer, count > 0 ? (size_t)count : 0);
    }
    luaL_pushresult(&answer);
}

/* await_job(an array of jobs) -> the position of one that has ended, and its string, which is cut
 * short if it died; or nothing after a tenth of a second */
static int await_job(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    const size_t count = lua_rawlen(L, 1);
    surro_pool *scratch = push_scratch(L);
    struct pollfd *watched = SURRO_NEW(scratch, struct pollfd, count);
    check_pool(L, scratch);
    for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        watched[i] =
            (struct pollfd){((const job *)check_box(L, -1, JOB_TYPE, "a job"))->pipe, POLLIN};
    }
    if (poll(watched, count, 100) < 0 && errno != EINTR)
        fail(L, "cannot wait for a job: %s", strerror(errno));
    for (size_t i = 0; i < count; i++)
        if (watched[i].revents) {
            lua_pushinteger(L, (lua_Integer)i + 1);
            push_answer(L, watched[i].fd);
            return 2;
        }
    return 0;
}

const luaL_Reg job_functions[] = {{"start_job", start_job}, {"await_job", await_job}, {NULL, NULL}};
