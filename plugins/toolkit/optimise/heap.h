/* Items in order of a key: the largest first, and of equal ones the lowest item. */
#ifndef OPTIMISE_HEAP_H
#define OPTIMISE_HEAP_H

#include <stddef.h>

typedef struct ranked {
    double key;
    size_t item;
} ranked;

void sort_ranked(ranked *entries, size_t count);

/* Once it is arranged, entries[0] is the first. */
typedef struct heap {
    ranked *entries;
    size_t count;
} heap;

void arrange_heap(const heap *queue);
void drop_first(heap *queue);
void rekey_first(const heap *queue, double key);

#endif
