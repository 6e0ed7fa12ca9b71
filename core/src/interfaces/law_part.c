#include "interfaces/law_part.h"

#include "interfaces/instance.h"

#include <math.h>

/* The probability inside is a difference. Below this share of its terms, half its digits are gone.
 */
#define LEAST_SHARE 1e-8
/* Leaves room above underflow for the tail of the part itself. */
#define LEAST_PROBABILITY 1e-200

static const surro_distribution_table *table_of(const surro_distribution *law)
{
    return law->base.method->distribution;
}

static double at(const surro_distribution *law, surro_distribution_map *map, double in)
{
    double out = NAN;
    map(law, 1, &in, &out);
    return out;
}

static double cdf(const surro_distribution *law, double x)
{
    if (x < law->lower || x >= law->upper || isinf(x)) return x >= law->upper;
    return at(law, table_of(law)->cdf, x);
}

static double survival(const surro_distribution *law, double x)
{
    const bool own = table_of(law)->survival && x > law->lower && x < law->upper;
    return own ? at(law, table_of(law)->survival, x) : 1 - cdf(law, x);
}

/* A value on the lower bound belongs to the part. */
static double last_below(const law_part *part)
{
    return part->whole->has_atoms ? nextafter(part->lower, -INFINITY) : part->lower;
}

/* The whole law's probability from the lower bound to x, by way of the nearer tail. */
static double probability_to(const law_part *part, double x)
{
    if (part->below <= 0.5) return cdf(part->whole, x) - part->below;
    return survival(part->whole, last_below(part)) - survival(part->whole, x);
}

law_part all_of(const surro_distribution *whole)
{
    return (law_part){whole, whole->lower, whole->upper, .inside = 1};
}

bool is_truncated(const law_part *part)
{
    return part->lower > part->whole->lower || part->upper < part->whole->upper;
}

/* A bound that falls between the values of a discrete law moves in to the next one. */
static void close_gaps(law_part *part)
{
    const double first = part_quantile(part, LEAST_SHARE, 1 - LEAST_SHARE);
    const double last = part_quantile(part, 1 - LEAST_SHARE, LEAST_SHARE);
    if (part_pdf(part, part->lower) == 0) part->lower = first;
    if (part_pdf(part, part->upper) == 0) part->upper = last;
}

surro_status part_between(surro_context *ctx, const surro_distribution *whole, double low,
                          double high, law_part *part)
{
    *part = (law_part){whole, fmax(low, whole->lower), fmin(high, whole->upper)};
    if (part->lower > part->upper || (part->lower == part->upper && !whole->has_atoms))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "the bounds %g to %g leave nothing of its range, %g to %g", low, high,
                          whole->lower, whole->upper);
    part->below = cdf(whole, last_below(part));
    part->above = survival(whole, part->upper);
    part->inside = probability_to(part, part->upper);
    const double terms = table_of(whole)->survival ? fmin(part->below, part->above) : part->below;
    if (!(part->inside > fmax(LEAST_SHARE * terms, LEAST_PROBABILITY)))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "the bounds %.15g to %.15g hold too little of its probability (%.2g) to "
                          "compute with; widen them",
                          low, high, part->inside);
    if (whole->has_atoms) close_gaps(part);
    return SURRO_OK;
}

double part_pdf(const law_part *part, double x)
{
    if (x < part->lower || x > part->upper) return 0;
    return at(part->whole, table_of(part->whole)->pdf, x) / part->inside;
}

double part_cdf(const law_part *part, double x)
{
    if (x < part->lower || x >= part->upper) return x >= part->upper;
    return fmin(fmax(probability_to(part, x) / part->inside, 0), 1);
}

static const char part_cdf_code[] = "/* The law between its bounds. */\n"
                                    "static double @(double x)\n"
                                    "{\n"
                                    "    if (x < $lower || x >= $upper) return x >= $upper;\n"
                                    "    return fmin(fmax(($probability) / $inside, 0.0), 1.0);\n"
                                    "}\n";

surro_status write_part_cdf(surro_context *ctx, surro_source *source, const law_part *part,
                            const char **name)
{
    const surro_distribution *whole = part->whole;
    const bool from_above = part->below > 0.5,
               is_survival = from_above && table_of(whole)->survival;
    const char *tail = NULL;
    TRY_WRITE_C(ctx, &whole->base, table_of(whole)->write_c, &tail, source, whole, is_survival);
    surro_lines probability = {0};
    if (!from_above) surro_source_print(source, &probability, "%s(x) - %.17g", tail, part->below);
    else
        surro_source_print(source, &probability,
                           is_survival ? "%.17g - %s(x)" : "%.17g - (1 - %s(x))",
                           survival(whole, last_below(part)), tail);
    *name =
        SURRO_DEFINE(source, "bounded_cdf", part_cdf_code, surro_c_number("lower", part->lower),
                     surro_c_number("upper", part->upper), surro_c_number("inside", part->inside),
                     surro_c_code("probability", probability.text));
    return SURRO_OK;
}

double part_quantile(const law_part *part, double p, double q)
{
    if (p <= 0 || q <= 0) return p <= 0 ? part->lower : part->upper;
    const surro_distribution_table *table = table_of(part->whole);
    const double below = part->below + p * part->inside, above = part->above + q * part->inside;
    const double x = below <= above          ? at(part->whole, table->quantile, below)
                     : table->upper_quantile ? at(part->whole, table->upper_quantile, above)
                                             : at(part->whole, table->quantile, 1 - above);
    return x < part->lower ? part->lower : x > part->upper ? part->upper : x;
}
