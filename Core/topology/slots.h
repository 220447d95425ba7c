/* The 3 x 3 x 3 cells round a cell. The one at the offset (x, y, z) is in the slot
 * (x + 1) + 3 (y + 1) + 9 (z + 1):
 *
 *    y          z = -1        z = 0        z = 1
 *    ^         6  7  8      15 16 17     24 25 26
 *    |         3  4  5      12 13 14     21 22 23
 *    +--> x    0  1  2       9 10 11     18 19 20
 *
 * A slot also stands for the side, edge or corner of the middle cell that lies towards it: 14 for
 * the upper side along x, 17 for an edge along z, and 26 for a corner.
 *
 * A set of slots has a bit for each. In octal, a digit is a row of the drawing and three digits are
 * a square, from the right: 0000252000 is 10, 12, 14 and 16. */
#ifndef HC_TOPOLOGY_SLOTS_H
#define HC_TOPOLOGY_SLOTS_H

#include "topology/place.h"

enum { HC_MIDDLE_SLOT = 13, HC_SLOT_COUNT = 27 };
static const int hc_slot_step[4] = {1, 3, 9, HC_SLOT_COUNT};

/* For each side of the middle cell, the slot across it and all that lie beyond it. */
static const int hc_slot_across[6] = {12, 14, 10, 16, 4, 22};
static const uint32_t hc_slots_beyond[6] = {0111111111, 0444444444, 0007007007,
                                            0700700700, 0000000777, 0777000000};

/* By dimension, the slots of a cell's sides and edges. */
static const uint32_t hc_rim_slots[4] = {0, 0, 0000252000, 0272757272};

static inline int hc_slot_offset(int slot, int axis) {
  static const char digits[3][HC_SLOT_COUNT + 1] = {
      "012012012012012012012012012", "000111222000111222000111222", "000000000111111111222222222"};
  return digits[axis][slot] - '1';
}

/* A grid of fewer dimensions uses only the slots from this one to its opposite. */
static inline int hc_first_slot(int dimension) {
  return HC_MIDDLE_SLOT - hc_slot_step[dimension] / 2;
}

static inline hc_place hc_place_in_slot(hc_place cell, int slot) {
  for (int axis = 0; axis < 3; axis++)
    cell.at[axis] += hc_slot_offset(slot, axis);
  return cell;
}

static inline int hc_slot_of_place(const hc_place *cell, const hc_place *place) {
  return (int)(HC_MIDDLE_SLOT + (place->at[0] - cell->at[0]) + 3 * (place->at[1] - cell->at[1]) +
               9 * (place->at[2] - cell->at[2]));
}

#endif
