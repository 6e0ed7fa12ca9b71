/* triangulation: joins points into simplices, and finds the simplex of any other point. */
#ifndef SURRO_PLUGIN_TRIANGULATION_H
#define SURRO_PLUGIN_TRIANGULATION_H

#include <surro/plugin/source.h>
#include <surro/triangulation.h>

typedef struct surro_triangulation_table {
    size_t size;
    /* Sets the fields after `points`, which are finite but may repeat or lie flat. A job that is
     * too large is SURRO_UNSUPPORTED, at once. */
    surro_status (*build)(surro_context *ctx, surro_triangulation *triangulation);
    /* Fills the arrays for each row of x. A row's answer must not depend on the other rows. */
    surro_status (*locate)(surro_context *ctx, const surro_triangulation *triangulation,
                           const surro_matrix *x, const surro_locations *locations);
    /* Load takes the place of build, for the same points, and must trust nothing in `state`. */
    surro_status (*save)(surro_context *ctx, const surro_triangulation *triangulation,
                         surro_value *state);
    surro_status (*load)(surro_context *ctx, surro_triangulation *triangulation,
                         const surro_value *state);
    /* Optional: defines `void name(const double *x, int *vertices, double *weights)`: locate, for
     * one point. It sets the d + 1 vertices of the simplex, and their weights. */
    surro_status (*write_c)(surro_context *ctx, surro_source *source,
                            const surro_triangulation *triangulation, const char **name);
} surro_triangulation_table;

/* For a model that holds a triangulation: its state goes in a map, without its spec or points. */
surro_status surro_triangulation_save(surro_context *ctx, const surro_triangulation *triangulation,
                                      surro_value *state);
surro_status surro_triangulation_load(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                      const surro_matrix *points, const surro_value *state,
                                      const surro_triangulation **triangulation);

surro_status surro_triangulation_write_c(surro_context *ctx, surro_source *source,
                                         const surro_triangulation *triangulation,
                                         const char **name);

#endif
