/* Programs and plugins make or embed these structs, so a change of size would break those that are
 * built already. What needs another field needs a new struct. */
#include "support/tap.h"

#define KEEPS(type, size) OK(sizeof(void *) != 8 || sizeof(type) == (size), #type " keeps its size")

int main(void)
{
    KEEPS(surro_pool, 24);
    KEEPS(surro_matrix, 40);
    KEEPS(surro_random, 32);
    KEEPS(surro_inputs, 24);
    KEEPS(surro_option, 40);
    KEEPS(surro_instance, 32);
    KEEPS(surro_validation, 40);
    KEEPS(surro_estimate, 24);
    KEEPS(surro_law_request, 40);
    KEEPS(surro_measure, 96);
    KEEPS(surro_table, 56);
    KEEPS(surro_locations, 56);
    KEEPS(surro_runs, 104);
    KEEPS(surro_replicates, 32);
    KEEPS(surro_pairs, 96);
    KEEPS(surro_factor, 8);
    KEEPS(surro_terms, 24);
    KEEPS(surro_expansion, 64);
    KEEPS(surro_quadrature, 24);
    KEEPS(surro_posterior, 96);
    KEEPS(surro_observations, 56);
    KEEPS(surro_blank, 40);
    KEEPS(surro_lines, 24);
    return tap_done();
}
