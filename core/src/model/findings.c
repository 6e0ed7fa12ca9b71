#include "model/findings.h"

#include "model/model.h"

#include <pthread.h>
#include <string.h>

struct findings {
    pthread_mutex_t lock; /* guards the pool and the items */
    surro_pool *pool;
    size_t outputs;
    const void **items; /* FINDING_COUNT for each output, and as many for all outputs together */
};

struct findings *findings_new(surro_pool *pool, size_t outputs)
{
    const struct findings empty = {PTHREAD_MUTEX_INITIALIZER, surro_pool_child(pool), outputs,
                                   SURRO_NEW(pool, const void *, (outputs + 1) * FINDING_COUNT)};
    return surro_duplicate(pool, &empty, 1, sizeof empty);
}

static const void **place_of(const surro_model *model, finding kind, size_t output)
{
    const struct findings *all = model->findings;
    return &all->items[(output < all->outputs ? output : all->outputs) * FINDING_COUNT + kind];
}

const void *known_finding(const surro_model *model, finding kind, size_t output)
{
    pthread_mutex_lock(&model->findings->lock);
    const void *found = *place_of(model, kind, output);
    pthread_mutex_unlock(&model->findings->lock);
    return found;
}

void set_finding(const surro_model *model, finding kind, size_t output, const void *found)
{
    pthread_mutex_lock(&model->findings->lock);
    *place_of(model, kind, output) = found;
    pthread_mutex_unlock(&model->findings->lock);
}

static surro_status new_pool(surro_context *ctx, struct findings *all, surro_pool **pool)
{
    pthread_mutex_lock(&all->lock);
    *pool = surro_pool_child(all->pool);
    const surro_status status = surro_allocated(ctx, all->pool);
    pthread_mutex_unlock(&all->lock);
    return status;
}

/* No lock is held while it is worked out, as that runs tasks and asks for other findings. */
surro_status find_once(surro_context *ctx, const surro_model *model, finding kind, size_t output,
                       finder *find, void *found)
{
    const void *item = known_finding(model, kind, output);
    if (!item) {
        surro_pool *pool = NULL;
        SURRO_TRY(new_pool(ctx, model->findings, &pool));
        const surro_model quiet = quietly(model);
        surro_status status = find(ctx, pool, &quiet, output, &item);
        if (status == SURRO_OK) status = surro_allocated(ctx, pool);
        if (status != SURRO_OK) surro_pool_release(pool);
        SURRO_TRY(status);
        set_finding(model, kind, output, item);
    }
    memcpy(found, &item, sizeof item);
    return SURRO_OK;
}
