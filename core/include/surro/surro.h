/* All that a program needs to use surro. Plugin authors include <surro/plugin.h>. */
#ifndef SURRO_SURRO_H
#define SURRO_SURRO_H

#include <surro/design.h>
#include <surro/metric.h>
#include <surro/model.h>
#include <surro/random.h>
#include <surro/sensitivity.h>
#include <surro/table.h>
#include <surro/triangulation.h>

#endif
