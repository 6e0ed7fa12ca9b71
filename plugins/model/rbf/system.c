#include "system.h"

#include "linalg/blas.h"
#include "radial.h"

#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>

/* A term is dropped if those before it leave no more than this share of its length. */
#define DEPENDENT 1e-6
/* A pivot below this is round-off; jitter starts at ten times as much. */
#define LEAST_PIVOT 1e-15
#define MOST_JITTER 1e-6
enum { COLUMNS_AT_ONCE = 256 };

/* Gram-Schmidt, done twice, of one more column into Q and R, unless it depends on them. */
static bool add_term(spline_system *system, const double *term)
{
    const size_t n = system->q.rows, kept = system->q.columns;
    double *q = surro_column(&system->q, kept), *r = surro_column(&system->r, kept);
    memcpy(q, term, n * sizeof *q);
    memset(r, 0, (kept + 1) * sizeof *r);
    for (size_t step = 0; step < 2 * kept; step++) {
        const double *before = surro_column(&system->q, step % kept),
                     part = surro_dot(before, q, n);
        surro_add_scaled(-part, before, q, n);
        r[step % kept] += part;
    }
    r[kept] = sqrt(surro_dot(q, q, n));
    if (!(r[kept] > DEPENDENT * sqrt(surro_dot(term, term, n)))) return false;
    surro_scale(1 / r[kept], q, n);
    system->r.rows = system->r.columns = ++system->q.columns;
    return true;
}

static surro_status factor_terms(surro_context *ctx, surro_pool *pool, const surro_matrix *x,
                                 spline_system *system)
{
    const surro_matrix terms = linear_terms(pool, x);
    const size_t most = smaller(terms.columns, x->rows);
    system->terms = SURRO_NEW(pool, size_t, most);
    system->q = surro_matrix_new(pool, x->rows, most);
    system->r = surro_matrix_new(pool, most, most);
    SURRO_TRY(surro_allocated(ctx, pool));
    system->q.columns = 0;
    for (size_t k = 0; k < terms.columns && system->q.columns < most; k++)
        if (add_term(system, surro_column(&terms, k))) system->terms[system->q.columns - 1] = k;
    return SURRO_OK;
}

/* Fills the factor's place with F, in units of its largest element, and adds the jitter. */
static surro_status fill_radial(surro_context *ctx, const surro_matrix *x, size_t power,
                                spline_system *system)
{
    const surro_matrix *f = &system->factor;
    system->size = 0;
    for (size_t first = 0; first < f->columns; first += COLUMNS_AT_ONCE) {
        const surro_matrix points =
            surro_rows_view(x, first, smaller(COLUMNS_AT_ONCE, x->rows - first));
        const surro_matrix part = surro_columns_view(f, first, points.rows);
        SURRO_TRY(surro_check_cancelled(ctx));
        radial_values(ctx, power, x, &points, &part);
        for (size_t i = 0; i < part.rows * part.columns; i++)
            if (fabs(part.values[i]) > system->size) system->size = fabs(part.values[i]);
    }
    if (system->size == 0) system->size = 1;
    surro_scale(1 / system->size, f->values, f->rows * f->columns);
    for (size_t i = 0; i < f->rows; i++) *element(f, i, i) += system->jitter;
    return surro_check_cancelled(ctx);
}

/* M = F - (F Q) Q' + Q (Q (Q'F Q + I) - F Q)' */
static surro_status project_radial(surro_context *ctx, const spline_system *system)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *q = &system->q, *m = &system->factor;
    SURRO_TRY(surro_multiply(ctx, 1, m, SURRO_PLAIN, q, SURRO_PLAIN, 0, &system->fq));
    const surro_matrix inner = surro_matrix_new(scratch, q->columns, q->columns);
    const surro_matrix outer = surro_matrix_copy(scratch, &system->fq);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < inner.rows; k++) *element(&inner, k, k) = 1;
    brief_multiply(1, q, SURRO_TRANSPOSED, &system->fq, SURRO_PLAIN, 1, &inner);
    brief_multiply(1, q, SURRO_PLAIN, &inner, SURRO_PLAIN, -1, &outer);
    SURRO_TRY(surro_multiply(ctx, -1, &system->fq, SURRO_PLAIN, q, SURRO_TRANSPOSED, 1, m));
    SURRO_TRY(surro_multiply(ctx, 1, q, SURRO_PLAIN, &outer, SURRO_TRANSPOSED, 1, m));
    return SURRO_OK;
}

static surro_status factor_soundly(surro_context *ctx, const surro_matrix *m)
{
    SURRO_TRY(surro_cholesky(ctx, m, "the system"));
    for (size_t i = 0; i < m->rows; i++)
        if (pow(*element(m, i, i), 2) < LEAST_PIVOT)
            return SURRO_FAIL(ctx, SURRO_NUMERIC, "a pivot is round-off");
    return SURRO_OK;
}

surro_status factor_system(surro_context *ctx, surro_pool *pool, const surro_matrix *x,
                           size_t power, spline_system *system)
{
    *system = (spline_system){0};
    SURRO_TRY(factor_terms(ctx, pool, x, system));
    system->fq = surro_matrix_new(pool, x->rows, system->q.columns);
    system->factor = surro_matrix_new(pool, x->rows, x->rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    while (system->jitter < MOST_JITTER) {
        SURRO_TRY(fill_radial(ctx, x, power, system));
        SURRO_TRY(project_radial(ctx, system));
        const surro_status status = factor_soundly(ctx, &system->factor);
        if (status != SURRO_NUMERIC) return status;
        system->jitter = 10 * fmax(system->jitter, LEAST_PIVOT);
    }
    return SURRO_FAIL(ctx, SURRO_NUMERIC,
                      "its equations cannot be solved; are some runs very far outside their laws?");
}

/* Takes from `a` its part along Q, whose coordinates go to `along`. */
static void remove_terms(const spline_system *system, const surro_matrix *a,
                         const surro_matrix *along)
{
    brief_multiply(1, &system->q, SURRO_TRANSPOSED, a, SURRO_PLAIN, 0, along);
    brief_multiply(-1, &system->q, SURRO_PLAIN, along, SURRO_PLAIN, 1, a);
}

surro_status solve_system(surro_context *ctx, const spline_system *system, const surro_matrix *y,
                          const surro_matrix *w, const surro_matrix *c)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix kept = surro_matrix_new(scratch, system->q.columns, y->columns);
    const surro_matrix round_off = surro_matrix_new(scratch, system->q.columns, y->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix_assign(w, y);
    remove_terms(system, w, &kept);
    SURRO_TRY(surro_solve_lower(ctx, &system->factor, SURRO_PLAIN, w));
    SURRO_TRY(surro_solve_lower(ctx, &system->factor, SURRO_TRANSPOSED, w));
    remove_terms(system, w, &round_off);
    brief_multiply(-1, &system->fq, SURRO_TRANSPOSED, w, SURRO_PLAIN, 1,
                   &kept); /* R c = Q'(y - F w) */
    solve_upper(&system->r, SURRO_PLAIN, &kept);
    for (size_t j = 0; j < y->columns; j++) {
        surro_scale(1 / system->size, surro_column(w, j), w->rows);
        for (size_t k = 0; k < kept.rows; k++)
            *element(c, system->terms[k], j) = *element(&kept, k, j);
    }
    return SURRO_OK;
}

/* They are the diagonal of M^-1 - Q Q', the block of the whole inverse that takes y to w. */
surro_status loo_divisors(surro_context *ctx, const spline_system *system, double *divisors)
{
    const size_t n = system->factor.rows;
    SURRO_TRY(invert_lower(ctx, &system->factor));
    for (size_t i = 0; i < n; i++) {
        const double *column = element(&system->factor, i, i);
        double leverage = 0;
        for (size_t k = 0; k < system->q.columns; k++)
            leverage += pow(*element(&system->q, i, k), 2);
        const bool needed = 1 - leverage < DEPENDENT * DEPENDENT;
        divisors[i] = needed ? 0 : (surro_dot(column, column, n - i) - leverage) / system->size;
    }
    return SURRO_OK;
}
