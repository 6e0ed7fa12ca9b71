#ifndef POSTERIOR_ESTIMATES_H
#define POSTERIOR_ESTIMATES_H

#include <surro/plugin.h>

/* The slot `analyse`. */
surro_status estimate_indices(surro_context *ctx, const surro_sensitivity *analysis,
                              surro_indices *indices);

#endif
