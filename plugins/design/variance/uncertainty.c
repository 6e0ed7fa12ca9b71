#include "uncertainty.h"

#include "linalg/blas.h"

#include <math.h>

enum { PROBES = 32 };
/* A model with no more relative variance than this is exact. */
#define EXACT 1e-20
/* How far a variance must stand above its round-off to be divided by. */
#define MARGIN 100

/* For a model with variances alone: a Matérn 3/2 correlation in the unit cube, whose length is the
 * typical distance from the runs. */
static surro_status assume_covariance(surro_context *ctx, surro_pool *pool, const sites *points,
                                      const double *variances, surro_matrix *covariance)
{
    const candidates *all = &points->unit;
    const size_t n = all->points.rows;
    const double squared_length = fmax(surro_mean(all->gaps, points->count), NO_GAP);
    *covariance = surro_matrix_new(pool, n, n);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_matrix_fill(covariance, INFINITY);
    for (size_t j = 0; j < n; j++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        double *column = surro_column(covariance, j); /* the squared distances at first */
        narrow_gaps(&(candidates){all->points, column, all->work}, &all->points, j);
        for (size_t i = 0; i < n; i++) {
            const double h = sqrt(3 * column[i] / squared_length);
            column[i] = sqrt(variances[i]) * sqrt(variances[j]) * (1 + h) * exp(-h);
        }
    }
    return SURRO_OK;
}

/* A variance is a small difference of numbers that only the model knows. So its round-off is
 * measured, as its change over a step that is too short to matter. */
static surro_status measure_round_off(surro_context *ctx, const surro_model *model, size_t output,
                                      const sites *points, const double *variances,
                                      double *round_off)
{
    SURRO_SCRATCH(scratch);
    const size_t n = smaller(PROBES, points->count);
    const surro_matrix moved =
        surro_matrix_pick(scratch, &points->x, NULL, n, NULL, points->x.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < moved.columns; k++)
        for (size_t i = 0; i < n; i++) {
            double *x = element(&moved, i, k);
            *x = nextafter(*x + 1e-12 * (*element(&points->x, (i + 1) % n, k) - *x),
                           *element(&points->x, (i + 1) % n, k));
        }
    surro_matrix means, again;
    SURRO_TRY(surro_predict(ctx, scratch, model, output, &moved, &means, &again));
    *round_off = 0;
    for (size_t i = 0; i < n; i++)
        *round_off = fmax(*round_off, fabs(again.values[i] - variances[i]));
    return SURRO_OK;
}

surro_status uncertainty_new(surro_context *ctx, surro_pool *pool, const surro_model *model,
                             size_t output, const sites *points, uncertainty *made)
{
    SURRO_SCRATCH(scratch);
    surro_matrix means, variances;
    double round_off = 0;
    SURRO_TRY(surro_predict(ctx, scratch, model, output, &points->x, &means, &variances));
    SURRO_TRY(measure_round_off(ctx, model, output, points, variances.values, &round_off));
    surro_status status =
        surro_covariance(ctx, pool, model, output, &points->x, NULL, &made->covariance);
    if (status == SURRO_UNSUPPORTED)
        status = assume_covariance(ctx, pool, points, variances.values, &made->covariance);
    SURRO_TRY(status);
    const surro_matrix *y = surro_model_y(model);
    const double relative = pow(surro_deviation(surro_column(y, output), y->rows), -2);
    surro_scale(relative, made->covariance.values, variances.rows * variances.rows);
    for (size_t i = 0; i < variances.rows; i++) /* that of the updates */
        round_off = fmax(round_off, 1e-14 * variances.values[i]);
    made->negligible = fmax(MARGIN * round_off * relative, EXACT);
    return SURRO_OK;
}

double variance_at(const uncertainty *errors, size_t i)
{
    const double variance = *element(&errors->covariance, i, i);
    return variance > errors->negligible ? variance : 0;
}

void add_run(const uncertainty *errors, size_t i)
{
    const surro_matrix *c = &errors->covariance;
    const double variance = variance_at(errors, i);
    if (variance == 0) return;
    double *with_run = surro_column(c, i);
    for (size_t j = 0; j < c->columns; j++)
        if (j != i)
            surro_add_scaled(-with_run[j] / variance, with_run, surro_column(c, j), c->rows);
    surro_scale(0, with_run, c->rows);
}
