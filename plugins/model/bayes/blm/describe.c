#include "blm.h"
#include "tune.h"

static void describe_inputs(const prior *p, surro_value *description)
{
    const recipe *r = &p->made_from;
    surro_value *theta = surro_put_map(description, "theta");
    surro_value *amplitude = surro_put_map(description, "amplitude");
    surro_value *eigenvalues = surro_put_map(description, "eigenvalues");
    for (size_t k = 0; k < r->inputs->count; k++) {
        const spectrum *s = &p->spectra[k];
        const char *name = r->inputs->names[k];
        surro_put_number(theta, name, r->theta[k]);
        surro_put_number(amplitude, name, r->amplitude[k]);
        surro_put_numbers(eigenvalues, name, s->variances.values + s->degree + 1,
                          s->variances.rows - s->degree - 1);
    }
}

surro_status blm_describe(surro_context *ctx, const surro_surrogate *surrogate,
                          surro_value *description)
{
    const blm *model = state_of(surrogate);
    const prior *p = &model->prior;
    const size_t n = surrogate->runs->y.rows;
    double rho = 0, nll = 0;
    SURRO_TRY(captured_share(ctx, p, n, &rho));
    const surro_status status =
        n <= MOST_TUNING_RUNS ? negative_log_likelihood(ctx, surrogate->runs, &p->made_from, &nll)
                              : SURRO_NUMERIC;
    if (status == SURRO_OK) surro_put_number(description, "nll", nll);
    else if (status != SURRO_NUMERIC) return status;
    describe_inputs(p, description);
    surro_put_number(description, "terms", (double)p->terms.count);
    surro_put_number(description, "trend_terms", (double)p->flat);
    surro_put_number(description, "scale", model->scale);
    surro_put_number(description, "nugget", p->made_from.nugget);
    surro_put_number(description, "rho", rho);
    surro_put_text(description, "solve", "%s", model->solution.form->name);
    surro_put_text(description, "summary", "%zu eigenfunction terms of a %s %s kernel%s",
                   p->terms.count, model->is_tuned ? "fitted" : "fixed",
                   p->spectra[0].kernel->base.method->name,
                   p->made_from.nugget > 0 ? ", with noise" : "");
    return SURRO_OK;
}
