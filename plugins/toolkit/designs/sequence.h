/* Digital sequences. In each input, a matrix turns the digits of a point's number into the digits
 * of its coordinate. A method gives those matrices, as the `data` of `sequence_table`. */
#ifndef DESIGNS_SEQUENCE_H
#define DESIGNS_SEQUENCE_H

#include <surro/plugin.h>

/* Of a point's number, and of a coordinate in base 2. */
enum { BITS = 32 };

/* One input of the points from number `first` on. */
typedef struct stretch {
    uint32_t first;
    size_t count;
    double *u;
    surro_random *scramble; /* NULL for none */
} stretch;

typedef struct sequence {
    size_t most_inputs;
    /* What sets an input's matrix, given that of the input before it; 0 comes before the first. */
    size_t (*next_key)(size_t key);
    surro_status (*fill)(surro_context *ctx, size_t key, size_t inputs, const stretch *points);
} sequence;

extern const surro_design_table sequence_table;
extern const surro_option sequence_options[];

#define SEQUENCE_EXAMPLES "[{}, {\"scramble\": false}]"

/* The keys 1, 2, 3, ... */
size_t count_inputs(size_t key);

/* Base 2, in Gray-code order. `directions` are the BITS columns of the matrix, each with its first
 * digit as the highest bit; they are overwritten. */
void fill_binary(uint32_t *directions, const stretch *points);

/* A prime base, with a power of Pascal's matrix; the power 0 gives the radical inverse. */
surro_status fill_pascal(surro_context *ctx, size_t base, size_t power, const stretch *points);

#endif
