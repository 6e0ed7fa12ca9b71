/* On a grid, every fold still has every level of each input. A polynomial through the levels then
 * fits each left-out run to round-off, and may be far off between them. Leaving out a whole level
 * tells the two apart. */
#include "auto.h"
#include "linalg/blas.h"

#include <math.h>

/* With fewer, a line or a parabola is as good a guess as any. */
enum { FEWEST_LEVELS = 4 };

/* A middle value of an input that takes each of its values at least twice on average; or NaN. */
static double middle_level(double *values, size_t n)
{
    sort_numbers(values, n);
    size_t levels = 1;
    for (size_t i = 1; i < n; i++)
        if (values[i] != values[levels - 1]) values[levels++] = values[i];
    return levels >= FEWEST_LEVELS && 2 * levels <= n ? values[levels / 2] : NAN;
}

/* A fit that fails without the level proves nothing, and counts as a miss. */
static surro_status misses_level(surro_context *ctx, const surro_value *spec,
                                 const surro_runs *runs, size_t input, double level, bool *misses)
{
    SURRO_SCRATCH(scratch);
    const size_t n = runs->x.rows;
    size_t *rows = SURRO_NEW(scratch, size_t, n), count = 0;
    for (size_t i = 0; rows && i < n; i++)
        if (*element(&runs->x, i, input) != level) rows[count++] = i;
    const surro_runs rest = {
        runs->inputs, surro_matrix_pick(scratch, &runs->x, rows, count, NULL, runs->x.columns),
        surro_matrix_pick(scratch, &runs->y, rows, count, NULL, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_model *model = NULL;
    surro_matrix mean;
    surro_status status = surro_inner_fit(ctx, scratch, spec, &rest, &model);
    if (status == SURRO_OK) status = surro_predict(ctx, scratch, model, 0, &runs->x, &mean, NULL);
    *misses = status != SURRO_OK;
    const double tolerance = 1e-8 * surro_deviation(runs->y.values, n);
    for (size_t i = 0; !*misses && i < n; i++)
        *misses = fabs(mean.values[i] - runs->y.values[i]) > tolerance;
    return status == SURRO_CANCELLED || status == SURRO_MEMORY ? status : SURRO_OK;
}

surro_status find_interpolated_input(surro_context *ctx, const surro_value *spec,
                                     const surro_runs *runs, const char **name)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = surro_matrix_copy(scratch, &runs->x);
    SURRO_TRY(surro_allocated(ctx, scratch));
    *name = NULL;
    for (size_t k = 0; k < x.columns && !*name; k++) {
        const double level = middle_level(surro_column(&x, k), x.rows);
        bool misses = false;
        if (!isnan(level) && !runs->inputs->laws[k]->has_atoms)
            SURRO_TRY(misses_level(ctx, spec, runs, k, level, &misses));
        if (misses) *name = runs->inputs->names[k];
    }
    return SURRO_OK;
}
