#include "designs/cloud.h"
#include "designs/seeded.h"
#include "geometry/repeats.h"
#include "linalg/blas.h"
#include "search.h"

enum { USUAL_CANDIDATES = 1024, CANDIDATES_A_POINT = 4 };

static surro_status given_points(surro_context *ctx, const surro_design *design, surro_matrix *x)
{
    const surro_value *points = surro_get(design->base.options, "points");
    const size_t d = design->inputs->count, count = surro_count(points) / d;
    if (surro_count(points) % d || count > MOST_CANDIDATES)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'points' must be up to %d rows of %zu numbers, not %zu numbers",
                          MOST_CANDIDATES, d, surro_count(points));
    *x = surro_matrix_new(design->base.pool, count, d);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    for (size_t i = 0; i < count * d; i++) {
        const surro_distribution *law = design->inputs->laws[i % d];
        const double value = *element(x, i / d, i % d) = surro_numbers(points)[i];
        if (value < law->lower || value > law->upper)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "row %zu of 'points' is outside the range of '%s'", i / d + 1,
                              design->inputs->names[i % d]);
    }
    return SURRO_OK;
}

static surro_status even_points(surro_context *ctx, surro_design *design, size_t n, surro_matrix *x)
{
    const size_t wanted = CANDIDATES_A_POINT * n;
    const size_t usual =
        wanted < USUAL_CANDIDATES ? USUAL_CANDIDATES : smaller(wanted, MOST_CANDIDATES);
    const size_t count = surro_get_size(design->base.options, "candidates", usual);
    const uint32_t seed = (uint32_t)surro_random_bits(&design->random);
    return seeded_design(ctx, design->base.pool, "sobol", count, seed, design->inputs, x);
}

static bool is_repeat(const groups *same, size_t row)
{
    return same->first[same->of[row]] != row;
}

static surro_status check_sites(surro_context *ctx, const search *job, size_t n)
{
    size_t open = 0;
    for (size_t i = 0; i < job->candidate_count; i++) open += job->is_open[i];
    if (open < n)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the candidates hold only %zu new points, not %zu",
                          open, n);
    if (job->unit.rows - job->candidate_count <= MOST_CANDIDATES) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "more than %d points of the design are not in a model",
                      MOST_CANDIDATES);
}

/* In the unit cube: the model's runs, the existing design, then the candidates. */
static surro_status all_points(surro_context *ctx, const surro_design *design,
                               const surro_matrix *runs, const surro_matrix *points,
                               surro_matrix *all)
{
    const surro_matrix *parts[] = {runs, &design->existing, points};
    *all = surro_matrix_new(design->base.pool, runs->rows + design->existing.rows + points->rows,
                            points->columns);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    for (size_t i = 0, first = 0; i < sizeof parts / sizeof *parts; first += parts[i++]->rows) {
        const surro_matrix rows = surro_rows_view(all, first, parts[i]->rows);
        surro_matrix_assign(&rows, parts[i]);
        if (parts[i] != &design->existing) SURRO_TRY(surro_to_unit(ctx, design->inputs, &rows));
    }
    return SURRO_OK;
}

surro_status list_sites(surro_context *ctx, surro_design *design, const surro_model *model,
                        size_t n, search *job)
{
    surro_pool *pool = design->base.pool;
    const surro_matrix none = surro_rows_view(&design->existing, 0, 0);
    const surro_matrix *runs = model ? surro_model_x(model) : &none;
    surro_matrix points, all;
    SURRO_TRY(surro_get(design->base.options, "points") ? given_points(ctx, design, &points)
                                                        : even_points(ctx, design, n, &points));
    SURRO_TRY(all_points(ctx, design, runs, &points, &all));
    groups same;
    job->unit = surro_matrix_new(pool, all.rows, all.columns);
    job->is_open = SURRO_NEW(pool, bool, all.rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(group_repeats(ctx, pool, &all, SAME_COORDINATE, &same));
    const size_t first = all.rows - points.rows;
    job->unit.rows = job->candidate_count = points.rows;
    for (size_t i = 0; i < points.rows; i++) {
        copy_point(&job->unit, i, &all, first + i);
        job->is_open[i] = !is_repeat(&same, first + i);
    }
    for (size_t i = runs->rows; i < first; i++)
        if (!is_repeat(&same, i)) append_inside(&job->unit, &all, i);
    return check_sites(ctx, job, n);
}
