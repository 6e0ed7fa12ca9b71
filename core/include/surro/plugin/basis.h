/* basis: functions of one input that are orthonormal under its law. Function 0 is the constant 1.
 */
#ifndef SURRO_PLUGIN_BASIS_H
#define SURRO_PLUGIN_BASIS_H

#include <surro/matrix.h>
#include <surro/plugin/distribution.h>

typedef struct surro_basis {
    surro_instance base;
    const surro_distribution *law;
    size_t degree; /* the last function that may be asked for */
} surro_basis;

/* Sets out(i, k) for the point x[i] and function k, for all rows and columns of `out`. */
typedef surro_status surro_basis_map(surro_context *ctx, const surro_basis *basis, const double *x,
                                     const surro_matrix *out);

typedef struct surro_basis_table {
    size_t size;
    /* Optional. May lower `degree` if the law has no more functions. Function k must not depend on
     * `degree`: a saved model asks only for those that it uses. */
    surro_status (*init)(surro_context *ctx, surro_basis *basis);
    surro_basis_map *evaluate;
    /* Optional: derivatives by x. Central differences stand in. */
    surro_basis_map *differentiate;
    /* Optional: defines `void name(double x, double *values)`, which sets the first `count`
     * functions, at least two. */
    surro_status (*write_c)(surro_context *ctx, surro_source *source, const surro_basis *basis,
                            size_t count, const char **name);
} surro_basis_table;

/* A NULL spec means the law's `basis` option, or else its natural basis. `law` is borrowed. */
surro_status surro_basis_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                             const surro_distribution *law, size_t degree,
                             const surro_basis **basis);
surro_basis_map surro_basis_evaluate, surro_basis_differentiate;
surro_status surro_basis_write_c(surro_context *ctx, surro_source *source, const surro_basis *basis,
                                 size_t count, const char **name);

#endif
