/* Every monomial up to a degree, in inputs that are centred and scaled over the runs. */
#include "polynomials/expansion_export.h"
#include "polynomials/factors.h"
#include "polynomials/truncation.h"

#include <surro/plugin.h>

typedef struct monomials {
    surro_terms terms;
    double *centres, *scales;
} monomials;

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    surro_pool *pool = trend->base.pool;
    const surro_matrix *x = &trend->runs->x;
    const truncation set = {x->columns, *(const size_t *)trend->base.method->data, 1, x->columns};
    monomials made = {.centres = surro_doubles(pool, x->columns, 1),
                      .scales = surro_doubles(pool, x->columns, 1)};
    SURRO_TRY(list_terms(ctx, pool, &set, &made.terms));
    for (size_t k = 0; k < x->columns; k++) {
        made.centres[k] = surro_mean(surro_column(x, k), x->rows);
        made.scales[k] = surro_deviation(surro_column(x, k), x->rows);
    }
    trend->count = made.terms.count;
    trend->base.state = surro_duplicate(pool, &made, 1, sizeof made);
    return surro_allocated(ctx, pool);
}

/* Term t at point i, with factor number `sloped` differentiated. */
static double monomial(const monomials *state, size_t t, size_t sloped, const surro_matrix *x,
                       size_t i)
{
    double product = 1;
    for (size_t f = 0; f < order_of(&state->terms, t); f++) {
        const surro_factor factor = factors_of(&state->terms, t)[f];
        const double scale = state->scales[factor.input];
        const double z = (surro_column(x, factor.input)[i] - state->centres[factor.input]) / scale;
        product *= f == sloped ? factor.degree / scale : z;
        for (size_t power = 1; power < factor.degree; power++) product *= z;
    }
    return product;
}

static surro_status evaluate(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const surro_matrix *f)
{
    (void)ctx;
    for (size_t t = 0; t < f->columns; t++)
        for (size_t i = 0; i < x->rows; i++)
            surro_column(f, t)[i] = monomial(trend->base.state, t, SIZE_MAX, x, i);
    return SURRO_OK;
}

static surro_status gradient(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const double *coefficients, size_t count, const surro_matrix *slopes)
{
    (void)ctx;
    const monomials *state = trend->base.state;
    surro_matrix_fill(slopes, 0);
    for (size_t t = 0; t < count; t++)
        for (size_t f = 0; f < order_of(&state->terms, t); f++) {
            double *slope = surro_column(slopes, factors_of(&state->terms, t)[f].input);
            for (size_t i = 0; i < x->rows; i++)
                slope[i] += coefficients[t] * monomial(state, t, f, x, i);
        }
    return SURRO_OK;
}

static surro_status factors(surro_context *ctx, const surro_trend *trend, size_t input,
                            const double *x, size_t first, const surro_matrix *values)
{
    (void)ctx;
    const monomials *state = trend->base.state;
    surro_matrix_fill(values, 1);
    for (size_t j = 0; j < values->columns; j++)
        for (size_t power = degree_in(&state->terms, first + j, input); power > 0; power--)
            for (size_t i = 0; i < values->rows; i++)
                surro_column(values, j)[i] *= (x[i] - state->centres[input]) / state->scales[input];
    return SURRO_OK;
}

static const char powers_code[] =
    "static void @(double x, double *powers)\n"
    "{\n"
    "    const double z = (x - $centre) / $scale;\n"
    "    powers[0] = 1;\n"
    "    for (int k = 1; k < $count; k++) powers[k] = powers[k - 1] * z;\n"
    "}\n";

static surro_status write_powers(surro_context *ctx, surro_source *source, const void *data,
                                 size_t input, size_t count, const char **name)
{
    (void)ctx;
    const monomials *state = data;
    *name =
        SURRO_DEFINE(source, "powers", powers_code, surro_c_number("centre", state->centres[input]),
                     surro_c_number("scale", state->scales[input]), surro_c_size("count", count));
    return SURRO_OK;
}

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_trend *trend,
                            const double *coefficients, size_t count, const char **name)
{
    const monomials *state = trend->base.state;
    const surro_expansion sum = leading_sum(&state->terms, coefficients, count);
    return write_expansion(ctx, source, &sum, trend->runs->x.columns, write_powers, state, name);
}

static const surro_trend_table table = {
    sizeof table, init, evaluate, gradient, .factors = factors, .write_c = write_c};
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
