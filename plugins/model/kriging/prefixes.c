#include "prefixes.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>

typedef struct prefix_job {
    const tuning *how;
    const process_data *data;
    process_parameters at; /* of the last tuning */
    double *errors;        /* at those parameters */
    prefix_choice *best;
    double least;
} prefix_job;

static void copy_parameters(process_parameters *to, const process_parameters *from, size_t d)
{
    memcpy(to->lengths, from->lengths, d * sizeof *to->lengths);
    to->nugget = from->nugget;
}

/* Tunes with `terms` columns, then finds the errors of the prefixes up to `last`. */
static surro_status tune_and_scan(surro_context *ctx, prefix_job *job, size_t terms, size_t last,
                                  bool from_here)
{
    const process_data tuned = with_prefix(job->data, terms),
                       scanned = with_prefix(job->data, last);
    SURRO_TRY(tune(ctx, job->how, &tuned, from_here, &job->at));
    SURRO_SCRATCH(scratch);
    process gp = process_new(scratch, &scanned, false);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(process_condition(ctx, &gp, &job->at, least_jitter(scanned.x.rows)));
    return process_loo(ctx, &gp, job->errors, NULL);
}

static bool keep_if_best(prefix_job *job, size_t terms)
{
    if (job->best->terms && !(job->errors[terms] < job->least)) return false;
    job->least = job->errors[terms];
    job->best->terms = terms;
    copy_parameters(&job->best->at, &job->at, kernel_parameters(job->data));
    return true;
}

static surro_status try_lengths_of(surro_context *ctx, prefix_job *job, size_t terms,
                                   bool from_here)
{
    const size_t all = job->data->f.columns;
    SURRO_TRY(tune_and_scan(ctx, job, terms, all, from_here));
    bool improved = false;
    for (size_t p = 1; p <= all; p++) improved |= keep_if_best(job, p);
    if (improved) memcpy(job->best->errors, job->errors, (all + 1) * sizeof *job->errors);
    return SURRO_OK;
}

/* The lengths that suit a long trend and a short one differ much, so each end gets its own starts,
 * and a few prefixes between them start from their neighbour. */
static surro_status tune_at_a_few(surro_context *ctx, prefix_job *job)
{
    /* With most runs spent on the trend, too few are left to tell lengths from. */
    const size_t longest = smaller(job->data->f.columns, (job->data->x.rows + 1) / 2);
    SURRO_TRY(try_lengths_of(ctx, job, longest, false));
    if (longest >= 4) SURRO_TRY(try_lengths_of(ctx, job, longest / 2, true));
    if (longest >= 2) SURRO_TRY(try_lengths_of(ctx, job, 1, false));
    if (longest >= 8) SURRO_TRY(try_lengths_of(ctx, job, longest / 4, true));
    if (job->best->terms == longest || job->best->terms == 1) return SURRO_OK;
    copy_parameters(&job->at, &job->best->at, kernel_parameters(job->data));
    return try_lengths_of(ctx, job, job->best->terms, true);
}

static surro_status tune_at_every(surro_context *ctx, prefix_job *job)
{
    for (size_t p = 1; p <= job->data->f.columns; p++) {
        SURRO_TRY(tune_and_scan(ctx, job, p, p, false));
        job->best->errors[p] = job->errors[p];
        keep_if_best(job, p);
    }
    return SURRO_OK;
}

surro_status choose_prefix(surro_context *ctx, const tuning *how, const process_data *data,
                           prefix_search search, prefix_choice *best)
{
    SURRO_SCRATCH(scratch);
    const size_t all = data->f.columns, known = smaller(best->terms, all);
    double *lengths =
        surro_duplicate(scratch, best->at.lengths, kernel_parameters(data), sizeof *lengths);
    prefix_job job = {how,  data,    {lengths, best->at.nugget}, surro_doubles(scratch, all + 1, 1),
                      best, INFINITY};
    SURRO_TRY(surro_allocated(ctx, scratch));
    best->terms = 0;
    if (tunes_nothing(how)) return try_lengths_of(ctx, &job, all, true);
    if (search == TUNE_AT_EVERY) return tune_at_every(ctx, &job);
    return known ? try_lengths_of(ctx, &job, known, true) : tune_at_a_few(ctx, &job);
}

/* A mean of n squares has a relative standard error of sqrt(2 / n), and a fall by less than two of
 * those is not significant. */
surro_status back_to_plateau(surro_context *ctx, const tuning *how, const process_data *data,
                             prefix_search search, prefix_choice *best)
{
    const double level = best->errors[best->terms] * (1 + 2 * sqrt(2 / (double)data->x.rows));
    size_t terms = 1;
    while (terms < best->terms && !(best->errors[terms] <= level)) terms++;
    if (terms == best->terms) return SURRO_OK;
    best->terms = terms;
    const process_data prefix = with_prefix(data, terms);
    /* Each start is the one that gave this prefix its error. */
    return tune(ctx, how, &prefix, search != TUNE_AT_EVERY, &best->at);
}
