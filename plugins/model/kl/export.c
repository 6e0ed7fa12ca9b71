/* The trajectories of the seeds that were run, an output each. */
#include "kl.h"

static const char mean_code[] = "/* Every seed has the same trajectory. */\n"
                                "static void @(const double *x, double *y)\n"
                                "{\n"
                                "    $mean(x, y);\n"
                                "    for (int k = 1; k < $seeds; k++) y[k] = y[0];\n"
                                "}\n";

static const char paths_code[] =
    "/* The trajectory of each seed: the mean, plus the modes weighted by its scores. */\n"
    "static void @(const double *x, double *y)\n"
    "{\n"
    "    double mean = 0, modes[$count];\n"
    "    $mean(x, &mean);\n"
    "    $modes(x, modes);\n"
    "    for (int k = 0; k < $seeds; k++) {\n"
    "        double scatter = 0;\n"
    "        for (int i = 0; i < $count; i++) scatter += modes[i] * $scores[i][k];\n"
    "        y[k] = mean + scatter;\n"
    "    }\n"
    "}\n";

surro_status kl_write_c(surro_context *ctx, surro_source *source, const surro_surrogate *surrogate,
                        const char **name)
{
    const kl *model = surrogate->base.state;
    const polynomial_modes *polynomials = model->polynomials;
    const char *mean = NULL, *modes = NULL;
    SURRO_TRY(surro_model_write_c(ctx, source, model->mean_model, &mean));
    if (model->mode_model) SURRO_TRY(surro_model_write_c(ctx, source, model->mode_model, &modes));
    if (polynomials) {
        const surro_expansion sum = {polynomials->terms, polynomials->coefficients};
        SURRO_TRY(tensor_write_c(ctx, source, &polynomials->basis, &sum, &modes));
    }
    *name =
        SURRO_DEFINE(source, "paths", modes ? paths_code : mean_code, surro_c_code("mean", mean),
                     surro_c_code("modes", modes), surro_c_size("count", model->scores.rows),
                     surro_c_size("seeds", surrogate->runs->y.columns),
                     surro_c_matrix("scores", &model->scores));
    return SURRO_OK;
}
