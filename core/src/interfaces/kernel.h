/* Central differences of a kernel in the logarithm of a parameter. */
#ifndef INTERFACES_KERNEL_H
#define INTERFACES_KERNEL_H

#include <surro/plugin/kernel.h>

/* Wide, because the weights of a likelihood magnify round-off by the condition number. */
#define LOG_STEP 1e-3

static inline bool fits_pairs(const surro_matrix *m, const surro_pairs *pairs)
{
    return pairs->a.columns == pairs->b.columns && m->rows == pairs->a.rows &&
           m->columns == pairs->b.rows;
}

/* The sum over i, j of weights(i, j) (a(i, j) - b(i, j)). */
double weighted_difference(const surro_matrix *weights, const surro_matrix *a,
                           const surro_matrix *b);

#endif
