/* Gives each vertex, edge or face of a mesh to one element, so that they can be counted and
 * numbered without a table of them.
 *
 * A k-cell of the map is a k-dimensional place that some elements of its own level touch, and no
 * split cell. The one of those elements with the lowest id owns it. An element's k-dimensional
 * places are its parts, numbered with the first axis fastest: for k = 0 they are its corners. So of
 * two squares side by side, the left owns its parts 0 to 3 (mask 15), the right 1 and 3 (mask 10).
 */
#ifndef HC_TOPOLOGY_OWNERSHIP_H
#define HC_TOPOLOGY_OWNERSHIP_H

#include "topology/place.h"
#include "topology/tree.h"

enum { HC_MAX_PARTS = 12 };
#define HC_MAX_OWNERS ((int64_t)1 << 28)

/* Starts as {0}. */
typedef struct hc_ownership {
  const hc_tree *tree; /* borrowed */
  int k;
  int part_count;
  int slots[HC_MAX_PARTS];       /* where each part lies, as a slot */
  uint32_t around[HC_MAX_PARTS]; /* the slots whose cells touch each part */

  uint16_t *owned;   /* for each element, a bit for each part */
  uint32_t *first;   /* for each element and one more: how many cells those before it own */
  uint32_t *corners; /* for k = 0, [element][corner]: another such entry that is the same vertex and
                        nearer to the owner's, which holds itself */
} hc_ownership;

/* For k below the dimension. Free the result also if this fails. */
hcmap_status hc_ownership_build(hc_ownership *owners, const hc_tree *tree, int k,
                                hcmap_error *error);
void hc_ownership_free(hc_ownership *owners);

/* Which of a cell's parts a place is; -1 if none. */
int hc_ownership_part(const hc_ownership *owners, const hcmap_cell *cell, const hc_place *place);

/* The number of a k-cell. A vertex may be given at any level at which an element has it. */
int64_t hc_ownership_number(const hc_ownership *owners, const hc_place *place);

/* The numbers of `count` entries of `corners` from `first` on. */
void hc_ownership_number_corners(const hc_ownership *owners, int64_t first, int64_t count,
                                 int64_t *numbers);

#endif
