/* The vertices along the edges and round the faces of a lattice, hanging ones included, as keys.
 * Those of a pole have one key, and those on a jump one for each side. */
#ifndef HC_MESH_TRACER_H
#define HC_MESH_TRACER_H

#include "cells/poles.h"
#include "mesh/jumps.h"
#include "topology/outline.h"

/* Scratch space for one thread. */
typedef struct hc_tracer {
  const hc_lattice *lattice;
  HC_LIST(int64_t) keys;
  HC_LIST(hc_spot_face) faces; /* whose edges are the keys of their tails */
  bool failed;                 /* memory ran out */

  bool is_confined; /* to the element of the outline */
  bool near_pole;
  bool near_jump;
  bool is_special; /* near a pole, a joint or a jump, so that a key is not just the place's */
  hc_pole_search poles;
  hc_outline outline;
  hc_spot_outline spots;
  hc_viewpoint viewpoint;
  hc_key_memo memo;
} hc_tracer;

void hc_tracer_init(hc_tracer *tracer, const hc_lattice *lattice, int thread);
void hc_tracer_free(hc_tracer *tracer);

/* Confines the tracer to one element, which makes it much quicker. Returns whether the element is
 * sure to be plain: no vertex hangs on it, and it touches no pole and no joint. */
bool hc_tracer_focus(hc_tracer *tracer, const hcmap_cell *element);

/* Turns to an element of which only the corners are wanted, as the map has them. */
void hc_tracer_focus_on_corners(hc_tracer *tracer, const hcmap_cell *element);

static inline void hc_tracer_clear(hc_tracer *tracer) {
  tracer->keys.count = tracer->faces.count = 0;
}

static inline bool hc_tracer_failed(const hc_tracer *tracer) {
  return tracer->failed || tracer->poles.failed || tracer->spots.failed;
}

int64_t hc_tracer_spot_key(hc_tracer *tracer, const hc_spot *spot);

static inline int64_t hc_tracer_key(hc_tracer *tracer, hc_place vertex) {
  if (!tracer->is_special)
    return hc_place_key_with(tracer->lattice->grid, &vertex, &tracer->memo);
  const hc_spot spot = hc_spot_outline_vertex(&tracer->spots, &vertex);
  return hc_tracer_spot_key(tracer, &spot);
}

static inline void hc_tracer_add_key(hc_tracer *tracer, int64_t key) {
  tracer->failed |= !HC_PUSH(&tracer->keys, key);
}

/* Adds the parts of an edge to those of `spots`, going up its axis. */
void hc_tracer_add_edge(hc_tracer *tracer, hc_place edge, int axis);
/* Adds a face or its parts, anticlockwise in the plane of the axes u and v. Edges that have
 * collapsed are left out, and so are parts with fewer than three others. */
void hc_tracer_add_face(hc_tracer *tracer, const hc_place *face, int side, int u, int v);

#endif
