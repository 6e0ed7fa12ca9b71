#include "interfaces/instance.h"
#include "model/model.h"

#include <surro/plugin/tasks.h>

/* Stands between a call and the context's note hook, to keep or to label the notes. */
typedef struct note_relay {
    surro_context *ctx;
    surro_note_hook *hook;
    void *data;
    const surro_model *keeper;
    const char *output;
    bool is_silent;
} note_relay;

static void relay_note(void *data, const char *note)
{
    const note_relay *relay = data;
    SURRO_SCRATCH(scratch);
    const char *labelled =
        relay->output ? surro_format(scratch, "%s: %s", relay->output, note) : NULL;
    if (labelled) note = labelled;
    const surro_model *keeper = relay->keeper;
    if (keeper) {
        surro_append(keeper->notes, surro_new_text(keeper->spec.pool, note));
        surro_append(keeper->note_codes,
                     surro_new_text(keeper->spec.pool, surro_note_code(relay->ctx)));
    }
    if (relay->hook && !relay->is_silent) relay->hook(relay->data, note);
}

static void end_relay(const note_relay *relay)
{
    surro_on_note(relay->ctx, relay->hook, relay->data);
}

#define RELAY_NOTES(ctx, keeper, output)                                                           \
    note_relay relay __attribute__((cleanup(end_relay))) = {ctx, (ctx)->note, (ctx)->note_data,    \
                                                            keeper, output};                       \
    surro_on_note(ctx, relay_note, &relay)

static surro_status fit_surrogate(surro_context *ctx, surro_surrogate *surrogate)
{
    TRY_SLOT(ctx, &surrogate->base, surrogate->base.method->model->fit(ctx, surrogate));
    return surro_allocated(ctx, surrogate->base.pool);
}

static surro_status fit_output(surro_context *ctx, size_t j, void *data)
{
    const surro_model *model = data;
    if (!model->surrogates[j]) return SURRO_OK;
    if (model->surrogate_count == 1) return fit_surrogate(ctx, model->surrogates[j]);
    RELAY_NOTES(ctx, NULL, model->y.names[j]);
    SURRO_TRY_AT(ctx, fit_surrogate(ctx, model->surrogates[j]), "output '%s'", model->y.names[j]);
    return SURRO_OK;
}

surro_status fit_surrogates(surro_context *ctx, const surro_model *model)
{
    return surro_parallel(ctx, "fitting outputs", model->surrogate_count, fit_output,
                          (void *)model);
}

surro_status fit_with_notes(surro_context *ctx, const surro_model *model,
                            surro_status (*review)(surro_context *ctx, const surro_model *model))
{
    RELAY_NOTES(ctx, model, NULL);
    relay.is_silent = model->is_inner;
    if (review) SURRO_TRY(review(ctx, model));
    SURRO_TRY(fit_surrogates(ctx, model));
    return surro_allocated(ctx, model->spec.pool);
}

surro_status surro_inner_fit(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                             const surro_runs *runs, const surro_model **model)
{
    surro_model *made = NULL;
    SURRO_TRY(prepare_model(ctx, pool, spec, runs, &made));
    made->is_inner = true;
    SURRO_TRY(fit_with_notes(ctx, made, NULL));
    *model = made;
    return SURRO_OK;
}
