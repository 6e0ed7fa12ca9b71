/* The Karhunen-Loève functions of a kernel on [0, 1], once polynomials have been taken out of it:
 * Pronzato (2017), sections 4.1 to 4.3. Inputs come to it by `to_kernel_scale`. */
#ifndef BAYES_SPECTRUM_H
#define BAYES_SPECTRUM_H

#include <surro/plugin.h>

enum { MOST_NODES = 2000 };
/* The normal score that 1 stands for. */
#define UNIT_SCORE 3.0
/* Probabilities are not trusted any nearer to 0 or 1. */
#define LEAST_TAIL 1e-15

/* The quadrature that the options `nodes`, `grid` and `sample` give for a law. */
surro_status unit_rule(surro_context *ctx, surro_pool *pool, const surro_value *options,
                       const surro_distribution *law, surro_quadrature *rule);

/* Whether two laws are sure to get the same quadrature. */
bool share_rule(const surro_value *options, const surro_distribution *a,
                const surro_distribution *b);
/* Whether the quadrature leaves out values of a law with atoms. */
bool is_thinned(const surro_value *options, const surro_distribution *law);

/* Probabilities, which for a uniform law go on in a straight line outside its range. A law with
 * a long tail gives normal scores, with -3 at 0 and 3 at 1, and one with few values their ranks. */
void to_kernel_scale(const surro_value *options, const surro_distribution *law, size_t count,
                     const double *x, double *u);

/* Which of those ways a law takes. */
typedef struct kernel_scale {
    bool is_uniform, takes_scores;
    size_t atoms;             /* that are ranked, or 0 */
    double steps[MOST_NODES]; /* the probability up to each */
} kernel_scale;

void choose_kernel_scale(const surro_value *options, const surro_distribution *law,
                         kernel_scale *way);

/* Of the kernel `amplitude` K(theta |u - v|). Its first degree + 1 functions are polynomials. */
typedef struct spectrum {
    const surro_kernel *kernel;
    double theta, amplitude;
    size_t degree;
    size_t input; /* which one the kernel is told that this is */
    /* The rest is made by `decompose`. With k(u) the correlations of u with the nodes and l(u) the
     * Legendre polynomials, the functions are k(u)' by_kernel + l(u)' by_polynomial. */
    surro_matrix nodes, by_kernel, by_polynomial;
    surro_matrix variances;  /* a column, with the prior variance of each function */
    surro_matrix projection; /* B' of the paper: a row a node and a column a polynomial */
    surro_matrix projected;  /* B Q B' */
} spectrum;

/* Lowers `degree` if the rule has too few distinct nodes for it. */
surro_status decompose(surro_context *ctx, surro_pool *pool, const surro_quadrature *rule,
                       spectrum *s);
/* Makes the polynomials orthonormal under the rule too, as the other functions are: Legendre's are
 * so only for a uniform measure. It spoils `whole` below, so it is not for a prior. */
surro_status orthonormalise_polynomials(surro_context *ctx, const surro_quadrature *rule,
                                        const spectrum *s);
/* Allocates; check with surro_allocated. */
spectrum spectrum_copy(surro_pool *pool, const spectrum *s, const surro_kernel *kernel);

/* Sets values(i, k) to function k at u[i]. `whole`, unless it is NULL, gets the prior variance at
 * each point, of all functions and of what no function holds: (4.3). */
surro_status spectrum_at(surro_context *ctx, const spectrum *s, const double *u,
                         const surro_matrix *values, double *whole);

/* Defines to_kernel_scale and then the first `count` functions, as a basis does in exported C. */
surro_status spectrum_write_c(surro_context *ctx, surro_source *source, const spectrum *s,
                              const surro_value *options, const surro_distribution *law,
                              size_t count, const char **name);

/* The basis `eigen`, whose state is a spectrum. */
extern const surro_basis_table eigen_table;

#endif
