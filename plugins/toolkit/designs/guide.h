/* The fitted model that guides an extension. */
#ifndef DESIGNS_GUIDE_H
#define DESIGNS_GUIDE_H

#include <surro/plugin.h>

surro_status require_model(surro_context *ctx, const surro_design *design);

/* Lists the outputs to serve, in the design's pool: the one in the option `output`, or else all;
 * but none that is constant over the runs. */
surro_status served_outputs(surro_context *ctx, const surro_design *design, const size_t **outputs,
                            size_t *count);

#endif
