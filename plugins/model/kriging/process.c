#include "process.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>

/* R is worked on in panels of columns, from the diagonal down; a task takes several. */
enum { PANEL = 16, TASK_COLUMNS = 64, FEWEST_RUNS_FOR_TASKS = 400 };
#define MOST_JITTER 1e-4

process process_new(surro_pool *pool, const process_data *data, bool keep_correlations)
{
    const size_t n = data->x.rows, p = data->f.columns;
    return (process){.data = *data,
                     .pool = pool,
                     .r = keep_correlations ? surro_matrix_new(pool, n, n) : (surro_matrix){0},
                     .factor = surro_matrix_new(pool, n, n),
                     .q = surro_matrix_new(pool, n, p),
                     .t = surro_matrix_new(pool, p, p),
                     .projection = surro_doubles(pool, p, 1),
                     .residual = surro_doubles(pool, n, 1)};
}

double least_jitter(size_t runs)
{
    return 2e-15 * (double)runs;
}

typedef struct panel_job {
    const process *gp;
    size_t task_columns;
    const surro_matrix *target; /* R to fill, or the weights of a gradient */
    surro_matrix gradients;     /* a column a panel; none when filling */
} panel_job;

static surro_status do_panel(surro_context *ctx, const panel_job *job, size_t first)
{
    const process *gp = job->gp;
    const size_t rows = gp->data.x.rows - first, width = smaller(PANEL, rows);
    const surro_pairs pairs = {surro_rows_view(&gp->data.x, first, rows),
                               surro_rows_view(&gp->data.x, first, width), gp->at.lengths,
                               gp->data.inputs};
    const surro_matrix target = block_view(job->target, first, first, rows, width);
    if (!job->gradients.values) return surro_correlate(ctx, gp->kernel, &pairs, &target);
    for (size_t j = 0; j < width; j++)
        memset(surro_column(&target, j), 0, (j + 1) * sizeof(double));
    const surro_matrix r = block_view(&gp->r, first, first, rows, width);
    return surro_length_gradient(ctx, gp->kernel, &pairs, &r, &target,
                                 surro_column(&job->gradients, first / PANEL));
}

static surro_status panel_task(surro_context *ctx, size_t index, void *data)
{
    const panel_job *job = data;
    const size_t end = smaller((index + 1) * job->task_columns, job->gp->data.x.rows);
    for (size_t first = index * job->task_columns; first < end; first += PANEL)
        SURRO_TRY(do_panel(ctx, job, first));
    return SURRO_OK;
}

static surro_status run_panels(surro_context *ctx, panel_job job)
{
    const size_t n = job.gp->data.x.rows;
    job.task_columns = n < FEWEST_RUNS_FOR_TASKS ? n : TASK_COLUMNS;
    return surro_parallel(ctx, NULL, (n + job.task_columns - 1) / job.task_columns, panel_task,
                          &job);
}

static surro_status hyperparameter_gradient(surro_context *ctx, const process *gp,
                                            const surro_matrix *m, double *gradient)
{
    const process_data *data = &gp->data;
    const surro_pairs pairs = {data->x, data->x, gp->at.lengths, data->inputs};
    for (size_t j = 0; j < m->columns; j++) memset(surro_column(m, j), 0, (j + 1) * sizeof(double));
    SURRO_TRY(surro_hyperparameter_gradient(ctx, data->tuned, gp->at.lengths + data->x.columns,
                                            &pairs, &gp->r, m, gradient));
    surro_scale(2, gradient, data->tuned->count);
    return SURRO_OK;
}

surro_status process_kernel_gradient(surro_context *ctx, const process *gp, const surro_matrix *m,
                                     double *gradient)
{
    SURRO_SCRATCH(scratch);
    const size_t d = gp->data.x.columns, panels = (gp->data.x.rows + PANEL - 1) / PANEL;
    const surro_matrix gradients = surro_matrix_new(scratch, d, panels);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(run_panels(ctx, (panel_job){.gp = gp, .target = m, .gradients = gradients}));
    memset(gradient, 0, d * sizeof *gradient);
    for (size_t i = 0; i < panels; i++)
        surro_add_scaled(2, surro_column(&gradients, i), gradient, d);
    return gp->data.tuned->count ? hyperparameter_gradient(ctx, gp, m, gradient + d) : SURRO_OK;
}

static surro_status fill_covariance(surro_context *ctx, const process *gp, bool has_correlations)
{
    const size_t n = gp->factor.rows;
    const surro_matrix *target = gp->r.values ? &gp->r : &gp->factor;
    if (!gp->r.values || !has_correlations)
        SURRO_TRY(run_panels(ctx, (panel_job){.gp = gp, .target = target}));
    for (size_t j = 0; j < n; j++) {
        if (j % TASK_COLUMNS == 0) SURRO_TRY(surro_check_cancelled(ctx));
        double *diagonal = element(&gp->factor, j, j);
        if (gp->r.values) memcpy(diagonal, element(&gp->r, j, j), (n - j) * sizeof *diagonal);
        *diagonal +=
            gp->jitter * *diagonal + (gp->data.noise ? gp->at.nugget * gp->data.noise[j] : 0);
    }
    return SURRO_OK;
}

static surro_status factor_covariance(surro_context *ctx, process *gp, double jitter,
                                      bool has_correlations)
{
    gp->jitter = jitter;
    while (gp->jitter <= fmax(MOST_JITTER, jitter)) {
        SURRO_TRY(fill_covariance(ctx, gp, has_correlations || gp->jitter > jitter));
        const surro_status status = surro_cholesky(ctx, &gp->factor, "the covariance");
        if (status != SURRO_NUMERIC) return status;
        gp->jitter *= 10;
    }
    return SURRO_FAIL(
        ctx, SURRO_NUMERIC,
        "kernel '%s' gives correlations that are not positive definite, or not numbers",
        gp->kernel->base.method->name);
}

surro_status process_condition(surro_context *ctx, process *gp, const process_parameters *at,
                               double jitter)
{
    gp->at = *at;
    if (!gp->kernel || gp->data.tuned->count)
        SURRO_TRY(surro_kernel_at(ctx, gp->pool, gp->data.tuned, at->lengths + gp->data.x.columns,
                                  &gp->kernel));
    return process_solve(ctx, gp, jitter, false);
}

surro_status process_solve(surro_context *ctx, process *gp, double jitter, bool has_correlations)
{
    const size_t n = gp->data.x.rows;
    const surro_matrix residual = surro_matrix_view(gp->residual, n, 1);
    SURRO_TRY(factor_covariance(ctx, gp, jitter, has_correlations));
    memcpy(gp->residual, gp->data.y, n * sizeof *gp->residual);
    surro_matrix_assign(&gp->q, &gp->data.f);
    brief_solve_lower(&gp->factor, SURRO_PLAIN, &residual);
    SURRO_TRY(surro_solve_lower(ctx, &gp->factor, SURRO_PLAIN, &gp->q));
    SURRO_TRY(surro_qr(ctx, &gp->q, &gp->t));
    surro_multiply_vector(1, &gp->q, SURRO_TRANSPOSED, gp->residual, 0, gp->projection);
    surro_multiply_vector(-1, &gp->q, SURRO_PLAIN, gp->projection, 1, gp->residual);
    return SURRO_OK;
}

void process_weights(const process *gp, double *weights)
{
    const surro_matrix column = surro_matrix_view(weights, gp->factor.rows, 1);
    memcpy(weights, gp->residual, column.rows * sizeof *weights);
    brief_solve_lower(&gp->factor, SURRO_TRANSPOSED, &column);
}

static surro_status inverse_diagonal(surro_context *ctx, const process *gp, double *diagonal)
{
    SURRO_SCRATCH(scratch);
    const size_t n = gp->factor.rows;
    const surro_matrix inverse = surro_matrix_copy(scratch, &gp->factor);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(invert_lower(ctx, &inverse));
    for (size_t i = 0; i < n; i++)
        diagonal[i] = surro_dot(element(&inverse, i, i), element(&inverse, i, i), n - i);
    return SURRO_OK;
}

/* Sets the residuals, and returns their mean square. Where the trend takes all of a run's B_ii,
 * the run has a term to itself and cannot be left out. */
static double loo_residuals(const double *b_y, const double *b_diagonal,
                            const double *full_diagonal, size_t n, double *residuals)
{
    for (size_t i = 0; i < n; i++)
        residuals[i] = b_diagonal[i] > 1e-12 * full_diagonal[i] ? b_y[i] / b_diagonal[i] : INFINITY;
    return surro_dot(residuals, residuals, n) / (double)n;
}

surro_status process_loo(surro_context *ctx, const process *gp, double *errors, double *residuals)
{
    SURRO_SCRATCH(scratch);
    const size_t n = gp->factor.rows, p = gp->q.columns;
    const surro_matrix w = surro_matrix_copy(scratch, &gp->q);
    double *b_y = surro_doubles(scratch, n, 1), *b_diagonal = surro_doubles(scratch, n, 1);
    double *full_diagonal = surro_doubles(scratch, n, 1), *work = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(inverse_diagonal(ctx, gp, full_diagonal));
    /* B = K^-1 - W W' with W = L^-T Q. Going back from the whole trend only adds, and so is stable.
     */
    SURRO_TRY(surro_solve_lower(ctx, &gp->factor, SURRO_TRANSPOSED, &w));
    process_weights(gp, b_y);
    memcpy(b_diagonal, full_diagonal, n * sizeof *b_diagonal);
    for (size_t j = 0; j < p; j++)
        for (size_t i = 0; i < n; i++) b_diagonal[i] -= *element(&w, i, j) * *element(&w, i, j);
    errors[p] = loo_residuals(b_y, b_diagonal, full_diagonal, n, residuals ? residuals : work);
    for (size_t j = p; j-- > 0;) {
        surro_add_scaled(gp->projection[j], surro_column(&w, j), b_y, n);
        for (size_t i = 0; i < n; i++) b_diagonal[i] += *element(&w, i, j) * *element(&w, i, j);
        errors[j] = loo_residuals(b_y, b_diagonal, full_diagonal, n, work);
    }
    return SURRO_OK;
}
