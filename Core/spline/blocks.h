/* Carries a spline's coefficients down its levels, as far as they are asked for. A block is made
 * from its parent's by knot insertion; then each active function in it overwrites its entry (THB)
 * or adds to it (HB). The first thread that needs one makes it for all. */
#ifndef HC_SPLINE_BLOCKS_H
#define HC_SPLINE_BLOCKS_H

#include "spline/insertion.h"

/* The split cell of one level that was last asked about. */
typedef struct hc_ancestor {
  hcmap_cell cell;
  const double *block; /* null until there is one */
  hc_control_net net;  /* of its children */
} hc_ancestor;

/* One thread's work space. */
typedef struct hc_carrier {
  const hc_spline *spline;
  hc_inserter inserter;
  hc_ancestor *ancestors; /* [level] */
  /* If it passes, a new block is not stored, and lasts until the next of its level. */
  bool passes;
  double *scratch; /* [level][room] */
  int64_t room;
} hc_carrier;

/* False if memory is out; free it even then. Nothing allocates afterwards. */
bool hc_carrier_init(hc_carrier *carrier, const hc_spline *spline);
void hc_carrier_free(hc_carrier *carrier);

/* The block of a split cell. */
const double *hc_carry_to(hc_carrier *carrier, hc_node node, const hcmap_cell *cell);

/* The same if it is in the store, else null. */
static inline const double *hc_stored_block(const hc_block_store *store, hc_node node) {
  const uint32_t start = atomic_load_explicit(&store->starts[node], memory_order_acquire);
  return start > HC_BLOCK_UNDER_WAY ? store->coefs + start : NULL;
}

/* The doubles that a block takes, with those that kernels read beyond its last row. */
static inline double hc_block_room(const hc_spline *spline, int32_t patch, const int64_t size[3]) {
  const hc_spline_patch *own = &spline->patches[patch];
  return (double)size[0] * (double)size[1] * (double)size[2] * own->planes +
         (hc_row_size(own->degree[0]) - own->degree[0] - 1);
}

void hc_place_functions(const hc_spline *spline, int32_t patch, const hc_control_net *net,
                        const hc_block_brick *brick, double *block);

#endif
