/* A level set, or a part of one, before it becomes a dataset. */
#ifndef HC_LEVELSET_SURFACE_H
#define HC_LEVELSET_SURFACE_H

#include "cells/arrays.h"
#include "levelset/evaluator.h"
#include "support/table.h"

typedef struct hc_point {
  /* The same wherever the point is made: the key of the mesh's edge or vertex that it lies on, or a
   * negative one from hc_inner_key. */
  int64_t key;
  hc_site site;
  hc_vector position;
  hc_vector normal; /* for the exact method */
  double value;
} hc_point;

/* The keys of two points that a collapsed side makes one. */
typedef struct hc_weld {
  int64_t keys[2];
} hc_weld;

/* Starts as {0}. */
typedef struct hc_surface {
  HC_LIST(hc_point) points;
  HC_LIST(hc_output_cell) facets; /* polygons, lines or single points */
  HC_LIST(int64_t) corners;       /* the points of one facet after another */
  HC_LIST(hc_weld) welds;
} hc_surface;

void hc_surface_free(hc_surface *surface);

/* A key for a point inside a face or a cell, from the keys of that and of a vertex or edge on it.
 */
int64_t hc_inner_key(int64_t place, int64_t beside);

/* Joins parts, which it empties, into `whole`; points with one key become one. */
hcmap_status hc_surface_join(hc_surface *parts, int32_t count, hc_stage stage, hc_surface *whole,
                             hcmap_error *error);

/* Each of these returns false if memory is out. */

/* Makes the welds, and drops the facets that they leave without extent. */
bool hc_surface_weld(hc_surface *surface);

/* Keeps the connected component that comes nearest a point. */
bool hc_surface_keep_nearest(hc_surface *surface, hc_vector seed);

/* Keeps the facets in a range of elements. */
bool hc_surface_keep_elements(hc_surface *surface, int64_t begin, int64_t end);

#endif
