/* design: points to run, as probabilities in the unit cube. The core maps them to the inputs. */
#ifndef SURRO_PLUGIN_DESIGN_H
#define SURRO_PLUGIN_DESIGN_H

#include <surro/design.h>
#include <surro/random.h>

typedef struct surro_design {
    surro_instance base;
    const surro_inputs *inputs;
    surro_matrix existing;    /* the points to extend, in the unit cube; no rows for a new design */
    const surro_model *model; /* fitted to the same inputs, or NULL */
    uint64_t seed;
    /* The same for every extension of as many points with one seed, and different for the next. */
    surro_random random;
} surro_design;

typedef struct surro_design_table {
    size_t size;
    /* Fills `unit`, which has a row for each of the `n` points asked for, with numbers from 0 to 1.
     * A method that stops early by a stated rule lowers unit->rows. */
    surro_status (*generate)(surro_context *ctx, surro_design *design, surro_matrix *unit);
} surro_design_table;

#endif
