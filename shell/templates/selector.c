/* A selector: ranks the candidate terms of a least-squares fit. This one screens them by their
 * correlation with the output, each on its own; put your measure in `merit`. */
#include <math.h>
#include <surro/plugin.h>

/* y has mean 0 and variance 1 already. */
static double merit(const double *column, const double *y, size_t runs)
{
    const double deviation = surro_deviation(column, runs);
    double covariance = 0;
    for (size_t i = 0; i < runs; i++) covariance += column[i] * y[i] / (double)runs;
    return deviation > 0 ? fabs(covariance) / deviation : 0;
}

static surro_status rank(surro_context *ctx, const surro_selector *selector,
                         surro_selection *selection)
{
    const surro_matrix *columns = &selection->columns;
    const size_t most = surro_get_size(selector->base.options, "most", 0);
    SURRO_SCRATCH(scratch); /* released on any return */
    double *merits = surro_doubles(scratch, columns->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    merits[0] = INFINITY; /* the constant must come first */
    for (size_t t = 1; t < columns->columns; t++)
        merits[t] = merit(surro_column(columns, t), selection->y, columns->rows);
    while (selection->ranked < most && selection->ranked < columns->columns) {
        size_t best = 0;
        for (size_t t = 1; t < columns->columns; t++)
            if (merits[t] > merits[best]) best = t;
        selection->order[selection->ranked++] = best;
        merits[best] = -1;
    }
    return SURRO_OK; /* with `kept` left at 0, leave-one-out decides how many stay */
}

/* Optional, in surro/plugin/selector.h: weighs_terms, and the selection's `kept` and `score`. */
static const surro_selector_table table = {.size = sizeof table, .select = rank};

static const surro_option options[] = {
    {"most", SURRO_OPTION_INTEGER, "100", "[1, 1e6]", "the most terms, with the constant"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SELECTOR, "@NAME@", "the terms that correlate best with the output", options,
     .selector = &table},
};

SURRO_PLUGIN(methods);
