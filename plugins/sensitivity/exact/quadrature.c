/* Gauss-Legendre panels over the probabilities, cut at every run, since factors may have kinks
 * there. A panel is halved until the Lobatto rule of the same degree agrees on the square of every
 * factor; its nodes include the ends, so it sees a peak at a run however narrow.
 *
 * Probabilities cannot come closer to 1 than 8 deviations of a normal law, and a polynomial of high
 * degree has weight beyond that. So the panels of a long tail go by the density instead. */
#include "quadrature.h"

#include "linalg/blas.h"
#include "polynomials/gauss.h"

#include <math.h>
#include <stdlib.h>

enum { GAUSS = 4, NODES = 9, EVEN_PANELS = 16, TAIL_PANELS = 200, MOST_HALVINGS = 200, BATCH = 32 };
#define TAIL_PROBABILITY 1e-4
#define TOLERANCE 1e-9 /* for one panel, as a share of the whole integral */

/* On [-1, 1]: Gauss's, then Lobatto's. */
static const double abscissae[NODES] = {-0.8611363115940526,
                                        -0.3399810435848563,
                                        0.3399810435848563,
                                        0.8611363115940526,
                                        -1,
                                        -0.6546536707079771,
                                        0,
                                        0.6546536707079771,
                                        1};
static const double shares[NODES] = {0.3478548451374538,
                                     0.6521451548625462,
                                     0.6521451548625462,
                                     0.3478548451374538,
                                     0.1,
                                     49.0 / 90,
                                     32.0 / 45,
                                     49.0 / 90,
                                     0.1};

typedef struct panel {
    double low, high;
    bool in_tail; /* its ends are values of the input, not probabilities */
} panel;

typedef struct panels {
    panel *items;
    size_t count;
} panels;

typedef struct refinement {
    const input_factors *factors;
    const surro_distribution *law;
    panels open, settled;
    double *norms; /* of each factor's square, over the settled panels */
} refinement;

/* For doubles, and for structs that start with one. */
static int rising(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Adds the panels between those of the cuts that are from `low` to `high`. */
static void add_panels(panels *list, double *cuts, size_t count, panel span)
{
    qsort(cuts, count, sizeof *cuts, rising);
    for (size_t i = 0; i <= count; i++) {
        const double end = i < count ? fmin(cuts[i], span.high) : span.high;
        if (!(end > span.low)) continue;
        list->items[list->count++] = (panel){span.low, end, span.in_tail};
        span.low = end;
    }
}

/* Whether the law goes on well past the last probability that can be told from its end. */
static bool needs_tail_panels(const surro_distribution *law, bool upper)
{
    double last = upper ? 1 - 1e-15 : 1e-15;
    surro_quantile(law, 1, &last, &last);
    return (upper ? law->upper - last : last - law->lower) > 0.1 * law->sd;
}

/* Panels that double in width until the density vanishes. `cuts` has room after the runs. */
static void add_tail(refinement *job, const surro_matrix *runs, double *cuts, bool upper)
{
    double start[2] = {TAIL_PROBABILITY, 10 * TAIL_PROBABILITY};
    if (upper) start[0] = 1 - start[0], start[1] = 1 - start[1];
    surro_quantile(job->law, 2, start, start);
    size_t count = 0;
    for (; count < runs->rows; count++) cuts[count] = runs->values[count];
    double end = start[0], density = 1;
    for (int i = 0; i < TAIL_PANELS && density > 0; i++) {
        cuts[count++] = end += ldexp(start[0] - start[1], i);
        surro_pdf(job->law, 1, &end, &density);
    }
    end = fmin(fmax(end, job->law->lower), job->law->upper);
    add_panels(&job->open, cuts, count, (panel){fmin(start[0], end), fmax(start[0], end), true});
}

static surro_status first_panels(surro_context *ctx, surro_pool *pool, refinement *job)
{
    const surro_matrix runs =
        surro_columns_view(surro_model_x(job->factors->model), job->factors->input, 1);
    const size_t room = runs.rows + TAIL_PANELS + 1;
    double *cuts = surro_doubles(pool, room, 1);
    job->open.items = SURRO_NEW(pool, panel, 3 * room);
    SURRO_TRY(surro_allocated(ctx, pool));
    const bool below = needs_tail_panels(job->law, false),
               above = needs_tail_panels(job->law, true);
    surro_cdf(job->law, runs.rows, runs.values, cuts);
    for (size_t i = 0; i < EVEN_PANELS; i++) cuts[runs.rows + i] = (double)i / EVEN_PANELS;
    add_panels(&job->open, cuts, runs.rows + EVEN_PANELS,
               (panel){below ? TAIL_PROBABILITY : 0, above ? 1 - TAIL_PROBABILITY : 1, false});
    if (below) add_tail(job, &runs, cuts, false);
    if (above) add_tail(job, &runs, cuts, true);
    return SURRO_OK;
}

/* The first `count` nodes of a panel, with their probabilities. */
static void place_nodes(const surro_distribution *law, panel at, size_t count, double *x, double *p)
{
    const double half = (at.high - at.low) / 2;
    for (size_t i = 0; i < count; i++) {
        x[i] = fmin(at.low + half * (1 + abscissae[i]), at.high);
        /* The end of the support may be outside a factor's domain, as 0 is for a logarithm. */
        if (!at.in_tail && x[i] == 0) x[i] = 1e-9 * at.high;
        p[i] = 1;
    }
    if (at.in_tail) surro_pdf(law, count, x, p);
    else surro_quantile(law, count, x, x);
    for (size_t i = 0; i < count; i++) {
        p[i] *= half * shares[i];
        if (p[i] == 0) x[i] = law->mean; /* so far out, a factor could overflow */
    }
}

/* For a batch of open panels, a column each: both rules' integrals of each factor's square. */
static surro_status integrate(surro_context *ctx, const refinement *job, size_t first,
                              const surro_matrix *gauss, const surro_matrix *lobatto)
{
    SURRO_SCRATCH(scratch);
    const input_factors *of = job->factors;
    const size_t count = smaller(BATCH, job->open.count - first);
    const surro_matrix values = surro_matrix_new(scratch, count * NODES, of->count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    double x[BATCH * NODES], p[BATCH * NODES];
    for (size_t j = 0; j < count; j++)
        place_nodes(job->law, job->open.items[first + j], NODES, x + j * NODES, p + j * NODES);
    SURRO_TRY(surro_model_product_factors(ctx, of->model, of->output, of->input, x, 0, &values));
    for (size_t t = 0; t < of->count; t++)
        for (size_t j = 0; j < count; j++) {
            const double *g = element(&values, j * NODES, t);
            double sums[2] = {0};
            for (size_t i = 0; i < NODES; i++) sums[i >= GAUSS] += p[j * NODES + i] * g[i] * g[i];
            *element(gauss, t, first + j) = sums[0];
            *element(lobatto, t, first + j) = sums[1];
        }
    return surro_check_cancelled(ctx);
}

static bool rules_agree(const double *gauss, const double *lobatto, const double *norms, size_t n)
{
    for (size_t t = 0; t < n; t++)
        if (!(fabs(gauss[t] - lobatto[t]) <= TOLERANCE * norms[t])) return false;
    return true;
}

/* Settles each open panel, or leaves its halves open. */
static surro_status refine(surro_context *ctx, surro_pool *pool, refinement *job)
{
    SURRO_SCRATCH(scratch);
    const size_t n = job->factors->count, count = job->open.count;
    const surro_matrix gauss = surro_matrix_new(scratch, n, count);
    const surro_matrix lobatto = surro_matrix_new(scratch, n, count);
    double *norms = surro_duplicate(scratch, job->norms, n, sizeof *norms);
    panels halves = {SURRO_NEW(pool, panel, 2 * count)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t first = 0; first < count; first += BATCH)
        SURRO_TRY(integrate(ctx, job, first, &gauss, &lobatto));
    for (size_t j = 0; j < count; j++) {
        surro_add_scaled(0.5, surro_column(&gauss, j), norms, n);
        surro_add_scaled(0.5, surro_column(&lobatto, j), norms, n);
    }
    for (size_t j = 0; j < count; j++) {
        const panel whole = job->open.items[j];
        double middle = whole.low + (whole.high - whole.low) / 2;
        if (rules_agree(surro_column(&gauss, j), surro_column(&lobatto, j), norms, n)) {
            job->settled.items[job->settled.count++] = whole;
            surro_add_scaled(1, surro_column(&gauss, j), job->norms, n);
        } else add_panels(&halves, &middle, 1, whole);
    }
    job->open = halves;
    return SURRO_OK;
}

/* Equal nodes are merged, so a law of few values has few. */
static surro_status gather_nodes(surro_context *ctx, surro_pool *pool, const refinement *job,
                                 surro_quadrature *rule)
{
    SURRO_SCRATCH(scratch);
    const size_t count = job->settled.count * GAUSS;
    struct {
        double x, p;
    } *nodes = surro_allocate(scratch, count, sizeof *nodes);
    *rule = empty_rule(pool, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    double x[GAUSS], p[GAUSS], sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (i % GAUSS == 0) place_nodes(job->law, job->settled.items[i / GAUSS], GAUSS, x, p);
        nodes[i].x = x[i % GAUSS];
        sum += nodes[i].p = p[i % GAUSS];
    }
    qsort(nodes, count, sizeof *nodes, rising);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || nodes[i].x != nodes[i - 1].x) rule->nodes[rule->count++] = nodes[i].x;
        rule->weights[rule->count - 1] += nodes[i].p / sum;
    }
    return SURRO_OK;
}

surro_status quadrature_new(surro_context *ctx, surro_pool *pool, const input_factors *factors,
                            size_t most_nodes, surro_quadrature *rule)
{
    SURRO_SCRATCH(scratch);
    const size_t most = most_nodes / GAUSS;
    refinement job = {.factors = factors,
                      .law = surro_model_inputs(factors->model)->laws[factors->input],
                      .settled.items = SURRO_NEW(scratch, panel, most),
                      .norms = surro_doubles(scratch, factors->count, 1)};
    SURRO_TRY(first_panels(ctx, scratch, &job));
    for (size_t halvings = 0; job.open.count > 0; halvings++) {
        if (job.open.count + job.settled.count > most || halvings > MOST_HALVINGS)
            return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                              "its integrals would cost more than sampling; use 'monte_carlo'");
        SURRO_TRY(refine(ctx, scratch, &job));
    }
    return gather_nodes(ctx, pool, &job, rule);
}
