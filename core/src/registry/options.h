/* Checking a value against the declaration of an option. */
#ifndef REGISTRY_OPTIONS_H
#define REGISTRY_OPTIONS_H

#include <surro/registry.h>

typedef struct interval {
    double low, high;
    bool low_open, high_open;
} interval;

/* False if the range is neither NULL nor starts with an interval. */
bool parse_interval(const surro_context *ctx, const char *range, interval *parsed);

/* Whether the declarations themselves make sense, defaults included. */
surro_status check_declarations(surro_context *ctx, const surro_option *options);

/* The declared default, or NULL. */
surro_status default_of(surro_context *ctx, surro_pool *pool, const surro_option *option,
                        const surro_value **value);

/* For every type of option but specs. */
surro_status check_plain_option(surro_context *ctx, const surro_option *option,
                                const surro_value *value);

bool holds_specs(const surro_option *option);
bool is_per_input(const surro_option *option);
bool is_tunable(const surro_option *option);

/* Whether the value is "estimate", alone or with its own options. */
bool is_estimate(const surro_value *value);

/* Item i of a list, of numbers or not. Any other value, or the only item, stands for all. */
const surro_value *item_or_all(surro_pool *pool, const surro_value *value, size_t i);

#endif
