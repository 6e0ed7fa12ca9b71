/* The range of some numbers. */
#ifndef BASE_SPAN_H
#define BASE_SPAN_H

#include <math.h>
#include <stddef.h>

typedef struct span {
    double low, high;
} span;

static inline span span_of(const double *values, size_t count)
{
    span found = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        if (values[i] < found.low) found.low = values[i];
        if (values[i] > found.high) found.high = values[i];
    }
    return found;
}

/* How far a value is outside; 0 within. */
static inline double beyond(span range, double value)
{
    return value < range.low ? range.low - value : value > range.high ? value - range.high : 0;
}

#endif
