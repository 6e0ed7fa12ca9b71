#include "designs/refusals.h"

enum { MOST_COMPARED = 10000 };

void offer_size(sizes *nearest, double size)
{
    if (size < nearest->wanted && size > nearest->below) nearest->below = size;
    if (size > nearest->wanted && size <= LARGEST_DESIGN &&
        (!nearest->above || size < nearest->above))
        nearest->above = size;
}

surro_status refuse_size(surro_context *ctx, const sizes *nearest, size_t inputs)
{
    const double below = nearest->below, above = nearest->above;
    if (below && above) surro_set_error(ctx, "the nearest sizes are %.0f and %.0f", below, above);
    else if (below) surro_set_error(ctx, "the largest size is %.0f", below);
    else if (above) surro_set_error(ctx, "the smallest size is %.0f", above);
    else surro_set_error(ctx, "no size has these options");
    surro_prefix_error(ctx, "it cannot have n = %.0f in %zu varying input%s", nearest->wanted,
                       inputs, inputs == 1 ? "" : "s");
    return SURRO_INVALID;
}

surro_status require_new_design(surro_context *ctx, const surro_design *design)
{
    if (design->existing.rows == 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "it cannot extend a design; use 'lhs' or 'farthest'");
}

surro_status require_few_points(surro_context *ctx, size_t count)
{
    if (count <= MOST_COMPARED) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "%zu points are more than the %d whose distances it compares; use 'sobol'",
                      count, MOST_COMPARED);
}
