/* Extending a design from a stream of points that may hold some of its own. That happens when runs
 * have failed and were left out, so that the stream starts too early. */
#ifndef DESIGNS_FRESH_H
#define DESIGNS_FRESH_H

#include <surro/plugin.h>

/* Fills `block` with the next points; `taken` have been drawn before them. */
typedef surro_status point_stream(surro_context *ctx, surro_design *design, size_t taken,
                                  const surro_matrix *block);

/* Fills `unit` from the stream, passing over the design's existing points. */
surro_status draw_fresh(surro_context *ctx, surro_design *design, point_stream *stream,
                        const surro_matrix *unit);

#endif
