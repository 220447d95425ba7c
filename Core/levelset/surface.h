/* A level set, or a part of one, before it becomes a dataset. */
#ifndef HC_LEVELSET_SURFACE_H
#define HC_LEVELSET_SURFACE_H

#include "levelset/evaluator.h"
#include "levelset/tears.h"
#include "support/table.h"
#include "support/triangle.h"

typedef struct hc_point {
  /* The same wherever the point is made: the key of the mesh's edge or vertex that it lies on, or a
   * negative one from hc_inner_key. */
  int64_t key;
  hc_site site;
  hc_vector position;
  hc_vector normal; /* for the exact method, and on a torn side */
  double value;
} hc_point;

/* The keys of two points that a collapsed side makes one. */
typedef struct hc_weld {
  int64_t keys[2];
} hc_weld;

/* A point of the level set that is close to a vertex of the mesh. */
typedef struct hc_near_miss {
  int64_t point, vertex; /* their keys */
  hc_site site;          /* the point's, before it was moved off by the gap */
} hc_near_miss;

/* Starts as {0}. */
typedef struct hc_surface {
  HC_LIST(hc_point) points;
  HC_LIST(hc_output_cell) facets; /* polygons, lines or single points */
  HC_LIST(int64_t) corners;       /* the points of one facet after another */
  HC_LIST(hc_weld) welds;
  HC_LIST(hc_near_miss) near_misses; /* may repeat */
  hc_tears tears;
  HC_LIST(uint8_t) cubes; /* in a part: for each point, how many cubes inside a patch have it */
  double distance;        /* from the seed, once the nearest component is kept */
} hc_surface;

void hc_surface_free(hc_surface *surface);

static inline hc_triangle hc_triangle_on(const hc_surface *surface, const int64_t corners[3]) {
  const hc_point *points = surface->points.items;
  return (hc_triangle){
      {points[corners[0]].position, points[corners[1]].position, points[corners[2]].position},
      {corners[0], corners[1], corners[2]}};
}

/* A key for a point inside a face or a cell, from the keys of that and of a vertex or edge on it.
 */
int64_t hc_inner_key(int64_t place, int64_t beside);

/* Each of these returns false if memory is out. */

/* The points of the parts so far that later ones may have too. Starts as {0}. */
typedef struct hc_joining {
  hc_table numbers;           /* of their keys */
  HC_LIST(int64_t) by_number; /* which points of the whole they are */
  HC_LIST(int64_t) by_point;  /* the same for all points of the last part */
} hc_joining;

/* Appends a part; points with one key become the first of them. */
bool hc_surface_join(hc_surface *whole, const hc_surface *part, hc_joining *joining);
void hc_joining_free(hc_joining *joining);

/* The sets of points that are to be one. Starts as {0}. */
typedef struct hc_welding {
  hc_table numbers; /* of keys; a point's is its own */
  int64_t *sets;
} hc_welding;

/* Starts with the surface's welds. */
bool hc_welding_start(hc_welding *welding, const hc_surface *surface);
/* Gives each corner the first point of its set. */
void hc_welding_apply(const hc_welding *welding, hc_surface *surface);
void hc_welding_free(hc_welding *welding);

/* Drops the facets that welds have left without extent, and the points that none uses. */
bool hc_surface_drop_collapsed(hc_surface *surface);

/* Joins the zones' points where they nearly fall together, applies the welding, and adds the walls
 * and the caps that the strokes stand for. */
bool hc_mend(const hc_contour *contour, hc_welding *welding, hc_surface *surface);

/* Where sheets touch in an edge or a point, as on a checkerboard, moves them a gap apart. Without
 * poles, that can happen only at the points of joints and at those with negative keys. */
bool hc_surface_part_sheets(const hc_contour *contour, hc_surface *surface);

/* Makes one point of the near misses of each vertex, where that leaves the surface as it was but
 * for its needles. The facets are triangles or lines. */
bool hc_surface_join_near_misses(hc_evaluator *evaluators, hc_surface *surface);

/* Puts a point into the edge that starts at each corner, or none where `inserted` has -1. */
bool hc_surface_split_edges(hc_surface *surface, const int64_t *inserted, bool triangulate);

/* Adds the point at a share of the way between two, and returns it; -1 if memory is out. */
int64_t hc_surface_add_between(hc_surface *surface, int64_t from, int64_t to, double t,
                               int64_t key);

/* Keeps the connected component that comes nearest a point. */
bool hc_surface_keep_nearest(hc_surface *surface, hc_vector seed);

/* Keeps the facets in a range of elements. */
bool hc_surface_keep_elements(hc_surface *surface, int64_t begin, int64_t end);

#endif
