#include "cells/poles.h"

static bool is_partly_open(const hcmap_model *model, const hcmap_cell *cell, int side) {
  const hc_box box = hc_box_side(hc_cell_box(model->grid, &model->breaks, cell), side);
  return hc_overlay_touches_boundary(&model->overlay, &box);
}

hc_outer_sides hc_outer_sides_of(const hcmap_model *model, const hcmap_cell *cell) {
  const hc_patch *patch = &model->patches[cell->patch];
  hc_outer_sides sides = {0, 0};
  for (int side = 0; side < 2 * model->dimension; side++) {
    const int64_t end =
        side % 2 ? hc_grid_spans(model->grid, cell->level, cell->patch, side / 2) - 1 : 0;
    if (cell->index[side / 2] == end && hc_grid_link(model->grid, cell->patch, side)->patch < 0 &&
        (!(patch->joined >> side & 1) || is_partly_open(model, cell, side)))
      *(patch->collapsed[side] ? &sides.collapsed : &sides.open) |= 1U << side;
  }
  return sides;
}

int64_t hc_drop_repeats(int64_t *points, int64_t count) {
  int64_t kept = 0;
  for (int64_t i = 0; i < count; i++)
    if (kept == 0 || points[i] != points[kept - 1])
      points[kept++] = points[i];
  return kept > 1 && points[kept - 1] == points[0] ? kept - 1 : kept;
}

bool hc_face_is_open(const hc_overlay *overlay, const hc_spot_face *face, hc_outer_sides outer) {
  return face->spot.member < 0 ? face->side < 0 || outer.open >> face->side & 1
                               : hc_spot_is_open(overlay, &face->spot);
}

unsigned hc_still_axes(const hcmap_model *model, const hc_place *place) {
  unsigned axes = 0;
  for (unsigned sides = hc_place_sides(model->grid, place); sides; sides &= sides - 1)
    axes |= model->patches[place->patch].collapsed[hc_trailing_zeros(sides)];
  return axes;
}

unsigned hc_axes_of_revolution(const hcmap_model *model, const hcmap_cell *cell) {
  const unsigned sides = hc_outer_sides_of(model, cell).collapsed;
  unsigned axes = 0;
  for (int side = 0; side < 6; side++) {
    const unsigned still = model->patches[cell->patch].collapsed[side];
    if (sides >> side & 1 && hc_count_bits(still) == 1)
      axes |= still;
  }
  return axes;
}

static void add_place(hc_pole_search *search, hc_place place) {
  const int64_t key = hc_place_identify(search->grid, &place);
  const int64_t number = hc_table_number(&search->known, key);
  if (number < 0 || (number == search->found.count && !HC_PUSH(&search->found, place)))
    search->failed = true;
  if (search->least == HC_NO_POLE || key < search->least) {
    search->least = key;
    search->is_point = !((place.at[0] | place.at[1] | place.at[2]) & 1);
  }
}

/* Slides a place to the ends of each collapsed side that it is on, where other patches go on. */
static bool add_ends(void *context, const hcmap_cell *cell, const hc_place *place) {
  hc_pole_search *search = context;
  const unsigned sides = hc_place_sides(search->grid, place);
  for (int side = 0; side < 6; side++) {
    const unsigned still =
        sides >> side & 1 ? search->model->patches[cell->patch].collapsed[side] : 0;
    for (unsigned upper = 0; still && upper <= still; upper++) {
      hc_place end = *place;
      for (int axis = 0; axis < 3; axis++)
        if (still >> axis & 1)
          end.at[axis] =
              upper >> axis & 1 ? 2 * hc_grid_spans(search->grid, end.level, end.patch, axis) : 0;
      if (!(upper & ~still))
        add_place(search, end);
    }
  }
  return search->failed;
}

int64_t hc_pole_key(hc_pole_search *search, const hcmap_grid *grid, const hc_place *place) {
  if (!hc_place_sides(grid, place))
    return HC_NO_POLE;
  if (search->known.count > 0)
    hc_table_clear(&search->known);
  search->grid = grid;
  search->found.count = 0;
  search->least = HC_NO_POLE;
  hc_place_visit_cells(grid, place, add_ends, search);
  for (int64_t i = 0; i < search->found.count && !search->failed; i++) {
    const hc_place end = search->found.items[i];
    hc_place_visit_cells(grid, &end, add_ends, search);
  }
  return search->least;
}

void hc_pole_search_free(hc_pole_search *search) {
  hc_table_free(&search->known);
  free(search->found.items);
}

bool hc_poles_find_divided(const hcmap_model *model, const hc_tree *tree, hc_table *divided) {
  hc_pole_search search = {.model = model};
  hc_walk walk;
  for (hc_walk_start(&walk, tree); !walk.done && !search.failed;) {
    const hc_place low = hc_place_of_corner(&walk.cell, 0);
    const hc_place high = hc_place_of_corner(&walk.cell, 7);
    const bool matters = !hc_tree_is_leaf(tree, walk.node) &&
                         (hc_place_sides(model->grid, &low) || hc_place_sides(model->grid, &high));
    for (int edge = 0; matters && edge < hc_edge_count(model->grid); edge++) {
      const hc_place place = hc_place_of_edge(model->grid, &walk.cell, edge);
      const int64_t key = hc_pole_key(&search, model->grid, &place);
      if (key != HC_NO_POLE && !search.is_point && hc_table_number(divided, key) < 0)
        search.failed = true;
    }
    hc_walk_next(&walk, matters);
  }
  hc_pole_search_free(&search);
  return !search.failed;
}
