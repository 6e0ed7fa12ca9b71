/* A model as one file of C: a comment, what its methods define, and the function to call. */
#include "base/context.h"
#include "base/text.h"
#include "interfaces/instance.h"
#include "model/model.h"
#include "model/source.h"

#include <math.h>
#include <string.h>
#include <surro/diagnostics.h>
#include <surro/table.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

/* The outputs that go to y. */
typedef struct selection {
    const surro_model *model;
    const size_t *outputs; /* or NULL for 0, 1, 2, ... */
    size_t count;
} selection;

static size_t output_at(const selection *chosen, size_t j)
{
    return chosen->outputs ? chosen->outputs[j] : j;
}

static surro_status write_surrogate(surro_context *ctx, surro_source *source,
                                    const surro_surrogate *surrogate, const char **name)
{
    TRY_WRITE_C(ctx, &surrogate->base, surrogate->base.method->model->write_c, name, source,
                surrogate);
    return SURRO_OK;
}

/* Gives the array of the inputs that vary, and declares it unless that is x. */
static const char *print_point(surro_source *source, const surro_model *model, surro_lines *body)
{
    const size_t count = model->active_inputs.count;
    if (count == model->inputs->count) return "x";
    surro_source_print(source, body, "    const double varying[%zu] = {", count);
    for (size_t k = 0; k < count; k++)
        surro_source_print(source, body, "%sx[%zu]",
                           k == 0  ? ""
                           : k % 8 ? ", "
                                   : ",\n        ",
                           model->active[k]);
    surro_source_print(source, body, "};\n");
    return "varying";
}

static surro_status print_joint(surro_context *ctx, surro_source *source, const selection *chosen,
                                surro_lines *body)
{
    const char *point = print_point(source, chosen->model, body), *name = NULL;
    SURRO_TRY(write_surrogate(ctx, source, chosen->model->surrogates[0], &name));
    if (chosen->outputs)
        surro_source_print(source, body, "    double all[%zu];\n", chosen->model->y.columns);
    surro_source_print(source, body, "    %s(%s, %s);\n", name, point,
                       chosen->outputs ? "all" : "y");
    for (size_t j = 0; chosen->outputs && j < chosen->count; j++)
        surro_source_print(source, body, "    y[%zu] = all[%zu];\n", j, chosen->outputs[j]);
    return SURRO_OK;
}

static surro_status print_separate(surro_context *ctx, surro_source *source,
                                   const selection *chosen, surro_lines *body)
{
    const surro_model *model = chosen->model;
    const char *point = NULL, *name = NULL;
    for (size_t j = 0; j < chosen->count; j++) {
        const size_t output = output_at(chosen, j);
        if (model->surrogates[output]) {
            if (!point) point = print_point(source, model, body);
            SURRO_TRY(write_surrogate(ctx, source, model->surrogates[output], &name));
            surro_source_print(source, body, "    %s(%s, &y[%zu]);\n", name, point, j);
            continue;
        }
        surro_source_print(source, body, "    y[%zu] = ", j);
        print_number(source, body, surro_column(&model->y, output)[0]);
        surro_source_print(source, body, ";\n");
    }
    if (!point) surro_source_print(source, body, "    (void)x;\n");
    return SURRO_OK;
}

static surro_status write_outputs(surro_context *ctx, surro_source *source, const selection *chosen,
                                  const char **name)
{
    const surro_model *model = chosen->model;
    const surro_surrogate *first = model->surrogates[0];
    const bool takes_all = !chosen->outputs && model->active_inputs.count == model->inputs->count;
    if (takes_all && first && model->surrogate_count == 1)
        return write_surrogate(ctx, source, first, name);
    surro_lines body = {0};
    SURRO_TRY((first && table_of(model)->joint ? print_joint : print_separate)(ctx, source, chosen,
                                                                               &body));
    *name =
        SURRO_DEFINE(source, "outputs", "static void @(const double *x, double *y)\n{\n$body}\n",
                     surro_c_code("body", body.text));
    return SURRO_OK;
}

surro_status surro_model_write_c(surro_context *ctx, surro_source *source, const surro_model *model,
                                 const char **name)
{
    return write_outputs(ctx, source, &(selection){model, NULL, model->y.columns}, name);
}

/* With backslashes to keep it from ending the comment, opening one, or making a
 * trigraph. Compilers also warn of broken UTF-8, and of marks that turn the direction of text. */
static void print_text(surro_source *source, surro_lines *file, const char *text, size_t length)
{
    const bool is_plain =
        is_utf8(text, strlen(text)) && !strstr(text, "\xE2\x80") && !strstr(text, "\xE2\x81");
    for (const char *at = text; at < text + length; at++) {
        const unsigned char c = (unsigned char)*at;
        const bool pairs_up =
            at > text && (strncmp(at - 1, "*/", 2) == 0 || strncmp(at - 1, "/*", 2) == 0 ||
                          strncmp(at - 1, "??", 2) == 0);
        if (c < ' ' || c == 0x7F || (c > 0x7F && !is_plain))
            surro_source_print(source, file, "\\x%02X", c);
        else
            surro_source_print(source, file, "%s%c", pairs_up || c == '"' || c == '\\' ? "\\" : "",
                               c);
    }
}

static void print_name(surro_source *source, surro_lines *file, const char *name)
{
    surro_source_print(source, file, "\"");
    print_text(source, file, name, strlen(name));
    surro_source_print(source, file, "\"");
}

/* Lines are broken at spaces. Each starts with a space, so none can finish a mark that the
 * one before began. */
static void print_paragraph(surro_source *source, surro_lines *file, const char *text)
{
    enum { WIDTH = 76 };
    while (*text) {
        size_t length = strcspn(text, " ");
        for (size_t end = length, all = strlen(text); end <= WIDTH && end <= all; end++)
            if (text[end] == ' ' || !text[end]) length = end;
        surro_source_print(source, file, " *     ");
        print_text(source, file, text, length);
        surro_source_print(source, file, "\n");
        text += length + strspn(text + length, " ");
    }
}

static bool bears_on(const selection *chosen, const surro_value *warning)
{
    bool bears = !surro_get(warning, "output") || surro_is_stochastic(chosen->model);
    for (size_t j = 0; !bears && j < chosen->count; j++)
        bears = surro_is(warning, "output", chosen->model->y.names[output_at(chosen, j)]);
    return bears;
}

/* `warnings` is NULL if they are not known. */
static void print_warnings(surro_source *source, surro_lines *file, const selection *chosen,
                           const surro_value *warnings)
{
    if (!warnings)
        surro_source_print(source, file,
                           " *\n * Its warnings are not known: validate it before the export.\n");
    for (size_t i = 0; i < surro_count(warnings); i++) {
        const surro_value *warning = surro_item(warnings, i);
        const char *output = surro_text(surro_get(warning, "output"));
        if (!bears_on(chosen, warning)) continue;
        surro_source_print(source, file, " *\n * Warning (%s)%s",
                           surro_text(surro_get(warning, "code")), output ? " on " : "");
        if (output) print_name(source, file, output);
        surro_source_print(source, file, ":\n");
        print_paragraph(source, file, surro_text(surro_get(warning, "message")));
    }
}

static void print_column(surro_source *source, surro_lines *file, char array, size_t place,
                         const surro_matrix *runs, size_t column)
{
    const double *values = surro_column(runs, column);
    double low = values[0], high = values[0];
    for (size_t i = 1; i < runs->rows; i++)
        low = fmin(low, values[i]), high = fmax(high, values[i]);
    surro_source_print(source, file, " *     %c[%zu]  ", array, place);
    print_name(source, file, runs->names[column]);
    if (low < high) surro_source_print(source, file, ", from %.9g to %.9g\n", low, high);
    else
        surro_source_print(source, file, ", always %.9g%s\n", low,
                           array == 'x' ? ", and so without effect" : "");
}

static void print_heading(surro_source *source, surro_lines *file, const selection *chosen,
                          const surro_value *warnings)
{
    const surro_model *model = chosen->model;
    surro_source_print(source, file,
                       "/* A surrogate model, written by surro %s: ", surro_version());
    print_name(source, file, model->spec.method->name);
    surro_source_print(source, file,
                       ", fitted to %zu runs.\n *\n"
                       " *     void %s_predict(const double *x, double *y);\n *\n"
                       " * Inputs, with their ranges in the runs:\n",
                       model->x.rows, source->prefix);
    for (size_t k = 0; k < model->x.columns; k++) print_column(source, file, 'x', k, &model->x, k);
    surro_source_print(source, file, " * Outputs:\n");
    for (size_t j = 0; j < chosen->count; j++)
        print_column(source, file, 'y', j, &model->y, output_at(chosen, j));
    print_warnings(source, file, chosen, warnings);
    surro_source_print(
        source, file,
        " *\n * x and y must not overlap. An input that is not finite makes every output NaN.\n"
        " * Threads may call it at once. Compile as C99 or C++, and link with -lm. */\n"
        "#include <math.h>\n\n"
        "#ifdef __cplusplus\nextern \"C\"\n#endif\n"
        "void %s_predict(const double *x, double *y);\n\n",
        source->prefix);
}

static surro_status print_file(surro_context *ctx, surro_source *source, const selection *chosen,
                               surro_lines *file)
{
    const char *name = NULL;
    SURRO_TRY(write_outputs(ctx, source, chosen, &name));
    SURRO_SCRATCH(scratch);
    const surro_value *warnings = NULL;
    if (surro_has_quick_warnings(chosen->model))
        SURRO_TRY(surro_warnings(ctx, scratch, chosen->model, SURRO_ALL_OUTPUTS, &warnings));
    print_heading(source, file, chosen, warnings);
    print_definitions(source, file);
    surro_source_print(
        source, file,
        "void %s_predict(const double *x, double *y)\n"
        "{\n"
        "    int is_finite = 1;\n"
        "    for (int k = 0; k < %zu; k++) is_finite = is_finite && isfinite(x[k]);\n"
        "    if (is_finite) %s(x, y);\n"
        "    else for (int j = 0; j < %zu; j++) y[j] = NAN;\n"
        "}\n",
        source->prefix, chosen->model->x.columns, name, chosen->count);
    return check_source(ctx, source);
}

static surro_status check_request(surro_context *ctx, const char *prefix, const selection *chosen)
{
    if (strspn(prefix, LETTERS) == 0 || prefix[strspn(prefix, LETTERS "0123456789")])
        return SURRO_FAIL(
            ctx, SURRO_INVALID,
            "the prefix '%s' is not a name in C: use letters, digits and _, with no digit first",
            prefix);
    if (chosen->count == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "there is no output to export");
    for (size_t j = 0; j < chosen->count; j++)
        SURRO_TRY(check_output(ctx, chosen->model, output_at(chosen, j)));
    return SURRO_OK;
}

surro_status surro_model_to_c(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              const char *prefix, const size_t *outputs, size_t count,
                              const char **text)
{
    SURRO_SCRATCH(scratch);
    surro_source source = {scratch, prefix ? prefix : "surro"};
    const selection chosen = {model, outputs, outputs ? count : model->y.columns};
    SURRO_TRY(check_request(ctx, source.prefix, &chosen));
    surro_lines file = {0};
    const locale_t before = uselocale(ctx->root->c_locale);
    const surro_status status = print_file(ctx, &source, &chosen, &file);
    uselocale(before);
    SURRO_TRY(status);
    *text = surro_duplicate(pool, file.text, file.length + 1, 1);
    return surro_allocated(ctx, pool);
}

surro_status surro_model_export(surro_context *ctx, const surro_model *model, const char *prefix,
                                const size_t *outputs, size_t count, const char *path)
{
    SURRO_SCRATCH(scratch);
    const char *text = NULL;
    SURRO_TRY(surro_model_to_c(ctx, scratch, model, prefix, outputs, count, &text));
    return surro_replace_file(ctx, path, text, strlen(text));
}
