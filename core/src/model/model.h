/* The inside of a model: the runs, how they were cleaned, and a surrogate for each output. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "runs/partition.h"

#include <surro/plugin/model.h>

enum { FEWEST_POINTS = 3 };

struct surro_model {
    surro_instance spec; /* its pool is the model's */
    const surro_inputs *inputs;
    surro_matrix x, y;
    surro_matrix failed;
    const size_t *lines; /* may be NULL */
    partition groups;    /* those that the user gave, if any */
    const surro_value *units;
    surro_value *notes, *note_codes;
    struct findings *findings;
    bool is_quiet;        /* its predictions give no notes */
    bool predates_checks; /* it is from a file without them: its variances stay as they were */
    bool is_serial;
    bool is_inner;    /* part of another model, which speaks for it */
    surro_memo *memo; /* which its surrogates and its folds share with that model's other parts */

    /* The inputs that vary over the runs: all that the surrogates see. */
    size_t *active;
    surro_inputs active_inputs;
    surro_replicates points;
    const size_t *order; /* the rows as the surrogates get them, if they are sorted; else NULL */

    /* One an output, or one in all for a joint method; NULL for an output that never varies. */
    surro_surrogate **surrogates;
    size_t surrogate_count;
    const size_t *
        *run_of; /* for each of those: its run for each row, or NULL if they are the same */
};

static inline const surro_model_table *table_of(const surro_model *model)
{
    return model->spec.method->model;
}

static inline const surro_surrogate *surrogate_of(const surro_model *model, size_t output)
{
    return model->surrogates[table_of(model)->joint ? 0 : output];
}

/* Where the output is among those of its surrogate. */
static inline size_t place_in_surrogate(const surro_model *model, size_t output)
{
    return table_of(model)->joint ? output : 0;
}

static inline bool has_skewed_errors(const surro_model *model, size_t output)
{
    return table_of(model)->from_normal && surrogate_of(model, output);
}

/* The runs' values of one output, or of all. */
static inline surro_matrix outputs_of(const surro_model *model, size_t output)
{
    return output == SURRO_ALL_OUTPUTS ? model->y : surro_columns_view(&model->y, output, 1);
}

static inline bool varies(const double *values, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (values[i] != values[0]) return true;
    return false;
}

surro_status check_output(surro_context *ctx, const surro_model *model, size_t output);
bool output_varies(const surro_model *model, size_t output);

/* Which run of an output's surrogate a row became. */
static inline size_t run_of_row(const surro_model *model, size_t output, size_t row)
{
    const size_t *run_of = model->run_of[table_of(model)->joint ? 0 : output];
    return run_of ? run_of[row] : row;
}

/* Turns one value for each run of the surrogate into one for each row that was given. */
surro_status spread_over_rows(surro_context *ctx, const surro_model *model, size_t output,
                              double *values);

/* The mean squared residual over the mean variance of the columns of y. */
double relative_error(const double *residuals, const surro_matrix *y);

/* Takes the predictions of all outputs of a joint model at the points from row `first` on. */
typedef surro_status block_reader(surro_context *ctx, const surro_matrix *means, size_t first,
                                  const void *data);
/* Threads share out the blocks, and no more than one each is ever held. */
surro_status read_predictions(surro_context *ctx, const surro_model *model, const surro_matrix *x,
                              block_reader *read, const void *data);

/* A model with its runs checked and cleaned, whose surrogates are yet to be fitted. */
surro_status prepare_model(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                           const surro_runs *given, surro_model **model);
/* The same, to be loaded from what surro_inner_save gave. */
surro_status prepare_saved(surro_context *ctx, surro_pool *pool, const surro_value *saved,
                           const surro_runs *given, surro_model **model);

/* Fits every surrogate of a prepared model. */
surro_status fit_surrogates(surro_context *ctx, const surro_model *model);
/* The same after `review`, which may be NULL, keeping the notes of both in the model. */
surro_status fit_with_notes(surro_context *ctx, const surro_model *model,
                            surro_status (*review)(surro_context *ctx, const surro_model *model));

/* A view that predicts without notes. */
static inline surro_model quietly(const surro_model *model)
{
    surro_model quiet = *model;
    quiet.is_quiet = true;
    return quiet;
}

/* predict.c: as the public calls, but with the method's own variances. */
surro_status own_predictions(surro_context *ctx, surro_pool *pool, const surro_model *model,
                             size_t output, const surro_matrix *x, surro_matrix *mean,
                             surro_matrix *variance);
surro_status own_covariance(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_matrix *a, const surro_matrix *b,
                            surro_matrix *covariance);
surro_status own_paths(surro_context *ctx, surro_pool *pool, const surro_model *model,
                       size_t output, const surro_matrix *x, size_t count, uint64_t seed,
                       surro_matrix *paths);

surro_variance_facts variance_facts_of(const surro_model *model, size_t output);

/* The active inputs of some points, which have a column for each input; allocates. */
static inline surro_matrix active_part(surro_pool *pool, const surro_model *model,
                                       const surro_matrix *x)
{
    return surro_matrix_pick(pool, x, NULL, x->rows, model->active, model->active_inputs.count);
}

/* prepare.c: copies a record, which may be NULL, into a prepared model. */
surro_status keep_record(surro_context *ctx, surro_model *model, const surro_run_record *record);

/* A spec for part of the runs, at any depth. */
typedef struct subset {
    const size_t *rows; /* with these, per-run options are cut down to them */
    size_t row_count;
    bool active_only;    /* with this, per-input options become one number an active input */
    bool checks_columns; /* with this, an option that names a column must name one of the model's */
} subset;

surro_status restrict_spec(surro_context *ctx, surro_pool *pool, const surro_model *model,
                           const subset *part, const surro_value **spec, bool *has_per_run);

#endif
