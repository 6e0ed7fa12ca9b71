/* The least that Kriging can cost on this machine, in bare loops and LAPACK calls.
 * usage: floor RUNS INPUTS POINTS
 * It prints the least seconds of several tries: to factor and invert the correlations, which is one
 * gradient of the likelihood; for the Matern 5/2 means at the points; and for the triangular solves
 * of their variances, or products with an inverse if those are quicker. */
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/pool.h>

#pragma omp declare simd notinbranch
double exp(double x) __attribute__((const)); /* NOLINT: this makes glibc's vector exp known */

enum { TRIES = 9, MOST_RUNS = 4096 };

typedef struct problem {
    int runs, inputs, points;
    double *x, *at, *weights, *means, *r, *factor, *sides;
} problem;

static void correlations(const problem *job, const double *point, size_t step, double *restrict out)
{
    double distances[MOST_RUNS];
    for (int i = 0; i < job->runs; i++) out[i] = 1, distances[i] = 0;
    for (int k = 0; k < job->inputs; k++) {
        const double *column = job->x + (size_t)k * (size_t)job->runs,
                     centre = point[(size_t)k * step];
#pragma omp simd
        for (int i = 0; i < job->runs; i++) {
            const double h = fabs(column[i] - centre);
            distances[i] += h;
            out[i] *= 1 + h + h * h * (1.0 / 3);
        }
    }
#pragma omp simd
    for (int i = 0; i < job->runs; i++) out[i] *= exp(-distances[i]);
}

static void gradient(const problem *job)
{
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', job->runs, job->factor, job->runs) != 0 ||
        LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', job->runs, job->factor, job->runs) != 0)
        abort();
}

static void means(const problem *job)
{
#pragma omp parallel for
    for (int j = 0; j < job->points; j++) {
        double row[MOST_RUNS];
        correlations(job, job->at + j, (size_t)job->points, row);
        job->means[j] = cblas_ddot(job->runs, row, 1, job->weights, 1);
    }
}

static void solves(const problem *job)
{
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, job->runs,
                job->points, 1, job->factor, job->runs, job->sides, job->runs);
}

static void products(const problem *job)
{
    cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, job->runs,
                job->points, 1, job->factor, job->runs, job->sides, job->runs);
}

static double least_time(const problem *job, void (*work)(const problem *))
{
    double least = INFINITY;
    for (int attempt = 0; attempt < TRIES; attempt++) {
        memcpy(job->factor, job->r, (size_t)job->runs * (size_t)job->runs * sizeof *job->r);
        const double start = omp_get_wtime();
        work(job);
        least = fmin(least, omp_get_wtime() - start);
    }
    return least;
}

static double *uniform(surro_pool *pool, int rows, int columns)
{
    double *values = surro_doubles(pool, (size_t)rows, (size_t)columns);
    if (!values) abort();
    for (size_t i = 0; i < (size_t)rows * (size_t)columns; i++) values[i] = 3 * drand48();
    return values;
}

int main(int argc, char **argv)
{
    SURRO_SCRATCH(pool);
    int size[3] = {0};
    for (int i = 0; i < 3 && argc == 4; i++) size[i] = (int)strtol(argv[i + 1], NULL, 10);
    const int n = size[0], d = size[1], m = size[2];
    if (n < 1 || n > MOST_RUNS || d < 1 || m < 1)
        return (void)fputs("usage: floor RUNS INPUTS POINTS\n", stderr), 2;
    const problem job = {n,
                         d,
                         m,
                         uniform(pool, n, d),
                         uniform(pool, m, d),
                         uniform(pool, n, 1),
                         uniform(pool, m, 1),
                         uniform(pool, n, n),
                         uniform(pool, n, n),
                         uniform(pool, n, m)};
    for (size_t j = 0; j < (size_t)n; j++) {
        correlations(&job, job.x + j, (size_t)n, job.r + j * (size_t)n);
        job.r[j * (size_t)n + j] += 1;
    }
    printf("%g %g %g\n", least_time(&job, gradient), least_time(&job, means),
           fmin(least_time(&job, solves), least_time(&job, products)));
    return 0;
}
