#include "polynomials/expansion_export.h"

static const char constant_code[] =
    "static void @(const double *x, double *y)\n"
    "{\n"
    "    (void)x;\n"
    "    for (int j = 0; j < $outputs; j++) y[j] = $coefficients[0][j];\n"
    "}\n";

static const char sum_code[] =
    "/* A weighted sum of terms, each a product of functions of single inputs. */\n"
    "static void @(const double *x, double *y)\n"
    "{\n"
    "    double functions[$functions];\n"
    "$calls    for (int j = 0; j < $outputs; j++) y[j] = 0;\n"
    "    for (int t = 0; t < $terms; t++) {\n"
    "        double term = 1;\n"
    "        for (int f = $starts[t]; f < $starts[t + 1]; f++)\n"
    "            term *= functions[$factors[f]];\n"
    "        for (int j = 0; j < $outputs; j++) y[j] += $coefficients[t][j] * term;\n"
    "    }\n"
    "}\n";

/* The functions of input k go from first[k] up to first[k + 1]; an input in no term has none. */
static void lay_out(const surro_terms *terms, size_t inputs, size_t *first, size_t *places)
{
    const size_t count = terms->start[terms->count];
    for (const surro_factor *f = terms->factors; f < terms->factors + count; f++)
        if (first[f->input + 1] <= f->degree) first[f->input + 1] = f->degree + 1;
    for (size_t k = 0; k < inputs; k++) first[k + 1] += first[k];
    for (size_t f = 0; f < count; f++)
        places[f] = first[terms->factors[f].input] + terms->factors[f].degree;
}

surro_status write_expansion(surro_context *ctx, surro_source *source, const surro_expansion *sum,
                             size_t inputs, factor_writer *write_factors, const void *data,
                             const char **name)
{
    SURRO_SCRATCH(scratch);
    const surro_terms *terms = &sum->terms;
    const size_t factors = terms->start[terms->count];
    size_t *first = SURRO_NEW(scratch, size_t, inputs + 1),
           *places = SURRO_NEW(scratch, size_t, factors);
    SURRO_TRY(surro_allocated(ctx, scratch));
    lay_out(terms, inputs, first, places);
    surro_lines calls = {0};
    for (size_t k = 0; k < inputs; k++) {
        if (first[k + 1] == first[k]) continue;
        const char *functions = NULL;
        SURRO_TRY(write_factors(ctx, source, data, k, first[k + 1] - first[k], &functions));
        surro_source_print(source, &calls, "    %s(x[%zu], &functions[%zu]);\n", functions, k,
                           first[k]);
    }
    *name =
        SURRO_DEFINE(source, factors ? "expansion" : "constant", factors ? sum_code : constant_code,
                     surro_c_size("functions", first[inputs]), surro_c_code("calls", calls.text),
                     surro_c_size("terms", terms->count),
                     surro_c_sizes("starts", terms->start, terms->count + 1),
                     surro_c_sizes("factors", places, factors),
                     surro_c_size("outputs", sum->coefficients.columns),
                     surro_c_matrix("coefficients", &sum->coefficients));
    return SURRO_OK;
}
