/* Finding the triangles of a surface that cross each other.
 *
 * The sheets of a level set face each other by turns, so two that face one way can cross only if
 * one between them does. A tree of boxes round the triangles, and round their normals, therefore
 * passes over a smooth stretch as a whole. */
#ifndef HC_LEVELSET_TIDY_CLASHES_H
#define HC_LEVELSET_TIDY_CLASHES_H

#include "levelset/surface.h"
#include "support/box_tree.h"

/* Where a facet is kept: in a leaf, before another or -1. */
typedef struct hc_shelf {
  int32_t leaf, next;
} hc_shelf;

/* Starts as {0} but for the first two. */
typedef struct hc_clashes {
  const hc_contour *contour;
  const hc_surface *surface;
  double opposed; /* the square of the least distance between the normals of a pair that is tried */
  hc_box_tree boxes; /* a leaf's item is its first facet */
  hc_extents *leaf_normals, *branch_normals;
  HC_LIST(hc_shelf) shelves; /* for each facet */
  bool is_labelled; /* the shelves name their leaves, as they need not until one is placed */
} hc_clashes;

/* These two return false if memory is out. The first starts afresh. The second takes in a facet
 * that has changed, or that is new and lies near another. */
bool hc_clashes_build(hc_clashes *clashes);
bool hc_clashes_place(hc_clashes *clashes, int32_t facet, int32_t near);
void hc_clashes_free(hc_clashes *clashes);

typedef struct hc_clash {
  int32_t facets[2];
} hc_clash;

typedef HC_LIST(hc_clash) hc_clash_list;

/* Appends each pair that crosses, in a tree that is as it was built. False if memory is out. */
bool hc_clashes_list(const hc_clashes *clashes, hc_clash_list *found);

/* Whether some triangles would cross each other or a facet, if they took the place of others. */
bool hc_clashes_foresee(const hc_clashes *clashes, const hc_triangle *triangles, int count,
                        const int32_t *replaced, int replaced_count);

#endif
