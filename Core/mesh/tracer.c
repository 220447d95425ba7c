#include "mesh/tracer.h"

void hc_tracer_init(hc_tracer *tracer, const hc_lattice *lattice) {
  *tracer = (hc_tracer){.lattice = lattice,
                        .element = {.level = -1},
                        .near_pole = lattice->model->has_poles,
                        .finest_level = HC_MAX_LEVELS,
                        .poles = {.model = lattice->model},
                        .outline = {.tree = &lattice->model->tree}};
}

void hc_tracer_free(hc_tracer *tracer) {
  free(tracer->keys.items);
  free(tracer->rings.items);
  hc_pole_search_free(&tracer->poles);
  hc_outline_free(&tracer->outline);
}

static bool touches_pole(hc_tracer *tracer, const hcmap_cell *element) {
  const hcmap_grid *grid = tracer->lattice->model->grid;
  for (int corner = 0; corner < 1 << grid->dimension; corner++) {
    const hc_place vertex = hc_place_of_corner(element, corner);
    if (hc_pole_key(&tracer->poles, grid, &vertex) != HC_NO_POLE)
      return true;
  }
  return false;
}

bool hc_tracer_focus(hc_tracer *tracer, const hcmap_cell *element) {
  hc_outline *outline = &tracer->outline;
  tracer->element = hc_place_of_cell(outline->tree->grid, element);
  tracer->near_pole = tracer->lattice->model->has_poles && touches_pole(tracer, element);
  tracer->finest_level = element->level;
  /* Nothing on it is divided, so the outline need not even turn to it. */
  if (element->level == outline->tree->finest_level && !tracer->near_pole)
    return true;
  if (hc_outline_focus(outline, element))
    return !tracer->near_pole;
  if (!hc_outline_trace(outline))
    tracer->failed = true;
  for (int64_t i = 0; i < outline->edges.count; i++)
    if (outline->edges.items[i].place.level > tracer->finest_level)
      tracer->finest_level = outline->edges.items[i].place.level;
  return false;
}

static bool is_split(void *context, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  const hc_tracer *tracer = context;
  hcmap_cell leaf = *cell;
  return !hc_tree_is_leaf(tracer->outline.tree, hc_tree_find(tracer->outline.tree, &leaf));
}

static bool is_divided(hc_tracer *tracer, const hc_place *part) {
  if (part->level >= tracer->finest_level && !tracer->near_pole)
    return false;
  const hc_lattice *lattice = tracer->lattice;
  const hc_place place = hc_lattice_holder(lattice, *part);
  const int64_t pole =
      tracer->near_pole ? hc_pole_key(&tracer->poles, lattice->model->grid, &place) : HC_NO_POLE;
  if (pole != HC_NO_POLE)
    return hc_table_find(&lattice->divided_poles, pole) >= 0;
  if (place.level != tracer->element.level)
    return hc_place_visit_cells(lattice->model->grid, &place, is_split, tracer);
  int slot = 0;
  for (int axis = 2; axis >= 0; axis--)
    slot = 3 * slot + (int)(place.at[axis] - tracer->element.at[axis] + 1);
  return tracer->outline.divided >> slot & 1;
}

/* The first of the parts that a place has at the next level. */
static hc_place first_child(const hcmap_grid *grid, hc_place place) {
  for (int axis = 0; axis < grid->dimension; axis++) {
    const int64_t at = place.at[axis];
    place.at[axis] =
        2 * hc_grid_first_child(grid, place.level, place.patch, axis, at >> 1) + at % 2;
  }
  place.level++;
  return place;
}

/* Where those parts end along an axis on which the place is a span. */
static int64_t children_end(const hcmap_grid *grid, const hc_place *place, int axis) {
  return 2 * hc_grid_first_child(grid, place->level, place->patch, axis, place->at[axis] / 2 + 1);
}

void hc_tracer_add_vertex(hc_tracer *tracer, hc_place vertex) {
  if (!HC_PUSH(&tracer->keys, hc_tracer_key(tracer, vertex)))
    tracer->failed = true;
}

void hc_tracer_add_edge(hc_tracer *tracer, hc_place edge, int axis, bool upwards) {
  if (!is_divided(tracer, &edge)) {
    edge.at[axis] += upwards ? -1 : 1;
    hc_tracer_add_vertex(tracer, edge);
    return;
  }
  hc_place part = first_child(tracer->lattice->grid, edge);
  const int64_t first = part.at[axis];
  const int64_t last = children_end(tracer->lattice->grid, &edge, axis) - 1;
  for (int64_t step = 0; step <= last - first; step += 2) {
    part.at[axis] = upwards ? first + step : last - step;
    hc_tracer_add_edge(tracer, part, axis, upwards);
  }
}

/* Returns how many keys are left of a ring when each run of equal ones has become one. */
static int64_t drop_repeats(int64_t *keys, int64_t count) {
  int64_t kept = 0;
  for (int64_t i = 0; i < count; i++)
    if (kept == 0 || keys[i] != keys[kept - 1])
      keys[kept++] = keys[i];
  return kept > 1 && keys[kept - 1] == keys[0] ? kept - 1 : kept;
}

static void add_ring(hc_tracer *tracer, const hc_place *face, int u, int v) {
  hc_ring ring = {*face, tracer->keys.count, 0};
  for (int rim = 0; rim < 4; rim++) {
    hc_place edge = *face;
    edge.at[rim % 2 ? u : v] += rim == 1 || rim == 2 ? 1 : -1;
    hc_tracer_add_edge(tracer, edge, rim % 2 ? v : u, rim < 2);
  }
  ring.count = tracer->keys.count - ring.first;
  if (tracer->near_pole && ring.count > 0)
    ring.count = drop_repeats(tracer->keys.items + ring.first, ring.count);
  tracer->keys.count = ring.first + (ring.count < 3 ? 0 : ring.count);
  if (ring.count >= 3 && !HC_PUSH(&tracer->rings, ring))
    tracer->failed = true;
}

void hc_tracer_add_face(hc_tracer *tracer, const hc_place *face, int u, int v) {
  const hcmap_grid *grid = tracer->lattice->grid;
  if (!is_divided(tracer, face)) {
    add_ring(tracer, face, u, v);
    return;
  }
  const hc_place first = first_child(grid, *face);
  for (hc_place part = first; part.at[v] < children_end(grid, face, v); part.at[v] += 2)
    for (part.at[u] = first.at[u]; part.at[u] < children_end(grid, face, u); part.at[u] += 2)
      hc_tracer_add_face(tracer, &part, u, v);
}
