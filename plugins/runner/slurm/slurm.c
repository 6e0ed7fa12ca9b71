/* Runs jobs as Slurm job arrays. They outlive this process, and `resume` finds them by their files.
 * `start` only fills a backlog: all talk with Slurm goes on in the background of `wait`. */
#include "files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#define WAIT_SECONDS 0.3
#define LEAVE_SECONDS 2.0

/* FNV-1a */
static uint64_t hash(const char *text)
{
    uint64_t sum = 0xcbf29ce484222325;
    for (; *text; text++) sum = (sum ^ (unsigned char)*text) * 0x100000001b3;
    return sum;
}

/* sbatch gets a moment to finish. If it is cut short, `resume` finds out what it did. */
static void stop_commands(void *data)
{
    cluster *slurm = data;
    command *sbatch = &slurm->submit.sbatch;
    abandon_command(&slurm->poll.squeue);
    sbatch->deadline = now() + LEAVE_SECONDS;
    while (sbatch->pid && !command_is_over(sbatch)) nap(0.01);
    abandon_command(sbatch);
}

static surro_status make_folder(surro_context *ctx, const char *path)
{
    if (mkdir(path, 0777) == 0 || errno == EEXIST) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_IO, "%s: %s", path, strerror(errno));
}

static surro_status init(surro_context *ctx, surro_runner *runner)
{
    surro_pool *pool = runner->base.pool;
    const surro_value *options = runner->base.options, *timeout = surro_get(options, "timeout");
    cluster *slurm = runner->base.state = SURRO_NEW(pool, cluster, 1);
    const char *notices = surro_format(pool, "%s/surro.slurm/ended", runner->folder);
    SURRO_TRY(surro_allocated(ctx, pool));
    *slurm = (cluster){
        .pool = pool,
        .root = runner->folder,
        .folder = surro_format(pool, "%s/surro.slurm", runner->folder),
        .name = surro_format(pool, "surro-%012" PRIx64, hash(runner->folder) & 0xffffffffffff),
        .cap = surro_get_size(options, "jobs", 0),
        .timeout = timeout ? surro_number(timeout) : 0,
        .latency = surro_get_number(options, "latency"),
        .longest_pause = surro_get_number(options, "poll"),
    };
    surro_pool_own(pool, slurm, stop_commands);
    SURRO_TRY(read_sbatch_options(ctx, slurm, options));
    SURRO_TRY(require_program(ctx, "sbatch"));
    SURRO_TRY(require_program(ctx, "squeue"));
    SURRO_TRY(read_array_limit(ctx, &slurm->submit.largest));
    slurm->submit.room = slurm->submit.largest;
    runner->capacity = 1000000; /* Slurm holds the jobs back, so they go on without this process */
    SURRO_TRY(make_folder(ctx, slurm->folder));
    return make_folder(ctx, notices);
}

static surro_status start(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                          size_t count)
{
    cluster *slurm = runner->base.state;
    task *tasks = SURRO_NEW(slurm->pool, task, count);
    SURRO_TRY(surro_allocated(ctx, slurm->pool));
    for (size_t i = 0; i < count; i++) {
        tasks[i].job = jobs[i];
        push_task(&slurm->submit.backlog, &tasks[i]);
    }
    return SURRO_OK;
}

static surro_status take_up(surro_context *ctx, cluster *slurm, task *item)
{
    ticket found;
    SURRO_TRY(read_ticket(ctx, item->job->folder, &found));
    array *batch = found.size ? find_array(slurm, found.token) : NULL;
    if (found.size && !batch)
        SURRO_TRY(add_array(ctx, slurm, found.token, found.size, ARRAY_RESUMED, &batch));
    if (!batch || found.index >= batch->size || batch->tasks[found.index]) {
        item->job->state = SURRO_JOB_LOST;
        return SURRO_OK;
    }
    place_task(batch, found.index, item);
    examine_soon(slurm, item);
    return SURRO_OK;
}

static surro_status resume(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                           size_t count)
{
    cluster *slurm = runner->base.state;
    task *tasks = SURRO_NEW(slurm->pool, task, count);
    SURRO_TRY(surro_allocated(ctx, slurm->pool));
    for (size_t i = 0; i < count; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        tasks[i].job = jobs[i];
        SURRO_TRY(take_up(ctx, slurm, &tasks[i]));
    }
    return SURRO_OK;
}

static surro_status wait_for_jobs(surro_context *ctx, surro_runner *runner, surro_job *const *jobs,
                                  size_t count)
{
    (void)jobs, (void)count; /* notices and squeue say which ones to look at */
    cluster *slurm = runner->base.state;
    const double until = now() + WAIT_SECONDS;
    slurm->any_ended = false;
    do {
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(advance_poll(ctx, slurm));
        SURRO_TRY(advance_submission(ctx, slurm, until));
        SURRO_TRY(settle_tasks(ctx, slurm, until));
        if (slurm->any_ended) break;
        nap(slurm->submit.sbatch.pid || slurm->poll.squeue.pid ? 0.01 : 0.05);
    } while (now() < until);
    return SURRO_OK;
}

static const surro_runner_table table = {sizeof table, init, start, wait_for_jobs, resume};

static const surro_option options[] = {
    {"partition", SURRO_OPTION_TEXT, NULL, NULL, "sbatch's --partition; the cluster's default"},
    {"time", SURRO_OPTION_TEXT, NULL, NULL,
     "sbatch's --time for one run, such as \"2:30:00\"; the partition's default"},
    {"memory", SURRO_OPTION_TEXT, NULL, NULL,
     "sbatch's --mem for one run, such as \"4G\"; the partition's default"},
    {"cpus", SURRO_OPTION_INTEGER, NULL, "[1, 65533]", "sbatch's --cpus-per-task; one"},
    {"account", SURRO_OPTION_TEXT, NULL, NULL, "sbatch's --account; the user's default"},
    {"options", SURRO_OPTION_TEXT, NULL, NULL,
     "other options for sbatch, such as \"--qos=long --gpus=1\"; none"},
    {"poll", SURRO_OPTION_NUMBER, "60", "[0.1, 3600]", "the most seconds between calls of squeue"},
    {"latency", SURRO_OPTION_NUMBER, "60", "[0, 3600]",
     "the seconds that a file may take to show on another machine"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_RUNNER, "slurm", "job arrays on a Slurm cluster", options, .runner = &table},
};

SURRO_PLUGIN(methods);
