/* What a map has round one cell of its grid, by slot: all that most of the cell's darts depend on.
 */
#ifndef HC_TOPOLOGY_VICINITY_H
#define HC_TOPOLOGY_VICINITY_H

#include "topology/cursor.h"
#include "topology/map.h"
#include "topology/slots.h"

/* Starts with its first two members, and else as {0}. */
typedef struct hc_vicinity {
  const hcmap_grid *grid;
  const hc_map_index *index;

  hcmap_cell cell;
  int64_t id, dart_id;          /* which differ in a mirrored patch */
  int64_t spans[3], strides[3]; /* of its level, and of ids */
  uint32_t outside;             /* the slots beyond the patch */
  uint32_t abroad;              /* those of them across an interface, of which nothing is known */
  uint32_t split, reached;
  unsigned sides; /* the cell's that lie in sides of its element */

  struct hc_recent_word {
    int64_t end; /* of its ids */
    hc_cell_word word;
  } rows[9];
} hc_vicinity;

/* Turns to the cell whose darts have the numbers of an id. Quickest for the next in its row. */
void hc_vicinity_focus(hc_vicinity *round, int64_t id);

/* Whether the cell is an element whose darts are all the map's, as no finer one is near. */
static inline bool hc_vicinity_is_plain(const hc_vicinity *round) {
  return round->reached >> HC_MIDDLE_SLOT & 1 && !(round->split | round->abroad);
}

/* What a dart of the cell needs to be the map's. */
typedef struct hc_dart_needs {
  uint32_t round_edge; /* slots, of which none may be split and one must be reached */
  unsigned side;       /* a bit, which must be among `sides` */
} hc_dart_needs;

enum { HC_MOST_DARTS_PER_CELL = 24 };

hc_dart_needs hc_needs_of(const hc_cursor *cursor, int dimension);

/* For an edge that is not abroad. */
static inline bool hc_vicinity_meets(const hc_vicinity *round, hc_dart_needs needs) {
  return !(round->split & needs.round_edge) & !!(round->reached & needs.round_edge) &
         !!(round->sides & needs.side);
}

#endif
