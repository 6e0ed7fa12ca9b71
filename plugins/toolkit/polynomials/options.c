#include "polynomials/options.h"

surro_value *spec_with_options(surro_pool *pool, const char *method, const surro_option *declared,
                               const surro_value *options)
{
    surro_value *spec = surro_new_map(pool);
    surro_put_text(spec, "method", "%s", method);
    for (const surro_option *option = declared; option->name; option++)
        surro_put(spec, option->name, surro_get(options, option->name));
    return spec;
}
