/* Every rule gives one point at a time to the edge with the strongest claim to it. */
#include "allocate.h"

#include "geometry/repeats.h"
#include "linalg/blas.h"

#include <math.h>

typedef struct allocation {
    edges *list;
    const double *errors;
    double threshold, spacing;
    double quota;   /* the fast rule's points for each cube root of error; 0 for the optimal rule */
    size_t *counts; /* of points on each pair */
    size_t *cut, cut_count; /* the pairs that have any */
    double *point;
} allocation;

/* The fall of e / (N + 1)^2 in (25). That is convex in N, so the greedy choice is the optimum. */
static double optimal_claim(double error, double count)
{
    return error * (1 / pow(count + 1, 2) - 1 / pow(count + 2, 2));
}

/* Algorithm 5: the whole points of each quota, largest first, and then the largest remainders. */
static double fast_claim(double quota, double count)
{
    return quota - count >= 1 ? quota : quota - count;
}

/* Algorithm 4 allows an edge no more than the root of its error over the threshold. */
static double claim(const allocation *job, size_t item)
{
    const double error = job->errors[item], count = (double)job->counts[item];
    if (error < job->threshold * pow(count + 1, 2)) return -INFINITY;
    return job->quota > 0 ? fast_claim(job->quota * cbrt(error), count)
                          : optimal_claim(error, count);
}

/* Equations (31) and (32). Once every quota is under 1, the rest of the sum cannot change their
 * order, so the pairs that are left need no test. */
static surro_status set_quota(surro_context *ctx, allocation *job, size_t total)
{
    edges *list = job->list;
    double sum = 0, largest = 0;
    queue_pairs(list, job->errors);
    for (; sum <= (double)total * largest; drop_first(&list->queue)) {
        SURRO_TRY(skip_to_edge(ctx, list));
        if (list->queue.count == 0) break;
        const double root = cbrt(list->queue.entries[0].key);
        largest = fmax(largest, root);
        sum += root;
    }
    job->quota = sum > 0 ? (double)total / sum : 0;
    return SURRO_OK;
}

/* Whether job->point is too near any of `count` points spaced evenly along a pair. */
static bool crowds(const allocation *job, size_t item, size_t count)
{
    const surro_matrix *u = &job->list->mesh->points;
    const size_t from = job->list->pairs[item].from, to = job->list->pairs[item].to;
    const double square = squared_distance(u, from, to), pieces = (double)count + 1;
    double along = 0, gap = 0;
    for (size_t k = 0; k < u->columns; k++)
        along +=
            (job->point[k] - *element(u, from, k)) * (*element(u, to, k) - *element(u, from, k));
    const double nearest = fmin(fmax(round(along / square * pieces), 1), pieces - 1) / pieces;
    for (size_t k = 0; k < u->columns; k++)
        gap += pow(job->point[k] - along_pair(job->list, item, k, nearest), 2);
    return sqrt(gap) < job->spacing * sqrt(square) / pieces + SAME_COORDINATE;
}

static void place(const allocation *job, size_t item, size_t i)
{
    const double share = (double)(i + 1) / (double)(job->counts[item] + 1);
    for (size_t k = 0; k < job->list->mesh->points.columns; k++)
        job->point[k] = along_pair(job->list, item, k, share);
}

/* The spacing guard: whether one more point on a pair keeps clear of nodes and of other edges'. */
static bool has_room(const allocation *job, size_t item)
{
    const surro_matrix *u = &job->list->mesh->points;
    const size_t count = job->counts[item] + 1;
    for (size_t node = 0; node < u->rows; node++) {
        for (size_t k = 0; k < u->columns; k++) job->point[k] = *element(u, node, k);
        if (crowds(job, item, count)) return false;
    }
    for (size_t c = 0; c < job->cut_count; c++)
        for (size_t i = 0; job->cut[c] != item && i < job->counts[job->cut[c]]; i++) {
            place(job, job->cut[c], i);
            if (crowds(job, item, count)) return false;
        }
    return true;
}

static surro_status share_points(surro_context *ctx, allocation *job, size_t wanted)
{
    heap *queue = &job->list->queue;
    queue->count = 0;
    for (size_t i = 0; i < job->list->count; i++)
        if (claim(job, i) > -INFINITY) queue->entries[queue->count++] = (ranked){claim(job, i), i};
    arrange_heap(queue);
    for (size_t placed = 0; placed < wanted;) {
        SURRO_TRY(skip_to_edge(ctx, job->list));
        if (queue->count == 0) break;
        const size_t item = queue->entries[0].item;
        if (queue->entries[0].key == -INFINITY || !has_room(job, item)) {
            drop_first(queue);
            continue;
        }
        if (job->counts[item]++ == 0) job->cut[job->cut_count++] = item;
        rekey_first(queue, claim(job, item));
        placed++;
    }
    return SURRO_OK;
}

static void write_points(const allocation *job, surro_matrix *added)
{
    added->rows = 0;
    for (size_t c = 0; c < job->cut_count; c++)
        for (size_t i = 0; i < job->counts[job->cut[c]]; i++, added->rows++) {
            place(job, job->cut[c], i);
            for (size_t k = 0; k < added->columns; k++)
                *element(added, added->rows, k) = job->point[k];
        }
}

surro_status allocate_points(surro_context *ctx, const surro_value *options, edges *list,
                             const double *errors, surro_matrix *added)
{
    SURRO_SCRATCH(scratch);
    allocation job = {
        .list = list,
        .errors = errors,
        .threshold = surro_get(options, "threshold") ? surro_get_number(options, "threshold") : 0,
        .spacing = surro_get_number(options, "spacing"),
        .counts = SURRO_NEW(scratch, size_t, list->count),
        .cut = SURRO_NEW(scratch, size_t, added->rows),
        .point = surro_doubles(scratch, added->columns, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (surro_is(options, "allocation", "fast"))
        SURRO_TRY(set_quota(ctx, &job, list->mesh->known + added->rows));
    SURRO_TRY(share_points(ctx, &job, added->rows));
    write_points(&job, added);
    return SURRO_OK;
}
