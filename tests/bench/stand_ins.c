/* Each hand-written routine against the library's, on one thread: the library's time over ours. */
#include "files/numbers.h"

#include <cblas.h>
#include <lapacke.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin.h>
#include <surro/toolkit/detail/vector.h>
#include <time.h>

/* The Gaussian kernel's loops again, with libmvec's exp. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#pragma omp declare simd notinbranch
double exp(double) __attribute__((const));
#endif
#define surro_inline_exp exp
#include <surro/toolkit.h>

SURRO_STATIONARY_KERNEL(by_library, 1, a *a / 2, a);

enum { MOST = 2000, SIDES = 200, CELLS = 10000 };

static surro_context *ctx;
static double given[MOST * MOST], work[MOST * MOST];
static char cells[CELLS][32];
static int n;

static void cholesky(bool is_ours)
{
    const surro_matrix a = surro_matrix_view(memcpy(work, given, sizeof *work * (size_t)(n * n)),
                                             (size_t)n, (size_t)n);
    if (is_ours ? surro_cholesky(ctx, &a, "it") != SURRO_OK
                : LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, work, n) != 0)
        abort();
}

static void solve(bool is_ours)
{
    const surro_matrix lower = surro_matrix_view(given, (size_t)n, (size_t)n),
                       b = surro_matrix_view(work, (size_t)n, SIDES);
    surro_matrix_fill(&b, 1);
    if (!is_ours)
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, n, SIDES, 1,
                    given, n, work, n);
    else if (surro_solve_lower(ctx, &lower, SURRO_PLAIN, &b) != SURRO_OK) abort();
}

static void parse(bool is_ours)
{
    for (size_t i = 0; i < CELLS; i++)
        if (is_ours)
            read_number(ctx, &(cell){.text = cells[i], .length = strlen(cells[i])}, '.', &work[i]);
        else work[i] = strtod(cells[i], NULL);
}

static void correlate(bool is_ours)
{
    SURRO_SCRATCH(scratch);
    const surro_kernel *kernel = NULL;
    const surro_matrix x = surro_matrix_view(given, SIDES, 8),
                       r = surro_matrix_view(work, SIDES, SIDES);
    const surro_pairs pairs = {x, x, (const double[]){1, 1, 1, 1, 1, 1, 1, 1}};
    if (surro_kernel_new(ctx, scratch, surro_new_text(scratch, is_ours ? "gaussian" : "by_library"),
                         &kernel) != SURRO_OK ||
        surro_correlate(ctx, kernel, &pairs, &r) != SURRO_OK)
        abort();
}

/* The least of many timings. */
static double seconds(void (*routine)(bool), bool is_ours)
{
    double least = INFINITY;
    for (double spent = 0; spent < 0.4;) {
        struct timespec start, end;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
        routine(is_ours);
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
        const double taken =
            (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
        least = fmin(least, taken), spent += taken;
    }
    return least;
}

static double gain(void (*routine)(bool))
{
    return seconds(routine, false) / seconds(routine, true);
}

int main(void)
{
    const int sizes[] = {50, 200, 500, MOST};
    ctx = surro_context_new();
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
        n = sizes[s];
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++) given[j * n + i] = (i == j) + 1.0 / (1 + abs(i - j));
        printf("%4d rows: Cholesky %.2f, triangular solve %.2f\n", n, gain(cholesky), gain(solve));
    }
    for (int i = 0; i < CELLS; i++) (void)snprintf(cells[i], sizeof *cells, "%.15g", 100 * sin(i));
    const surro_method method = {SURRO_KERNEL, "by_library", "", .kernel = &by_library_table};
    if (surro_load_plugins(ctx) != SURRO_OK || surro_register(ctx, &method, "here") != SURRO_OK)
        abort();
    printf("number parser %.2f, exp in a kernel %.2f\n", gain(parse), gain(correlate));
    surro_context_free(ctx);
    return 0;
}
