/* What the cells of a zone leave on its torn faces, for hc_mend to join to the other zones'.
 *
 * Each zone closes its own solid: where it would put a cap, it leaves that cap's outline as
 * strokes. Once the points that nearly fall together are one, the strokes from the two sides of a
 * face cancel where both are inside. The rest go round the wall:
 *
 *   +---a-------+     +-------b---+     +---a<--b---+
 *   |###|       |     |#######|   |     |   |###^   |
 *   |###|       |  +  |#######|   |  =  |   v###|   |
 *   +---c-------+     +-------d---+     +---c-->d---+
 */
#ifndef HC_LEVELSET_TEARS_H
#define HC_LEVELSET_TEARS_H

#include "cells/arrays.h"

/* Says where on the mesh a zone's point lies. */
typedef struct hc_mark {
  int64_t point;  /* its key */
  int64_t anchor; /* the key of its vertex, edge or bend, which is the same for every zone */
  double share;   /* of the way up an edge, from the end with the lesser anchor */
  bool enters;    /* whether that way enters the inside there */
  bool is_vertex;
} hc_mark;

typedef struct hc_stroke {
  int64_t face;     /* a key */
  int64_t from, to; /* the keys of points */
  int64_t edge;     /* the anchor of the edge that it runs along, if `is_on_edge` */
  int64_t rim;      /* the same for all edges on one rim of the face, from both sides */
  bool is_on_edge;
  bool rises; /* as a mark's share does */
  hc_output_cell facet;
} hc_stroke;

/* Starts as {0}. */
typedef struct hc_tears {
  HC_LIST(hc_mark) marks; /* may repeat */
  HC_LIST(hc_stroke) strokes;
} hc_tears;

#endif
