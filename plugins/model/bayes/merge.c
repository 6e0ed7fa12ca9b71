/* From a design measure to an exact design. */
#include "linalg/blas.h"
#include "measure.h"

/* The paper's bound on the loss of efficiency in one merger. */
#define WORST_RATIO 1.1

/* The outlook at the first support, kept up to date as masses move. */
typedef struct merger {
    measure *m;
    surro_matrix covariance, cross;
    size_t *places; /* in the first support, of each site of the present one */
    surro_matrix own_covariance, own_cross; /* work: a column of each */
} merger;

static surro_status start_merger(surro_context *ctx, surro_pool *pool, measure *m, merger *job)
{
    outlook seen;
    SURRO_TRY(look_ahead(ctx, pool, m, m->masses, m->support, m->count, &seen));
    *job = (merger){
        m,
        surro_matrix_pick(pool, &m->covariances, m->support, m->count, m->support, m->count),
        seen.cross,
        SURRO_NEW(pool, size_t, m->count),
        surro_matrix_new(pool, m->count, 1),
        surro_matrix_new(pool, seen.cross.rows, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    brief_multiply(-1, &seen.explained, SURRO_TRANSPOSED, &seen.explained, SURRO_PLAIN, 1,
                   &job->covariance);
    for (size_t i = 0; i < m->count; i++) job->places[i] = i;
    return SURRO_OK;
}

/* What adding the mass at site i of the support takes off the covariances, per squared column. */
static double effect_of(const merger *job, size_t i, double mass)
{
    return mass / (1 + mass * *element(&job->covariance, job->places[i], job->places[i]));
}

static void add_mass(const merger *job, size_t i, double mass)
{
    const double effect = effect_of(job, i, mass);
    const surro_matrix covariance = surro_columns_view(&job->covariance, job->places[i], 1);
    const surro_matrix cross = surro_columns_view(&job->cross, job->places[i], 1);
    surro_matrix_assign(&job->own_covariance, &covariance);
    surro_matrix_assign(&job->own_cross, &cross);
    for (size_t j = 0; j < job->m->count; j++) {
        const size_t place = job->places[j];
        const double factor = -effect * job->own_covariance.values[place];
        surro_add_scaled(factor, job->own_covariance.values, surro_column(&job->covariance, place),
                         covariance.rows);
        surro_add_scaled(factor, job->own_cross.values, surro_column(&job->cross, place),
                         cross.rows);
    }
    job->m->masses[i] += mass;
}

static void put_lightest_last(const merger *job)
{
    const measure *m = job->m;
    const size_t last = m->count - 1;
    for (size_t i = 0; i < last; i++) {
        if (m->masses[i] >= m->masses[last]) continue;
        const size_t site = m->support[i], place = job->places[i];
        const double mass = m->masses[i];
        m->support[i] = m->support[last], m->support[last] = site;
        job->places[i] = job->places[last], job->places[last] = place;
        m->masses[i] = m->masses[last], m->masses[last] = mass;
    }
}

/* Gives the mass of the last site to the one where it lowers the criterion most. */
static void merge_last(const merger *job)
{
    const double mass = job->m->masses[job->m->count - 1];
    add_mass(job, job->m->count - 1, -mass);
    job->m->count--;
    size_t best = 0;
    double most = 0;
    for (size_t i = 0; i < job->m->count; i++) {
        const double *g = surro_column(&job->cross, job->places[i]);
        const double gain = effect_of(job, i, mass) * surro_dot(g, g, job->cross.rows);
        if (gain > most) best = i, most = gain;
    }
    add_mass(job, best, mass);
}

static surro_status trace_with_equal(surro_context *ctx, const measure *m, double mass,
                                     double *trace)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix masses = surro_matrix_new(scratch, m->count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix_fill(&masses, mass);
    outlook seen;
    SURRO_TRY(look_ahead(ctx, scratch, m, masses.values, NULL, 0, &seen));
    *trace = seen.trace;
    return SURRO_OK;
}

/* Whether a run at each site but the last does much worse than as many spread over all. */
static surro_status needs_last(surro_context *ctx, const measure *m, bool *is_needed)
{
    measure fewer = *m;
    fewer.count--;
    double with = 0, without = 0;
    SURRO_TRY(trace_with_equal(ctx, m, (double)fewer.count / (double)m->count, &with));
    SURRO_TRY(trace_with_equal(ctx, &fewer, 1, &without));
    *is_needed = without > WORST_RATIO * with;
    return SURRO_OK;
}

surro_status merge_measure(surro_context *ctx, measure *m)
{
    SURRO_SCRATCH(scratch);
    merger job;
    SURRO_TRY(start_merger(ctx, scratch, m, &job));
    for (bool is_needed = false; m->count > 1; merge_last(&job)) {
        SURRO_TRY(surro_check_cancelled(ctx));
        put_lightest_last(&job);
        if ((double)m->count <= m->runs) SURRO_TRY(needs_last(ctx, m, &is_needed));
        if (is_needed) break;
    }
    return SURRO_OK;
}
