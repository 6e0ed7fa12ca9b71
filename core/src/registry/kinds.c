#include "registry/kinds.h"

#include <surro/plugin.h>

#define SEED_RANGE "[0, 9007199254740992]"

static const surro_option distribution_options[] = {
    {"name", SURRO_OPTION_TEXT, NULL, NULL, "the input's name; x1, x2, ... by position"},
    {"bounds", SURRO_OPTION_NUMBERS, NULL, "[-inf, inf]", "truncates the law to { low, high }"},
    {"basis", SURRO_OPTION_SPEC, NULL, "basis", "this input's basis; the one that fits its law"},
    {"assumed", SURRO_OPTION_BOOLEAN, NULL, NULL, "marks a law that was guessed from the runs"},
    {0},
};

static const surro_option design_options[] = {
    {"n", SURRO_OPTION_INTEGER, SURRO_REQUIRED, "[1, 1e9]", "the number of points"},
    {"seed", SURRO_OPTION_INTEGER, NULL, SEED_RANGE,
     "fixes the points; the next of a fixed series"},
    {0},
};

static const surro_option seed_option[] = {
    {"seed", SURRO_OPTION_INTEGER, "0", SEED_RANGE, "fixes any random choices"},
    {0},
};

static const surro_option runner_options[] = {
    {"jobs", SURRO_OPTION_INTEGER, NULL, "[1, 1e6]",
     "the most runs at once; one on this machine, and what a cluster allows"},
    {"timeout", SURRO_OPTION_NUMBER, NULL, "(0, 1e9]", "the seconds that a run may take; no limit"},
    {"retries", SURRO_OPTION_INTEGER, "0", "[0, 100]", "further attempts at a run that fails"},
    {0},
};

static const char *distribution_lacks(const surro_method *method)
{
    const surro_distribution_table *table = method->distribution;
    if (!table->init) return "init";
    if (!table->pdf) return "pdf";
    if (!table->cdf) return "cdf";
    if (!table->survival != !table->upper_quantile)
        return table->survival ? "upper_quantile" : "survival";
    return table->quantile ? NULL : "quantile";
}

static const char *basis_lacks(const surro_method *method)
{
    return method->basis->evaluate ? NULL : "evaluate";
}

static const char *kernel_lacks(const surro_method *method)
{
    return method->kernel->correlate ? NULL : "correlate";
}

static const char *trend_lacks(const surro_method *method)
{
    const surro_trend_table *table = method->trend;
    if (!table->init) return "init";
    if (!table->save != !table->load) return table->save ? "load" : "save";
    return table->evaluate ? NULL : "evaluate";
}

static const char *selector_lacks(const surro_method *method)
{
    return method->selector->select ? NULL : "select";
}

static const char *design_lacks(const surro_method *method)
{
    return method->design->generate ? NULL : "generate";
}

static const char *metric_lacks(const surro_method *method)
{
    return method->metric->compare ? NULL : "compare";
}

static const char *model_lacks(const surro_method *method)
{
    const surro_model_table *table = method->model;
    if (!table->fit) return "fit";
    if (!table->predict) return "predict";
    if (!table->save) return "save";
    return table->load ? NULL : "load";
}

static const char *sensitivity_lacks(const surro_method *method)
{
    return method->sensitivity->analyse ? NULL : "analyse";
}

static const char *triangulation_lacks(const surro_method *method)
{
    const surro_triangulation_table *table = method->triangulation;
    if (!table->build) return "build";
    if (!table->locate) return "locate";
    if (!table->save) return "save";
    return table->load ? NULL : "load";
}

static const char *runner_lacks(const surro_method *method)
{
    return method->runner->start ? NULL : "start";
}

#define KIND(name, options)                                                                        \
    {                                                                                              \
#name, sizeof(surro_##name##_table), options, name##_lacks                                 \
    }

static const kind_traits kinds[] = {
    [SURRO_DISTRIBUTION] = KIND(distribution, distribution_options),
    [SURRO_BASIS] = KIND(basis, NULL),
    [SURRO_KERNEL] = KIND(kernel, NULL),
    [SURRO_TREND] = KIND(trend, NULL),
    [SURRO_SELECTOR] = KIND(selector, NULL),
    [SURRO_DESIGN] = KIND(design, design_options),
    [SURRO_METRIC] = KIND(metric, NULL),
    [SURRO_MODEL] = KIND(model, seed_option),
    [SURRO_SENSITIVITY] = KIND(sensitivity, seed_option),
    [SURRO_TRIANGULATION] = KIND(triangulation, NULL),
    [SURRO_RUNNER] = KIND(runner, runner_options),
};

enum { KIND_COUNT = sizeof kinds / sizeof *kinds };

const kind_traits *traits_of(surro_kind kind)
{
    return (size_t)kind < KIND_COUNT ? &kinds[kind] : NULL;
}

const char *surro_kind_name(surro_kind kind)
{
    const kind_traits *traits = traits_of(kind);
    return traits ? traits->name : NULL;
}

surro_status surro_find_kind(surro_context *ctx, const char *name, surro_kind *kind)
{
    const char *names[KIND_COUNT];
    for (size_t i = 0; i < KIND_COUNT; i++) names[i] = kinds[i].name;
    size_t position = 0;
    SURRO_TRY(surro_find_name(ctx, "kind", name, names, KIND_COUNT, &position));
    *kind = (surro_kind)position;
    return SURRO_OK;
}
