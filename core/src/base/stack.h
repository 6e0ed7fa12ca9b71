#ifndef BASE_STACK_H
#define BASE_STACK_H

#include <surro/matrix.h>

/* With the names of `top`; allocates. */
static inline surro_matrix stacked(surro_pool *pool, const surro_matrix *top,
                                   const surro_matrix *bottom)
{
    surro_matrix both = surro_matrix_new(pool, top->rows + bottom->rows, top->columns);
    if (!both.values) return both;
    const surro_matrix upper = surro_rows_view(&both, 0, top->rows);
    const surro_matrix lower = surro_rows_view(&both, top->rows, bottom->rows);
    surro_matrix_assign(&upper, top);
    surro_matrix_assign(&lower, bottom);
    both.names = top->names;
    return both;
}

#endif
