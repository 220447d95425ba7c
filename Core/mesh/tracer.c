#include "mesh/tracer.h"

void hc_tracer_init(hc_tracer *tracer, const hc_lattice *lattice, int thread) {
  *tracer = (hc_tracer){.lattice = lattice,
                        .near_pole = lattice->model->has_poles,
                        .is_special = true,
                        .poles = {.model = lattice->model},
                        .outline.round.tree = lattice->overlay->tiling.tree,
                        .spots.overlay = lattice->overlay,
                        .viewpoint = {lattice, .thread = thread}};
}

void hc_tracer_free(hc_tracer *tracer) {
  free(tracer->keys.items);
  free(tracer->faces.items);
  hc_pole_search_free(&tracer->poles);
  hc_spot_outline_free(&tracer->spots);
  free(tracer->viewpoint.values.items);
  hc_traced_free(&tracer->outline.traced);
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

static bool may_touch_jump(const hc_lattice *lattice, const hcmap_cell *element) {
  bool may = lattice->continuity == HC_JUMPS_BETWEEN_ELEMENTS;
  const hcmap_grid *grid = lattice->model->grid;
  for (int axis = 0; lattice->continuity == HC_JUMPS_BETWEEN_PATCHES && axis < grid->dimension;
       axis++)
    may |= element->index[axis] == 0 ||
           element->index[axis] + 1 == hc_grid_spans(grid, element->level, element->patch, axis);
  return may;
}

void hc_tracer_focus_on_corners(hc_tracer *tracer, const hcmap_cell *element) {
  tracer->near_pole = false;
  tracer->is_special = tracer->near_jump = may_touch_jump(tracer->lattice, element);
  tracer->failed |= tracer->is_special && !hc_viewpoint_move(&tracer->viewpoint, element);
}

bool hc_tracer_focus(hc_tracer *tracer, const hcmap_cell *element) {
  const hcmap_model *model = tracer->lattice->model;
  hc_tracer_focus_on_corners(tracer, element);
  const bool is_at_joint = hc_spot_outline_focus(&tracer->spots, element);
  tracer->near_pole = model->has_poles && touches_pole(tracer, element);
  tracer->is_special |= tracer->near_pole || is_at_joint;
  tracer->is_confined = element->level < tracer->outline.round.tree->finest_level;
  return model->dimension == 1 ||
         ((!tracer->is_confined || hc_outline_focus(&tracer->outline, element)) &&
          !tracer->near_pole && !is_at_joint);
}

int64_t hc_tracer_spot_key(hc_tracer *tracer, const hc_spot *spot) {
  const hc_lattice *lattice = tracer->lattice;
  if (!tracer->is_special && spot->member < 0)
    return hc_tracer_key(tracer, spot->place);
  int64_t key = tracer->near_pole && spot->member < 0
                    ? hc_pole_key(&tracer->poles, lattice->grid, &spot->place)
                    : HC_NO_POLE;
  key = key != HC_NO_POLE ? key : hc_spot_key(lattice->overlay, spot);
  return tracer->near_jump && !tracer->failed ? hc_viewpoint_key(&tracer->viewpoint, spot, key)
                                              : key;
}

static bool is_divided(void *context, const hc_place *part) {
  hc_tracer *tracer = context;
  const hcmap_model *model = tracer->lattice->model;
  const hc_place place = hc_lattice_holder(tracer->lattice, *part);
  const int64_t pole =
      tracer->near_pole ? hc_pole_key(&tracer->poles, model->grid, &place) : HC_NO_POLE;
  if (pole != HC_NO_POLE)
    return hc_table_find(&tracer->lattice->divided_poles, pole) >= 0;
  return tracer->is_confined ? hc_outline_divides(&tracer->outline, &place)
                             : hc_tree_divides(tracer->outline.round.tree, &place);
}

static hc_face_walk start_walk(hc_tracer *tracer) {
  hc_outline *outline = &tracer->outline;
  outline->traced.faces.count = outline->traced.edges.count = 0;
  const int finest_level = tracer->is_confined && !tracer->near_pole
                               ? outline->finest_level
                               : outline->round.tree->finest_level;
  return (hc_face_walk){tracer->lattice->grid, finest_level, is_divided, tracer, &outline->traced};
}

void hc_tracer_add_edge(hc_tracer *tracer, hc_place edge, int axis) {
  const hc_face_walk walk = start_walk(tracer);
  tracer->failed |= !hc_trace_edge(&walk, (hc_outline_edge){edge, (uint8_t)axis, true, 0});
  for (int64_t i = 0; i < walk.traced->edges.count; i++)
    hc_spot_outline_add_edge(&tracer->spots, &walk.traced->edges.items[i]);
}

void hc_tracer_add_face(hc_tracer *tracer, const hc_place *face, int side, int u, int v) {
  const hc_face_walk walk = start_walk(tracer);
  tracer->failed |= !hc_trace_face(&walk, face, side, u, v);
  hc_spot_outline_take(&tracer->spots, walk.traced);
  for (int64_t i = 0; i < tracer->spots.faces.count; i++) {
    hc_spot_face part = tracer->spots.faces.items[i];
    const int64_t first = tracer->keys.count;
    for (int64_t e = part.first_edge; e < part.first_edge + part.edge_count; e++)
      hc_tracer_add_key(tracer, hc_tracer_spot_key(tracer, &tracer->spots.edges.items[e].tail));
    part.first_edge = first;
    part.edge_count = tracer->keys.count - first;
    if (tracer->near_pole && part.edge_count > 0)
      part.edge_count = hc_drop_repeats(tracer->keys.items + first, part.edge_count);
    tracer->keys.count = first + (part.edge_count < 3 ? 0 : part.edge_count);
    tracer->failed |= part.edge_count >= 3 && !HC_PUSH(&tracer->faces, part);
  }
}
