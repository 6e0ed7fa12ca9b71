#include "special/normal.h"
#include "spectrum.h"

static const char uniform_code[] = "static double @(double x)\n"
                                   "{\n"
                                   "    return (x - $lower) / $width;\n"
                                   "}\n";

static const char rank_code[] = "/* The rank of x among the values of its law, from 0 to 1. */\n"
                                "static double @(double x)\n"
                                "{\n"
                                "    const double p = $probability(x);\n"
                                "    int rank = 0;\n"
                                "    while (rank + 1 < $atoms && $steps[rank + 1] <= p) rank++;\n"
                                "    return (rank + 0.5) / $atoms;\n"
                                "}\n";

static const char score_code[] =
    "/* The normal score of x, with -$unit at 0 and $unit at 1. */\n"
    "static double @(double x)\n"
    "{\n"
    "    const double p = fmin(fmax($probability(x), $least), 1 - $least);\n"
    "    return (1 + $quantile(p) / $unit) / 2;\n"
    "}\n";

static const char functions_code[] =
    "/* Eigenfunctions of a kernel: sums of correlations with nodes, and of Legendre polynomials. "
    "*/\n"
    "static void @(double x, double *values)\n"
    "{\n"
    "    const double u = $scale(x);\n"
    "    for (int k = 0; k < $count; k++) values[k] = 0;\n"
    "    for (int i = 0; i < $n; i++) {\n"
    "        const double r = $kernel(&u, $nodes[i]);\n"
    "        for (int k = 0; k < $count; k++) values[k] += r * $by_kernel[i][k];\n"
    "    }\n"
    "    double before = 0, now = 1;\n"
    "    for (int l = 0; l <= $degree; l++) {\n"
    "        const double next = ((2 * l + 1) * (2 * u - 1) * now - l * before) / (l + 1);\n"
    "        for (int k = 0; k < $count; k++)\n"
    "            values[k] += sqrt(2.0 * l + 1) * now * $by_polynomial[l][k];\n"
    "        before = now;\n"
    "        now = next;\n"
    "    }\n"
    "}\n";

static surro_status write_scale(surro_context *ctx, surro_source *source,
                                const surro_value *options, const surro_distribution *law,
                                const char **name)
{
    kernel_scale way;
    choose_kernel_scale(options, law, &way);
    if (!way.is_uniform) SURRO_TRY(surro_cdf_write_c(ctx, source, law, name));
    else
        *name = SURRO_DEFINE(source, "place", uniform_code, surro_c_number("lower", law->lower),
                             surro_c_number("width", law->upper - law->lower));
    if (way.atoms > 0)
        *name = SURRO_DEFINE(source, "rank", rank_code, surro_c_code("probability", *name),
                             surro_c_size("atoms", way.atoms),
                             surro_c_doubles("steps", way.steps, way.atoms));
    if (way.takes_scores)
        *name =
            SURRO_DEFINE(source, "score", score_code, surro_c_code("probability", *name),
                         surro_c_code("quantile", write_normal_quantile(source)),
                         surro_c_number("least", LEAST_TAIL), surro_c_number("unit", UNIT_SCORE));
    return SURRO_OK;
}

surro_status spectrum_write_c(surro_context *ctx, surro_source *source, const spectrum *s,
                              const surro_value *options, const surro_distribution *law,
                              size_t count, const char **name)
{
    const double length = 1 / s->theta;
    const surro_pairs pairs = {s->nodes, s->nodes, &length, &s->input};
    const surro_matrix by_kernel = surro_columns_view(&s->by_kernel, 0, count);
    const surro_matrix by_polynomial = surro_columns_view(&s->by_polynomial, 0, count);
    const char *scale = NULL, *kernel = NULL;
    SURRO_TRY(write_scale(ctx, source, options, law, &scale));
    SURRO_TRY(surro_kernel_write_c(ctx, source, s->kernel, &pairs, &kernel));
    *name =
        SURRO_DEFINE(source, "eigen", functions_code, surro_c_code("scale", scale),
                     surro_c_code("kernel", kernel), surro_c_size("count", count),
                     surro_c_size("n", s->nodes.rows), surro_c_size("degree", s->degree),
                     surro_c_matrix("nodes", &s->nodes), surro_c_matrix("by_kernel", &by_kernel),
                     surro_c_matrix("by_polynomial", &by_polynomial));
    return SURRO_OK;
}
