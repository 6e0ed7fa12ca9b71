#include "runs/kd_tree.h"

#include <math.h>

enum { LEAF_SIZE = 16, DEEPEST = 64 };

/* The points from `first` to before `end`. Those under `cut` in `column` go to node `below`, and
 * the others to the one after it; a leaf has none. */
typedef struct node {
    size_t first, end, below, column;
    double cut;
} node;

struct kd_tree {
    size_t columns;
    size_t *rows;
    double *points; /* one after the other, in the order of `rows` */
    node *nodes;
    size_t node_count, most_nodes;
};

/* In the middle of the widest side. */
static void choose_cut(const kd_tree *tree, const surro_matrix *points, node *part)
{
    double widest = -1;
    for (size_t k = 0; k < points->columns; k++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = part->first; i < part->end; i++) {
            const double value = surro_column(points, k)[tree->rows[i]];
            low = value < low ? value : low, high = value > high ? value : high;
        }
        if (high - low > widest)
            widest = high - low, part->column = k, part->cut = (low + high) / 2;
    }
}

static void split(kd_tree *tree, const surro_matrix *points, node *part, int depth)
{
    if (part->end - part->first <= LEAF_SIZE || depth == DEEPEST ||
        tree->node_count + 2 > tree->most_nodes)
        return;
    choose_cut(tree, points, part);
    size_t middle = part->first;
    for (size_t i = part->first; i < part->end; i++) {
        const size_t row = tree->rows[i];
        if (surro_column(points, part->column)[row] < part->cut)
            tree->rows[i] = tree->rows[middle], tree->rows[middle++] = row;
    }
    if (middle == part->first) return;
    node *halves = &tree->nodes[part->below = tree->node_count];
    tree->node_count += 2;
    halves[0] = (node){part->first, middle}, halves[1] = (node){middle, part->end};
    split(tree, points, &halves[0], depth + 1);
    split(tree, points, &halves[1], depth + 1);
}

const kd_tree *kd_tree_new(surro_pool *pool, const surro_matrix *points)
{
    const size_t n = points->rows, d = points->columns, most_nodes = n / 2 + 1;
    kd_tree tree = {d,
                    SURRO_NEW(pool, size_t, n),
                    surro_doubles(pool, n, d),
                    SURRO_NEW(pool, node, most_nodes),
                    1,
                    most_nodes};
    if (!tree.rows || !tree.points || !tree.nodes) return NULL;
    for (size_t i = 0; i < n; i++) tree.rows[i] = i;
    tree.nodes->end = n;
    split(&tree, points, tree.nodes, 0);
    for (size_t k = 0; k < d; k++)
        for (size_t i = 0; i < n; i++)
            tree.points[i * d + k] = surro_column(points, k)[tree.rows[i]];
    return surro_duplicate(pool, &tree, 1, sizeof tree);
}

typedef struct query {
    const kd_tree *tree;
    const double *place;
    size_t stride;
    double squared_radius;
    kd_visitor *visit;
    void *data;
} query;

static void search_leaf(query *job, const node *leaf)
{
    const size_t d = job->tree->columns;
    for (size_t i = leaf->first; i < leaf->end; i++) {
        double squares = 0;
        for (size_t k = 0; k < d && squares <= job->squared_radius; k++) {
            const double step = job->tree->points[i * d + k] - job->place[k * job->stride];
            squares += step * step;
        }
        if (squares <= job->squared_radius)
            job->squared_radius =
                job->visit(job->tree->rows[i], squares, job->squared_radius, job->data);
    }
}

static void search(query *job, const node *part)
{
    if (!part->below) {
        search_leaf(job, part);
        return;
    }
    const double beyond = job->place[part->column * job->stride] - part->cut;
    const node *halves = &job->tree->nodes[part->below];
    search(job, &halves[beyond >= 0]);
    if (beyond * beyond <= job->squared_radius) search(job, &halves[beyond < 0]);
}

double kd_search(const kd_tree *tree, const surro_matrix *places, size_t i, double squared_radius,
                 kd_visitor *visit, void *data)
{
    query job = {tree, places->values + i, places->stride, squared_radius, visit, data};
    search(&job, tree->nodes);
    return job.squared_radius;
}

static double close_in(size_t row, double squared_distance, double squared_radius, void *data)
{
    (void)row, (void)squared_radius, (void)data;
    return squared_distance;
}

double kd_distance(const kd_tree *tree, const surro_matrix *places, size_t i)
{
    return sqrt(kd_search(tree, places, i, INFINITY, close_in, NULL));
}
