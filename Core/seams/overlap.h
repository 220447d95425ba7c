/* Following two sides from a point that they share, to the contact round it. */
#ifndef HC_SEAMS_OVERLAP_H
#define HC_SEAMS_OVERLAP_H

#include "seams/contact.h"
#include "seams/flakes.h"

/* Distances, each no less than the one before. */
typedef struct hc_reach {
  double rounding; /* which is no gap */
  double glued;
  double near;
} hc_reach;

typedef struct hc_overlap {
  const hc_sides *sides;
  hc_sampler *samplers[2];
  const hc_flake *flakes[2]; /* the smaller first */
  hc_reach reach;
} hc_overlap;

/* Looks for a contact through both flakes, which runs on until one of the sides ends. Its obstacle
 * may be HC_GAP, or HC_ASKEW if the sides lie on each other in some other way. */
bool hc_overlap_trace(const hc_overlap *overlap, hc_contact *contact);

#endif
