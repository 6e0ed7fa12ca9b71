/* The polynomial dimensional decomposition (PDD): a chaos whose terms have at most `interactions`
 * inputs, each of at most `degree`. Cortesi et al., section 2.1. */
#ifndef CHAOS_DIMENSIONAL_H
#define CHAOS_DIMENSIONAL_H

#include "chaos.h"

/* For PDD_OPTIONS. */
extern const chaos_variant dimensional_chaos;

#endif
