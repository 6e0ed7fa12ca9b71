#include "auto.h"

static const char blend_code[] = "/* A weighted sum of models. */\n"
                                 "static void @(const double *x, double *y)\n"
                                 "{\n"
                                 "    double member = 0;\n"
                                 "    *y = 0;\n"
                                 "$members}\n";

surro_status blend_write_c(surro_context *ctx, surro_source *source,
                           const surro_surrogate *surrogate, const char **name)
{
    const blend *model = surrogate->base.state;
    surro_lines members = {0};
    for (const member *part = model->members; part < model->members + model->count; part++) {
        const char *own = NULL;
        SURRO_TRY(surro_model_write_c(ctx, source, part->model, &own));
        surro_source_print(source, &members, "    %s(x, &member);\n    *y += %.17g * member;\n",
                           own, part->weight);
    }
    *name = SURRO_DEFINE(source, "blend", blend_code, surro_c_code("members", members.text));
    return SURRO_OK;
}
