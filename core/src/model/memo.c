#include <pthread.h>
#include <string.h>
#include <surro/plugin/memo.h>

typedef struct memo_entry {
    uint64_t runs; /* their fingerprint */
    const char *key;
    const surro_value *result;
    const struct memo_entry *next;
} memo_entry;

struct surro_memo {
    pthread_mutex_t lock; /* guards the rest */
    surro_pool *pool;
    const memo_entry *entries;
};

surro_memo *surro_memo_new(surro_pool *pool)
{
    const surro_memo empty = {PTHREAD_MUTEX_INITIALIZER, surro_pool_child(pool)};
    return surro_duplicate(pool, &empty, 1, sizeof empty);
}

static uint64_t mix_in(uint64_t hash, const surro_matrix *m)
{
    for (size_t j = 0; j < m->columns; j++)
        for (size_t i = 0; i < m->rows; i++) {
            uint64_t bits = 0;
            memcpy(&bits, surro_column(m, j) + i, sizeof bits);
            hash = (hash ^ bits) * 0x9E3779B97F4A7C15U;
            hash = (hash ^ hash >> 32) * 0xBF58476D1CE4E5B9U;
            hash ^= hash >> 29;
        }
    return hash;
}

/* A memo sees a dozen sets of runs, so 64 bits tell them apart as well as copies would. */
static uint64_t fingerprint(const surro_runs *runs)
{
    return mix_in(mix_in(runs->x.rows, &runs->x), &runs->y);
}

const surro_value *surro_recall(const surro_runs *runs, const char *key)
{
    surro_memo *memo = runs->memo;
    if (!memo) return NULL;
    const uint64_t wanted = fingerprint(runs);
    pthread_mutex_lock(&memo->lock);
    const memo_entry *entry = memo->entries;
    pthread_mutex_unlock(&memo->lock);
    while (entry && (entry->runs != wanted || strcmp(entry->key, key) != 0)) entry = entry->next;
    return entry ? entry->result : NULL;
}

surro_status surro_remember(surro_context *ctx, const surro_runs *runs, const char *key,
                            const surro_value *result)
{
    surro_memo *memo = runs->memo;
    if (!memo) return SURRO_OK;
    const uint64_t seen = fingerprint(runs);
    pthread_mutex_lock(&memo->lock);
    const memo_entry entry = {seen, surro_format(memo->pool, "%s", key),
                              surro_value_copy(memo->pool, result), memo->entries};
    const memo_entry *kept = surro_duplicate(memo->pool, &entry, 1, sizeof entry);
    const surro_status status = surro_allocated(ctx, memo->pool);
    if (status == SURRO_OK) memo->entries = kept;
    pthread_mutex_unlock(&memo->lock);
    return status;
}
