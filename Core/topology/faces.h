/* The walk round a face that finds its hanging vertices.
 *
 * A place is divided if a split cell touches it, and then its parts at the next level stand for it.
 * This face has a finer neighbour on its right, and so five edges, given with their rims:
 *
 *    v    +<-----2-----+-----+
 *    ^    |            1     |
 *    |    3            +-----+
 *    |    |            1     |
 *    |    +-----0----->+-----+
 *    +--> u
 */
#ifndef HC_TOPOLOGY_FACES_H
#define HC_TOPOLOGY_FACES_H

#include "support/memory.h"
#include "topology/place.h"

/* From a vertex of a face to its next: what the map has a dart for. */
typedef struct hc_outline_edge {
  hc_place place; /* which is not divided */
  uint8_t axis;   /* along which it runs */
  bool forward;   /* whether it runs up that axis */
  uint8_t rim;
} hc_outline_edge;

typedef struct hc_face {
  hc_place place; /* which is not divided */
  int side;       /* of its cell; -1 in 2D */
  int64_t first_edge;
  int64_t edge_count;
} hc_face;

/* What walks have found. Starts as {0}. */
typedef struct hc_traced {
  HC_LIST(hc_face) faces;
  HC_LIST(hc_outline_edge) edges;
} hc_traced;

typedef struct hc_face_walk {
  const hcmap_grid *grid;
  int finest_level; /* from which on nothing is divided, so that there is no need to ask */
  bool (*is_divided)(void *context, const hc_place *place);
  void *context;
  hc_traced *traced;
} hc_face_walk;

/* These add an edge or a face, or else its parts. False if memory is out. */
bool hc_trace_edge(const hc_face_walk *walk, hc_outline_edge edge);
bool hc_trace_face(const hc_face_walk *walk, const hc_place *face, int side, int u, int v);

static inline void hc_traced_free(hc_traced *traced) {
  free(traced->faces.items);
  free(traced->edges.items);
}

#endif
