/* The part of a law between two bounds, as a law of its own. It may be all of it. */
#ifndef INTERFACES_LAW_PART_H
#define INTERFACES_LAW_PART_H

#include <surro/plugin/distribution.h>

typedef struct law_part {
    const surro_distribution *whole;
    double lower, upper;
    double below, inside, above; /* the probabilities of the whole law, which sum to 1 */
} law_part;

law_part all_of(const surro_distribution *whole);
/* Fails if the bounds hold too little probability to compute with. */
surro_status part_between(surro_context *ctx, const surro_distribution *whole, double low,
                          double high, law_part *part);
bool is_truncated(const law_part *part);

double part_pdf(const law_part *part, double x);
double part_cdf(const law_part *part, double x);
surro_status write_part_cdf(surro_context *ctx, surro_source *source, const law_part *part,
                            const char **name);
/* The point with probability p below it and q = 1 - p above: each is exact in its own tail. */
double part_quantile(const law_part *part, double p, double q);

surro_status discretise_part(surro_context *ctx, surro_pool *pool, const law_part *part,
                             surro_quadrature *rule);
void rule_moments(const surro_quadrature *rule, double *mean, double *sd);

#endif
