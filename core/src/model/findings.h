/* What is worked out about a model when it is first needed, and then kept. Threads that ask at once
 * may each work it out, and get the same. */
#ifndef MODEL_FINDINGS_H
#define MODEL_FINDINGS_H

#include <surro/model.h>

/* The first kinds are of the whole model, and go under output 0. */
typedef enum finding {
    RUN_CLASSES,
    RUN_WARNINGS,
    REACH,
    FAILING_REGION,
    HELD_OUT,
    HELD_OUT_WITHIN_GROUPS,
    VARIANCE_SCALE,
    ERROR_SIZE,
    OUTPUT_WARNINGS,
    FINDING_COUNT
} finding;

/* Check with surro_allocated. */
struct findings *findings_new(surro_pool *pool, size_t outputs);

typedef surro_status finder(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const void **found);

/* `found` is the address of a pointer to the finding's own type. `output` may be SURRO_ALL_OUTPUTS.
 */
surro_status find_once(surro_context *ctx, const surro_model *model, finding kind, size_t output,
                       finder *find, void *found);

/* NULL if it is not known yet. */
const void *known_finding(const surro_model *model, finding kind, size_t output);
/* For a model that is being loaded. */
void set_finding(const surro_model *model, finding kind, size_t output, const void *found);

#endif
