#include "warped.h"

#include "linalg/blas.h"

static const char *const profile_code[PROFILES] = {
    [GAUSSIAN] = "static double @(double h) { return exp(-h * h / 2); }\n",
    [MATERN_5_2] = "static double @(double h)\n"
                   "{\n"
                   "    const double a = fmin(sqrt(5.0) * fabs(h), 700);\n"
                   "    return (1 + a + a * a / 3) * exp(-a);\n"
                   "}\n",
    [MATERN_3_2] = "static double @(double h)\n"
                   "{\n"
                   "    const double a = fmin(sqrt(3.0) * fabs(h), 700);\n"
                   "    return (1 + a) * exp(-a);\n"
                   "}\n",
    [CAUCHY] = "static double @(double h) { return 1 / (1 + h * h / 2); }\n",
};

static const char member_code[] =
    "/* Kriging of a mapped output, in coordinates c that are linear in the mapped inputs z. */\n"
    "static double @(const double *x)\n"
    "{\n"
    "    double z[$features], c[$coordinates], sum = 0;\n"
    "$mapping"
    "    for (int i = 0; i < $n; i++) {\n"
    "        const double *run = $runs[i];\n"
    "        double r = $amplitude;\n"
    "        int k = 0;\n"
    "        for (; k < $factors; k++) r *= $rests[k] + $shares[k] * $profile(run[k] - c[k]);\n"
    "        for (; k < $summands; k++) r += $shares[k] * $profile(run[k] - c[k]);\n"
    "        for (; k < $linear; k++) r += run[k] * c[k];\n"
    "        sum += $weights[i] * r;\n"
    "    }\n"
    "    return $inverse($trend + sum);\n"
    "}\n";

static const char *write_mapping(surro_source *source, const member *part)
{
    const parameters *theta = &part->fit->theta;
    surro_lines lines = {0};
    for (size_t f = 0; f < theta->features; f++)
        surro_source_print(source, &lines, "    z[%zu] = %s(x[%zu]);\n", f,
                           write_map(source, &part->fit->maps[f]), part->fit->maps[f].input);
    for (size_t k = 0; k < count_coordinates(&part->kernel); k++) {
        const coordinate of = coordinate_of(theta, k);
        surro_source_print(source, &lines, "    c[%zu] = 0;\n", k);
        for (size_t f = 0; f < theta->features; f++)
            if (of.feature == SIZE_MAX || of.feature == f)
                surro_source_print(source, &lines, "    c[%zu] += %.17g * z[%zu];\n", k,
                                   coefficient_of(theta, &of, f), f);
    }
    return lines.text;
}

static const char *write_member(surro_source *source, const member *part)
{
    const anova *kernel = &part->kernel;
    const surro_matrix *runs = &part->latent.gp.data.x;
    const size_t summands = kernel->factors + kernel->summands, last = runs->columns - 1;
    surro_lines amplitude = {0};
    if (kernel->has_amplitude)
        surro_source_print(source, &amplitude, "exp(run[%zu] + fmin(fmax(c[%zu], %.17g), %.17g))",
                           last, last, -kernel->most_log_amplitude, kernel->most_log_amplitude);
    return SURRO_DEFINE(
        source, "warped", member_code, surro_c_size("features", part->fit->theta.features),
        surro_c_size("coordinates", runs->columns),
        surro_c_code("mapping", write_mapping(source, part)), surro_c_size("n", runs->rows),
        surro_c_matrix("runs", runs),
        surro_c_code("amplitude", kernel->has_amplitude ? amplitude.text : "1"),
        surro_c_size("factors", kernel->factors), surro_c_size("summands", summands),
        surro_c_size("linear", summands + kernel->linear),
        surro_c_doubles("rests", kernel->rests, kernel->factors),
        surro_c_doubles("shares", kernel->weights, summands),
        surro_c_code("profile",
                     surro_source_define(source, "profile", profile_code[kernel->profile], NULL)),
        surro_c_doubles("weights", part->latent.weights, runs->rows),
        surro_c_code("inverse", write_inverse(source, &part->inverse)),
        surro_c_number("trend", *part->latent.coefficients));
}

static const char average_code[] = "static void @(const double *x, double *y)\n"
                                   "{\n"
                                   "    *y = 0;\n"
                                   "$members}\n";

surro_status warped_write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    (void)ctx;
    const warped *model = surrogate->base.state;
    surro_lines members = {0};
    for (const member *part = model->members; part < model->members + model->count; part++)
        surro_source_print(source, &members, "    *y += %.17g * %s(x);\n", part->fit->weight,
                           write_member(source, part));
    *name = SURRO_DEFINE(source, "average", average_code, surro_c_code("members", members.text));
    return SURRO_OK;
}
