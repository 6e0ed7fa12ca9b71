/* The walk of locate.c in exported C. It solves for the weights at each step, because the inverses
 * of the simplices would make the file many times as large. */
#include "locator.h"

#include "geometry/cone.h"

static const char enter_code[] =
    "/* Sets the target's barycentric coordinates in a simplex, and gives the least. */\n"
    "static double @(int simplex, const double *target, double *weights)\n"
    "{\n"
    "    const int *vertices = &$vertices[simplex * ($d + 1)];\n"
    "    double a[$d][$d + 1]; /* the edges from the first vertex, then the target's offset */\n"
    "    for (int k = 0; k < $d; k++)\n"
    "        for (int j = 0; j <= $d; j++)\n"
    "            a[k][j] = (j < $d ? $points[vertices[j + 1]][k] : target[k]) -\n"
    "                      $points[vertices[0]][k];\n"
    "    for (int j = 0; j < $d; j++) {\n"
    "        int best = j;\n"
    "        for (int i = j + 1; i < $d; i++)\n"
    "            if (fabs(a[i][j]) > fabs(a[best][j])) best = i;\n"
    "        for (int k = j; k <= $d; k++) {\n"
    "            const double held = a[j][k];\n"
    "            a[j][k] = a[best][k];\n"
    "            a[best][k] = held;\n"
    "        }\n"
    "        for (int i = j + 1; i < $d; i++) {\n"
    "            const double part = a[i][j] / a[j][j];\n"
    "            for (int k = j + 1; k <= $d; k++) a[i][k] -= part * a[j][k];\n"
    "        }\n"
    "    }\n"
    "    double least = HUGE_VAL;\n"
    "    weights[0] = 1;\n"
    "    for (int j = $d - 1; j >= 0; j--) {\n"
    "        weights[j + 1] = a[j][$d] / a[j][j];\n"
    "        for (int i = 0; i < j; i++) a[i][$d] -= a[i][j] * weights[j + 1];\n"
    "        weights[0] -= weights[j + 1];\n"
    "        least = fmin(least, weights[j + 1]);\n"
    "    }\n"
    "    return fmin(least, weights[0]);\n"
    "}\n";

static const char walk_code[] =
    "/* Walks from simplex to simplex towards the target, and gives its least coordinate in the "
    "last. */\n"
    "static double @(int *simplex, const double *target, int stop_at_rim, double *weights)\n"
    "{\n"
    "    const int none = $count;\n"
    "    for (int step = 1;; step++) {\n"
    "        const double least = $enter(*simplex, target, weights);\n"
    "        const int *across = &$neighbours[*simplex * ($d + 1)];\n"
    "        int next = none;\n"
    "        double worst = -$inner_slack;\n"
    "        for (int j = 0; j <= $d; j++) {\n"
    "            if (across[j] != none && weights[j] < worst) worst = weights[j], next = "
    "across[j];\n"
    "            if (across[j] == none && stop_at_rim && weights[j] < -$rim_slack) return least;\n"
    "        }\n"
    "        if (next == none || step == $count) return least;\n"
    "        *simplex = next;\n"
    "    }\n"
    "}\n";

static const char ray_code[] =
    "/* From a target to a vertex of the hull. `aim` has the target, then a scale for each input. "
    "*/\n"
    "static void @(const double *aim, int vertex, double *ray)\n"
    "{\n"
    "    for (int k = 0; k < $d; k++) ray[k] = ($rim[vertex][k] - aim[k]) * aim[$d + k];\n"
    "    ray[$d] = 1;\n"
    "}\n";

static const char hull_code[] =
    "/* Moves a target to the nearest point of the hull. */\n"
    "static void @(double *target)\n"
    "{\n"
    "    double aim[2 * $d], weights[$d + 1] = {0}, reach = 1, total = 0;\n"
    "    int active[$d + 1] = {0};\n"
    "    for (int k = 0; k < $d; k++)\n"
    "        reach = fmax(reach, fabs(target[k]) * ($widths[k] / $longest));\n"
    "    for (int k = 0; k < $d; k++) {\n"
    "        aim[k] = target[k];\n"
    "        aim[$d + k] = $widths[k] / $longest / reach;\n"
    "    }\n"
    "    const int count = $project(aim, active, weights);\n"
    "    for (int j = 0; j < count; j++) total += weights[j];\n"
    "    for (int k = 0; k < $d; k++) {\n"
    "        target[k] = 0;\n"
    "        for (int j = 0; j < count; j++) target[k] += weights[j] / total * "
    "$rim[active[j]][k];\n"
    "    }\n"
    "}\n";

static const char locate_code[] =
    "/* The vertices and weights of a point, or of the nearest point of the hull. */\n"
    "static void @(const double *x, int *vertices, double *weights)\n"
    "{\n"
    "    double target[$d], total = 0;\n"
    "    int cell = 0;\n"
    "    for (int k = $d - 1; k >= 0; k--) {\n"
    "        target[k] = fmin(fmax((x[k] - $lows[k]) / $widths[k], -$farthest), $farthest);\n"
    "        cell = cell * $cuts + (int)fmin(fmax(target[k] * $cuts, 0.0), $cuts - 1.0);\n"
    "    }\n"
    "    int simplex = $starts[cell];\n"
    "    if ($walk(&simplex, target, 1, weights) < -$inner_slack) {\n"
    "        $to_hull(target);\n"
    "        double most = $walk(&simplex, target, 0, weights);\n"
    "        const int is_barred = most < -$rim_slack; /* by a flat simplex, which was dropped */\n"
    "        for (int s = 0; is_barred && s < $count; s++) {\n"
    "            const double least = $enter(s, target, weights);\n"
    "            if (least > most) most = least, simplex = s;\n"
    "        }\n"
    "        $enter(simplex, target, weights);\n"
    "    }\n"
    "    for (int j = 0; j <= $d; j++) total += fmax(weights[j], 0.0);\n"
    "    for (int j = 0; j <= $d; j++) {\n"
    "        vertices[j] = $vertices[simplex * ($d + 1) + j];\n"
    "        weights[j] = fmax(weights[j], 0.0) / total;\n"
    "    }\n"
    "}\n";

static const char *write_move_to_hull(surro_source *source, const locator *map)
{
    const size_t d = map->rim.columns;
    const surro_blank rim = surro_c_matrix("rim", &map->rim);
    const char *ray = SURRO_DEFINE(source, "ray", ray_code, surro_c_size("d", d), rim);
    const char *project = write_cone_projection(source, ray, map->rim.rows, d + 1);
    return SURRO_DEFINE(source, "move_to_hull", hull_code, surro_c_size("d", d), rim,
                        surro_c_code("project", project),
                        surro_c_doubles("widths", map->box.width, d),
                        surro_c_number("longest", map->longest));
}

surro_status write_locator(surro_context *ctx, surro_source *source,
                           const surro_triangulation *mesh, const char **name)
{
    SURRO_SCRATCH(scratch);
    const locator *map = mesh->base.state;
    const size_t d = mesh->points.columns, places = mesh->count * (d + 1);
    size_t *neighbours = SURRO_NEW(scratch, size_t, places), cells = 1;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < places; i++)
        neighbours[i] = map->neighbours[i] == NO_SIMPLEX ? mesh->count : map->neighbours[i];
    for (size_t k = 0; k < d; k++) cells *= map->cuts;
    const surro_blank size = surro_c_size("d", d), count = surro_c_size("count", mesh->count);
    const surro_blank vertices = surro_c_sizes("vertices", mesh->vertices, places);
    const surro_blank inner_slack = surro_c_number("inner_slack", INNER_SLACK);
    const surro_blank rim_slack = surro_c_number("rim_slack", RIM_SLACK);
    const char *enter = SURRO_DEFINE(source, "enter", enter_code, size, vertices,
                                     surro_c_matrix("points", &map->box.unit));
    const char *walk =
        SURRO_DEFINE(source, "walk", walk_code, size, count, inner_slack, rim_slack,
                     surro_c_code("enter", enter), surro_c_sizes("neighbours", neighbours, places));
    *name = SURRO_DEFINE(source, "locate", locate_code, size, count, vertices, inner_slack,
                         rim_slack, surro_c_code("enter", enter), surro_c_code("walk", walk),
                         surro_c_code("to_hull", write_move_to_hull(source, map)),
                         surro_c_doubles("lows", map->box.low, d),
                         surro_c_doubles("widths", map->box.width, d),
                         surro_c_number("farthest", FARTHEST), surro_c_size("cuts", map->cuts),
                         surro_c_sizes("starts", map->starts, cells));
    return SURRO_OK;
}
