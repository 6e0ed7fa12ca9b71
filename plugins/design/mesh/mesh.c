/* The adaptive sampling of Cortesi et al. (2019), section 3.2: new points go on the edges of a
 * Delaunay mesh of the design, where the model bends most or is least sure. Equations and
 * algorithms in this folder have that paper's numbers. */
#include "allocate.h"
#include "designs/guide.h"
#include "designs/refusals.h"
#include "errors.h"
#include "geometry/repeats.h"
#include "linalg/blas.h"

/* The known nodes and then the new points, of which the matrix has room for `wanted` rows. */
typedef struct growth {
    nodes mesh;
    surro_matrix points;
    size_t wanted;
} growth;

static void append(growth *job, const surro_matrix *from, size_t row)
{
    copy_point(&job->points, job->points.rows++, from, row);
}

/* With the corners that are to be run, as far as they fit. */
static surro_status start_points(surro_context *ctx, const surro_design *design, size_t n,
                                 growth *job)
{
    const nodes *mesh = &job->mesh;
    const bool evaluate = surro_is(design->base.options, "corners", "evaluate");
    const size_t corners = evaluate ? mesh->points.rows - mesh->known : 0;
    job->wanted = mesh->known + n;
    job->points = surro_matrix_new(design->base.pool, job->wanted, mesh->points.columns);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    job->points.rows = 0;
    for (size_t i = 0; i < mesh->known + smaller(corners, n); i++) append(job, &mesh->points, i);
    if (corners > n)
        surro_note_as(ctx, "corners_pending",
                      "every new point is a corner, and %zu more remain to be run", corners - n);
    return SURRO_OK;
}

/* Where a law has atoms, points that are apart on their edges may still have equal values. */
static surro_status drop_repeats(surro_context *ctx, growth *job)
{
    SURRO_SCRATCH(scratch);
    groups distinct;
    snap_to_atoms(&job->mesh, &job->points);
    SURRO_TRY(group_repeats(ctx, scratch, &job->points, SAME_COORDINATE, &distinct));
    job->points.rows = 0;
    for (size_t i = 0; i < distinct.count; i++) append(job, &job->points, distinct.first[i]);
    return SURRO_OK;
}

static surro_status cut_edges(surro_context *ctx, const surro_design *design, growth *job)
{
    if (job->points.rows == job->wanted) return SURRO_OK;
    surro_matrix added =
        surro_rows_view(&job->points, job->points.rows, job->wanted - job->points.rows);
    edges list;
    double *errors = NULL;
    SURRO_TRY(list_edges(ctx, design, &job->mesh, &list));
    SURRO_TRY(measure_errors(ctx, design, &list, &errors));
    SURRO_TRY(allocate_points(ctx, design->base.options, &list, errors, &added));
    job->points.rows += added.rows;
    return drop_repeats(ctx, job);
}

static void fit_in_box(const nodes *mesh, const surro_matrix *points)
{
    for (size_t k = 0; k < points->columns; k++) {
        double *u = surro_column(points, k);
        for (size_t i = 0; i < points->rows; i++)
            u[i] = mesh->low[k] + u[i] * (mesh->high[k] - mesh->low[k]);
    }
    snap_to_atoms(mesh, points);
}

/* When the edges have no more room, the rest are farthest-point picks. */
static surro_status fill_gaps(surro_context *ctx, surro_design *design, growth *job)
{
    const size_t missing = job->wanted - job->points.rows, known = job->mesh.known;
    if (missing == 0) return SURRO_OK;
    candidates drawn;
    SURRO_TRY(draw_candidates(ctx, design, usual_candidates(missing), job->points.columns, &drawn));
    fit_in_box(&job->mesh, &drawn.points);
    for (size_t i = 0; i < job->wanted; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (i == job->points.rows) {
            const size_t best = farthest_candidate(&drawn);
            if (best == SIZE_MAX)
                return SURRO_FAIL(ctx, SURRO_INVALID,
                                  "the inputs' values give only %zu new points, not %zu", i - known,
                                  job->wanted - known);
            append(job, &drawn.points, best);
        }
        narrow_gaps(&drawn, &job->points, i);
    }
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    SURRO_TRY(require_model(ctx, design));
    cloud all;
    growth job;
    SURRO_TRY(require_few_points(ctx, unit->rows));
    SURRO_TRY(gather_cloud(ctx, design, unit, &all));
    SURRO_TRY(gather_nodes(ctx, design, &all, &job.mesh));
    SURRO_TRY(start_points(ctx, design, unit->rows, &job));
    SURRO_TRY(cut_edges(ctx, design, &job));
    if (!surro_get(design->base.options, "threshold")) SURRO_TRY(fill_gaps(ctx, design, &job));
    unit->rows = job.points.rows - job.mesh.known;
    all.added = surro_rows_view(&job.points, job.mesh.known, unit->rows);
    scatter_cloud(&all, unit);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"alpha", SURRO_OPTION_NUMBER, "0.5", "[0, 1]",
     "the weight of the gradients in an edge's error, against the model's deviation"},
    {"allocation", SURRO_OPTION_CHOICE, "optimal", "optimal|fast",
     "how the points are shared among the edges"},
    {"threshold", SURRO_OPTION_NUMBER, NULL, "(0, inf)",
     "an edge takes up to sqrt(error / threshold) points, and n is only a cap; exactly n points"},
    {"corners", SURRO_OPTION_CHOICE, NULL, "extrapolate|evaluate|none",
     "the box's corners are only nodes, or points to run, or left out; extrapolate up to 10 "
     "inputs"},
    {"corner_weight", SURRO_OPTION_NUMBER, "0.5", "[0, 1]",
     "the trust in the gradients on an edge to a corner that was not run"},
    {"spacing", SURRO_OPTION_NUMBER, "0.5", "[0, 1)",
     "the least distance to other points, as a share of the step along the edge"},
    {"edges", SURRO_OPTION_CHOICE, NULL, "triangulate|test",
     "finds the edges by a triangulation, or tests single pairs; the cheaper"},
    {"output", SURRO_OPTION_COLUMN, NULL, NULL,
     "the output to serve; all, each in its own deviations"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "mesh",
     "extends a design along the Delaunay edges where the model's error is largest", options,
     .design = &table,
     .examples = "[{}, {\"allocation\": \"fast\", \"corners\": \"evaluate\", \"alpha\": 0.2},"
                 " {\"edges\": \"test\", \"corners\": \"none\"}, {\"threshold\": 0.001}]"},
};

SURRO_PLUGIN(methods);
