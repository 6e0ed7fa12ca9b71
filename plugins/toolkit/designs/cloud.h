/* The points of a design in the inputs that vary: a fixed input takes no level and adds no
 * distance. */
#ifndef DESIGNS_CLOUD_H
#define DESIGNS_CLOUD_H

#include <surro/plugin.h>

/* Points of the unit cube are the same if they are no farther apart. It allows for the
 * round-off of the way to the inputs' units and back. */
#define SAME_COORDINATE 1e-9

typedef struct cloud {
    surro_matrix points; /* the existing ones, then the new ones */
    surro_matrix added;  /* a view of the new ones */
    size_t existing;
    const size_t *inputs; /* the input of each column */
} cloud;

/* Lists the inputs that vary; NULL if memory runs out. */
size_t *varying_inputs(surro_pool *pool, const surro_inputs *inputs, size_t *count);

/* Copies the existing points and those of `unit` into the design's pool. */
surro_status gather_cloud(surro_context *ctx, const surro_design *design, const surro_matrix *unit,
                          cloud *gathered);
/* Copies the new points back. */
void scatter_cloud(const cloud *gathered, const surro_matrix *unit);

/* Uniform points, drawn one by one, so that more of them start with the same ones. */
void draw_uniform(surro_random *random, const surro_matrix *points);

void copy_point(const surro_matrix *to, size_t to_row, const surro_matrix *from, size_t from_row);
/* Adds a row, for which `to` has room. A point far out in a tail has the probability 0 or 1, which
 * is at infinity; so it is moved just inside the cube. */
void append_inside(surro_matrix *to, const surro_matrix *from, size_t from_row);

/* The candidates for a pick, each with its squared distance to the nearest point so far. */
typedef struct candidates {
    surro_matrix points;
    double *gaps, *work;
} candidates;

/* Enough for so many farthest-point picks. */
static inline size_t usual_candidates(size_t picks)
{
    return 5000 + 20 * picks;
}

/* Uniform in the unit cube, with infinite gaps. */
surro_status draw_candidates(surro_context *ctx, surro_design *design, size_t count, size_t columns,
                             candidates *drawn);
/* Narrows the gaps by one more point, a row of `points`. */
void narrow_gaps(const candidates *drawn, const surro_matrix *points, size_t row);
/* The candidate with the widest gap, or SIZE_MAX if each repeats a point. */
size_t farthest_candidate(const candidates *drawn);

#endif
