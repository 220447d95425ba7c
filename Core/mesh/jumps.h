/* Points of their own for the sides of a jump.
 *
 * A point has a key from each side: a place from each cell that touches it, as 27 times the cell's
 * id plus its slot there, and a joint's spot from each member and octant. A cell takes the first of
 * these that has its own values, to the mesh's accuracy. That depends on nothing but the point, so
 * the cells on one side share a key, in every piece. */
#ifndef HC_MESH_JUMPS_H
#define HC_MESH_JUMPS_H

#include "mesh/lattice.h"

/* One thread's view from one element. Starts with its first two members; free `values.items`. */
typedef struct hc_viewpoint {
  const hc_lattice *lattice;
  int thread;
  hc_box domain, element, inside;
  HC_LIST(double) values; /* the element's own, at the point in question */
} hc_viewpoint;

/* False if memory is out. */
bool hc_viewpoint_move(hc_viewpoint *viewpoint, const hcmap_cell *element);

/* Of a spot on the element, whose key would otherwise be `shared`. */
int64_t hc_viewpoint_key(hc_viewpoint *viewpoint, const hc_spot *spot, int64_t shared);

#endif
