/* The faces of one element, with every hanging vertex: the darts that the map has in the element,
 * all at once, for work that goes element by element.
 *
 * In 3D the faces are the element's sides, or the parts into which finer neighbours divide them.
 * In 2D the one face is the element itself. In 1D there are none. */
#ifndef HC_TOPOLOGY_OUTLINE_H
#define HC_TOPOLOGY_OUTLINE_H

#include "topology/place.h"
#include "topology/tree.h"

/* An edge: a vertex of a face, and the edge from there to the face's next vertex. */
typedef struct hc_outline_edge {
  hc_place place; /* at the level at which no cell round it is split */
  uint8_t axis;   /* along which the edge runs */
  bool forward;   /* whether the dart runs up that axis */
  uint8_t rim;    /* which of the face's four sides it lies on, in order from 0 */
} hc_outline_edge;

static inline hc_place hc_edge_tail(const hc_outline_edge *edge) {
  hc_place tail = edge->place;
  tail.at[edge->axis] += edge->forward ? -1 : 1;
  return tail;
}

/* Its edges run anticlockwise in the patch's own axes: in 3D as seen from outside the element. The
 * first starts at a corner. */
typedef struct hc_face {
  hc_place place;
  int side; /* of the element; -1 in 2D */
  int64_t first_edge;
  int64_t edge_count; /* 4, plus one for each hanging vertex */
} hc_face;

/* Scratch space for one thread, which starts as {.tree = tree}. It remembers the cells round the
 * last element, so the tree must not change meanwhile, and depth-first order is quickest. */
typedef struct hc_outline {
  const hc_tree *tree;
  HC_LIST(hc_face) faces;
  HC_LIST(hc_outline_edge) edges;

  uint32_t divided;     /* the element's sides and edges that split cells touch, by slot */
  bool meets_interface; /* so that some of the cells round it are not in the blocks */
  int known_levels;
  struct hc_block {
    hcmap_cell cell;
    hc_node nodes[27];       /* as hc_tree_find gives them; -1 outside the patch */
    hc_node first_child[27]; /* of each of those; 0 unless it is split */
    uint32_t split;          /* a bit for each that is */
  } blocks[HC_MAX_LEVELS];
} hc_outline;

/* Turns to an element. Returns whether it is plain: no split cell touches a side or an edge of it,
 * so that its corners are all its vertices. Does not allocate. */
bool hc_outline_focus(hc_outline *outline, const hcmap_cell *element);

/* Fills `faces` and `edges` for the element in focus. False if memory is out. */
bool hc_outline_trace(hc_outline *outline);

/* The 3 x 3 x 3 nodes round the element in focus, first axis fastest; -1 outside the patch. */
static inline const hc_node *hc_outline_nodes(const hc_outline *outline) {
  return outline->blocks[outline->known_levels - 1].nodes;
}

static inline int hc_slot_of_side(int side) {
  static const int slots[6] = {12, 14, 10, 16, 4, 22};
  return slots[side];
}

/* The node across a side of the element in focus, as hc_tree_find gives it; -1 if that is outside
 * the patch. */
static inline hc_node hc_outline_neighbour(const hc_outline *outline, int side) {
  return hc_outline_nodes(outline)[hc_slot_of_side(side)];
}

void hc_outline_free(hc_outline *outline);

#endif
