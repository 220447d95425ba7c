/* What a facet stands for: a part of the level set, or of a side, in one patch. New points are put
 * there by way of their parameters, so that none comes down on another sheet. */
#ifndef HC_LEVELSET_TIDY_GROUND_H
#define HC_LEVELSET_TIDY_GROUND_H

#include "levelset/surface.h"

enum { HC_INSIDE = -1, HC_UNKNOWN_SIDE = -2 };

typedef struct hc_ground {
  hc_box zone;      /* within which the scalar does not jump */
  hc_site middle;   /* of the facet */
  double widths[3]; /* of its element */
  int side;         /* of the zone, or one of the two above */
  bool is_level;
} hc_ground;

hc_ground hc_ground_of(hc_evaluator *evaluator, const hc_surface *surface, int64_t facet);

static inline bool hc_same_ground(const hc_ground *a, const hc_ground *b) {
  return a->side == b->side && a->is_level == b->is_level && a->zone.patch == b->zone.patch &&
         hc_box_holds(&a->zone, &b->zone);
}

/* A weighted mean of the sites of some points. Starts as {0} but for the first two. */
typedef struct hc_mean {
  hc_evaluator *evaluator;
  const hc_ground *ground;
  hc_site site;
  double weight;
  unsigned sides_left; /* of the zone, a bit for each that some point is not on */
} hc_mean;

void hc_mean_add(hc_mean *mean, const hc_point *point, double weight);
hc_mean hc_mean_of(hc_evaluator *evaluator, const hc_ground *ground, const hc_surface *surface,
                   const int64_t *points, int count);

/* These two move a mean onto its ground, or with `is_on_rim` onto the edge of that on which its
 * points lie. They return false if they do not get there. The first is quick, and good to a small
 * share of the tolerance. */
bool hc_mean_sample(const hc_mean *mean, bool is_on_rim, hc_site *site, hc_vector *position);
bool hc_mean_settle(const hc_mean *mean, bool is_on_rim, hc_point *point);

#endif
