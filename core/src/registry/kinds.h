/* What the core knows about each kind of method. */
#ifndef REGISTRY_KINDS_H
#define REGISTRY_KINDS_H

#include <surro/registry.h>

typedef struct kind_traits {
    const char *name;
    size_t table_size;
    const surro_option *options; /* that every method of the kind takes */
    /* The name of a slot that the table must have and lacks, or NULL. */
    const char *(*missing_slot)(const surro_method *method);
} kind_traits;

/* NULL if there is no such kind. */
const kind_traits *traits_of(surro_kind kind);

#endif
