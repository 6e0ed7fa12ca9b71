/* What the tuning of a warped process minimises: minus the logarithm of the parameters' posterior,
 *
 *     F = Kriging's restricted likelihood of the mapped output + that map's Jacobian + the prior.
 */
#ifndef WARPED_POSTERIOR_H
#define WARPED_POSTERIOR_H

#include "../criterion.h"
#include "coordinates.h"

/* The runs that a process is tuned on. */
typedef struct training {
    const surro_runs *runs;
    kriging_points points; /* the process has the first `count` of `used` */
    size_t mapped;         /* the maps are standardised over so many of them, which may be more */
} training;

typedef struct posterior {
    const training *data;
    const parameters *theta; /* whose values may change between evaluations */
    criterion rule;
    power_map *maps;     /* as they were at the last evaluation */
    mapped_runs *mapped; /* one a feature at the points in use, and then the output at all runs */
    bool is_mapped;
    surro_matrix z;
    anova kernel;
    surro_kernel as_kernel;
    surro_matrix coordinates;           /* padded */
    double *shares;                     /* of each run in the output's Jacobian */
    double *means;                      /* of the mapped output at the points in use */
    double *mean_slopes, scatter_slope; /* of those, and of the scatter, by the output's curve */
    surro_matrix product;               /* the first part of K, if there are others */
    surro_matrix weighted;              /* padded: dF/dK, times that part or not */
    process gp;
    double variance; /* sigma^2 */
} posterior;

/* It borrows `data` and `theta`. */
surro_status posterior_new(surro_context *ctx, surro_pool *pool, const training *data,
                           const parameters *theta, posterior **made);

/* Conditions the process at the parameters' values, and gives F. */
surro_status posterior_value(surro_context *ctx, posterior *at, double *value);

/* Minus the sum of log dg/dy = (c - a) t - log scale, but for a constant. Unless NULL, `by_curve`
 * has the derivative added. */
double jacobian_term(const posterior *at, double *by_curve);

/* After the value. It turns the process's factor into P - alpha alpha' / sigma^2, with P = K^-1
 * less the trend's part, and its residual into alpha = P g. */
surro_status posterior_gradient(surro_context *ctx, posterior *at, double *gradient);

/* After the gradient: H, which is twice the average information. With the
 * columns V_j = dK/dtheta_j alpha - dg/dtheta_j, it is V'U / sigma^2 for U = P V - alpha alpha'V /
 * S. Both are made in `pool`. */
surro_status posterior_information(surro_context *ctx, surro_pool *pool, const posterior *at,
                                   surro_matrix *u, surro_matrix *h);

/* An entry of P, after the gradient; i is at least j. */
static inline double precision_at(const posterior *at, size_t i, size_t j)
{
    const double *alpha = at->gp.residual;
    return surro_column(&at->gp.factor, j)[i] + alpha[i] * alpha[j] / at->variance;
}

#endif
