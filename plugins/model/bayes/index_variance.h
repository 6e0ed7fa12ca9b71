/* What runs at some sites would tell about some indices: Pronzato (2017), section 6. With A the
 * indices' gradients, F the terms at the sites and Mn^-1 the covariance of the coefficients, the
 * criterion is the trace of A' Mn^-1 A. A run changes Mn^-1 by rank one whatever its output, and
 * only the effect of that on the sites is followed. */
#ifndef BAYES_INDEX_VARIANCE_H
#define BAYES_INDEX_VARIANCE_H

#include "index.h"

#include <surro/plugin/posterior.h>

enum { MOST_CANDIDATES = 4096 };

typedef struct index_variance {
    const surro_model *model; /* whose posterior is the start; NULL for `prior_variances` */
    size_t output;
    double *prior_variances;
    surro_observations sites;
    surro_matrix cross; /* A' Mn^-1 F', with a column a site */
    surro_matrix omega; /* A' Mn^-1 A; empty without a model */
    double criterion;
    /* Each change has taken signs[j] times the square of column j off the sites' covariance. */
    surro_matrix changes;
    double *signs;
} index_variance;

/* After the runs of a model, (6.5). */
surro_status variance_from_posterior(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                     size_t output, const index_list *indices,
                                     const surro_matrix *x, index_variance *s);
/* Before any run, (6.6). The terms and noise of s->sites are set already, and the means of `law`
 * are not used. */
surro_status variance_from_prior(surro_context *ctx, surro_pool *pool, const surro_posterior *law,
                                 const index_list *indices, index_variance *s);

/* Makes room for all calls of add_run and remove_run. */
surro_status reserve_changes(surro_context *ctx, surro_pool *pool, size_t count, index_variance *s);
surro_status add_run(surro_context *ctx, index_variance *s, size_t site);
surro_status remove_run(surro_context *ctx, index_variance *s, size_t site);

/* The variance of a run at the site; and how far that run would lower the criterion, (6.7). */
double run_variance(const index_variance *s, size_t site);
double gain_of_run(const index_variance *s, size_t site);
/* How far the criterion would rise without the run at a site; infinite if it cannot be spared. */
double loss_of_run(const index_variance *s, size_t site);

/* The covariance of the expansion at a site with that at each. */
surro_status site_covariances(surro_context *ctx, const index_variance *s, size_t site,
                              double *column);

#endif
