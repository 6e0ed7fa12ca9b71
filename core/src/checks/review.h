/* The checks that give warnings. Each message names the cause and then the way out. */
#ifndef CHECKS_REVIEW_H
#define CHECKS_REVIEW_H

#include "base/text.h"
#include "model/folds.h"
#include "runs/levels.h"

typedef struct review {
    surro_context *ctx;
    const surro_model *model;
    surro_value *warnings;
    const run_classes *classes;
    surro_matrix x;        /* the active inputs of the runs */
    const levels *columns; /* of x */
} review;

/* The warnings go to `pool`, and the rest to `scratch`. */
surro_status start_review(surro_context *ctx, surro_pool *pool, surro_pool *scratch,
                          const surro_model *model, review *job);

/* Adds a warning about one output, or SURRO_ALL_OUTPUTS, and returns it for further fields. */
surro_value *warn(const review *job, const char *code, size_t output, const char *format, ...)
    SURRO_PRINTF(4, 5);
void add_input(surro_value *warning, const char *name);
void add_runs(const review *job, surro_value *warning, const size_t *rows, size_t count);
/* "in run 7", "at points 3, 5" of a stochastic model, or with a record "on lines 4, 6". */
const char *runs_text(const review *job, const size_t *rows, size_t count);
/* "'a', 'b'" for those of the active inputs that are marked; NULL if none is. */
const char *inputs_text(const review *job, const bool *is_marked);
void add_inputs(const review *job, surro_value *warning, const bool *is_marked);

/* Whether any warning so far has this code, and this output and this input unless they are NULL. */
bool has_warning(const surro_value *warnings, const char *code, const char *output,
                 const char *input);

/* Gives each warning as a note. */
void note_each(surro_context *ctx, const surro_value *warnings);

/* These need no more than the runs, and are quick. */
surro_status check_suspects(const review *job);    /* suspects.c */
surro_status check_assumptions(const review *job); /* assumptions.c */

/* coverage.c: groups, and regions without runs. */
surro_status check_layout(const review *job);

/* between_levels.c: inputs with few values, which the model cannot predict from one another. It
 * needs only the first three fields of the review. */
surro_status check_between_levels(const review *job, size_t output);

/* accuracy.c: what cross-validation shows of one output, or all of a stochastic model, beyond
 * what the `earlier` warnings say. It needs only the first three fields of the review. */
surro_status check_accuracy(const review *job, size_t output, const surro_value *earlier);

#endif
