/* The polynomial dimensional decomposition (PDD): a chaos whose terms have at most `interactions`
 * inputs, each of at most `degree`. Cortesi et al., section 2.1. */
#ifndef CHAOS_DIMENSIONAL_H
#define CHAOS_DIMENSIONAL_H

#include "chaos/chaos.h"

// clang-format off
#define PDD_OPTIONS(guard_tails) \
    {"selector", SURRO_OPTION_SPEC, "forward", "selector", "picks terms from the candidates"}, \
    {"degree", SURRO_OPTION_INTEGER, NULL, "[0, 50]", "the highest degree of one input in a term; by cross-validation"}, \
    {"interactions", SURRO_OPTION_INTEGER, NULL, "[1, 1000]", "the most inputs in one term; by cross-validation"}, \
    {"max_degree", SURRO_OPTION_INTEGER, "20", "[1, 50]", "where the search for a degree ends"}, \
    {"max_candidates", SURRO_OPTION_INTEGER, "6000", "[2, 200000]", "the largest set that the search tries"}, \
    CHAOS_BASIS_OPTIONS(#guard_tails)
// clang-format on

/* For PDD_OPTIONS. */
extern const chaos_variant dimensional_chaos;

#endif
