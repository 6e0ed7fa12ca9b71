/* Checking a value against the declaration of an option. */
#ifndef REGISTRY_OPTIONS_H
#define REGISTRY_OPTIONS_H

#include <surro/registry.h>

/* Whether the declarations themselves make sense, defaults included. */
surro_status check_declarations(surro_context *ctx, const surro_option *options);

/* The declared default, or NULL. */
surro_status default_of(surro_context *ctx, surro_pool *pool, const surro_option *option,
                        const surro_value **value);

/* For every type of option but specs. */
surro_status check_plain_option(surro_context *ctx, const surro_option *option,
                                const surro_value *value);

bool holds_specs(const surro_option *option);

#endif
