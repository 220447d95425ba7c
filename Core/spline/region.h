/* Sets of index triples, such as the cells or the functions of one level, whose cost follows their
 * outline and not their size. Functions that return bool fail if memory is out. */
#ifndef HC_SPLINE_REGION_H
#define HC_SPLINE_REGION_H

#include "support/memory.h"

/* From `low` up to but excluding `high`. */
typedef struct hc_stretch {
  int64_t low, high;
} hc_stretch;

typedef struct hc_brick {
  hc_stretch along[3];
} hc_brick;

/* A stretch of one axis over which a region's cross-section stays the same. */
typedef struct hc_run {
  int64_t low, high;
  int64_t nested; /* how many runs follow that give the cross-section; 0 on the first axis */
} hc_run;

/* Rising runs along the last axis, each followed by its cross-section in the same form. Runs that
 * touch differ, so equal regions are equal byte for byte. Starts as {0}.
 *
 *   1 # . .    {0, 1, 4}  {0, 1, 1} {0, 3, 0}  {1, 2, 1} {0, 1, 0}
 *   0 # # #     all of z   row 0     its x      row 1     its x
 */
typedef HC_LIST(hc_run) hc_region;

void hc_region_free(hc_region *region);

/* The union of bricks, none of them empty. May stop once it has more than `enough` members. */
bool hc_region_from_bricks(const hc_brick *bricks, int64_t count, int64_t enough,
                           hc_region *region);

/* These two change `region`. */
bool hc_region_unite(hc_region *region, const hc_region *other);
bool hc_region_subtract(hc_region *region, const hc_region *other);

/* Gives the one or two stretches, not empty, that a stretch turns into, and returns how many. */
typedef int hc_stretch_map(const void *context, int axis, hc_stretch from, hc_stretch to[2]);

/* The union of the images of a region's bricks. */
bool hc_region_map(const hc_region *region, hc_stretch_map *map, const void *context,
                   hc_region *image);

int64_t hc_region_count(const hc_region *region);

/* Visits the stretches along the first axis in rising order, with the members numbered as
 * i + size[0] * (j + size[1] * k). The visitor returns false to stop, and then so does this. */
typedef bool hc_row_visitor(void *context, hc_stretch members);
bool hc_region_visit_rows(const hc_region *region, const int64_t size[3], hc_row_visitor *visit,
                          void *context);

#endif
