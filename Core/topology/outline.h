/* The faces of one element, with every hanging vertex: the darts that the map has in the element,
 * all at once, for work that goes element by element.
 *
 * In 3D the faces are the element's sides, or the parts into which finer neighbours divide them,
 * and run anticlockwise in the patch's own axes as seen from outside. In 2D the one face is the
 * element itself. In 1D there are none. */
#ifndef HC_TOPOLOGY_OUTLINE_H
#define HC_TOPOLOGY_OUTLINE_H

#include "topology/faces.h"
#include "topology/neighbours.h"

/* Scratch space for one thread, which starts as {.round.tree = tree}. Free `traced`. */
typedef struct hc_outline {
  hc_traced traced;
  hc_place element;
  uint32_t divided; /* the slots of its sides and edges that are */
  int finest_level; /* from which on nothing on it is */
  hc_neighbours round;
  int finest_near; /* hc_tree_finest_near of the element's patch */
} hc_outline;

/* Turns to an element. Returns whether it is plain: no split cell touches a side or an edge of it,
 * so that its corners are all its vertices. Does not allocate. */
bool hc_outline_focus(hc_outline *outline, const hcmap_cell *element);

/* Whether a split cell touches a place. The second is quicker, for a place on the element. */
bool hc_tree_divides(const hc_tree *tree, const hc_place *place);
bool hc_outline_divides(const hc_outline *outline, const hc_place *place);

/* Fills `traced` for the element in focus. False if memory is out. */
bool hc_outline_trace(hc_outline *outline);

#endif
