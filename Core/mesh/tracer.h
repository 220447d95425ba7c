/* The vertices along the edges and round the faces of a lattice, hanging ones included, as keys.
 * Those of a pole have one key. */
#ifndef HC_MESH_TRACER_H
#define HC_MESH_TRACER_H

#include "cells/poles.h"
#include "mesh/lattice.h"
#include "topology/outline.h"

/* Scratch space for one thread. */
typedef struct hc_tracer {
  const hc_lattice *lattice;
  HC_LIST(int64_t) keys;
  HC_LIST(hc_face) faces; /* whose edges are the keys of their tails */
  bool failed;            /* memory ran out */

  bool is_confined; /* to the element of the outline */
  bool near_pole;
  hc_pole_search poles;
  hc_outline outline;
} hc_tracer;

void hc_tracer_init(hc_tracer *tracer, const hc_lattice *lattice);
void hc_tracer_free(hc_tracer *tracer);

/* Confines the tracer to one element, which makes it much quicker. Returns whether the element is
 * sure to be plain: no vertex hangs on it, and it touches no pole. */
bool hc_tracer_focus(hc_tracer *tracer, const hcmap_cell *element);

static inline void hc_tracer_clear(hc_tracer *tracer) {
  tracer->keys.count = tracer->faces.count = 0;
}

static inline bool hc_tracer_failed(const hc_tracer *tracer) {
  return tracer->failed || tracer->poles.failed;
}

static inline int64_t hc_tracer_key(hc_tracer *tracer, hc_place vertex) {
  const hcmap_grid *grid = tracer->lattice->grid;
  const int64_t pole = tracer->near_pole ? hc_pole_key(&tracer->poles, grid, &vertex) : HC_NO_POLE;
  return pole != HC_NO_POLE ? pole : hc_place_key(grid, &vertex);
}

void hc_tracer_add_vertex(hc_tracer *tracer, hc_place vertex);
/* Adds the vertices up an edge, but for the last. */
void hc_tracer_add_edge(hc_tracer *tracer, hc_place edge, int axis);
/* Adds a face or its parts, anticlockwise in the plane of the axes u and v. Edges that have
 * collapsed are left out, and so are parts with fewer than three others. */
void hc_tracer_add_face(hc_tracer *tracer, const hc_place *face, int u, int v);

#endif
