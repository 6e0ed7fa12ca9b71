/* All that a C or C++ program needs to use surro. Plugin authors include <surro/plugin.h>. */
#ifndef SURRO_SURRO_H
#define SURRO_SURRO_H

#ifdef __cplusplus
extern "C" {
#endif

#include <surro/design.h>
#include <surro/diagnostics.h>
#include <surro/metric.h>
#include <surro/model.h>
#include <surro/random.h>
#include <surro/sensitivity.h>
#include <surro/table.h>
#include <surro/triangulation.h>

#ifdef __cplusplus
}
#endif

#endif
