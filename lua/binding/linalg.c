/* Products, systems and factorisations of matrices, by BLAS and LAPACK. */
#include "binding.h"
#include "linalg/blocking.h"
#include "linalg/dense.h"

#include <float.h>
#include <lapacke.h>
#include <limits.h>
#include <math.h>

/* A system whose condition number is above this gets a note. */
#define ILL_CONDITIONED 1e12
/* How far from symmetric round-off can leave a matrix, beside its diagonal. */
#define MOST_ASYMMETRY 1e-9

static const surro_matrix *check_sized(lua_State *L, int index)
{
    const surro_matrix *m = check_matrix(L, index);
    if (m->rows > INT_MAX || m->columns > INT_MAX) fail(L, "the matrix is too large for LAPACK");
    return m;
}

static const surro_matrix *check_filled(lua_State *L, int index, const char *what)
{
    const surro_matrix *m = check_sized(L, index);
    if (m->rows == 0 || m->columns == 0) fail(L, "%s is empty", what);
    check(L, surro_require_finite(context_of(L), m, what));
    return m;
}

static surro_matrix push_copy(lua_State *L, const surro_matrix *m)
{
    const surro_matrix copy = push_matrix(L, m->rows, m->columns, NULL);
    surro_matrix_assign(&copy, m);
    return copy;
}

static _Noreturn void refuse_shapes(lua_State *L, const char *call, const surro_matrix *a,
                                    const surro_matrix *b, const char *need)
{
    fail(L, "the shapes differ in (%I x %I):%s(%I x %I); %s", (lua_Integer)a->rows,
         (lua_Integer)a->columns, call, (lua_Integer)b->rows, (lua_Integer)b->columns, need);
}

static int transpose(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    box *held = push_box(L, MATRIX_TYPE);
    seal_matrix(L, held, transposed_copy(&held->pool, m));
    return 1;
}

static int dot(lua_State *L)
{
    const surro_matrix *a = check_sized(L, 1), *b = check_sized(L, 2);
    if (a->columns != b->rows)
        refuse_shapes(L, "dot", a, b, "the first needs a column for each row of the second");
    const surro_matrix c = push_matrix(L, a->rows, b->columns, b->names);
    if (c.columns == 1) surro_multiply_vector(1, a, SURRO_PLAIN, b->values, 0, c.values);
    else check(L, surro_multiply(context_of(L), 1, a, SURRO_PLAIN, b, SURRO_PLAIN, 0, &c));
    return 1;
}

/* For a normal vector p, |A^-1 p| is about |A^-1| times a normal number, or more. So this one solve
 * shows most systems to be far from singular, and spares them dgecon, which costs a fifth of the
 * factorisation (tests/bench/workbench.lua). */
static bool is_well_conditioned(const surro_matrix *factors, const lapack_int *pivots, double norm,
                                double *probe)
{
    const int n = (int)factors->rows;
    surro_random random = surro_random_stream(0, 0);
    for (int i = 0; i < n; i++) probe[i] = surro_random_normal(&random);
    if (LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, factors->values, n, pivots, probe, n))
        return false;
    double size = 0;
    for (int i = 0; i < n; i++) size += fabs(probe[i]);
    return norm * size < 1e-4 * ILL_CONDITIONED;
}

/* Leaves the solution in the first rows of b, unless the reciprocal condition number is 0. */
static surro_status solve_by_lu(surro_context *ctx, const surro_matrix *a, const surro_matrix *b,
                                double norm, double *rcond)
{
    SURRO_SCRATCH(scratch);
    const int n = (int)a->rows;
    lapack_int *pivots = SURRO_NEW(scratch, lapack_int, 2 * a->rows);
    double *work = surro_doubles(scratch, a->rows, 4);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const int info = LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, (int)b->columns, a->values, n, pivots,
                                        b->values, n);
    if (info > 0) return SURRO_OK;
    SURRO_TRY(check_lapack(ctx, "dgesv", info));
    *rcond = 1;
    if (is_well_conditioned(a, pivots, norm, work)) return SURRO_OK;
    return check_lapack(
        ctx, "dgecon",
        LAPACKE_dgecon_work(LAPACK_COL_MAJOR, '1', n, a->values, n, norm, rcond, work, pivots + n));
}

static surro_status solve_by_qr(surro_context *ctx, const surro_matrix *a, const surro_matrix *b,
                                double *rcond)
{
    const int m = (int)a->rows, n = (int)a->columns;
    const int info =
        LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', m, n, (int)b->columns, a->values, m, b->values, m);
    if (info > 0) return SURRO_OK;
    SURRO_TRY(check_lapack(ctx, "dgels", info));
    return check_lapack(ctx, "dtrcon",
                        LAPACKE_dtrcon(LAPACK_COL_MAJOR, '1', 'U', 'N', n, a->values, m, rcond));
}

/* Copies a with each column scaled to a 1-norm of about 1, by powers of 2, which round nothing.
 * So a column's unit has no part in the condition number. Gives the 1-norm of the copy. */
static double equilibrate(const surro_matrix *a, const surro_matrix *copy, double *scales)
{
    double norm = 0;
    for (size_t j = 0; j < a->columns; j++) {
        const double *from = surro_column(a, j);
        double sum = 0, *to = surro_column(copy, j);
#pragma omp simd reduction(+ : sum)
        for (size_t i = 0; i < a->rows; i++) sum += fabs(from[i]);
        scales[j] = isnormal(sum) ? ldexp(1, -ilogb(sum)) : 1;
        for (size_t i = 0; i < a->rows; i++) to[i] = from[i] * scales[j];
        norm = fmax(norm, sum * scales[j]);
    }
    return norm;
}

/* The same for the rows of a square system, in place. Least squares would change by it. */
static void equilibrate_rows(const surro_matrix *a, const surro_matrix *b, double *scales)
{
    for (size_t i = 0; i < a->rows; i++) {
        double largest = 0;
        for (size_t j = 0; j < a->columns; j++) largest = fmax(largest, fabs(*element(a, i, j)));
        scales[i] = isnormal(largest) ? ldexp(1, -ilogb(largest)) : 1;
    }
    scale_rows(a, scales);
    scale_rows(b, scales);
}

/* Pushes the solution, and gives the reciprocal of the condition number. */
static double push_solution(lua_State *L, const surro_matrix *a, const surro_matrix *b,
                            bool scales_rows)
{
    surro_context *ctx = context_of(L);
    const surro_matrix factors = push_matrix(L, a->rows, a->columns, NULL), right = push_copy(L, b);
    double *scales = push_matrix(L, a->rows, 1, NULL).values, rcond = 0;
    if (scales_rows) {
        surro_matrix_assign(&factors, a);
        equilibrate_rows(&factors, &right, scales);
    }
    const double norm = equilibrate(scales_rows ? &factors : a, &factors, scales);
    check(L, a->rows == a->columns ? solve_by_lu(ctx, &factors, &right, norm, &rcond)
                                   : solve_by_qr(ctx, &factors, &right, &rcond));
    const surro_matrix x = push_matrix(L, a->columns, b->columns, b->names);
    const surro_matrix solved = surro_rows_view(&right, 0, a->columns);
    surro_matrix_assign(&x, &solved);
    scale_rows(&x, scales);
    return rcond;
}

static int solve(lua_State *L)
{
    surro_context *ctx = context_of(L);
    const surro_matrix *a = check_filled(L, 1, "the system");
    const surro_matrix *b = check_filled(L, 2, "the right side");
    const bool is_square = a->rows == a->columns;
    if (a->rows != b->rows) refuse_shapes(L, "solve", a, b, "both need a row for each equation");
    if (a->rows < a->columns)
        fail(L, "the system has no one solution: it has %I unknowns and only %I equations",
             (lua_Integer)a->columns, (lua_Integer)a->rows);
    double rcond = push_solution(L, a, b, false);
    if (is_square && !(rcond * ILL_CONDITIONED > 1)) rcond = push_solution(L, a, b, true);
    if (!(rcond > DBL_EPSILON * (is_square ? 1 : sqrt((double)a->rows))))
        check(L, SURRO_FAIL(ctx, SURRO_NUMERIC,
                            "the system is singular: its columns depend on each other"));
    if (rcond * ILL_CONDITIONED < 1)
        surro_note_as(ctx, "ill_conditioned",
                      "the system is nearly singular, with a condition number of %.1g: as few as "
                      "%.0f digits of the solution may be right",
                      1 / rcond, floor(log10(rcond / DBL_EPSILON)));
    check(L, surro_require_finite(ctx, check_matrix(L, -1), "the solution"));
    return 1;
}

/* LAPACK reads one half, and would answer for another matrix than this. */
static surro_matrix push_symmetric(lua_State *L, const char *call)
{
    const surro_matrix *a = check_filled(L, 1, "the matrix");
    if (a->rows != a->columns)
        fail(L, "%s needs a square matrix, not one of %I x %I", call, (lua_Integer)a->rows,
             (lua_Integer)a->columns);
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = j + 1; i < a->rows; i++) {
            const double size = fabs(*element(a, i, j)) +
                                sqrt(fabs(*element(a, i, i))) * sqrt(fabs(*element(a, j, j)));
            if (fabs(*element(a, i, j) - *element(a, j, i)) > MOST_ASYMMETRY * size)
                fail(L, "%s needs a symmetric matrix, but (%I, %I) is %f and (%I, %I) is %f", call,
                     (lua_Integer)i + 1, (lua_Integer)j + 1, *element(a, i, j), (lua_Integer)j + 1,
                     (lua_Integer)i + 1, *element(a, j, i));
        }
    return push_copy(L, a);
}

static int cholesky(lua_State *L)
{
    const surro_matrix lower = push_symmetric(L, "cholesky");
    check(L, surro_cholesky(context_of(L), &lower, "the matrix"));
    for (size_t j = 1; j < lower.columns; j++)
        for (size_t i = 0; i < j; i++) *element(&lower, i, j) = 0;
    return 1;
}

/* eigen(matrix) -> the values, falling, and the vectors */
static int eigen(lua_State *L)
{
    const surro_matrix vectors = push_symmetric(L, "eigen");
    const surro_matrix values = push_matrix(L, vectors.rows, 1, NULL);
    surro_scale(-1, vectors.values, vectors.rows * vectors.columns); /* LAPACK's order is rising */
    check(L, surro_eigen(context_of(L), &vectors, values.values));
    for (size_t i = 0; i < values.rows; i++) values.values[i] = 0 - values.values[i];
    lua_insert(L, -2);
    return 2;
}

/* svd(matrix) -> U, the singular values, and V transposed */
static int svd(lua_State *L)
{
    const surro_matrix a = push_copy(L, check_filled(L, 1, "the matrix"));
    const size_t count = smaller(a.rows, a.columns);
    const surro_matrix u = push_matrix(L, a.rows, count, NULL), s = push_matrix(L, count, 1, NULL);
    const surro_matrix vt = push_matrix(L, count, a.columns, NULL);
    check(L, check_lapack(context_of(L), "dgesdd",
                          LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'S', (int)a.rows, (int)a.columns,
                                         a.values, (int)a.rows, s.values, u.values, (int)u.rows,
                                         vt.values, (int)vt.rows)));
    return 3;
}

const luaL_Reg linalg_functions[] = {
    {"transpose", transpose}, {"dot", dot}, {"solve", solve}, {"cholesky", cholesky},
    {"eigen", eigen},         {"svd", svd}, {NULL, NULL},
};
