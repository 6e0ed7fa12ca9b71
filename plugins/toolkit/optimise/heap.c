#include "optimise/heap.h"

#include <stdbool.h>
#include <stdlib.h>

static bool precedes(const ranked *a, const ranked *b)
{
    return a->key > b->key || (a->key == b->key && a->item < b->item);
}

static int by_rank(const void *a, const void *b)
{
    return precedes(b, a) - precedes(a, b);
}

void sort_ranked(ranked *entries, size_t count)
{
    qsort(entries, count, sizeof *entries, by_rank);
}

static void sink(const heap *queue, size_t place)
{
    ranked *entries = queue->entries;
    const ranked sinking = entries[place];
    for (size_t child; (child = 2 * place + 1) < queue->count; place = child) {
        if (child + 1 < queue->count && precedes(&entries[child + 1], &entries[child])) child++;
        if (!precedes(&entries[child], &sinking)) break;
        entries[place] = entries[child];
    }
    entries[place] = sinking;
}

void arrange_heap(const heap *queue)
{
    for (size_t place = queue->count / 2; place-- > 0;) sink(queue, place);
}

void drop_first(heap *queue)
{
    queue->entries[0] = queue->entries[--queue->count];
    sink(queue, 0);
}

void rekey_first(const heap *queue, double key)
{
    queue->entries[0].key = key;
    sink(queue, 0);
}
