#include "levelset/polygon.h"

enum { MOST_CORNERS = 32 };

void hc_polygon_add_whole(const hc_polygon *polygon, hc_surface *surface) {
  const int32_t size = polygon->facet.size;
  surface->facets.items[surface->facets.count++] = polygon->facet;
  for (int32_t i = 0; i < size; i++)
    surface->corners.items[surface->corners.count++] =
        polygon->corners[polygon->reversed ? size - 1 - i : i].point;
}

static void add_triangle(const hc_polygon *polygon, int64_t a, int64_t b, int64_t c,
                         hc_surface *surface) {
  hc_output_cell *facet = &surface->facets.items[surface->facets.count++];
  *facet = polygon->facet;
  facet->size = 3;
  int64_t *corners = &surface->corners.items[surface->corners.count];
  corners[0] = a;
  corners[1] = polygon->reversed ? c : b;
  corners[2] = polygon->reversed ? b : c;
  surface->corners.count += 3;
}

void hc_polygon_add_fan(const hc_polygon *polygon, int64_t centre, hc_surface *surface) {
  const int32_t size = polygon->facet.size;
  for (int32_t i = 0; i < size; i++)
    add_triangle(polygon, centre, polygon->corners[i].point, polygon->corners[(i + 1) % size].point,
                 surface);
}

/* Ties go by key, so that they fall alike for the solids on both sides of the polygon. */
static bool is_better_ear(double cost, int64_t key, double least, int64_t its_key) {
  return (cost < least) | ((cost == least) & (key < its_key));
}

static double square_between(const hc_point *a, const hc_point *b) {
  const hc_vector chord = hc_subtract(a->position, b->position);
  return hc_dot(chord, chord);
}

static HC_ALWAYS_INLINE void clip_convex_ear(const hc_polygon *polygon, int size, int64_t *rest,
                                             hc_surface *surface) {
  const hc_point *points = surface->points.items;
  int best = 0;
  double least = INFINITY;
  HC_UNROLL_ALL
  for (int i = 0; i < size; i++) {
    const double cost =
        square_between(&points[rest[(i + 1) % size]], &points[rest[(i + size - 1) % size]]);
    best +=
        (i - best) & -(int)is_better_ear(cost, points[rest[i]].key, least, points[rest[best]].key);
    least = hc_min(cost, least);
  }
  add_triangle(polygon, rest[best ? best - 1 : size - 1], rest[best],
               rest[best + 1 < size ? best + 1 : 0], surface);
  for (int i = 0; i + 1 < size; i++)
    rest[i] = rest[i + (i >= best)];
}

void hc_polygon_add_convex(const hc_polygon *polygon, int64_t points[6], int size, bool triangulate,
                           hc_surface *surface) {
  if (!triangulate || size == 3) {
    surface->facets.items[surface->facets.count] = polygon->facet;
    surface->facets.items[surface->facets.count++].size = size;
    for (int i = 0; i < size; i++)
      surface->corners.items[surface->corners.count++] =
          points[polygon->reversed ? size - 1 - i : i];
    return;
  }
  /* With constant sizes the loops unroll. */
  if (size == 6)
    clip_convex_ear(polygon, 6, points, surface);
  if (size >= 5)
    clip_convex_ear(polygon, 5, points, surface);
  clip_convex_ear(polygon, 4, points, surface);
  add_triangle(polygon, points[0], points[1], points[2], surface);
}

/* A polygon from which ears are being clipped. */
typedef struct ring {
  int size;
  const hc_corner *corners;
  const hc_point *points;
  int kept[MOST_CORNERS + 2]; /* its corners from 1 on, between copies of the last and the first */
  hc_vector normal;
  bool is_flat;
} ring;

static const hc_point *point_at(const ring *rest, int i) {
  return &rest->points[rest->corners[rest->kept[i]].point];
}

static bool is_left_of(const ring *rest, int from, int to, int i) {
  const hc_vector start = point_at(rest, from)->position;
  return hc_dot(rest->normal, hc_cross(hc_subtract(point_at(rest, to)->position, start),
                                       hc_subtract(point_at(rest, i)->position, start))) > 0;
}

/* Whether an ear is a dent or, in a polygon that lies in one face, covers another corner. */
static bool ear_folds(const ring *rest, int i, hc_vector chord) {
  const hc_vector side = hc_subtract(point_at(rest, i)->position, point_at(rest, i - 1)->position);
  bool folds = hc_dot(rest->normal, hc_cross(side, chord)) < 0;
  for (int step = 2; rest->is_flat && !folds && step < rest->size - 1; step++) {
    const int other = 1 + (i - 1 + step) % rest->size;
    folds = is_left_of(rest, i - 1, i, other) && is_left_of(rest, i, i + 1, other) &&
            is_left_of(rest, i + 1, i - 1, other);
  }
  return folds;
}

/* The ear with the shortest chord that runs along no border; 0 if there is none. */
static int best_ear(const ring *rest) {
  int best = 0;
  double least = INFINITY;
  for (int i = 1; i <= rest->size; i++) {
    if (rest->corners[rest->kept[i - 1]].borders & rest->corners[rest->kept[i + 1]].borders)
      continue;
    const hc_vector chord =
        hc_subtract(point_at(rest, i + 1)->position, point_at(rest, i - 1)->position);
    const double cost = hc_dot(chord, chord) * (ear_folds(rest, i, chord) ? 1e30 : 1);
    if (is_better_ear(cost, point_at(rest, i)->key, least,
                      best ? point_at(rest, best)->key : INT64_MIN)) {
      least = cost;
      best = i;
    }
  }
  return best;
}

static hc_vector normal_of(const ring *rest) {
  const hc_vector origin = point_at(rest, 1)->position;
  hc_vector normal = {0, 0, 0};
  for (int i = 2; i < rest->size; i++)
    normal = hc_add(normal, hc_cross(hc_subtract(point_at(rest, i)->position, origin),
                                     hc_subtract(point_at(rest, i + 1)->position, origin)));
  return normal;
}

bool hc_polygon_add_triangles(const hc_polygon *polygon, hc_surface *surface) {
  const hc_corner *corners = polygon->corners;
  if (polygon->facet.size > MOST_CORNERS)
    return false;
  HC_ASSUME(polygon->facet.size >= 3);
  ring rest;
  rest.size = polygon->facet.size;
  rest.corners = corners;
  rest.is_flat = polygon->facet.is_cap || polygon->facet.is_jump;
  rest.points = surface->points.items;
  for (int i = 0; i < rest.size; i++)
    rest.kept[i + 1] = i;
  rest.normal = normal_of(&rest);

  for (;; rest.size--) {
    rest.kept[0] = rest.kept[rest.size];
    rest.kept[rest.size + 1] = rest.kept[1];
    const int ear = rest.size == 3 ? 2 : best_ear(&rest);
    if (ear == 0) {
      const int64_t added = polygon->facet.size - rest.size;
      surface->facets.count -= added;
      surface->corners.count -= 3 * added;
      return false;
    }
    const int *kept = &rest.kept[ear];
    add_triangle(polygon, corners[kept[-1]].point, corners[kept[0]].point, corners[kept[1]].point,
                 surface);
    if (rest.size == 3)
      return true;
    for (int i = ear; i < rest.size; i++)
      rest.kept[i] = rest.kept[i + 1];
  }
}
