/* The same law from draws, for vectors too long to diagonalise for at every point. */
#include "linalg/blas.h"
#include "ratio.h"
#include "special/normal.h"

#include <math.h>

enum { BLOCK = 256 };

static double share_of(const ratio_law *law, const double *deviation)
{
    double inside = 0, all = 0;
    for (size_t t = 0; t < law->root.rows; t++) {
        const double value = law->mean[t] + deviation[t];
        inside += law->chosen[t] * value * value, all += value * value;
    }
    return inside / all;
}

surro_status make_sampled(surro_context *ctx, surro_pool *pool, size_t count, uint64_t seed,
                          ratio_law *law)
{
    const surro_matrix z = surro_matrix_new(pool, law->root.columns, BLOCK);
    const surro_matrix deviations = surro_matrix_new(pool, law->root.rows, BLOCK);
    law->draws = surro_matrix_new(pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_random random = surro_random_stream(seed, 0);
    for (size_t first = 0; first < count; first += BLOCK) {
        SURRO_TRY(surro_check_cancelled(ctx));
        for (size_t i = 0; i < z.rows * BLOCK; i++) z.values[i] = surro_random_normal(&random);
        SURRO_TRY(surro_multiply(ctx, 1, &law->root, SURRO_PLAIN, &z, SURRO_PLAIN, 0, &deviations));
        for (size_t j = 0; j < smaller(BLOCK, count - first); j++)
            law->draws.values[first + j] = share_of(law, surro_column(&deviations, j));
    }
    sort_numbers(law->draws.values, count);
    return SURRO_OK;
}

/* The density is a kernel estimate, with Silverman's width, reflected at 0 and 1. */
void sampled_point(const ratio_law *law, law_point *point)
{
    const double *draws = law->draws.values, r = point->at;
    const size_t count = law->draws.rows;
    const double spread =
        fmin(surro_deviation(draws, count), (draws[3 * count / 4] - draws[count / 4]) / 1.34);
    const double width = fmax(0.9 * spread * pow((double)count, -0.2), 1e-16);
    double below = 0, density = 0;
    for (size_t i = 0; i < count; i++) {
        below += draws[i] <= r;
        density += surro_normal_pdf((r - draws[i]) / width) +
                   surro_normal_pdf((r + draws[i]) / width) +
                   surro_normal_pdf((2 - r - draws[i]) / width);
    }
    *point = (law_point){r, below / (double)count, density / ((double)count * width)};
}
