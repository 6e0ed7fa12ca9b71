/* A kernel: the correlation of two points. This one is the rational quadratic; put your formula in
 * `correlate`. It must be positive semi-definite, and 1 for a point with itself. */
#include <math.h>
#include <surro/plugin.h>

static surro_status correlate(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r)
{
    (void)ctx;
    const double alpha = surro_get_number(kernel->base.options, "alpha");
    for (size_t j = 0; j < r->columns; j++)
        for (size_t i = 0; i < r->rows; i++) {
            double square = 0; /* of the distance, in lengths that the model tunes */
            for (size_t k = 0; k < pairs->a.columns; k++) {
                const double h = surro_column(&pairs->a, k)[i] - surro_column(&pairs->b, k)[j];
                square += pow(h / pairs->lengths[k], 2);
            }
            surro_column(r, j)[i] = pow(1 + square / (2 * alpha), -alpha);
        }
    return SURRO_OK;
}

/* Optional, in surro/plugin/kernel.h: init, and for speed, length_gradient and point_gradient. */
static const surro_kernel_table table = {.size = sizeof table, .correlate = correlate};

static const surro_option options[] = {
    {"alpha", SURRO_OPTION_NUMBER, "2", "(0, 1e6]", "the larger, the nearer to a Gaussian"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "@NAME@", "a mixture of Gaussians of all lengths", options, .kernel = &table},
};

SURRO_PLUGIN(methods);
