#include "candidates.h"

#include "numerics/linear.h"

#include <float.h>
#include <math.h>

double distance(const surro_matrix *a, size_t i, const surro_matrix *b, size_t j)
{
    double squares = 0;
    for (size_t k = 0; k < a->columns; k++)
        squares += pow(*element(a, i, k) - *element(b, j, k), 2);
    return sqrt(squares);
}

static double gap_from(const surro_matrix *runs, const surro_matrix *points, size_t i)
{
    double gap = INFINITY;
    for (size_t j = 0; j < runs->rows; j++) gap = fmin(gap, distance(points, i, runs, j));
    return gap;
}

void close_gaps(const candidates *points, size_t i)
{
    for (size_t j = 0; j < points->unit.rows; j++)
        points->gaps[j] = fmin(points->gaps[j], distance(&points->unit, j, &points->unit, i));
}

/* They go through the inputs' units and back, so that equal values of a law count as one. */
static surro_status fill_evenly(surro_context *ctx, surro_design *design, const surro_matrix *unit)
{
    SURRO_SCRATCH(scratch);
    surro_value *spec = surro_new_map(scratch);
    surro_put_text(spec, "method", "sobol");
    surro_put_number(spec, "n", (double)unit->rows);
    surro_put_number(spec, "seed", (double)(surro_random_bits(&design->random) >> 12));
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix x;
    SURRO_TRY(surro_make_design(ctx, scratch, spec, design->inputs, NULL, NULL, &x));
    surro_matrix_assign(unit, &x);
    return surro_to_unit(ctx, design->inputs, unit);
}

/* A point that is many deviations out has the probability 0 or 1, which is at infinity. */
static void append_point(candidates *drawn, const surro_matrix *existing, size_t i)
{
    for (size_t k = 0; k < existing->columns; k++)
        *element(&drawn->unit, drawn->unit.rows, k) =
            fmin(fmax(*element(existing, i, k), DBL_MIN), 1 - DBL_EPSILON);
    drawn->unit.rows++;
}

surro_status draw_candidates(surro_context *ctx, surro_pool *pool, surro_design *design,
                             size_t count, candidates *drawn)
{
    const surro_matrix *existing = &design->existing;
    const surro_matrix runs = surro_matrix_copy(pool, surro_model_x(design->model));
    *drawn = (candidates){count, surro_matrix_new(pool, count + existing->rows, runs.columns),
                          .gaps = surro_doubles(pool, count + existing->rows, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_to_unit(ctx, design->inputs, &runs));
    drawn->unit.rows = count;
    SURRO_TRY(fill_evenly(ctx, design, &drawn->unit));
    for (size_t i = 0; i < existing->rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (gap_from(&runs, existing, i) > SAME_POINT) append_point(drawn, existing, i);
    }
    for (size_t i = 0; i < drawn->unit.rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        drawn->gaps[i] = gap_from(&runs, &drawn->unit, i);
    }
    drawn->x = surro_matrix_copy(pool, &drawn->unit);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_from_unit(ctx, design->inputs, &drawn->x);
}
