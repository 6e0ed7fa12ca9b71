#include <surro/plugin.h>

static surro_status select_all(surro_context *ctx, const surro_selector *selector,
                               surro_selection *selection)
{
    (void)ctx, (void)selector;
    selection->kept = selection->ranked = selection->columns.columns;
    for (size_t t = 0; t < selection->ranked; t++) selection->order[t] = t;
    return SURRO_OK;
}

static const surro_selector_table table = {sizeof table, select_all};

static const surro_method methods[] = {
    {SURRO_SELECTOR, "all", "keeps every candidate: ordinary least squares", .selector = &table},
};

SURRO_PLUGIN(methods);
