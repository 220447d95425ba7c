/* The cells round a cell of a tree, by slot. Siblings share all the look-ups, and a cell's sets of
 * slots come from its family's by shifts. So depth-first order is quickest. */
#ifndef HC_TOPOLOGY_NEIGHBOURS_H
#define HC_TOPOLOGY_NEIGHBOURS_H

#include "topology/slots.h"
#include "topology/tree.h"

/* A family, or the cells of level 0 in a patch, and the families round it, by slot. */
typedef struct hc_family_neighbours {
  hc_family own;
  hc_node first_node[HC_SLOT_COUNT]; /* if it is not present, as hc_neighbour says */
  hc_node size[3][3];                /* [axis][offset + 1] */
  uint32_t present;
  uint32_t abroad;
} hc_family_neighbours;

/* Starts as {.tree = tree}. The tree must not change meanwhile. */
typedef struct hc_neighbours {
  const hc_tree *tree;
  hcmap_cell cell;
  uint32_t present; /* the cells in this patch that the tree has */
  uint32_t abroad;  /* the slots across an interface */

  struct hc_step {
    int slot; /* this axis's share of the family's slot */
    hc_node rank, siblings;
  } steps[3][3]; /* [axis][offset + 1] */
  hc_family_neighbours families[HC_MAX_LEVELS];
} hc_neighbours;

/* Turns to a cell that the tree has. */
void hc_neighbours_focus(hc_neighbours *round, const hcmap_cell *cell);

/* The node in a slot or, unless that is present, the leaf that holds its cell; -1 outside the
 * patch. */
static HC_ALWAYS_INLINE hc_node hc_neighbour(const hc_neighbours *round, int slot) {
  const struct hc_step *x = &round->steps[0][hc_slot_offset(slot, 0) + 1];
  const struct hc_step *y = &round->steps[1][hc_slot_offset(slot, 1) + 1];
  const struct hc_step *z = &round->steps[2][hc_slot_offset(slot, 2) + 1];
  const hc_node rank = x->rank + x->siblings * (y->rank + y->siblings * z->rank);
  return round->families[round->cell.level].first_node[x->slot + y->slot + z->slot] +
         (rank & -(hc_node)(round->present >> slot & 1));
}

/* Those of some slots that are present and split. */
uint32_t hc_neighbours_split(const hc_neighbours *round, uint32_t slots);

#endif
