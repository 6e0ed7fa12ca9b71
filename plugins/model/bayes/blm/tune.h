/* Fitting the kernel by restricted maximum likelihood: Pronzato (2017), Remark 4.6, with an
 * amplitude for each input. It uses the whole process, before any truncation, and a constant trend.
 */
#ifndef BLM_TUNE_H
#define BLM_TUNE_H

#include "../prior.h"

typedef struct freedom {
    bool theta, amplitude, nugget;
} freedom;

/* Moves the parameters that are free, from where they are in the recipe. */
surro_status tune(surro_context *ctx, const surro_runs *runs, freedom is_free, recipe *r);

/* Without its constant terms. */
surro_status negative_log_likelihood(surro_context *ctx, const surro_runs *runs, const recipe *r,
                                     double *value);

/* With more runs than this, both use so many of them, drawn at random. */
enum { MOST_TUNING_RUNS = 1024 };

#endif
