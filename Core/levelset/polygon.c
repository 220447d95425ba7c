#include "levelset/polygon.h"

enum { MOST_CORNERS = 16 };

void hc_polygon_add_whole(const hc_polygon *polygon, hc_surface *surface) {
  const int32_t size = polygon->facet.size;
  surface->facets.items[surface->facets.count++] = polygon->facet;
  for (int32_t i = 0; i < size; i++)
    surface->corners.items[surface->corners.count++] =
        polygon->corners[polygon->reversed ? size - 1 - i : i].point;
}

static void add_triangle(const hc_polygon *polygon, int64_t a, int64_t b, int64_t c,
                         hc_surface *surface) {
  hc_facet *facet = &surface->facets.items[surface->facets.count++];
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

/* The best way to cut the corners from i to j, as a polygon of their own, for all i < j. */
typedef struct cuts {
  double cost[MOST_CORNERS][MOST_CORNERS];
  int apex[MOST_CORNERS][MOST_CORNERS]; /* of the triangle on the line from i to j */
} cuts;

static void add_cut(const hc_polygon *polygon, const cuts *best, int i, int j,
                    hc_surface *surface) {
  if (j - i < 2)
    return;
  const hc_corner *corners = polygon->corners;
  const int apex = best->apex[i][j];
  add_triangle(polygon, corners[i].point, corners[apex].point, corners[j].point, surface);
  add_cut(polygon, best, i, apex, surface);
  add_cut(polygon, best, apex, j, surface);
}

/* A cut costs the squares of its diagonals, and more than all of those for each triangle that faces
 * the wrong way. */
static bool find_cuts(const hc_polygon *polygon, const hc_surface *surface, cuts *best) {
  const int size = polygon->facet.size;
  const hc_corner *corners = polygon->corners;
  hc_vector at[MOST_CORNERS];
  hc_vector normal = {0, 0, 0};
  double fold_cost = 0;
  for (int i = 0; i < size; i++) {
    at[i] = hc_subtract(surface->points.items[corners[i].point].position,
                        surface->points.items[corners[0].point].position);
    normal = hc_add(normal, hc_cross(at[i > 0 ? i - 1 : 0], at[i]));
    fold_cost += 4 * size * hc_dot(at[i], at[i]);
  }

  for (int span = 1; span < size; span++)
    for (int i = 0, j = span; j < size; i++, j++) {
      best->cost[i][j] = span == 1 ? 0 : INFINITY;
      if (span < size - 1 && corners[i].borders & corners[j].borders)
        continue;
      const hc_vector chord = hc_subtract(at[j], at[i]);
      const hc_vector inward = hc_cross(chord, normal);
      for (int apex = i + 1; apex < j; apex++) {
        const bool folds = hc_dot(inward, hc_subtract(at[apex], at[i])) <= 0;
        const double cost = best->cost[i][apex] + best->cost[apex][j] + hc_dot(chord, chord) +
                            (folds ? fold_cost : 0);
        if (cost < best->cost[i][j]) {
          best->cost[i][j] = cost;
          best->apex[i][j] = apex;
        }
      }
    }
  return best->cost[0][size - 1] < INFINITY;
}

/* The same polygon, starting at its least key and going on to the lesser neighbour. Ties between
 * cuts then fall the same way for the solids on both sides of it. */
static hc_polygon in_order_of_keys(const hc_polygon *polygon, const hc_point *points,
                                   hc_corner *corners) {
  const int size = polygon->facet.size;
  int64_t keys[MOST_CORNERS] = {0};
  int at = 0;
  for (int i = 0; i < size; i++) {
    keys[i] = points[polygon->corners[i].point].key;
    at = keys[i] < keys[at] ? i : at;
  }
  const bool backwards = keys[at > 0 ? at - 1 : size - 1] < keys[at + 1 < size ? at + 1 : 0];
  for (int i = 0; i < size; i++) {
    corners[i] = polygon->corners[at];
    at += backwards ? size - 1 : 1;
    at -= at >= size ? size : 0;
  }
  return (hc_polygon){polygon->facet, corners, polygon->reversed != backwards};
}

bool hc_polygon_add_triangles(const hc_polygon *polygon, hc_surface *surface) {
  if (polygon->facet.size > MOST_CORNERS)
    return false;
  hc_corner corners[MOST_CORNERS];
  const hc_polygon ordered = in_order_of_keys(polygon, surface->points.items, corners);
  cuts best;
  if (!find_cuts(&ordered, surface, &best))
    return false;
  add_cut(&ordered, &best, 0, ordered.facet.size - 1, surface);
  return true;
}
