/* A Gaussian process conditioned on runs, at given parameters.
 *
 * The outputs have the mean F beta and the covariance sigma^2 K, with
 * K = R + nugget diag(noise) + jitter diag(R). With K = L L' and the thin QR  L^-1 F = Q T, the
 * first p columns of Q and T serve the first p columns of F: one factorisation carries every
 * prefix. */
#ifndef KRIGING_PROCESS_H
#define KRIGING_PROCESS_H

#include "points.h"

#include <surro/plugin/hyperparameters.h>

typedef struct process_data {
    const surro_hyperparameters *tuned; /* of the kernel */
    surro_matrix x;
    surro_matrix f;  /* the trend: independent columns, fewer than the runs, replicates counted */
    const double *y; /* scaled to about 1 */
    const double *noise;  /* one a run, or NULL for none */
    const size_t *inputs; /* that of each column of x, as in surro_pairs */
    run_scatter scatter;  /* of replicates, if the noise is estimated; else none */
} process_data;

typedef struct process_parameters {
    double *lengths; /* one a column of x, and after them the kernel's tuned hyperparameters */
    double nugget;
} process_parameters;

/* How many numbers `lengths` holds. */
static inline size_t kernel_parameters(const process_data *data)
{
    return data->x.columns + data->tuned->count;
}

typedef struct process {
    process_data data;
    process_parameters at;
    surro_pool *pool;
    const surro_kernel *kernel; /* at those parameters */
    double jitter;
    surro_matrix r; /* the lower half of R, if it is kept for a gradient */
    surro_matrix factor, q, t;
    double *projection; /* Q' L^-1 y */
    double *residual;   /* L^-1 (y - F beta) */
} process;

/* Room for process_condition; check with surro_allocated. */
process process_new(surro_pool *pool, const process_data *data, bool keep_correlations);

/* The least jitter that is ever used: about the round-off of a Cholesky factor. */
double least_jitter(size_t runs);

/* Factors at these parameters, which are borrowed. Jitter grows from `jitter` only as needed. */
surro_status process_condition(surro_context *ctx, process *gp, const process_parameters *at,
                               double jitter);

/* The same at the kernel and parameters that it has. With `has_correlations`, `r` is filled in
 * already, if it is kept. */
surro_status process_solve(surro_context *ctx, process *gp, double jitter, bool has_correlations);

/* Sets `weights` to K^-1 (y - F beta). */
void process_weights(const process *gp, double *weights);

/* gradient[k] = sum over i, j of m(i, j) dR(i, j) / d log(at.lengths[k]), for the symmetric matrix
 * of which `m` is the lower half. The upper half is overwritten. */
surro_status process_kernel_gradient(surro_context *ctx, const process *gp, const surro_matrix *m,
                                     double *gradient);

/* Leave-one-out at fixed parameters (Dubrule): the residual of run i is (B y)_i / B_ii, with
 * B = K^-1 - K^-1 F (F' K^-1 F)^-1 F' K^-1. Sets errors[p] to the mean squared residual with the
 * first p columns of F, for p = 0 .. all; and, unless NULL, `residuals` to those with all. */
surro_status process_loo(surro_context *ctx, const process *gp, double *errors, double *residuals);

#endif
