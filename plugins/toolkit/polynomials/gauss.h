/* Between a quadrature rule and the recurrence of its orthonormal polynomials, both ways. */
#ifndef POLYNOMIALS_GAUSS_H
#define POLYNOMIALS_GAUSS_H

#include "polynomials/recurrence.h"

/* A Gauss rule of this size is exact to degree 101, as surro_discretise promises. */
enum { GAUSS_NODES = 51 };

/* Stieltjes' procedure: sets the family's centre, scale and coefficients. Lowers `degree` if the
 * rule has too few nodes for it, or if round-off would spoil the higher polynomials. */
surro_status recurrence_of_rule(surro_context *ctx, const surro_quadrature *rule,
                                polynomials *family, size_t *degree);

/* Room for `capacity` nodes, with none in use; check with surro_allocated. */
surro_quadrature empty_rule(surro_pool *pool, size_t capacity);

/* Adds the nodes of a Gauss-Legendre rule, moved to [low, high] and weighing `mass` in all. */
void add_interval(surro_quadrature *rule, const surro_quadrature *legendre, double low, double high,
                  double mass);

/* The Gauss rule, of GAUSS_NODES at most, that has the moments of a larger rule. */
surro_status condense_rule(surro_context *ctx, surro_pool *pool, const surro_quadrature *large,
                           surro_quadrature *rule);

#endif
