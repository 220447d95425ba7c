/* The 27 cells of an element's level round it, as bit masks, for a walk through a tree.
 *
 * Slots count (x + 1) + 3 (y + 1) + 9 (z + 1) for the cell at offset (x, y, z), as in an outline.
 * Siblings share all the look-ups, and an element's masks come from theirs by shifts. */
#ifndef HC_TOPOLOGY_NEIGHBOURS_H
#define HC_TOPOLOGY_NEIGHBOURS_H

#include "topology/tree.h"

enum { HC_SLOT_COUNT = 27 };

/* The offset of a slot along an axis, plus 1. */
static inline int hc_slot_digit(int slot, int axis) {
  static const char digits[3][HC_SLOT_COUNT + 1] = {
      "012012012012012012012012012", "000111222000111222000111222", "000000000111111111222222222"};
  return digits[axis][slot] - '0';
}

static inline int hc_count_bits(uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  return (int)(((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24);
}

/* A family, or the cells of level 0 in a patch, and the families round it, by slot. */
typedef struct hc_family_neighbours {
  hc_node first_node[HC_SLOT_COUNT];
  hc_node size[3][3]; /* [axis][digit] */
  uint32_t present;
  uint32_t abroad;
} hc_family_neighbours;

/* Starts as {.tree = tree}. The tree must not change meanwhile. */
typedef struct hc_neighbours {
  const hc_tree *tree;
  uint32_t present; /* the cells in this patch that the tree has */
  uint32_t abroad;  /* the slots across an interface */

  const hc_family_neighbours *around;
  struct hc_step {
    int slot; /* this axis's share of the family's slot */
    hc_node rank, siblings;
  } steps[3][3]; /* [axis][digit] */
  hc_family_neighbours families[HC_MAX_LEVELS];
} hc_neighbours;

/* Turns to the walk's cell. */
void hc_neighbours_focus(hc_neighbours *round, const hc_walk *walk);

/* For a slot that is present. */
static inline hc_node hc_neighbour_node(const hc_neighbours *round, int slot) {
  const struct hc_step *x = &round->steps[0][hc_slot_digit(slot, 0)];
  const struct hc_step *y = &round->steps[1][hc_slot_digit(slot, 1)];
  const struct hc_step *z = &round->steps[2][hc_slot_digit(slot, 2)];
  return round->around->first_node[x->slot + y->slot + z->slot] + x->rank +
         x->siblings * (y->rank + y->siblings * z->rank);
}

/* The slots that are present and split. */
uint32_t hc_neighbours_split(const hc_neighbours *round);

#endif
