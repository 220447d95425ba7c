#include "levelset/wall.h"

/* The most segments in a face that are tried for crossing each other. */
enum { MOST_SEGMENTS = 32 };

void hc_wall_free(hc_wall *wall) {
  free(wall->edges.items);
  free(wall->points.items);
  free(wall->path.items);
  hc_table_free(&wall->crossed);
  free(wall->crossings.items);
}

static bool cover_points(hc_wall *wall) {
  const int64_t more = wall->surface->points.count - wall->points.count;
  wall->failed |= !HC_RESERVE(&wall->points, more);
  while (!wall->failed && wall->points.count < wall->surface->points.count)
    wall->points.items[wall->points.count++] = (hc_wall_point){0};
  return !wall->failed;
}

static unsigned border_of(hc_wall *wall, const hc_stroke *stroke) {
  int rim = 0;
  while (rim < wall->rim_count && wall->rims[rim] != stroke->rim)
    rim++;
  if (rim == wall->rim_count && rim < 8)
    wall->rims[wall->rim_count++] = stroke->rim;
  return 1U << rim;
}

/* One that is not spent, from a point, and to another unless that is -1. Null if there is none.
 */
static hc_wall_edge *edge_from(const hc_wall *wall, int64_t from, int64_t to) {
  for (int64_t at = wall->points.items[from].first_edge; at; at = wall->edges.items[at - 1].next) {
    hc_wall_edge *edge = &wall->edges.items[at - 1];
    if (!edge->is_spent && (to < 0 || edge->to == to))
      return edge;
  }
  return NULL;
}

void hc_wall_add(hc_wall *wall, int64_t from, int64_t to, const hc_stroke *stroke) {
  if (!cover_points(wall) || (from == to && hc_contour_dimension(wall->contour) > 0))
    return;
  hc_wall_point *points = wall->points.items;
  const unsigned border = stroke->is_on_edge ? border_of(wall, stroke) : 0;
  points[from].borders |= border;
  points[to].borders |= border;
  hc_wall_edge *opposite = edge_from(wall, to, from);
  if (opposite)
    opposite->is_spent = true;
  else if (HC_PUSH(&wall->edges, (hc_wall_edge){from, to, stroke, false, points[from].first_edge}))
    points[from].first_edge = wall->edges.count;
  else
    wall->failed = true;
}

static hc_vector position_of(const hc_wall *wall, int64_t point) {
  return wall->surface->points.items[point].position;
}

/* How far along the first of two edges the second crosses it, clear of all ends; else -1. */
static double share_to_crossing(const hc_wall *wall, const hc_wall_edge *a, const hc_wall_edge *b) {
  const hc_vector starts[2] = {position_of(wall, a->from), position_of(wall, b->from)};
  const hc_vector ways[2] = {hc_subtract(position_of(wall, a->to), starts[0]),
                             hc_subtract(position_of(wall, b->to), starts[1])};
  const hc_vector between = hc_subtract(starts[1], starts[0]);
  const hc_vector normal = hc_cross(ways[0], ways[1]);
  const double square = hc_dot(normal, normal);
  const double shares[2] = {hc_dot(hc_cross(between, ways[1]), normal) / square,
                            hc_dot(hc_cross(between, ways[0]), normal) / square};
  /* In a curved face they pass each other, but far closer than their ends are. */
  const double sine = sqrt(square) / (hc_length(ways[0]) * hc_length(ways[1]));
  const double least = wall->contour->gap + fabs(hc_dot(between, normal)) / sqrt(square);
  for (int i = 0; i < 2; i++)
    if (!(hc_min(shares[i], 1 - shares[i]) * hc_length(ways[i]) * sine > least))
      return -1;
  return shares[0];
}

static void split_edge(hc_wall *wall, int64_t index, int64_t point) {
  const hc_wall_edge edge = wall->edges.items[index];
  wall->edges.items[index].is_spent = true;
  hc_wall_add(wall, edge.from, point, edge.stroke);
  hc_wall_add(wall, point, edge.to, edge.stroke);
  wall->failed |=
      hc_table_number(&wall->crossed, edge.to << 32 | edge.from) < 0 ||
      (wall->crossed.count > wall->crossings.count && !HC_PUSH(&wall->crossings, point));
}

/* Where the two sides' segments cross, the wall turns over. It needs a point there, or it would lie
 * on itself. */
static void split_crossing_edges(hc_wall *wall, int64_t face) {
  int64_t segments[MOST_SEGMENTS];
  int count = 0;
  for (int64_t i = 0; i < wall->edges.count && count < MOST_SEGMENTS; i++) {
    const hc_stroke *stroke = wall->edges.items[i].stroke;
    if (!wall->edges.items[i].is_spent && !stroke->is_on_edge && stroke->facet.is_jump)
      segments[count++] = i;
  }
  for (int i = 0; i < count; i++)
    for (int j = i + 1; j < count && !wall->failed; j++) {
      const hc_wall_edge *a = &wall->edges.items[segments[i]];
      const hc_wall_edge *b = &wall->edges.items[segments[j]];
      const double share =
          !a->is_spent && !b->is_spent && a->stroke->facet.element != b->stroke->facet.element
              ? share_to_crossing(wall, a, b)
              : -1;
      if (share < 0)
        continue;
      const int64_t key = hc_inner_key(hc_inner_key(face, -1), i);
      const int64_t point = hc_surface_add_between(wall->surface, a->from, a->to, share, key);
      wall->failed |= point < 0;
      for (int k = 0; k < 2 && !wall->failed; k++)
        split_edge(wall, segments[k ? j : i], point);
    }
}

static int64_t add_centre(hc_wall *wall, const hc_polygon *polygon, int64_t face) {
  hc_surface *surface = wall->surface;
  const int64_t first = polygon->corners[0].point;
  const int64_t opposite = polygon->corners[polygon->facet.size / 2].point;
  const int64_t key = hc_inner_key(~face, surface->points.items[first].key);
  const int64_t centre = hc_surface_add_between(surface, first, opposite, 0.5, key);
  hc_vector sum = {0, 0, 0};
  for (int32_t i = 0; i < polygon->facet.size; i++)
    sum = hc_add(sum, position_of(wall, polygon->corners[i].point));
  if (centre >= 0)
    surface->points.items[centre].position = hc_scale(1.0 / polygon->facet.size, sum);
  return centre;
}

static void add_facet(hc_wall *wall, hc_polygon polygon, int64_t face) {
  hc_surface *surface = wall->surface;
  const int64_t size = polygon.facet.size;
  wall->failed |= !HC_RESERVE(&surface->facets, size) || !HC_RESERVE(&surface->corners, 3 * size);
  if (wall->failed)
    return;
  if (!wall->contour->triangulate || size <= 3) {
    hc_polygon_add_whole(&polygon, surface);
  } else if (wall->contour->has_doublets || !hc_polygon_add_triangles(&polygon, surface)) {
    const int64_t centre = add_centre(wall, &polygon, face);
    wall->failed |= centre < 0;
    hc_polygon_add_fan(&polygon, centre, surface);
  }
}

/* A loop belongs to the side on which it is inside: the one whose stroke it has on an edge. */
static void close_loop(hc_wall *wall, int64_t first, int64_t face) {
  const hc_corner *corners = wall->path.items + first;
  const int32_t size = (int32_t)(wall->path.count - first);
  const hc_stroke *owner = wall->edges.items[corners[0].edge].stroke;
  for (int32_t i = 0; i < size; i++) {
    owner = owner->is_on_edge ? owner : wall->edges.items[corners[i].edge].stroke;
    wall->points.items[corners[i].point].on_path = 0;
  }
  hc_polygon polygon = {owner->facet, corners, false};
  polygon.facet.size = size;
  if (size >= 3)
    add_facet(wall, polygon, face);
  wall->path.count = first;
}

/* Follows edges until the path is back at its start, and cuts off a loop wherever it meets itself.
 */
static void follow(hc_wall *wall, int64_t point, int64_t face) {
  for (hc_wall_edge *edge = edge_from(wall, point, -1); edge && !wall->failed;
       edge = edge_from(wall, point, -1)) {
    const int32_t index = (int32_t)(edge - wall->edges.items);
    edge->is_spent = true;
    wall->path.items[wall->path.count++] =
        (hc_corner){point, wall->points.items[point].borders, index};
    wall->points.items[point].on_path = (int32_t)wall->path.count;
    point = edge->to;
    if (wall->points.items[point].on_path)
      close_loop(wall, wall->points.items[point].on_path - 1, face);
  }
}

void hc_wall_build(hc_wall *wall, int64_t face) {
  const int dimension = hc_contour_dimension(wall->contour);
  if (dimension == 2)
    split_crossing_edges(wall, face);
  wall->failed |= !HC_RESERVE(&wall->path, wall->edges.count);
  for (int64_t i = 0; i < wall->edges.count && !wall->failed; i++) {
    const hc_wall_edge *edge = &wall->edges.items[i];
    if (edge->is_spent)
      continue;
    if (dimension == 2) {
      follow(wall, edge->from, face);
      continue;
    }
    hc_polygon whole = {edge->stroke->facet,
                        (hc_corner[]){{.point = edge->from}, {.point = edge->to}}, false};
    whole.facet.size = dimension == 1 ? 2 : 1;
    add_facet(wall, whole, face);
  }
  for (int64_t i = 0; i < wall->edges.count; i++)
    wall->points.items[wall->edges.items[i].from] = wall->points.items[wall->edges.items[i].to] =
        (hc_wall_point){0};
  wall->edges.count = wall->path.count = wall->rim_count = 0;
}

bool hc_wall_split_facets(const hc_wall *wall) {
  hc_surface *surface = wall->surface;
  if (wall->crossings.count == 0)
    return true;
  int64_t *inserted = hc_allocate(surface->corners.count, sizeof *inserted);
  bool *is_taken = hc_allocate_zeros(wall->crossings.count, sizeof *is_taken);
  bool fits = inserted && is_taken;
  for (int64_t i = 0, at = 0; fits && i < surface->facets.count;
       at += surface->facets.items[i++].size) {
    const hc_output_cell *facet = &surface->facets.items[i];
    const int64_t *corners = surface->corners.items + at;
    for (int32_t c = 0; c < facet->size; c++) {
      const int64_t found =
          hc_table_find(&wall->crossed, corners[c] << 32 | corners[(c + 1) % facet->size]);
      inserted[at + c] = found < 0 || is_taken[found] ? -1 : wall->crossings.items[found];
      if (found >= 0)
        is_taken[found] = true;
    }
  }
  fits = fits && hc_surface_split_edges(surface, inserted, wall->contour->triangulate);
  free(inserted);
  free(is_taken);
  return fits;
}
