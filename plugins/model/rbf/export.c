#include "spline.h"

static const char spline_code[] =
    "/* A radial function at each run, plus a linear polynomial. */\n"
    "static void @(const double *x, double *y)\n"
    "{\n"
    "    double point[$d];\n"
    "    $scale(x, point);\n"
    "    for (int j = 0; j < $outputs; j++) y[j] = 0;\n"
    "    for (int i = 0; i < $n; i++) {\n"
    "        const double *centre = $centres[i];\n"
    "        double square = 0;\n"
    "        for (int k = 0; k < $d; k++) square += (point[k] - centre[k]) * (point[k] - "
    "centre[k]);\n"
    "        const double radial = $radial;\n"
    "        for (int j = 0; j < $outputs; j++) y[j] += radial * $weights[i][j];\n"
    "    }\n"
    "    for (int j = 0; j < $outputs; j++) {\n"
    "        for (int k = 0; k < $d; k++) y[j] += point[k] * $coefficients[k + 1][j];\n"
    "        y[j] += $coefficients[0][j];\n"
    "    }\n"
    "}\n";

surro_status spline_write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    (void)ctx;
    static const char *const radials[] = {
        "-sqrt(square)", "square > 0 ? 0.5 * square * log(square) : 0", "square * sqrt(square)"};
    const spline *self = surrogate->base.state;
    const surro_matrix *centres = &self->data.x;
    *name = SURRO_DEFINE(
        source, "rbf", spline_code, surro_c_code("scale", write_scaling(source, &self->data)),
        surro_c_code("radial", radials[self->power - 1]), surro_c_size("d", centres->columns),
        surro_c_size("n", centres->rows), surro_c_size("outputs", self->weights.columns),
        surro_c_matrix("centres", centres), surro_c_matrix("weights", &self->weights),
        surro_c_matrix("coefficients", &self->coefficients));
    return SURRO_OK;
}
