/* A surface of triangles that is being changed, a few of them at a time.
 *
 * A facet keeps its number, and one that has gone has three equal corners until the surface is
 * pruned. Corner c is one of facet c / 3. */
#ifndef HC_LEVELSET_TIDY_WEB_H
#define HC_LEVELSET_TIDY_WEB_H

#include "levelset/tidy/ground.h"

enum { HC_MOST_AT_POINT = 48 };

typedef struct hc_web {
  hc_evaluator *evaluator;
  hc_surface *surface;
  HC_LIST(int32_t) first_corner; /* at each point, or -1 */
  HC_LIST(int32_t) next_corner;  /* at the same point as each corner, or -1 */
  HC_LIST(hc_ground) grounds;    /* of each facet; of the patch -1 until it is asked for */
} hc_web;

/* False if memory is out; free the web in either case. */
bool hc_web_open(hc_web *web, hc_evaluator *evaluator, hc_surface *surface);
void hc_web_free(hc_web *web);

#define HC_FOR_CORNERS(corner, web, point)                                                         \
  for (int32_t(corner) = (web)->first_corner.items[point]; (corner) >= 0;                          \
       (corner) = (web)->next_corner.items[corner])

/* The point that is so many corners further round the facet. */
static inline int64_t hc_web_point(const hc_web *web, int32_t corner, int steps) {
  return web->surface->corners.items[corner - corner % 3 + (corner + steps) % 3];
}

static inline hc_vector hc_web_position(const hc_web *web, int64_t point) {
  return web->surface->points.items[point].position;
}

static inline hc_triangle hc_web_triangle(const hc_web *web, int32_t facet) {
  return hc_triangle_on(web->surface, &web->surface->corners.items[3 * (int64_t)facet]);
}

const hc_ground *hc_web_ground(hc_web *web, int32_t facet);

/* The corner from which a facet goes from one point to another; -1 if none does. */
int32_t hc_web_corner(const hc_web *web, int64_t from, int64_t to);

/* An edge by the corners that it starts at. The second is -1 on the surface's rim. */
typedef struct hc_web_edge {
  int64_t ends[2];
  int32_t corners[2];
} hc_web_edge;

/* It is turned so that the first corner is there, and on the level set if either is. */
hc_web_edge hc_web_edge_between(hc_web *web, int64_t a, int64_t b);

/* Whether it is open, parts two grounds, or is a crease in a cap. */
bool hc_web_is_sharp(hc_web *web, const hc_web_edge *edge);

/* Triangles in place of others. Starts with its counts at 0. */
typedef struct hc_change {
  int old_count, new_count;
  int32_t old[HC_MOST_AT_POINT];
  hc_triangle fresh[HC_MOST_AT_POINT];
  int32_t like[HC_MOST_AT_POINT]; /* for each of those, the old one whose ground it has */
  int32_t made[HC_MOST_AT_POINT]; /* and once the change is made, its number */
  hc_point point; /* which is the first corner of all, if that has the number of points */
} hc_change;

/* Adds a triangle, which may be on the change's new point. */
void hc_change_add(hc_change *change, const hc_web *web, int32_t like, int64_t a, int64_t b,
                   int64_t c);

/* Plans to put the true middle into an edge. False if that is not to be found. */
bool hc_web_plan_split(hc_web *web, const hc_web_edge *edge, hc_change *change);

/* False if memory is out. */
bool hc_web_make(hc_web *web, hc_change *change);

#endif
