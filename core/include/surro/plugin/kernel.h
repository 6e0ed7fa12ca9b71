/* kernel: the correlation of two points; positive semi-definite, and 1 for a point with itself. */
#ifndef SURRO_PLUGIN_KERNEL_H
#define SURRO_PLUGIN_KERNEL_H

#include <surro/matrix.h>
#include <surro/registry.h>

typedef struct surro_kernel {
    surro_instance base;
    /* Whether the correlation is the product, over the inputs, of this kernel on each alone. */
    bool is_product;
} surro_kernel;

/* All pairs of a row of `a` and a row of `b`, in any number of inputs. */
typedef struct surro_pairs {
    surro_matrix a, b;
    const double *lengths; /* one an input, positive, in its units */
} surro_pairs;

typedef struct surro_kernel_table {
    size_t size;
    /* Optional. */
    surro_status (*init)(surro_context *ctx, surro_kernel *kernel);
    /* Sets r(i, j) to the correlation of a_i and b_j. */
    surro_status (*correlate)(surro_context *ctx, const surro_kernel *kernel,
                              const surro_pairs *pairs, const surro_matrix *r);
    /* Optional: gradient[k] = sum over i, j of weights(i, j) dr(i, j) / d log(lengths[k]). `r` is
     * what correlate gave. Summing here means that no array of derivatives ever exists. */
    surro_status (*length_gradient)(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const surro_matrix *weights, double *gradient);
    /* Optional: gradient(j, k) = sum over i of weights[i] dr(i, j) / d b(j, k). */
    surro_status (*point_gradient)(surro_context *ctx, const surro_kernel *kernel,
                                   const surro_pairs *pairs, const surro_matrix *r,
                                   const double *weights, const surro_matrix *gradient);
} surro_kernel_table;

surro_status surro_kernel_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const surro_kernel **kernel);

/* These call the slots; central differences stand in for those that are missing. */
surro_status surro_correlate(surro_context *ctx, const surro_kernel *kernel,
                             const surro_pairs *pairs, const surro_matrix *r);
surro_status surro_length_gradient(surro_context *ctx, const surro_kernel *kernel,
                                   const surro_pairs *pairs, const surro_matrix *r,
                                   const surro_matrix *weights, double *gradient);
surro_status surro_point_gradient(surro_context *ctx, const surro_kernel *kernel,
                                  const surro_pairs *pairs, const surro_matrix *r,
                                  const double *weights, const surro_matrix *gradient);

#endif
