#include "chaos.h"
#include "polynomials/terms.h"

void chaos_save(const chaos *expansion, size_t count, surro_value *state)
{
    const truncation *set = &expansion->set;
    const surro_terms terms = leading_terms(&expansion->terms, count);
    surro_put_number(state, "degree", (double)set->degree);
    if (is_dimensional(set)) surro_put_number(state, "interactions", (double)set->interactions);
    else surro_put_number(state, "q", set->q);
    terms_save(&terms, state, "terms");
}

static size_t highest_degree(const surro_terms *terms, size_t count)
{
    size_t degree = 0;
    for (size_t t = 0; t < count; t++)
        if (total_degree(terms, t) > degree) degree = total_degree(terms, t);
    return degree;
}

void chaos_describe(const chaos *expansion, size_t count, surro_value *description)
{
    const truncation *set = &expansion->set;
    const char *plural = count == 1 ? "" : "s";
    const size_t degree = set->q > 0 ? set->degree : highest_degree(&expansion->terms, count);
    surro_put_number(description, "terms", (double)count);
    surro_put_number(description, "degree", (double)degree);
    if (is_dimensional(set)) {
        surro_put_number(description, "interactions", (double)set->interactions);
        surro_put_text(description, "summary", "%zu PDD term%s (degree %zu, interactions = %zu)",
                       count, plural, degree, set->interactions);
    } else if (set->q > 0) {
        surro_put_number(description, "q", set->q);
        surro_put_text(description, "summary", "%zu chaos term%s (degree %zu, q = %g)", count,
                       plural, degree, set->q);
    } else
        surro_put_text(description, "summary", "%zu chaos term%s (up to degree %zu)", count, plural,
                       degree);
}

static surro_status load_truncation(surro_context *ctx, const surro_value *state, size_t inputs,
                                    truncation *set)
{
    *set = (truncation){.inputs = inputs, .q = INFINITY, .interactions = inputs};
    SURRO_TRY(surro_read_size(ctx, state, "degree", HIGHEST_DEGREE, &set->degree));
    if (surro_get(state, "interactions"))
        return surro_read_size(ctx, state, "interactions", inputs, &set->interactions);
    return surro_read_number(ctx, state, "q", 0, 1, &set->q);
}

surro_status chaos_load(surro_context *ctx, surro_pool *pool, const surro_value *options,
                        const surro_runs *runs, const surro_value *state, chaos *loaded)
{
    SURRO_TRY(load_truncation(ctx, state, runs->inputs->count, &loaded->set));
    SURRO_TRY(terms_load(ctx, pool, state, "terms", runs->inputs->count, &loaded->terms));
    SURRO_TRY(tensor_basis_new(ctx, pool, surro_get(options, "basis"), runs->inputs,
                               loaded->set.degree, &loaded->basis));
    for (size_t t = 0; t < loaded->terms.count; t++)
        if (!tensor_has_term(&loaded->basis, &loaded->terms, t))
            return SURRO_FAIL(ctx, SURRO_INVALID, "term %zu is beyond the degree", t + 1);
    return SURRO_OK;
}
