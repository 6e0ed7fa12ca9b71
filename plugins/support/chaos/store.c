#include "chaos/chaos.h"
#include "chaos/terms.h"

void chaos_save(const chaos *expansion, size_t count, surro_value *state)
{
    const surro_terms terms = leading_terms(&expansion->terms, count);
    surro_put_number(state, "degree", (double)expansion->degree);
    surro_put_number(state, "q", expansion->q);
    terms_save(&terms, state, "terms");
}

void chaos_describe(const chaos *expansion, size_t count, surro_value *description)
{
    const char *plural = count == 1 ? "" : "s";
    surro_put_number(description, "terms", (double)count);
    if (expansion->q > 0) {
        surro_put_number(description, "degree", (double)expansion->degree);
        surro_put_number(description, "q", expansion->q);
        surro_put_text(description, "summary", "%zu chaos term%s (degree %zu, q = %g)", count,
                       plural, expansion->degree, expansion->q);
        return;
    }
    size_t degree = 0;
    for (size_t t = 0; t < count; t++)
        if (total_degree(&expansion->terms, t) > degree)
            degree = total_degree(&expansion->terms, t);
    surro_put_number(description, "degree", (double)degree);
    surro_put_text(description, "summary", "%zu chaos term%s (up to degree %zu)", count, plural,
                   degree);
}

surro_status chaos_load(surro_context *ctx, surro_pool *pool, const surro_value *options,
                        const surro_runs *runs, const surro_value *state, chaos *loaded)
{
    SURRO_TRY(surro_read_size(ctx, state, "degree", HIGHEST_DEGREE, &loaded->degree));
    SURRO_TRY(surro_read_number(ctx, state, "q", 0, 1, &loaded->q));
    SURRO_TRY(terms_load(ctx, pool, state, "terms", runs->inputs->count, &loaded->terms));
    SURRO_TRY(tensor_basis_new(ctx, pool, surro_get(options, "basis"), runs->inputs, loaded->degree,
                               &loaded->basis));
    for (size_t t = 0; t < loaded->terms.count; t++)
        if (!tensor_has_term(&loaded->basis, &loaded->terms, t))
            return SURRO_FAIL(ctx, SURRO_INVALID, "term %zu is beyond the degree", t + 1);
    return SURRO_OK;
}
