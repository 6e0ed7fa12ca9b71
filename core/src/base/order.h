#ifndef BASE_ORDER_H
#define BASE_ORDER_H

/* For qsort, of doubles. */
static inline int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

#endif
