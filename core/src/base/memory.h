#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

/* From this many bytes on, asking the system costs nothing beside using them. */
enum { LARGE_ALLOCATION = 1 << 26 };

/* In bytes; infinite if it cannot be known. */
double memory_left(void);

#endif
