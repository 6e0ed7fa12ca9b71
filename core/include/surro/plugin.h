/* All that a plugin needs: a shared object that exports one constant descriptor.
 *
 * Rules for every kind of table in surro/plugin/:
 * - It starts with its own size, so that it can grow at the end. So can surro_selection,
 *   surro_indices, surro_job and each object that starts with a surro_instance: only the core makes
 *   those. The structs that you may make, such as surro_runs and surro_pairs, never change.
 * - A slot whose object is const may be called from several threads at once, each with its own
 *   context. The other slots build the object, and are called once.
 * - State goes in the object's pool, so there is nothing to free. A slot may keep pointers to its
 *   object's options and fields, and to saved state, but not to its other arguments.
 * - Slots take blocks of points, with a row a point, in the user's units. They fill every element
 *   of their results.
 * - To reach another method, make it from a spec: plugins never link to each other.
 * - The slots `write_c` serve `surro export`; see surro/plugin/source.h. For a method that has
 *   none, the call that stands for it gives SURRO_UNSUPPORTED, with the method's name. */
#ifndef SURRO_PLUGIN_H
#define SURRO_PLUGIN_H

#include <surro/plugin/basis.h>
#include <surro/plugin/design.h>
#include <surro/plugin/distribution.h>
#include <surro/plugin/hyperparameters.h>
#include <surro/plugin/kernel.h>
#include <surro/plugin/memo.h>
#include <surro/plugin/metric.h>
#include <surro/plugin/model.h>
#include <surro/plugin/posterior.h>
#include <surro/plugin/runner.h>
#include <surro/plugin/selector.h>
#include <surro/plugin/sensitivity.h>
#include <surro/plugin/source.h>
#include <surro/plugin/tasks.h>
#include <surro/plugin/trend.h>
#include <surro/plugin/triangulation.h>

#define SURRO_ABI_VERSION 1

typedef struct surro_plugin {
    uint32_t abi_version; /* first in every version */
    size_t method_size, method_count;
    const surro_method *methods;
} surro_plugin;

/* Defines the descriptor from an array of methods. */
#define SURRO_PLUGIN(methods)                                                                      \
    __attribute__((visibility("default"))) const surro_plugin surro_plugin_descriptor = {          \
        SURRO_ABI_VERSION, sizeof(surro_method), sizeof(methods) / sizeof(surro_method), methods}

#endif
