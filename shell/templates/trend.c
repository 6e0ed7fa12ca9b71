/* A trend: the regression columns of a Kriging model. These are a constant and the powers of each
 * input alone, with no products; count yours in `init`, and compute them in `evaluate`. */
#include <math.h>
#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    (void)ctx;
    trend->count = 1 + surro_get_size(trend->base.options, "degree", 0) * trend->runs->x.columns;
    return SURRO_OK;
}

/* A model may ask for the first few columns only, so the lower powers come first. */
static surro_status evaluate(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const surro_matrix *f)
{
    (void)ctx;
    for (size_t j = 0; j < f->columns; j++) {
        const size_t input = j == 0 ? 0 : (j - 1) % x->columns;
        const size_t power = j == 0 ? 0 : (j - 1) / x->columns + 1;
        const surro_distribution *law = trend->runs->inputs->laws[input];
        for (size_t i = 0; i < x->rows; i++) {
            const double z = (surro_column(x, input)[i] - law->mean) / law->sd; /* without units */
            surro_column(f, j)[i] = pow(z, (double)power);
        }
    }
    return SURRO_OK;
}

/* Optional, in surro/plugin/trend.h: gradient, save and load, describe, and factors. */
static const surro_trend_table table = {.size = sizeof table, .init = init, .evaluate = evaluate};

static const surro_option options[] = {
    {"degree", SURRO_OPTION_INTEGER, "2", "[1, 10]", "the highest power"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_TREND, "@NAME@", "a sum of one polynomial in each input", options, .trend = &table},
};

SURRO_PLUGIN(methods);
