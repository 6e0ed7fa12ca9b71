/* Methods, their declared options, and the registry that finds them by kind and name.
 *
 * A spec names a method: the text "lars", or a map {"method": "matern", "nu": 2.5}. Specs nest. */
#ifndef SURRO_REGISTRY_H
#define SURRO_REGISTRY_H

#include <surro/value.h>

typedef enum surro_kind {
    SURRO_DISTRIBUTION,
    SURRO_BASIS,
    SURRO_KERNEL,
    SURRO_TREND,
    SURRO_SELECTOR,
    SURRO_DESIGN,
    SURRO_METRIC,
    SURRO_MODEL,
    SURRO_SENSITIVITY,
    SURRO_TRIANGULATION,
    SURRO_RUNNER
} surro_kind;

typedef enum surro_option_type {
    SURRO_OPTION_BOOLEAN,
    SURRO_OPTION_INTEGER,
    SURRO_OPTION_NUMBER,
    SURRO_OPTION_NUMBERS, /* one number or several */
    /* One number for all, one an input, or a map by input name. If the default is one number, it
     * stands for the inputs that a map leaves out. */
    SURRO_OPTION_PER_INPUT,
    SURRO_OPTION_PER_RUN, /* one number for all, or one a run */
    SURRO_OPTION_CHOICE,
    SURRO_OPTION_TEXT,
    SURRO_OPTION_SPEC,
    SURRO_OPTION_SPECS,  /* a list of specs */
    SURRO_OPTION_COLUMN, /* a name, or a position from 1; the method checks that there is one */
    /* A kernel's hyperparameters. The user may write "estimate" for any of their numbers, but the
     * kernel sees only numbers; see surro/plugin/hyperparameters.h. */
    SURRO_OPTION_TUNABLE,
    SURRO_OPTION_TUNABLE_PER_INPUT,  /* as SURRO_OPTION_PER_INPUT */
    SURRO_OPTION_TUNABLE_PER_KERNEL, /* one for each spec of the method's list, relative to the
                                        first */
    /* A list, each item of which is an input or a list of them. A model turns each item into
     * positions from 1 among the inputs that vary. */
    SURRO_OPTION_INPUT_SETS,
    /* For a model: a map from the names of some inputs or outputs to numbers. A surrogate looks up
     * its own. */
    SURRO_OPTION_BY_COLUMN
} surro_option_type;

/* As the default of an option that the user must give. */
#define SURRO_REQUIRED "(required)"

/* The one declaration of an option: checks, help and the reference all come from it. */
typedef struct surro_option {
    const char *name;
    surro_option_type type;
    /* A word or JSON text; SURRO_REQUIRED; or NULL if the option may stay absent. */
    const char *default_value;
    /* Numbers: an interval such as "(0, 1]", then any words that do too: "[0, inf)|estimate".
     * Choices: "ml|reml". Specs: the kind, "kernel". NULL allows any finite number or text.
     * An interval that is closed at inf admits infinity, which the options hold as DBL_MAX. */
    const char *range;
    const char *help;
} surro_option;

typedef enum surro_capability {
    SURRO_DISCRETE_INPUTS = 1,  /* with separate values, and no density */
    SURRO_UNORDERED_INPUTS = 2, /* whose numbers are mere labels */
    SURRO_DEPENDENT_INPUTS = 4
} surro_capability;

typedef struct surro_method {
    surro_kind kind;
    const char *name;
    const char *summary;         /* one line */
    const surro_option *options; /* ended by {0}; NULL for none */
    union {                      /* the table of `kind`; see surro/plugin/ */
        const struct surro_distribution_table *distribution;
        const struct surro_basis_table *basis;
        const struct surro_kernel_table *kernel;
        const struct surro_trend_table *trend;
        const struct surro_selector_table *selector;
        const struct surro_design_table *design;
        const struct surro_metric_table *metric;
        const struct surro_model_table *model;
        const struct surro_sensitivity_table *sensitivity;
        const struct surro_triangulation_table *triangulation;
        const struct surro_runner_table *runner;
        const void *table;
    };
    /* NULL, or a JSON list of option maps: help shows them and the conformance suite runs them. */
    const char *examples;
    const void *data; /* the method's own, for slots that several methods share */
    /* Its slots must run on the thread that called the library. While anything that was made with
     * it is alive, the context runs its tasks one after another. */
    bool is_serial;
    /* A later method may take its name. What was made with it goes on working. */
    bool is_replaceable;
    /* Sets of surro_capability. A distribution's `requirements` must be among the `capabilities` of
     * every model, design and sensitivity method that gets it, and of their bases, kernels and
     * trends; or the core refuses. So no method misreads a sort of input that is newer than it. */
    uint64_t capabilities, requirements;
} surro_method;

/* What every object made from a method starts with. */
typedef struct surro_instance {
    const surro_method *method;
    const surro_value *options; /* checked, with defaults filled in */
    surro_pool *pool;           /* lives as long as the object: allocate `state` here */
    void *state;                /* the method's own */
} surro_instance;

/* Loads the files and folders of SURRO_PLUGIN_PATH, then the bundled plugins. A plugin that fails
 * gets a note, and the rest still load. Files that end in .lua are left to the Lua library. */
surro_status surro_load_plugins(surro_context *ctx);
/* Loads one file. If one of its methods is refused, that is the error, and the others stay. */
surro_status surro_load_plugin(surro_context *ctx, const char *path);
/* surro_register, told the size that surro_method had when the caller was built. */
surro_status surro_register_sized(surro_context *ctx, const surro_method *method, size_t size,
                                  const char *origin);

/* Adds a method of the calling program; messages say that it is from `origin`. The method, its
 * table and the array of its options are copied; all else that they point to must outlive the
 * context. */
static inline surro_status surro_register(surro_context *ctx, const surro_method *method,
                                          const char *origin)
{
    return surro_register_sized(ctx, method, sizeof *method, origin);
}

size_t surro_method_count(const surro_context *ctx);
const surro_method *surro_method_at(const surro_context *ctx, size_t i);
/* The file, or other origin, of a method that the registry returned. */
const char *surro_method_origin(const surro_method *method);
surro_status surro_find_method(surro_context *ctx, surro_kind kind, const char *name,
                               const surro_method **method);

/* NULL past the last kind. */
const char *surro_kind_name(surro_kind kind);
surro_status surro_find_kind(surro_context *ctx, const char *name, surro_kind *kind);
const char *surro_option_type_name(surro_option_type type);

/* Checks a spec and those inside it. The instance's options are a spec again: a map with the
 * method's name and every option that has a value. Nothing in it points into `spec`. */
surro_status surro_resolve(surro_context *ctx, surro_pool *pool, surro_kind kind,
                           const surro_value *spec, surro_instance *instance);

#endif
