/* kernel: the correlation of two points; positive semi-definite, and 1 for a point with itself. */
#ifndef SURRO_PLUGIN_KERNEL_H
#define SURRO_PLUGIN_KERNEL_H

#include <surro/matrix.h>
#include <surro/plugin/source.h>
#include <surro/registry.h>

typedef struct surro_kernel {
    surro_instance base;
    /* Whether the correlation is the product, over the inputs, of this kernel on each alone. */
    bool is_product;
    /* Whether it matters which input a column is. Before `init`, this says whether a per-input
     * option has unequal numbers; a kernel made of others must add theirs. */
    bool differs_by_input;
} surro_kernel;

/* All pairs of a row of `a` and a row of `b`, in any number of inputs. */
typedef struct surro_pairs {
    surro_matrix a, b;
    const double *lengths; /* one a column, positive, in its units */
    const size_t *inputs;  /* one a column, or NULL for 0, 1, 2, ...; see surro_input_of */
} surro_pairs;

/* Which input a column is, as a position in the kernel's per-input options. A kernel may be given
 * any of the inputs, down to one at a time. */
static inline size_t surro_input_of(const surro_pairs *pairs, size_t column)
{
    return pairs->inputs ? pairs->inputs[column] : column;
}

/* The number that a per-input option has for a column. The option must hold numbers. */
static inline double surro_number_for(const surro_value *option, const surro_pairs *pairs,
                                      size_t column)
{
    const size_t input = surro_input_of(pairs, column);
    return surro_numbers(option)[input < surro_count(option) ? input : 0];
}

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
    /* Optional: defines `double name(const double *a, const double *b)`, the correlation of two
     * points with the columns, lengths and inputs of `pairs`, whose rows do not matter. */
    surro_status (*write_c)(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                            const surro_pairs *pairs, const char **name);
    /* Optional: as length_gradient, by the logarithm of number `index` of a tunable option. */
    surro_status (*option_gradient)(surro_context *ctx, const surro_kernel *kernel,
                                    const surro_pairs *pairs, const surro_matrix *r,
                                    const surro_matrix *weights, const char *option, size_t index,
                                    double *gradient);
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

surro_status surro_kernel_write_c(surro_context *ctx, surro_source *source,
                                  const surro_kernel *kernel, const surro_pairs *pairs,
                                  const char **name);

#endif
