/* A sensitivity method: the moments and Sobol' indices of a model. This one predicts on a grid of
 * equally likely cells. Every index follows from `closed`; put your estimate of that there. */
#include <math.h>
#include <string.h>
#include <surro/plugin.h>

typedef struct grid {
    size_t inputs,
        levels; /* digit k of a point's number, in base `levels`, is its level in input k */
    surro_matrix y;
    double mean, variance, *sums;
} grid;

static surro_status predict_on_grid(surro_context *ctx, const surro_sensitivity *analysis, grid *g)
{
    surro_pool *pool = analysis->base.pool;
    const double count = pow((double)g->levels, (double)g->inputs);
    if (count > 4e6) return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "%g points: lower 'levels'", count);
    const surro_matrix x = surro_matrix_new(pool, (size_t)count, g->inputs);
    g->sums = surro_doubles(pool, x.rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < x.rows; i++)
        for (size_t k = 0, rest = i; k < g->inputs; k++, rest /= g->levels)
            surro_column(&x, k)[i] = ((double)(rest % g->levels) + 0.5) / (double)g->levels;
    SURRO_TRY(surro_from_unit(ctx, surro_model_inputs(analysis->model), &x));
    return surro_predict(ctx, pool, analysis->model, analysis->output, &x, &g->y, NULL);
}

/* Var E[y | some inputs] / Var y. Bit k of `set` stands for input k. */
static double closed(const grid *g, unsigned set)
{
    size_t cells = 1;
    for (size_t k = 0; k < g->inputs; k++) cells *= set >> k & 1 ? g->levels : 1;
    memset(g->sums, 0, cells * sizeof *g->sums);
    for (size_t i = 0; i < g->y.rows; i++) {
        size_t cell = 0;
        for (size_t k = 0, rest = i; k < g->inputs; k++, rest /= g->levels)
            if (set >> k & 1) cell = cell * g->levels + rest % g->levels;
        g->sums[cell] += g->y.values[i] - g->mean;
    }
    const double deviation = surro_deviation(g->sums, cells) * (double)cells / (double)g->y.rows;
    return deviation * deviation / g->variance;
}

/* An array of `indices` that is NULL has not been asked for. */
static surro_status analyse(surro_context *ctx, const surro_sensitivity *analysis,
                            surro_indices *indices)
{
    const size_t d = surro_model_inputs(analysis->model)->count;
    grid g = {.inputs = d, .levels = surro_get_size(analysis->base.options, "levels", 0)};
    SURRO_TRY(predict_on_grid(ctx, analysis, &g));
    indices->mean = g.mean = surro_mean(g.y.values, g.y.rows);
    indices->variance = g.variance = pow(surro_deviation(g.y.values, g.y.rows), 2);
    if (!indices->first || g.variance == 0) return SURRO_OK;
    for (size_t i = 0; i < d; i++) {
        indices->first[i].value = closed(&g, 1U << i);
        indices->total[i].value = 1 - closed(&g, ~(1U << i));
        for (size_t j = 0; indices->second && j < i; j++) {
            SURRO_TRY(surro_check_cancelled(ctx));
            indices->second[i * d + j].value = indices->second[j * d + i].value =
                closed(&g, 1U << i | 1U << j) - indices->first[i].value - indices->first[j].value;
        }
    }
    for (size_t group = 0; group < analysis->groups.columns; group++) {
        unsigned set = 0;
        for (size_t k = 0; k < d; k++)
            set |= surro_column(&analysis->groups, group)[k] ? 1U << k : 0;
        indices->group_closed[group].value = closed(&g, set);
        indices->group_total[group].value = 1 - closed(&g, ~set);
    }
    return SURRO_OK;
}

/* Optional, in surro/plugin/sensitivity.h: index_law and design_measure. */
static const surro_sensitivity_table table = {.size = sizeof table, .analyse = analyse};

static const surro_option options[] = {
    {"levels", SURRO_OPTION_INTEGER, "20", "[2, 1e6]", "the grid's points along each input"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SENSITIVITY, "@NAME@", "analysis of variance on a full grid, for a few inputs", options,
     .sensitivity = &table},
};

SURRO_PLUGIN(methods);
