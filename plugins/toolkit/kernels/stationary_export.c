#include "kernels/stationary.h"

static const char product_code[] =
    "/* The correlation of two points: a product over the inputs. */\n"
    "static double @(const double *u, const double *v)\n"
    "{\n"
    "$options    double factor = 1, exponent = 0;\n"
    "    for (int k = 0; k < $inputs; k++) {\n"
    "        const double a = fabs(u[k] - v[k]) * $rates[k];\n"
    "        factor *= $factor;\n"
    "        exponent += $exponent;\n"
    "    }\n"
    "    const double r = exponent < $most ? factor * exp(-exponent) : 0;\n"
    "    return r > $least ? r : 0;\n"
    "}\n";

static const char radial_code[] =
    "/* The correlation of two points, by their scaled distance. */\n"
    "static double @(const double *u, const double *v)\n"
    "{\n"
    "$options    double squares = 0;\n"
    "    for (int k = 0; k < $inputs; k++) {\n"
    "        const double along = (u[k] - v[k]) * $rates[k];\n"
    "        squares += along * along;\n"
    "    }\n"
    "    const double a = sqrt(squares), factor = $factor, exponent = $exponent;\n"
    "    const double r = exponent < $most ? factor * exp(-exponent) : 0;\n"
    "    return r > $least ? r : 0;\n"
    "}\n";

surro_status write_profile(surro_context *ctx, surro_source *source, const profile_state *state,
                           const surro_pairs *pairs, const char **name)
{
    SURRO_SCRATCH(scratch);
    const surro_profile_kernel *form = state->loops;
    surro_lines options = {0};
    for (size_t i = 0; i < state->option_count; i++)
        surro_source_print(source, &options, "%s%.17g", i ? ", " : "    const double p[] = {",
                           state->shape[i]);
    if (state->option_count) surro_source_print(source, &options, "};\n    (void)p;\n");
    const size_t d = pairs->a.columns;
    double *rates = surro_doubles(scratch, d, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) rates[k] = form->stretch / pairs->lengths[k];
    *name = SURRO_DEFINE(source, "kernel", form->is_product ? product_code : radial_code,
                         surro_c_size("inputs", d), surro_c_code("options", options.text),
                         surro_c_doubles("rates", rates, d), surro_c_code("factor", form->factor),
                         surro_c_code("exponent", form->exponent),
                         surro_c_size("most", SURRO_MOST_EXPONENT),
                         surro_c_number("least", SURRO_LEAST_CORRELATION));
    return SURRO_OK;
}

surro_status surro_profile_write_c(surro_context *ctx, surro_source *source,
                                   const surro_kernel *kernel, const surro_pairs *pairs,
                                   const char **name)
{
    return write_profile(ctx, source, kernel->base.state, pairs, name);
}
