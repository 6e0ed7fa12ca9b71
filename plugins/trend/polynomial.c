/* Every monomial up to a degree, in inputs that are centred and scaled over the runs. */
#include "polynomials/trend.h"
#include "polynomials/truncation.h"

#include <surro/plugin.h>

/* The state of a basis of the powers of z = (x - centre) / scale. It is not orthonormal, and so is
 * not registered. */
typedef struct scaling {
    double centre, scale;
} scaling;

static surro_status powers(surro_context *ctx, const surro_basis *basis, const double *x,
                           const surro_matrix *out)
{
    (void)ctx;
    const scaling *z = basis->base.state;
    for (size_t k = 0; k < out->columns; k++)
        for (size_t i = 0; i < out->rows; i++)
            surro_column(out, k)[i] =
                k ? surro_column(out, k - 1)[i] * ((x[i] - z->centre) / z->scale) : 1;
    return SURRO_OK;
}

static surro_status slopes(surro_context *ctx, const surro_basis *basis, const double *x,
                           const surro_matrix *out)
{
    const scaling *z = basis->base.state;
    SURRO_TRY(powers(ctx, basis, x, out));
    for (size_t k = out->columns; k-- > 0;)
        for (size_t i = 0; i < out->rows; i++)
            surro_column(out, k)[i] = k ? (double)k / z->scale * surro_column(out, k - 1)[i] : 0;
    return SURRO_OK;
}

static const char powers_code[] =
    "static void @(double x, double *powers)\n"
    "{\n"
    "    const double z = (x - $centre) / $scale;\n"
    "    powers[0] = 1;\n"
    "    for (int k = 1; k < $count; k++) powers[k] = powers[k - 1] * z;\n"
    "}\n";

static surro_status write_powers(surro_context *ctx, surro_source *source, const surro_basis *basis,
                                 size_t count, const char **name)
{
    (void)ctx;
    const scaling *z = basis->base.state;
    *name = SURRO_DEFINE(source, "powers", powers_code, surro_c_number("centre", z->centre),
                         surro_c_number("scale", z->scale), surro_c_size("count", count));
    return SURRO_OK;
}

static const surro_basis_table powers_table = {sizeof powers_table, NULL, powers, slopes,
                                               write_powers};
static const surro_method powers_method = {SURRO_BASIS, "powers", .basis = &powers_table};

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    surro_pool *pool = trend->base.pool;
    const surro_inputs *inputs = trend->runs->inputs;
    const surro_matrix *x = &trend->runs->x;
    const truncation set = {x->columns, *(const size_t *)trend->base.method->data, 1, x->columns};
    tensor_terms made = {{x->columns, SURRO_NEW(pool, const surro_basis *, x->columns),
                          inputs ? inputs->names : NULL}};
    SURRO_TRY(list_terms(ctx, pool, &set, &made.terms));
    for (size_t k = 0; k < x->columns; k++) {
        const double *column = surro_column(x, k);
        const scaling z = {surro_mean(column, x->rows), surro_deviation(column, x->rows)};
        const surro_basis basis = {
            {&powers_method, NULL, pool, surro_duplicate(pool, &z, 1, sizeof z)}, NULL, set.degree};
        made.basis.bases[k] = surro_duplicate(pool, &basis, 1, sizeof basis);
    }
    trend->count = made.terms.count;
    trend->base.state = surro_duplicate(pool, &made, 1, sizeof made);
    return surro_allocated(ctx, pool);
}

static const surro_trend_table table = {sizeof table, init, TENSOR_TREND_SLOTS};
static const size_t degrees[] = {0, 1, 2};

static const surro_method methods[] = {
    {SURRO_TREND, "constant", "an unknown mean: ordinary Kriging", .trend = &table,
     .data = &degrees[0]},
    {SURRO_TREND, "linear", "a constant and a slope for each input", .trend = &table,
     .data = &degrees[1]},
    {SURRO_TREND, "quadratic", "every term up to degree 2, with the products of pairs",
     .trend = &table, .data = &degrees[2]},
};

SURRO_PLUGIN(methods);
