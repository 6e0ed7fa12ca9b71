/* An interrupt ends a call at whichever look for one it is seen. Here it is withdrawn at the next
 * look, so a plugin that goes on regardless is not saved by that. */
#include "support/tap.h"

#include "triangulation/delaunay/hull.h"

#include <cblas.h>
#include <math.h>

enum { MOMENTS = 40 };

typedef struct trap {
    surro_context *ctx;
    size_t looks, moment;
} trap;

static void spring(void *data, const char *task, size_t done, size_t total)
{
    (void)task;
    trap *t = data;
    if (total && done == total) return; /* the end of some tasks, and not a look */
    surro_set_cancelled(t->ctx, ++t->looks == t->moment);
}

typedef struct example {
    const surro_inputs *inputs;
    surro_matrix x, y;
    const surro_value *spec;
} example;

typedef surro_status work(surro_context *ctx, surro_pool *pool, const example *e);

static surro_status use_model(surro_context *ctx, surro_pool *pool, const example *e)
{
    const surro_model *model = NULL;
    const surro_indices *indices = NULL;
    double error = 0;
    SURRO_TRY(surro_fit(ctx, pool, e->spec, e->inputs, &e->x, &e->y, &model));
    SURRO_TRY(surro_loo(ctx, model, 0, &error));
    return surro_analyse(ctx, pool, json(ctx, pool, "'exact'"), model, 0, 1, NULL, &indices);
}

static surro_status fit_model(surro_context *ctx, surro_pool *pool, const example *e)
{
    const surro_model *model = NULL;
    return surro_fit(ctx, pool, e->spec, e->inputs, &e->x, &e->y, &model);
}

static surro_status extend_design(surro_context *ctx, surro_pool *pool, const example *e)
{
    const surro_model *model = NULL;
    surro_matrix points;
    const surro_value *spec =
        json(ctx, pool, "{'method': 'blm', 'theta': 2, 'amplitude': 1, 'nodes': 20}");
    SURRO_TRY(surro_fit(ctx, pool, spec, e->inputs, &e->x, &e->y, &model));
    return surro_make_design(ctx, pool, e->spec, e->inputs, &e->x, model, &points);
}

static surro_status make_hull(surro_context *ctx, surro_pool *pool, const example *e)
{
    size_t *vertices = NULL, count = 0;
    return lower_hull(ctx, pool, &e->x, e->y.values, &vertices, &count);
}

static surro_status run_with(trap *t, work *call, const example *e)
{
    SURRO_SCRATCH(pool);
    surro_on_progress(t->ctx, spring, t);
    const surro_status status = call(t->ctx, pool, e);
    surro_on_progress(t->ctx, NULL, NULL);
    surro_set_cancelled(t->ctx, false);
    return status;
}

static bool always_stops(surro_context *ctx, work *call, const example *e)
{
    trap whole = {ctx};
    must(ctx, run_with(&whole, call, e));
    bool stops = whole.looks > 1;
    for (size_t moment = 1; moment <= whole.looks; moment += 1 + whole.looks / MOMENTS)
        stops &= run_with(&(trap){ctx, 0, moment}, call, e) == SURRO_CANCELLED;
    return stops;
}

static example example_of(surro_context *ctx, surro_pool *pool, size_t n)
{
    example e = {.x = surro_matrix_new(pool, n, 2), .y = surro_matrix_new(pool, n, 1)};
    must(ctx, surro_inputs_new(ctx, pool, json(ctx, pool, "['uniform', 'uniform']"), &e.inputs));
    must(ctx, surro_allocated(ctx, pool));
    surro_random random = surro_random_stream(1, 0);
    for (size_t i = 0; i < n; i++) {
        const double a = e.x.values[i] = surro_random_uniform(&random);
        const double b = e.x.values[n + i] = surro_random_uniform(&random);
        e.y.values[i] = exp(a * a + b * b);
    }
    return e;
}

static const struct {
    work *call;
    const char *spec;
} cases[] = {
    {use_model, "'kriging'"},
    {use_model, "{'method': 'pck', 'max_degree': 3, 'estimator': 'cv'}"},
    {use_model, "{'method': 'pdd', 'max_degree': 3}"},
    {use_model, "{'method': 'blm', 'nodes': 20}"},
    {fit_model, "{'method': 'auto', 'candidates': ['rbf', {'method': 'kriging', 'lengths': 1}]}"},
    {fit_model, "'linear'"},
    {extend_design, "{'method': 'mesh', 'n': 3}"},
    {extend_design, "{'method': 'imse', 'n': 3, 'candidates': 64}"},
    {extend_design, "{'method': 'sobol_optimal', 'n': 3, 'candidates': 64}"},
};

int main(void)
{
    openblas_set_num_threads(1); /* also for OpenMP, so that the looks come in one order */
    surro_context *ctx = context_with_plugins();
    {
        SURRO_SCRATCH(pool);
        example e = example_of(ctx, pool, 24);
        for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
            e.spec = json(ctx, pool, cases[i].spec);
            OK(always_stops(ctx, cases[i].call, &e), cases[i].spec);
        }
        e = example_of(ctx, pool, 10000);
        OK(always_stops(ctx, make_hull, &e), "qhull looks for an interrupt as it goes");
    }
    surro_context_free(ctx);
    return tap_done();
}
