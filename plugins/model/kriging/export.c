#include "kriging.h"

static const char kriging_code[] =
    "/* Kriging: a trend, plus the weighted correlations with the runs. */\n"
    "static void @(const double *x, double *y)\n"
    "{\n"
    "    double point[$count], trend = 0, process = 0;\n"
    "    for (int k = 0; k < $count; k++) point[k] = x[$inputs[k]];\n"
    "$logs"
    "    for (int i = 0; i < $n; i++)\n"
    "        process += $weights[i] * $kernel($runs[i], point);\n"
    "    $trend(x, &trend);\n"
    "    *y = $offset + trend + process;\n"
    "}\n";

surro_status kriging_write_c(surro_context *ctx, surro_source *source,
                             const surro_surrogate *surrogate, const char **name)
{
    const kriging *model = surrogate->base.state;
    const process_data *data = &model->gp.data;
    const surro_pairs pairs = {data->x, data->x, model->gp.at.lengths, data->inputs};
    const char *trend = NULL, *kernel = NULL;
    SURRO_TRY(
        surro_trend_write_c(ctx, source, model->trend, model->coefficients, model->width, &trend));
    SURRO_TRY(surro_kernel_write_c(ctx, source, model->gp.kernel, &pairs, &kernel));
    surro_lines logs = {0};
    for (size_t k = 0; k < data->x.columns; k++)
        if (log_of(model, model->inputs[k]))
            surro_source_print(source, &logs, "    point[%zu] = %s(point[%zu]);\n", k,
                               write_map(source, log_of(model, model->inputs[k])), k);
    *name = SURRO_DEFINE(
        source, "kriging", kriging_code, surro_c_size("count", data->x.columns),
        surro_c_sizes("inputs", model->inputs, data->x.columns), surro_c_size("n", data->x.rows),
        surro_c_doubles("weights", model->weights, data->x.rows), surro_c_matrix("runs", &data->x),
        surro_c_code("logs", logs.text), surro_c_code("kernel", kernel),
        surro_c_code("trend", trend), surro_c_number("offset", model->trend->offset));
    return SURRO_OK;
}
