/* Runners, for the driver in surro/simulator/. */
#include "binding.h"

#include <string.h>

static surro_runner *check_runner(lua_State *L)
{
    return (surro_runner *)check_box(L, 1, RUNNER_TYPE, "a runner");
}

/* runner(spec, folder) -> a runner to be closed, and its capacity */
static int new_runner(lua_State *L)
{
    lua_settop(L, 2);
    const surro_value *spec = to_value(L, 1, push_scratch(L));
    box *held = push_box(L, RUNNER_TYPE);
    surro_runner *runner = NULL;
    check(L, surro_runner_new(context_of(L), &held->pool, spec, check_text(L, 2), &runner));
    seal_box(L, held, runner);
    lua_pushinteger(L, (lua_Integer)runner->capacity);
    return 2;
}

/* add_jobs(runner, folder names, whether they are resumed) */
static int add_jobs(lua_State *L)
{
    lua_settop(L, 3);
    size_t count = 0;
    const char *const *names = check_names(L, 2, push_scratch(L), &count);
    check(L, (lua_toboolean(L, 3) ? surro_resume_jobs : surro_start_jobs)(
                 context_of(L), check_runner(L), names, count));
    return 0;
}

/* wait_for_jobs(runner) -> an array of { name, state, cause } */
static int wait_for_jobs(lua_State *L)
{
    static const char *const states[] = {
        [SURRO_JOB_DONE] = "done", [SURRO_JOB_FAILED] = "failed", [SURRO_JOB_LOST] = "lost"};
    surro_pool *scratch = push_scratch(L);
    const surro_job *const *ended = NULL;
    size_t count = 0;
    check(L, surro_wait_for_jobs(context_of(L), scratch, check_runner(L), &ended, &count));
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        const surro_job *job = ended[i];
        lua_newtable(L);
        set_text(L, "name", strrchr(job->folder, '/') + 1);
        set_text(L, "state", states[job->state <= SURRO_JOB_LOST ? job->state : SURRO_JOB_LOST]);
        lua_pushlstring(L, job->cause, strnlen(job->cause, sizeof job->cause));
        lua_setfield(L, -2, "cause");
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

const luaL_Reg runner_functions[] = {
    {"runner", new_runner}, {"add_jobs", add_jobs}, {"wait_for_jobs", wait_for_jobs}, {NULL, NULL}};
