#include "blm.h"

#include "polynomials/expansion_export.h"

static surro_status write_spectrum(surro_context *ctx, surro_source *source, const void *data,
                                   size_t input, size_t count, const char **name)
{
    const prior *p = data;
    const surro_inputs *inputs = p->made_from.inputs;
    SURRO_TRY_AT(ctx,
                 spectrum_write_c(ctx, source, &p->spectra[input], options_of(&p->made_from, input),
                                  inputs->laws[input], count, name),
                 "input '%s'", inputs->names[input]);
    return SURRO_OK;
}

surro_status blm_write_c(surro_context *ctx, surro_source *source, const surro_surrogate *surrogate,
                         const char **name)
{
    const solution *s = &state_of(surrogate)->solution;
    const surro_expansion sum = leading_sum(&s->prior->terms, s->mean, s->prior->terms.count);
    return write_expansion(ctx, source, &sum, surrogate->runs->x.columns, write_spectrum, s->prior,
                           name);
}
