#include "designs/cloud.h"

#include <float.h>
#include <math.h>
#include <string.h>

size_t *varying_inputs(surro_pool *pool, const surro_inputs *inputs, size_t *count)
{
    size_t *varying = SURRO_NEW(pool, size_t, inputs->count);
    *count = 0;
    for (size_t k = 0; varying && k < inputs->count; k++)
        if (inputs->laws[k]->sd > 0) varying[(*count)++] = k;
    return varying;
}

surro_status gather_cloud(surro_context *ctx, const surro_design *design, const surro_matrix *unit,
                          cloud *gathered)
{
    const size_t existing = design->existing.rows;
    size_t d = 0;
    const size_t *inputs = varying_inputs(design->base.pool, design->inputs, &d);
    const surro_matrix points = surro_matrix_new(design->base.pool, existing + unit->rows, d);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    if (d == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "every input is fixed");
    for (size_t k = 0; k < d; k++) {
        double *u = surro_column(&points, k);
        memcpy(u, surro_column(&design->existing, inputs[k]), existing * sizeof *u);
        memcpy(u + existing, surro_column(unit, inputs[k]), unit->rows * sizeof *u);
    }
    *gathered = (cloud){points, surro_rows_view(&points, existing, unit->rows), existing, inputs};
    return SURRO_OK;
}

void scatter_cloud(const cloud *gathered, const surro_matrix *unit)
{
    surro_matrix_fill(unit, 0.5);
    for (size_t k = 0; k < gathered->added.columns; k++)
        memcpy(surro_column(unit, gathered->inputs[k]), surro_column(&gathered->added, k),
               unit->rows * sizeof(double));
}

void draw_uniform(surro_random *random, const surro_matrix *points)
{
    for (size_t i = 0; i < points->rows; i++)
        for (size_t k = 0; k < points->columns; k++)
            surro_column(points, k)[i] = surro_random_uniform(random);
}

void copy_point(const surro_matrix *to, size_t to_row, const surro_matrix *from, size_t from_row)
{
    for (size_t k = 0; k < to->columns; k++)
        surro_column(to, k)[to_row] = surro_column(from, k)[from_row];
}

void append_inside(surro_matrix *to, const surro_matrix *from, size_t from_row)
{
    for (size_t k = 0; k < to->columns; k++)
        surro_column(to, k)[to->rows] =
            fmin(fmax(surro_column(from, k)[from_row], DBL_MIN), 1 - DBL_EPSILON);
    to->rows++;
}

surro_status draw_candidates(surro_context *ctx, surro_design *design, size_t count, size_t columns,
                             candidates *drawn)
{
    surro_pool *pool = design->base.pool;
    *drawn = (candidates){surro_matrix_new(pool, count, columns), surro_doubles(pool, count, 1),
                          surro_doubles(pool, count, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    draw_uniform(&design->random, &drawn->points);
    for (size_t i = 0; i < count; i++) drawn->gaps[i] = INFINITY;
    return SURRO_OK;
}

void narrow_gaps(const candidates *drawn, const surro_matrix *points, size_t row)
{
    const size_t count = drawn->points.rows;
    double *squares = drawn->work, *gaps = drawn->gaps;
    memset(squares, 0, count * sizeof *squares);
    for (size_t k = 0; k < points->columns; k++) {
        const double *u = surro_column(&drawn->points, k), at = surro_column(points, k)[row];
#pragma omp simd
        for (size_t i = 0; i < count; i++) squares[i] += (u[i] - at) * (u[i] - at);
    }
    for (size_t i = 0; i < count; i++) gaps[i] = squares[i] < gaps[i] ? squares[i] : gaps[i];
}

size_t farthest_candidate(const candidates *drawn)
{
    size_t best = 0;
    for (size_t i = 1; i < drawn->points.rows; i++)
        if (drawn->gaps[i] > drawn->gaps[best]) best = i;
    return drawn->gaps[best] > SAME_COORDINATE * SAME_COORDINATE ? best : SIZE_MAX;
}
