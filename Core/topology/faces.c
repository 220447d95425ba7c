#include "topology/faces.h"

static bool is_divided(const hc_face_walk *walk, const hc_place *place) {
  return place->level < walk->finest_level && walk->is_divided(walk->context, place);
}

/* The first and last of the parts that a place has at the next level. */
static void divide(const hcmap_grid *grid, const hc_place *place, hc_place *first, hc_place *last) {
  *first = *last = (hc_place){place->level + 1, place->patch, {0, 0, 0}};
  for (int axis = 0; axis < grid->dimension; axis++) {
    const int64_t span = place->at[axis] >> 1;
    const int64_t odd = place->at[axis] & 1;
    first->at[axis] = 2 * hc_grid_first_child(grid, place->level, place->patch, axis, span) + odd;
    last->at[axis] =
        2 * hc_grid_first_child(grid, place->level, place->patch, axis, span + odd) - odd;
  }
}

bool hc_trace_edge(const hc_face_walk *walk, hc_outline_edge edge) {
  if (!is_divided(walk, &edge.place))
    return HC_PUSH(&walk->traced->edges, edge);
  hc_place first;
  hc_place last;
  divide(walk->grid, &edge.place, &first, &last);
  const int64_t length = last.at[edge.axis] - first.at[edge.axis];
  edge.place = edge.forward ? first : last;
  for (int64_t step = 0; step <= length; step += 2) {
    if (!hc_trace_edge(walk, edge))
      return false;
    edge.place.at[edge.axis] += edge.forward ? 2 : -2;
  }
  return true;
}

static bool trace_rims(const hc_face_walk *walk, const hc_place *place, int side, int u, int v) {
  hc_traced *traced = walk->traced;
  hc_face face = {*place, side, traced->edges.count, 0};
  for (int rim = 0; rim < 4; rim++) {
    hc_outline_edge edge = {*place, (uint8_t)(rim % 2 ? v : u), rim < 2, (uint8_t)rim};
    edge.place.at[rim % 2 ? u : v] += rim == 1 || rim == 2 ? 1 : -1;
    if (!hc_trace_edge(walk, edge))
      return false;
  }
  face.edge_count = traced->edges.count - face.first_edge;
  return HC_PUSH(&traced->faces, face);
}

bool hc_trace_face(const hc_face_walk *walk, const hc_place *face, int side, int u, int v) {
  if (!is_divided(walk, face))
    return trace_rims(walk, face, side, u, v);
  hc_place first;
  hc_place last;
  divide(walk->grid, face, &first, &last);
  for (hc_place part = first; part.at[v] <= last.at[v]; part.at[v] += 2)
    for (part.at[u] = first.at[u]; part.at[u] <= last.at[u]; part.at[u] += 2)
      if (!hc_trace_face(walk, &part, side, u, v))
        return false;
  return true;
}
