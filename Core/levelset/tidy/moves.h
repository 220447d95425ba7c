/* The changes that remeshing chooses among. Each plan keeps the topology, the sharp edges and the
 * grounds, and returns false if that cannot be done. */
#ifndef HC_LEVELSET_TIDY_MOVES_H
#define HC_LEVELSET_TIDY_MOVES_H

#include "levelset/tidy/web.h"

/* What lies round a point. */
typedef struct hc_star {
  int64_t point;
  int corner_count, neighbour_count;
  int32_t corners[HC_MOST_AT_POINT];
  int64_t neighbours[HC_MOST_AT_POINT + 1];
  int sharp_count;  /* 0, or 2 on a sharp line; at a corner, any other number */
  int64_t sharp[2]; /* the neighbours along that line */
} hc_star;

/* False if the point has no facet, too many, or more than one fan. */
bool hc_star_of(hc_web *web, int64_t point, hc_star *star);

/* Whether the point may go towards a neighbour without leaving a sharp line. */
static inline bool hc_star_may_join(const hc_star *star, int64_t neighbour) {
  return star->sharp_count == 0 ||
         (star->sharp_count == 2 && (neighbour == star->sharp[0] || neighbour == star->sharp[1]));
}

/* Puts another point in the star's place, in the facets that do not have it yet. This checks
 * nothing. */
void hc_plan_replacement(const hc_web *web, const hc_star *star, int64_t point, hc_change *change);

/* The star's point goes into a neighbour. */
bool hc_plan_collapse(hc_web *web, const hc_star *star, int64_t into, hc_change *change);

/* A new point among its neighbours takes its place. */
bool hc_plan_move(hc_web *web, const hc_star *star, hc_change *change);

/* The other diagonal of two facets. */
bool hc_plan_flip(hc_web *web, const hc_web_edge *edge, hc_change *change);

#endif
