/* From a selector's ranking to the terms of a least-squares fit. */
#ifndef POLYNOMIALS_RANKING_H
#define POLYNOMIALS_RANKING_H

#include <surro/plugin/selector.h>

typedef struct ranking {
    size_t *picks; /* given, with room for all the candidates */
    size_t count;  /* of the picks: those kept, or for a whole path all that are independent */
    size_t kept;
    double error; /* corrected leave-one-out, of those kept */
    double score; /* the selector's own, or else the error */
} ranking;

/* Drops the terms that depend on earlier ones, and settles what the selector left open. */
surro_status follow_ranking(surro_context *ctx, const surro_selection *selection, ranking *result);

#endif
