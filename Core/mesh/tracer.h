/* The vertices that lie along the edges and round the faces of a lattice, hanging ones included, as
 * keys. What topology/outline.h does for an element, this does for its parts, and it makes the
 * vertices of a pole one. */
#ifndef HC_MESH_TRACER_H
#define HC_MESH_TRACER_H

#include "cells/poles.h"
#include "mesh/lattice.h"
#include "topology/outline.h"

/* A face of the mesh. Its vertices are the tracer's keys from `first` on. */
typedef struct hc_ring {
  hc_place face;
  int64_t first, count;
} hc_ring;

/* Scratch space for one thread. */
typedef struct hc_tracer {
  const hc_lattice *lattice;
  HC_LIST(int64_t) keys;
  HC_LIST(hc_ring) rings;
  bool failed; /* memory ran out */

  hc_place element; /* in focus; of level -1 if none is */
  bool near_pole;
  int finest_level; /* at which nothing on the element is divided any more */
  hc_pole_search poles;
  hc_outline outline;
} hc_tracer;

void hc_tracer_init(hc_tracer *tracer, const hc_lattice *lattice);
void hc_tracer_free(hc_tracer *tracer);

/* Confines the tracer to one element, which makes it much quicker. Returns whether the element is
 * sure to be plain: no vertex hangs on it, and it touches no pole. */
bool hc_tracer_focus(hc_tracer *tracer, const hcmap_cell *element);

static inline void hc_tracer_clear(hc_tracer *tracer) {
  tracer->keys.count = tracer->rings.count = 0;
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
/* Adds the vertices along an edge, up or down its axis, but for the last. */
void hc_tracer_add_edge(hc_tracer *tracer, hc_place edge, int axis, bool upwards);
/* Adds the rings into which finer cells divide a face, anticlockwise in the plane of the axes u and
 * v. Edges that have collapsed are left out, and so are rings with fewer than three others. */
void hc_tracer_add_face(hc_tracer *tracer, const hc_place *face, int u, int v);

#endif
