/* The criterion is convex in the masses. Each round adds the sites of steepest descent to the
 * support, and takes a Newton step there. The step comes from vertex exchange on the quadratic
 * model, where an exchange costs one pass over the support. */
#include "measure.h"

#include "linalg/dense.h"

#include <math.h>

enum { MOST_ROUNDS = 300, FEWEST_RECRUITS = 16, EXCHANGES_A_SITE = 200, MOST_HALVINGS = 30 };
/* A rise of the criterion by this share may be round-off. */
#define ROUND_OFF 1e-7

static surro_status learn_covariances(surro_context *ctx, const measure *m, size_t site)
{
    if (m->is_known[site]) return SURRO_OK;
    const double *noise = m->index_variance->sites.noise;
    double *column = surro_column(&m->covariances, site);
    SURRO_TRY(site_covariances(ctx, m->index_variance, site, column));
    for (size_t i = 0; i < m->covariances.rows; i++) column[i] /= sqrt(noise[i] * noise[site]);
    m->is_known[site] = true;
    return SURRO_OK;
}

/* A NULL list of sites is 0, 1, 2, ... Both allocate. */
static surro_matrix cross_at(surro_pool *pool, const index_variance *s, const size_t *sites,
                             size_t count)
{
    const surro_matrix cross =
        surro_matrix_pick(pool, &s->cross, NULL, s->cross.rows, sites, count);
    for (size_t j = 0; j < cross.columns; j++)
        surro_scale(1 / sqrt(s->sites.noise[sites ? sites[j] : j]), surro_column(&cross, j),
                    cross.rows);
    return cross;
}

static surro_matrix with_support(surro_pool *pool, const measure *m, const size_t *sites,
                                 size_t count)
{
    const surro_matrix picked =
        surro_matrix_pick(pool, &m->covariances, sites, count, m->support, m->count);
    return transposed_copy(pool, &picked);
}

surro_status look_ahead(surro_context *ctx, surro_pool *pool, const measure *m,
                        const double *masses, const size_t *sites, size_t count, outlook *seen)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix inner = with_support(scratch, m, m->support, m->count);
    const surro_matrix own = cross_at(scratch, m->index_variance, m->support, m->count);
    const surro_matrix z = transposed_copy(scratch, &own);
    double *roots = surro_doubles(scratch, m->count, 1);
    *seen = (outlook){m->index_variance->criterion, cross_at(pool, m->index_variance, sites, count),
                      with_support(pool, m, sites, count)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < m->count; i++) roots[i] = sqrt(masses[i]);
    scale_rows(&inner, roots), scale_rows(&z, roots), scale_rows(&seen->explained, roots);
    for (size_t i = 0; i < m->count; i++) {
        surro_scale(roots[i], surro_column(&inner, i), m->count);
        *element(&inner, i, i) += 1;
    }
    const surro_status status = surro_cholesky(ctx, &inner, "the covariance");
    if (status == SURRO_NUMERIC)
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "round-off spoils the design measure; lower 'terms'");
    SURRO_TRY(status);
    SURRO_TRY(surro_solve_lower(ctx, &inner, SURRO_PLAIN, &z));
    SURRO_TRY(surro_solve_lower(ctx, &inner, SURRO_PLAIN, &seen->explained));
    SURRO_TRY(surro_multiply(ctx, -1, &z, SURRO_TRANSPOSED, &seen->explained, SURRO_PLAIN, 1,
                             &seen->cross));
    seen->trace -= surro_dot(z.values, z.values, z.rows * z.columns);
    return surro_check_cancelled(ctx);
}

static double mean_descent(const measure *m, const double *descents)
{
    double sum = 0;
    for (size_t i = 0; i < m->count; i++) sum += m->masses[i] * descents[m->support[i]];
    return sum / m->runs;
}

/* Sets the criterion and the gap, and each site's rate of descent. */
static surro_status assess(surro_context *ctx, measure *m, double *descents)
{
    SURRO_SCRATCH(scratch);
    outlook all;
    SURRO_TRY(look_ahead(ctx, scratch, m, m->masses, NULL, m->covariances.rows, &all));
    double steepest = 0;
    for (size_t i = 0; i < all.cross.columns; i++) descents[i] = 0;
    add_column_squares(1, &all.cross, descents);
    for (size_t i = 0; i < all.cross.columns; i++)
        if (m->is_open[i]) steepest = fmax(steepest, descents[i]);
    m->criterion = m->runs * all.trace;
    m->gap = m->runs * m->runs * fmax(steepest - mean_descent(m, descents), 0);
    return SURRO_OK;
}

/* Adds sites, with no mass, that descend faster than the support on average. It spoils `descents`.
 */
static surro_status recruit(surro_context *ctx, measure *m, double *descents)
{
    const double bar = mean_descent(m, descents);
    for (size_t i = 0; i < m->count; i++) descents[m->support[i]] = -1;
    for (size_t left = FEWEST_RECRUITS + m->count / 2; left > 0; left--) {
        size_t best = SIZE_MAX;
        for (size_t i = 0; i < m->covariances.rows; i++)
            if (m->is_open[i] && descents[i] > (best == SIZE_MAX ? bar : descents[best])) best = i;
        if (best == SIZE_MAX) break;
        SURRO_TRY(learn_covariances(ctx, m, best));
        descents[best] = -1;
        m->support[m->count] = best, m->masses[m->count++] = 0;
    }
    return SURRO_OK;
}

/* Moves mass from the site of least descent to that of most, until they nearly agree. */
static void exchange_vertices(const surro_matrix *hessian, double *descents, double *masses)
{
    const size_t count = hessian->rows;
    double first_spread = 0;
    for (size_t step = 0; step < EXCHANGES_A_SITE * count; step++) {
        size_t to = 0, from = SIZE_MAX;
        for (size_t i = 0; i < count; i++) {
            if (descents[i] > descents[to]) to = i;
            if (masses[i] > 0 && (from == SIZE_MAX || descents[i] < descents[from])) from = i;
        }
        if (from == SIZE_MAX) return;
        const double spread = descents[to] - descents[from];
        if (step == 0) first_spread = spread;
        if (!(spread > 1e-3 * first_spread)) return;
        const double *gaining = surro_column(hessian, to), *losing = surro_column(hessian, from);
        const double curvature = gaining[to] + losing[from] - 2 * gaining[from];
        const double mass = curvature > 0 ? fmin(masses[from], spread / curvature) : masses[from];
        masses[to] += mass, masses[from] -= mass;
        for (size_t i = 0; i < count; i++) descents[i] -= mass * (gaining[i] - losing[i]);
    }
}

/* The masses that minimise the quadratic model. */
static surro_status newton_masses(surro_context *ctx, const measure *m, double *masses)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix hessian = with_support(scratch, m, m->support, m->count);
    const surro_matrix b = surro_matrix_new(scratch, m->count, m->count);
    double *descents = surro_doubles(scratch, m->count, 1);
    outlook seen;
    SURRO_TRY(look_ahead(ctx, scratch, m, m->masses, m->support, m->count, &seen));
    SURRO_TRY(surro_multiply(ctx, -1, &seen.explained, SURRO_TRANSPOSED, &seen.explained,
                             SURRO_PLAIN, 1, &hessian));
    SURRO_TRY(
        surro_multiply(ctx, 1, &seen.cross, SURRO_TRANSPOSED, &seen.cross, SURRO_PLAIN, 0, &b));
    for (size_t i = 0; i < m->count * m->count; i++) hessian.values[i] *= 2 * b.values[i];
    for (size_t i = 0; i < m->count; i++)
        descents[i] = *element(&b, i, i), masses[i] = m->masses[i];
    exchange_vertices(&hessian, descents, masses);
    return SURRO_OK;
}

static void keep_masses(measure *m, const double *masses)
{
    size_t kept = 0;
    for (size_t i = 0; i < m->count; i++)
        if (masses[i] > 0) m->support[kept] = m->support[i], m->masses[kept++] = masses[i];
    m->count = kept;
}

static surro_status descend(surro_context *ctx, measure *m, bool *has_moved)
{
    SURRO_SCRATCH(scratch);
    double *masses = surro_doubles(scratch, m->count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(newton_masses(ctx, m, masses));
    *has_moved = false;
    for (int halving = 0; !*has_moved && halving < MOST_HALVINGS; halving++) {
        outlook seen;
        SURRO_TRY(look_ahead(ctx, scratch, m, masses, NULL, 0, &seen));
        *has_moved = m->runs * seen.trace <= m->criterion * (1 + ROUND_OFF);
        for (size_t i = 0; !*has_moved && i < m->count; i++)
            masses[i] = (masses[i] + m->masses[i]) / 2;
    }
    keep_masses(m, *has_moved ? masses : m->masses);
    return SURRO_OK;
}

/* Equal masses on the first open sites, one a run if there are enough. */
static surro_status start(surro_context *ctx, measure *m)
{
    size_t open = 0;
    for (size_t i = 0; i < m->covariances.rows; i++)
        if (m->is_open[i]) m->support[open++] = i;
    m->count = smaller(open, (size_t)m->runs);
    for (size_t i = 0; i < m->count; i++) {
        m->masses[i] = m->runs / (double)m->count;
        SURRO_TRY(learn_covariances(ctx, m, m->support[i]));
    }
    return SURRO_OK;
}

surro_status optimise_measure(surro_context *ctx, surro_pool *pool, const index_variance *s,
                              const bool *is_open, size_t runs, double tolerance, measure *m)
{
    const size_t sites = s->sites.terms.rows;
    *m = (measure){s,
                   is_open,
                   (double)runs,
                   .support = SURRO_NEW(pool, size_t, sites),
                   .masses = surro_doubles(pool, sites, 1),
                   .covariances = surro_matrix_new(pool, sites, sites),
                   .is_known = SURRO_NEW(pool, bool, sites)};
    double *descents = surro_doubles(pool, sites, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(start(ctx, m));
    SURRO_TRY(assess(ctx, m, descents));
    bool has_moved = true;
    for (int i = 0; has_moved && i < MOST_ROUNDS && m->gap > tolerance * m->criterion; i++) {
        SURRO_TRY(recruit(ctx, m, descents));
        SURRO_TRY(descend(ctx, m, &has_moved));
        SURRO_TRY(assess(ctx, m, descents));
    }
    if (!(m->criterion > 0 && isfinite(m->gap)))
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "round-off spoils the design measure; lower 'terms'");
    if (m->gap > tolerance * m->criterion)
        surro_note_as(ctx, "approximated",
                      "the design measure may be short of the optimum by a share of %.2g",
                      m->gap / m->criterion);
    return SURRO_OK;
}
