/* The slots of a distribution that is written in Lua. Its function takes the slot's name after the
 * options. */
#include "methods.h"

/* (options, "init") -> the ends of the support, the mean and the standard deviation */
static void exchange_init(lua_State *L, void *data)
{
    surro_distribution *law = data;
    double numbers[4] = {0};
    const surro_matrix out = surro_matrix_view(numbers, 4, 1);
    lua_pushliteral(L, "init");
    call_function(L);
    take_numbers(L, 2, &out);
    law->lower = numbers[0], law->upper = numbers[1], law->mean = numbers[2], law->sd = numbers[3];
}

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    return call_lua(ctx, &law->base, exchange_init, law);
}

/* (options, the slot's name, an array, the ends of the support) -> an array */
static void exchange_map(lua_State *L, void *data)
{
    const block *job = data;
    const surro_distribution *law = job->object;
    lua_pushstring(L, job->given);
    push_numbers(L, job->out->values, job->out->rows);
    lua_pushnumber(L, law->lower);
    lua_pushnumber(L, law->upper);
    call_function(L);
    take_numbers(L, 2, job->out);
}

/* These slots cannot fail. So after an error they give a harmless number, and stop the call that
 * they are part of, which then raises that error. */
static void map(const char *slot, const surro_distribution *law, size_t count, const double *in,
                double *out)
{
    const lua_method *own = law->base.method->data;
    const surro_matrix values = surro_matrix_view(out, count, 1);
    for (size_t i = 0; i < count; i++) out[i] = in[i];
    const surro_status status =
        call_lua(own->ctx, &law->base, exchange_map, &(block){law, slot, &values});
    if (status == SURRO_OK) return;
    surro_matrix_fill(&values, 0.5);
    if (status != SURRO_CANCELLED)
        surro_prefix_error(own->ctx, "distribution '%s'", law->base.method->name);
    hold_failure(own->L, status);
}

static void pdf(const surro_distribution *law, size_t count, const double *in, double *out)
{
    map("pdf", law, count, in, out);
}

static void cdf(const surro_distribution *law, size_t count, const double *in, double *out)
{
    map("cdf", law, count, in, out);
}

static void quantile(const surro_distribution *law, size_t count, const double *in, double *out)
{
    map("quantile", law, count, in, out);
}

const surro_distribution_table lua_distribution_table = {sizeof lua_distribution_table, init, pdf,
                                                         cdf, quantile};
