/* The options of sparse expansions, which Kriging passes on to its trends. */
#ifndef POLYNOMIALS_OPTIONS_H
#define POLYNOMIALS_OPTIONS_H

#include <surro/registry.h>

// clang-format off
#define CHAOS_BASIS_OPTIONS(guard_default) \
    {"guard_tails", SURRO_OPTION_BOOLEAN, guard_default, NULL, "keeps the search to degrees that cannot swing away in the tail of an input, where there are no runs"}, \
    {"basis", SURRO_OPTION_SPEC, NULL, "basis", "for inputs that name none; the one that fits each law"}

#define CHAOS_OPTIONS(guard_tails) \
    {"selector", SURRO_OPTION_SPEC, "lars", "selector", "picks terms from the candidates"}, \
    {"degree", SURRO_OPTION_INTEGER, NULL, "[0, 50]", "the degree of the truncation; searched for"}, \
    {"max_degree", SURRO_OPTION_INTEGER, "20", "[1, 50]", "where the search for a degree ends"}, \
    {"q", SURRO_OPTION_NUMBERS, "[0.5, 0.75, 1]", "(0, 1]", "the q-norms to try; 1 is total degree"}, \
    {"interactions", SURRO_OPTION_INTEGER, NULL, "[1, 1000]", "the most inputs in one term; any"}, \
    {"max_candidates", SURRO_OPTION_INTEGER, "3000", "[2, 200000]", "the largest set that the search for a degree tries"}, \
    CHAOS_BASIS_OPTIONS(#guard_tails)

#define PDD_OPTIONS(guard_tails) \
    {"selector", SURRO_OPTION_SPEC, "forward", "selector", "picks terms from the candidates"}, \
    {"degree", SURRO_OPTION_INTEGER, NULL, "[0, 50]", "the highest degree of one input in a term; by cross-validation"}, \
    {"interactions", SURRO_OPTION_INTEGER, NULL, "[1, 1000]", "the most inputs in one term; by cross-validation"}, \
    {"max_degree", SURRO_OPTION_INTEGER, "20", "[1, 50]", "where the search for a degree ends"}, \
    {"max_candidates", SURRO_OPTION_INTEGER, "6000", "[2, 200000]", "the largest set that the search tries"}, \
    CHAOS_BASIS_OPTIONS(#guard_tails)
// clang-format on

/* A spec of `method`, with those of the `options` that are `declared`; check with surro_allocated.
 */
surro_value *spec_with_options(surro_pool *pool, const char *method, const surro_option *declared,
                               const surro_value *options);

#endif
