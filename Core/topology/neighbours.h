/* The cells round a cell of a tree, by slot. The halves of a cell share all their look-ups, so
 * depth-first order is quickest. */
#ifndef HC_TOPOLOGY_NEIGHBOURS_H
#define HC_TOPOLOGY_NEIGHBOURS_H

#include "topology/slots.h"
#include "topology/tree.h"

/* Some cells of one level and a layer round them, 4 x 4 x 4 in all, with the first axis fastest.
 * They are the halves of a cell, or else just one. */
typedef struct hc_neighbourhood {
  hc_family own;
  hc_node nodes[64]; /* as hc_neighbour gives them */
  uint64_t present, split, abroad;
} hc_neighbourhood;

/* Starts as {.tree = tree}. The tree must not change meanwhile. */
typedef struct hc_neighbours {
  const hc_tree *tree;
  hcmap_cell cell;
  uint32_t present; /* the cells in this patch that the tree has */
  uint32_t split;   /* those of them that have children */
  uint32_t abroad;  /* the slots across an interface */

  const hc_node *nodes; /* from the first slot on */
  hc_neighbourhood levels[HC_MAX_LEVELS];
} hc_neighbours;

/* Turns to a cell that the tree has. */
void hc_neighbours_focus(hc_neighbours *round, const hcmap_cell *cell);

static inline int hc_neighbourhood_index(int slot) {
  return slot % 3 + 4 * (slot / 3 % 3) + 16 * (slot / 9);
}

/* The node in a slot or, unless that is present, the leaf that holds its cell; -1 outside the
 * patch. */
static inline hc_node hc_neighbour(const hc_neighbours *round, int slot) {
  return round->nodes[hc_neighbourhood_index(slot)];
}

#endif
