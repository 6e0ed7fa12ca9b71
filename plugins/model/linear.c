/* Barycentric interpolation on a triangulation of the runs. Outside their convex hull it takes the
 * value at the nearest point of the hull, so it is continuous and never leaves the runs' range. */
#include "linalg/blas.h"

#include "geometry/frame.h"
#include "geometry/scatter.h"

#define ON_THE_HULL 1e-9 /* a distance from it, or a weight, that is round-off */

typedef struct interpolant {
    scatter data;
    const surro_triangulation *mesh;
} interpolant;

static const surro_value *mesh_spec(const surro_surrogate *surrogate)
{
    return surro_get(surrogate->base.options, "triangulation");
}

static surro_status start(surro_context *ctx, surro_surrogate *surrogate, interpolant **started)
{
    *started = surrogate->base.state = SURRO_NEW(surrogate->base.pool, interpolant, 1);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    return gather_scatter(ctx, surrogate->base.pool, surrogate->runs, &(*started)->data);
}

/* In the user's units, where round-off can still be told from thickness. */
static surro_status require_solid(surro_context *ctx, const surro_runs *runs)
{
    SURRO_SCRATCH(scratch);
    frame box;
    return frame_points(ctx, scratch, &runs->x, &box);
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    interpolant *self = NULL;
    SURRO_TRY(require_solid(ctx, surrogate->runs));
    SURRO_TRY(start(ctx, surrogate, &self));
    note_averages(ctx, &self->data);
    const surro_status status = surro_triangulate(ctx, surrogate->base.pool, mesh_spec(surrogate),
                                                  &self->data.x, &self->mesh);
    if (status != SURRO_UNSUPPORTED) return status;
    return SURRO_FAIL(ctx, status, "%s, so use 'rbf' or 'kriging'", surro_error(ctx));
}

/* By differences from the first vertex, which keeps a constant output exact. */
static void interpolate(const surro_triangulation *mesh, const surro_locations *found,
                        const double *y, double *out)
{
    const size_t size = found->weights.columns;
    for (size_t i = 0; i < found->weights.rows; i++) {
        const size_t *vertices = mesh->vertices + found->simplices[i] * size;
        double change = 0;
        for (size_t j = 1; j < size; j++)
            change += *element(&found->weights, i, j) * (y[vertices[j]] - y[vertices[0]]);
        out[i] = y[vertices[0]] + change;
    }
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const interpolant *self = surrogate->base.state;
    const surro_matrix scaled = scale_points(scratch, &self->data, x);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_locations found;
    SURRO_TRY(surro_locate(ctx, scratch, self->mesh, &scaled, &found));
    for (size_t j = 0; j < out->columns; j++)
        interpolate(self->mesh, &found, surro_column(&self->data.y, j), surro_column(out, j));
    return SURRO_OK;
}

/* The slope within the simplex of point i; outside the hull, within the face that is nearest. With
 * the face's edges as Q R, that is Q R^-T times the changes of y along them. */
static surro_status slope_at(surro_context *ctx, const interpolant *self, const double *y,
                             const surro_locations *found, size_t i, double *slope)
{
    SURRO_SCRATCH(scratch);
    const size_t d = self->data.x.columns,
                 *vertices = self->mesh->vertices + found->simplices[i] * (d + 1);
    surro_matrix edges = surro_matrix_new(scratch, d, d), changes = surro_matrix_new(scratch, d, 1);
    const surro_matrix r = surro_matrix_new(scratch, d, d);
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t origin = SIZE_MAX, count = 0;
    for (size_t j = 0; j <= d; j++) {
        if (found->distances[i] > ON_THE_HULL && *element(&found->weights, i, j) < ON_THE_HULL)
            continue;
        if (origin == SIZE_MAX) {
            origin = vertices[j];
            continue;
        }
        for (size_t k = 0; k < d; k++)
            *element(&edges, k, count) =
                *element(&self->data.x, vertices[j], k) - *element(&self->data.x, origin, k);
        changes.values[count++] = y[vertices[j]] - y[origin];
    }
    edges.columns = changes.rows = count;
    SURRO_TRY(surro_qr(ctx, &edges, &r));
    solve_upper(&r, SURRO_TRANSPOSED, &changes);
    surro_multiply_vector(1, &edges, SURRO_PLAIN, changes.values, 0, slope);
    return SURRO_OK;
}

static surro_status gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, const surro_matrix *slopes)
{
    SURRO_SCRATCH(scratch);
    const interpolant *self = surrogate->base.state;
    const surro_matrix scaled = scale_points(scratch, &self->data, x);
    double *slope = surro_doubles(scratch, x->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_locations found;
    SURRO_TRY(surro_locate(ctx, scratch, self->mesh, &scaled, &found));
    for (size_t i = 0; i < x->rows; i++) {
        SURRO_TRY(slope_at(ctx, self, surro_column(&self->data.y, output), &found, i, slope));
        for (size_t k = 0; k < x->columns; k++) *element(slopes, i, k) = slope[k];
    }
    unscale_slopes(&self->data, x, slopes);
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    const interpolant *self = surrogate->base.state;
    surro_value *mesh = surro_put_map(state, "triangulation");
    SURRO_TRY(surro_allocated(ctx, surro_pool_of(state)));
    return surro_triangulation_save(ctx, self->mesh, mesh);
}

static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    interpolant *self = NULL;
    SURRO_TRY(start(ctx, surrogate, &self));
    return surro_triangulation_load(ctx, surrogate->base.pool, mesh_spec(surrogate), &self->data.x,
                                    surro_get(state, "triangulation"), &self->mesh);
}

static surro_status describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    (void)ctx;
    const interpolant *self = surrogate->base.state;
    const size_t count = self->mesh->count;
    surro_put_number(description, "simplices", (double)count);
    surro_put_text(description, "summary", "%zu %s on %zu points", count,
                   count == 1 ? "simplex" : "simplices", self->data.x.rows);
    return SURRO_OK;
}

static const char interpolant_code[] = "/* Linear within the simplex of the point. */\n"
                                       "static void @(const double *x, double *y)\n"
                                       "{\n"
                                       "    double point[$d], weights[$d + 1];\n"
                                       "    int vertices[$d + 1];\n"
                                       "    $scale(x, point);\n"
                                       "    $locate(point, vertices, weights);\n"
                                       "    for (int j = 0; j < $outputs; j++) {\n"
                                       "        const double first = $values[vertices[0]][j];\n"
                                       "        double change = 0;\n"
                                       "        for (int v = 1; v <= $d; v++) change += weights[v] "
                                       "* ($values[vertices[v]][j] - first);\n"
                                       "        y[j] = first + change;\n"
                                       "    }\n"
                                       "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    const interpolant *self = surrogate->base.state;
    const char *scale_code = write_scaling(source, &self->data), *locate = NULL;
    SURRO_TRY(surro_triangulation_write_c(ctx, source, self->mesh, &locate));
    *name = SURRO_DEFINE(source, "linear", interpolant_code, surro_c_code("scale", scale_code),
                         surro_c_code("locate", locate), surro_c_size("d", self->data.x.columns),
                         surro_c_size("outputs", self->data.y.columns),
                         surro_c_matrix("values", &self->data.y));
    return SURRO_OK;
}

static const surro_model_table table = {.size = sizeof table,
                                        .joint = true,
                                        .fit = fit,
                                        .predict = predict,
                                        .save = save,
                                        .load = load,
                                        .describe = describe,
                                        .gradient = gradient,
                                        .write_c = write_c};

static const surro_option options[] = {
    {"triangulation", SURRO_OPTION_SPEC, "delaunay", "triangulation", "how the runs are joined"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "linear",
     "linear on simplices of the runs; outside, the value at their hull's nearest point", options,
     .model = &table},
};

SURRO_PLUGIN(methods);
