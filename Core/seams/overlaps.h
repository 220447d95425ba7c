/* Sides that lie on each other in part, as where two patches abut on one side of a third. */
#ifndef HC_SEAMS_OVERLAPS_H
#define HC_SEAMS_OVERLAPS_H

#include "seams/sides.h"
#include "support/mentions.h"

/* A side that coincides with no other. */
typedef struct hc_loose_side {
  int64_t number;
  bool boundary; /* the file says so */
} hc_loose_side;

/* Mentions the patches of loose sides that overlap, unless both are boundary. Goes by one point of
 * each side, so it may miss a small overlap. False if memory is out. */
bool hc_find_overlaps(const hc_sides *sides, const hc_loose_side *loose, int64_t count,
                      hc_mentions *patches);

#endif
