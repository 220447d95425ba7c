/* The facets that the strokes in one face go round, once those that run against each other are
 * gone. A cap is the same with strokes from one side alone. */
#ifndef HC_LEVELSET_WALL_H
#define HC_LEVELSET_WALL_H

#include "levelset/polygon.h"

/* A part of a stroke, between two points. */
typedef struct hc_wall_edge {
  int64_t from, to;
  const hc_stroke *stroke;
  bool is_spent;
  int64_t next; /* from the same point, plus 1; 0 at the end */
} hc_wall_edge;

/* What a point has in the face. */
typedef struct hc_wall_point {
  int64_t first_edge; /* from it, plus 1 */
  int32_t on_path;    /* its place there, plus 1 */
  unsigned borders;
} hc_wall_point;

/* Starts with its first two members. */
typedef struct hc_wall {
  const hc_contour *contour;
  hc_surface *surface;
  bool failed; /* memory ran out */

  HC_LIST(hc_wall_edge) edges;
  HC_LIST(hc_wall_point) points; /* for each of the surface's; all 0 between faces */
  int64_t rims[8];
  int rim_count;
  HC_LIST(hc_corner) path; /* whose `edge` leads on from each */
  /* The edges of the level set, as from * 2^32 + to, that another zone's crosses, and where. */
  hc_table crossed;
  HC_LIST(int64_t) crossings;
} hc_wall;

void hc_wall_add(hc_wall *wall, int64_t from, int64_t to, const hc_stroke *stroke);
/* Adds the facets to the surface, and is then ready for the next face. */
void hc_wall_build(hc_wall *wall, int64_t face);
/* After the last face, gives the level set's facets the crossings. False if memory is out. */
bool hc_wall_split_facets(const hc_wall *wall);
void hc_wall_free(hc_wall *wall);

#endif
