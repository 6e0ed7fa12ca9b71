/* Designs in which a site may get any share of a run: Pronzato (2017), section 6.2.2. */
#ifndef BAYES_MEASURE_H
#define BAYES_MEASURE_H

#include "index_variance.h"

typedef struct measure {
    const index_variance *index_variance;
    const bool *is_open; /* for each site, whether it may get mass */
    double runs;         /* the sum of the masses */
    size_t count, *support;
    double *masses;        /* one for each site of the support, in runs */
    double criterion, gap; /* Hc of (6.9), and a bound on its distance from the minimum */
    /* The covariances of the sites over the deviations of their noise, found as they are needed. */
    surro_matrix covariances;
    bool *is_known;
} measure;

/* The optimal measure, to a gap of `tolerance` times the criterion. Some site must be open. */
surro_status optimise_measure(surro_context *ctx, surro_pool *pool, const index_variance *s,
                              const bool *is_open, size_t runs, double tolerance, measure *m);

/* Algorithm 1: merges the support down to at most `runs` sites, and on while a run at each of them
 * stays about as efficient. */
surro_status merge_measure(surro_context *ctx, measure *m);

/* The stage, at some sites, after runs of these masses at the support. A run of unit mass has a
 * noise of 1 here. */
typedef struct outlook {
    double trace;
    surro_matrix cross;     /* as the stage's: the squares of a column are d(x) of the paper */
    surro_matrix explained; /* Y, for which Y'Y has gone from the covariance of the sites */
} outlook;

surro_status look_ahead(surro_context *ctx, surro_pool *pool, const measure *m,
                        const double *masses, const size_t *sites, size_t count, outlook *seen);

#endif
