/* The gradient of F and the average information, by the chain rule through the coordinates. One
 * pass over the pairs for each coordinate serves every parameter that moves it. */
#include "posterior.h"

#include "linalg/blas.h"

#include <string.h>
#include <surro/plugin/tasks.h>

/* The parameters that move one coordinate, and how: dZ/dtheta is a scale times a column. */
typedef struct link {
    size_t parameter;
    double scale;
    const double *column;
} link;

static size_t most_links(const parameters *theta)
{
    return 2 * theta->features;
}

static size_t find_links(const posterior *at, const coordinate *of, link *links)
{
    const parameters *theta = at->theta;
    const bool is_sum = of->feature == SIZE_MAX;
    size_t count = 0;
    for (size_t k = is_sum ? 0 : of->feature; k < (is_sum ? theta->features : of->feature + 1);
         k++) {
        const mapped_runs *feature = &at->mapped[k];
        const double coefficient = coefficient_of(theta, of, k);
        links[count++] = (link){theta->start[of->block] + k, is_sum ? 1 : coefficient, feature->z};
        if (theta->shape.maps_inputs)
            links[count++] = (link){theta->start[CURVES] + k, coefficient, feature->by_curve};
    }
    return count;
}

static const surro_matrix *product_of(const posterior *at)
{
    return at->product.values ? &at->product : &at->gp.r;
}

/* Each pair counts once, with 2 dF/dK, so the diagonal gets half; and its jitter. */
static void weigh_pairs(const posterior *at, bool by_product)
{
    const size_t n = at->weighted.rows;
    for (size_t j = 0; j < n; j++) {
        const double *m = surro_column(&at->gp.factor, j),
                     *product = surro_column(product_of(at), j);
        double *weighted = surro_column(&at->weighted, j);
        if (by_product)
            for (size_t i = j; i < n; i++) weighted[i] = m[i] * product[i];
        else memcpy(weighted + j, m + j, (n - j) * sizeof *m);
        weighted[j] *= (1 + at->gp.jitter) / 2;
    }
}

static surro_status add_kernel_gradient(surro_context *ctx, const posterior *at, double *gradient)
{
    SURRO_SCRATCH(scratch);
    const size_t n = at->z.rows;
    double *by_row = surro_doubles(scratch, padded(n), 1),
           *by_column = surro_doubles(scratch, n, 1);
    link *links = SURRO_NEW(scratch, link, most_links(at->theta));
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < at->coordinates.columns; k++) {
        const coordinate of = coordinate_of(at->theta, k);
        const bool by_product = is_in_product(&at->kernel, k);
        double by_weight = 0;
        if (k == 0 || by_product != is_in_product(&at->kernel, k - 1)) weigh_pairs(at, by_product);
        memset(by_row, 0, padded(n) * sizeof *by_row);
        sum_slopes(ctx, &(slope_sums){&at->kernel, k, surro_column(&at->coordinates, k),
                                      at->weighted, by_row, by_column, &by_weight});
        surro_add_scaled(1, by_column, by_row, n);
        if (of.weight != SIZE_MAX) gradient[of.weight] += by_weight;
        for (size_t j = find_links(at, &of, links); j-- > 0;)
            gradient[links[j].parameter] += links[j].scale * surro_dot(links[j].column, by_row, n);
        SURRO_TRY(surro_check_cancelled(ctx));
    }
    return SURRO_OK;
}

surro_status posterior_gradient(surro_context *ctx, posterior *at, double *gradient)
{
    const parameters *theta = at->theta;
    const process *gp = &at->gp;
    double by_nugget = 0;
    memset(gradient, 0, count_parameters(theta) * sizeof *gradient);
    SURRO_TRY(likelihood_slopes(ctx, &at->rule, gp, &by_nugget));
    if (theta->shape.has_nugget) gradient[theta->start[NUGGET]] = by_nugget / 2;
    if (theta->shape.maps_output) {
        double *by_curve = &gradient[theta->start[OUTPUT_CURVE]];
        *by_curve = surro_dot(gp->residual, at->mean_slopes, at->z.rows) / at->variance;
        if (gp->data.scatter.freedom > 0)
            *by_curve += at->scatter_slope / (2 * gp->at.nugget * at->variance);
        jacobian_term(at, by_curve);
    }
    prior_penalty(theta, gradient);
    SURRO_TRY(add_kernel_gradient(ctx, at, gradient));
    const surro_matrix all = surro_matrix_view(gradient, count_parameters(theta), 1);
    return surro_require_finite(ctx, &all, "the gradient") == SURRO_OK ? SURRO_OK : SURRO_NUMERIC;
}

static void mirror(const surro_matrix *lower)
{
    enum { TILE = 16 };
    for (size_t first = 0; first < lower->rows; first += TILE)
        for (size_t j = first; j < lower->columns; j++)
            for (size_t i = first; i < smaller(j, first + TILE); i++)
                *element(lower, i, j) = *element(lower, j, i);
}

/* For an axis's two columns, BLAS would spend longer packing `a` than multiplying. */
static surro_status multiply_transposed(surro_context *ctx, const surro_matrix *a,
                                        const surro_matrix *b, const surro_matrix *product)
{
    if (b->columns > 2)
        return surro_multiply(ctx, 1, a, SURRO_TRANSPOSED, b, SURRO_PLAIN, 0, product);
    for (size_t j = 0; j < b->columns; j++)
        surro_multiply_vector(1, a, SURRO_TRANSPOSED, surro_column(b, j), 0,
                              surro_column(product, j));
    return SURRO_OK;
}

/* With D(i, j) = dK(i, j) / dZ_i, a change delta of a coordinate changes K alpha by
 * delta (D alpha) + D'(delta alpha), where vectors multiply by element. */
static surro_status add_columns(surro_context *ctx, const posterior *at, size_t k,
                                const surro_matrix *ones, const surro_matrix *v)
{
    SURRO_SCRATCH(scratch);
    const size_t n = v->rows;
    const coordinate of = coordinate_of(at->theta, k);
    link *links = SURRO_NEW(scratch, link, most_links(at->theta));
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t count = find_links(at, &of, links);
    const surro_matrix moved = surro_matrix_new(scratch, n, count),
                       turned = surro_matrix_new(scratch, n, count),
                       d = surro_matrix_view(at->weighted.values, n, n);
    double *by_point = surro_doubles(scratch, n, 1), *by_weight = surro_doubles(scratch, n, 1);
    const double *alpha = at->gp.residual, *z = surro_column(&at->coordinates, k);
    SURRO_TRY(surro_allocated(ctx, scratch));
    fill_slopes(ctx, &(slope_panel){&at->kernel, k, z, z,
                                    is_in_product(&at->kernel, k) ? *product_of(at) : *ones, alpha,
                                    d, by_point, by_weight});
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < n; i++) *element(&moved, i, j) = links[j].column[i] * alpha[i];
    SURRO_TRY(multiply_transposed(ctx, &d, &moved, &turned));
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < n; i++)
            *element(v, i, links[j].parameter) +=
                links[j].scale * (links[j].column[i] * by_point[i] + *element(&turned, i, j));
    if (of.weight != SIZE_MAX) surro_add_scaled(1, by_weight, surro_column(v, of.weight), n);
    return surro_check_cancelled(ctx);
}

static surro_status find_columns(surro_context *ctx, const posterior *at, const surro_matrix *v)
{
    const parameters *theta = at->theta;
    const process *gp = &at->gp;
    const surro_matrix ones = {gp->data.f.values, v->rows, v->rows, 0};
    mirror(product_of(at));
    for (size_t k = 0; k < at->coordinates.columns; k++)
        SURRO_TRY(add_columns(ctx, at, k, &ones, v));
    memset(at->weighted.values, 0, v->rows * v->rows * sizeof(double)); /* which was borrowed */
    if (theta->shape.maps_output)
        surro_add_scaled(-1, at->mean_slopes, surro_column(v, theta->start[OUTPUT_CURVE]), v->rows);
    /* With known noise, the nugget is 1 / sigma^2, and so scales the rest of K; and P K alpha = P
     * g. */
    for (size_t i = 0; theta->shape.has_nugget && i < v->rows; i++)
        *element(v, i, theta->start[NUGGET]) = gp->at.nugget * gp->data.noise[i] * gp->residual[i] -
                                               (theta->shape.noise_is_known ? at->means[i] : 0);
    return SURRO_OK;
}

surro_status posterior_information(surro_context *ctx, surro_pool *pool, const posterior *at,
                                   surro_matrix *u, surro_matrix *h)
{
    SURRO_SCRATCH(scratch);
    const process *gp = &at->gp;
    const size_t n = at->z.rows, p = count_parameters(at->theta), last = p - 1;
    const surro_matrix v = surro_matrix_new(scratch, n, p);
    double *along = surro_doubles(scratch, p, 1);
    *u = surro_matrix_new(pool, n, p), *h = surro_matrix_new(pool, p, p);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(find_columns(ctx, at, &v));
    mirror(&gp->factor);
    SURRO_TRY(surro_multiply(ctx, 1, &gp->factor, SURRO_PLAIN, &v, SURRO_PLAIN, 0, u));
    surro_multiply_vector(1, &v, SURRO_TRANSPOSED, gp->residual, 0, along);
    const double squares = at->variance * ((double)n - 1 + gp->data.scatter.freedom),
                 of_scale = at->rule.noise_is_known ? 0 : 1 / squares;
    for (size_t j = 0; j < p; j++)
        surro_add_scaled(along[j] * (1 / at->variance - of_scale), gp->residual, surro_column(u, j),
                         n);
    SURRO_TRY(surro_multiply(ctx, 1 / at->variance, &v, SURRO_TRANSPOSED, u, SURRO_PLAIN, 0, h));
    if (gp->data.scatter.freedom == 0) return SURRO_OK;
    /* The scatter is one more row of V, in the nugget's column, which is the last. */
    const double scatter = gp->data.scatter.squares / gp->at.nugget;
    for (size_t j = 0; j < p; j++) {
        *element(h, last, j) -= scatter * along[j] * of_scale / at->variance;
        *element(h, j, last) -= scatter * along[j] * of_scale / at->variance;
    }
    *element(h, last, last) += scatter * (1 - scatter * of_scale) / at->variance;
    return SURRO_OK;
}
