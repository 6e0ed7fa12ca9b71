/* distribution: the law of one input. */
#ifndef SURRO_PLUGIN_DISTRIBUTION_H
#define SURRO_PLUGIN_DISTRIBUTION_H

#include <surro/registry.h>

typedef struct surro_distribution {
    surro_instance base;
    double lower, upper; /* the support; may be infinite */
    double mean, sd;
    const char *basis; /* the name of the basis that is natural to this law */
} surro_distribution;

/* `out` may be `in`. These cannot fail, and take any number, also outside the support. */
typedef void surro_distribution_map(const surro_distribution *law, size_t count, const double *in,
                                    double *out);

typedef struct surro_distribution_table {
    size_t size;
    /* Checks the options against each other and sets every field after `base`. */
    surro_status (*init)(surro_context *ctx, surro_distribution *law);
    surro_distribution_map *pdf, *cdf;
    /* The inverse of cdf, for probabilities from 0 to 1; the ends give the support. */
    surro_distribution_map *quantile;
} surro_distribution_table;

surro_status surro_distribution_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                    const surro_distribution **law);
surro_distribution_map surro_pdf, surro_cdf, surro_quantile;

#endif
