/* Pronzato's Bayesian linear model, with its basis, its indices and its designs. */
#include "prior.h"

#include <surro/plugin.h>

extern const surro_model_table blm_table;
extern const surro_sensitivity_table posterior_indices_table;
extern const surro_design_table sobol_optimal_table;

static const surro_option blm_options[] = {
    PRIOR_OPTIONS(SURRO_OPTION_PER_INPUT),
    {"theta", SURRO_OPTION_PER_INPUT, NULL, "[0.01, 1000]|estimate",
     "the kernel's inverse length, on [0, 1]; fitted with 10 runs an input, or else 2"},
    {"amplitude", SURRO_OPTION_PER_INPUT, NULL, "[1e-9, 1e6]|estimate",
     "the kernel's variance; fitted with theta, or else 1"},
    {"nugget", SURRO_OPTION_NUMBER, "auto", "[0, 1e6]|auto|estimate",
     "the variance of noise over the scale; auto fits it if runs at one point differ"},
    {"solve", SURRO_OPTION_CHOICE, "auto", "auto|primal|dual",
     "the form of the equations; auto is dual with more terms than runs"},
    {0},
};

static const surro_option posterior_options[] = {
    {"calibrate", SURRO_OPTION_BOOLEAN, NULL, NULL,
     "corrects the intervals by leaving out each run; true if the kernel was fitted"},
    {"draws", SURRO_OPTION_INTEGER, "auto", "[100, 1e7]|auto|none",
     "for the law of an index; none is exact, and auto is exact up to 300 terms"},
    {0},
};

static const surro_option sobol_optimal_options[] = {
    {"indices", SURRO_OPTION_TEXT, "first", NULL,
     "those to sharpen, such as \"total\" or \"first(a), interaction(a, b), closed(b, c)\""},
    {"criterion", SURRO_OPTION_CHOICE, "A", "A|D|MV",
     "lowers the sum of their variances, the determinant, or the largest"},
    {"weights", SURRO_OPTION_NUMBERS, NULL, "[0, 1e100]",
     "of each index's variance in A or MV; equal"},
    {"search", SURRO_OPTION_CHOICE, "sequential", "sequential|exchange|measure",
     "one by one; then by swaps; or at most n, merged from the optimal measure"},
    {"candidates", SURRO_OPTION_INTEGER, NULL, "[1, 4096]",
     "how many Sobol' points to choose from; 1024, or four times n"},
    {"points", SURRO_OPTION_NUMBERS, NULL, NULL, "candidates of your own, row after row"},
    {"output", SURRO_OPTION_COLUMN, NULL, NULL, "the output to serve; the first"},
    PRIOR_OPTIONS(SURRO_OPTION_INTEGER),
    {"theta", SURRO_OPTION_NUMBER, NULL, "[0.01, 1000]",
     "the kernel's inverse length, on [0, 1]; 2 before any run"},
    {0},
};

static const surro_option eigen_options[] = {
    {"kernel", SURRO_OPTION_SPEC, "matern", "kernel",
     "the kernel, on the input's probability or normal score"},
    {"theta", SURRO_OPTION_NUMBER, "2", "[0.01, 1000]", "its inverse length, on that scale"},
    {"degree", SURRO_OPTION_INTEGER, "0", "[0, 10]",
     "of the polynomials that come first, and are taken out of the kernel"},
    {"nodes", SURRO_OPTION_INTEGER, "100", "[2, 2000]", "of the quadrature"},
    {"grid", SURRO_OPTION_CHOICE, "gauss", "gauss|midpoint|endpoint", "where those nodes lie"},
    {"sample", SURRO_OPTION_NUMBERS, NULL, NULL, "values to be orthonormal over; the input's law"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "blm", "a Bayesian linear model, whose Sobol' indices have credible intervals",
     blm_options, .model = &blm_table,
     .examples = "[{}, {\"preset\": \"paper\"}, {\"degree\": 1, \"terms\": 40, \"theta\": 2}]"},
    {SURRO_SENSITIVITY, "posterior", "from a Bayesian linear model, with credible intervals",
     posterior_options, .sensitivity = &posterior_indices_table,
     .examples = "[{}, {\"calibrate\": false}]"},
    {SURRO_DESIGN, "sobol_optimal", "the runs that make chosen Sobol' indices most precise",
     sobol_optimal_options, .design = &sobol_optimal_table,
     .examples = "[{}, {\"criterion\": \"D\", \"indices\": \"total\", \"candidates\": 256},"
                 " {\"search\": \"exchange\", \"candidates\": 256}]"},
    {SURRO_BASIS, "eigen", "the Karhunen-Loève eigenfunctions of a kernel", eigen_options,
     .basis = &eigen_table, .examples = "[{}, {\"degree\": 2, \"theta\": 5, \"nodes\": 60}]"},
};

SURRO_PLUGIN(methods);
