#include "topology/place.h"

static int64_t far_end(const hcmap_grid *grid, int level, int32_t patch, int axis) {
  return 2 * hc_grid_spans(grid, level, patch, axis);
}

static bool is_glued(const hcmap_grid *grid, int32_t patch, int side) {
  return hc_grid_link(grid, patch, side)->patch >= 0;
}

static int first_side(unsigned sides) {
  int side = 0;
  while (side < 5 && !(sides >> side & 1))
    side++;
  return side;
}

/* These two fill their result in order and without a loop of unknown length. It then stays in
 * registers, and copying it does not have to wait for memory. */

static inline hc_place place_across(const hcmap_grid *grid, const hc_place *place, int side) {
  const hc_link *link = hc_grid_link(grid, place->patch, side);
  const hc_link *back = hc_grid_link(grid, link->patch, link->side);
  hc_place other = {place->level, link->patch, {0, 0, 0}};
  for (int axis = 0; axis < 3; axis++) {
    const bool is_normal = axis == link->side / 2;
    const int64_t at = is_normal ? 0 : place->at[back->axis[axis]];
    const bool from_end = is_normal ? link->side % 2 : back->reversed[axis];
    other.at[axis] = from_end ? far_end(grid, other.level, other.patch, axis) - at : at;
  }
  return other;
}

/* The cell that holds a place: where there is a choice, the upper one. */
static inline hcmap_cell cell_at(const hcmap_grid *grid, const hc_place *place) {
  hcmap_cell cell = {place->level, place->patch, {0, 0, 0}};
  for (int axis = 0; axis < 3; axis++) {
    const int64_t at = place->at[axis];
    cell.index[axis] = (at >> 1) - (at == far_end(grid, place->level, place->patch, axis));
  }
  return cell;
}

hc_place hc_place_across(const hcmap_grid *grid, const hc_place *place, int side) {
  return place_across(grid, place, side);
}

bool hc_cell_across(const hcmap_grid *grid, const hcmap_cell *cell, int side, hcmap_cell *other,
                    int *back) {
  const int axis = side / 2;
  const int64_t index = cell->index[axis] + (side % 2 ? 1 : -1);
  int way_back = side ^ 1;
  if (index >= 0 && index < hc_grid_spans(grid, cell->level, cell->patch, axis)) {
    *other = *cell;
    other->index[axis] = index;
  } else if (is_glued(grid, cell->patch, side)) {
    const hc_place own = hc_place_of_side(grid, cell, side);
    const hc_place shared = place_across(grid, &own, side);
    way_back = hc_grid_link(grid, cell->patch, side)->side;
    *other = cell_at(grid, &shared);
  } else {
    return false;
  }
  if (back)
    *back = way_back;
  return true;
}

/* Corners of patches, numbered 8 * patch + corner. */

static int64_t corner_number(const hc_place *place) {
  const int corner = (place->at[0] > 0) + 2 * (place->at[1] > 0) + 4 * (place->at[2] > 0);
  return 8 * (int64_t)place->patch + corner;
}

static hc_place corner_place(const hcmap_grid *grid, int level, int64_t number) {
  hc_place place = {level, (int32_t)(number / 8), {0, 0, 0}};
  for (int axis = 0; axis < grid->dimension; axis++)
    place.at[axis] = number >> axis & 1 ? far_end(grid, level, place.patch, axis) : 0;
  return place;
}

static void join_rings(int64_t *next, int64_t a, int64_t b) {
  /* Walking both rings at once costs no more than the shorter one. */
  for (int64_t x = a, y = b; x != b && y != a;) {
    x = next[x];
    y = next[y];
    if (x == a || y == b) {
      const int64_t after_a = next[a];
      next[a] = next[b];
      next[b] = after_a;
      return;
    }
  }
}

void hc_place_join_corners(hcmap_grid *grid) {
  const int64_t count = 8 * (int64_t)grid->patch_count;
  for (int64_t number = 0; number < count; number++)
    grid->next_corner[number] = number;
  for (int64_t number = 0; number < count; number++) {
    const hc_place corner = corner_place(grid, 0, number);
    for (int axis = 0; axis < grid->dimension && number % 8 < 1 << grid->dimension; axis++) {
      const int side = 2 * axis + (corner.at[axis] > 0);
      if (is_glued(grid, corner.patch, side)) {
        const hc_place other = place_across(grid, &corner, side);
        join_rings(grid->next_corner, number, corner_number(&other));
      }
    }
  }
}

typedef bool form_visitor(void *context, const hc_place *form);

/* Turns round an edge of a patch one way and, if the boundary comes first, the other way too. */
static bool visit_round_edge(const hcmap_grid *grid, const hc_place *place, unsigned sides,
                             form_visitor *visit, void *context) {
  for (; sides; sides &= sides - 1) {
    hc_place form = *place;
    for (int side = first_side(sides); is_glued(grid, form.patch, side);) {
      const int entry = hc_grid_link(grid, form.patch, side)->side;
      form = place_across(grid, &form, side);
      if (hc_place_same_form(&form, place))
        return false;
      if (visit(context, &form))
        return true;
      side = first_side(hc_place_sides(grid, &form) & ~(1U << entry));
    }
  }
  return false;
}

static HC_ALWAYS_INLINE bool visit_other_forms(const hcmap_grid *grid, const hc_place *place,
                                               unsigned sides, form_visitor *visit, void *context) {
  const int side_count = !!(sides & 3) + !!(sides >> 2 & 3) + !!(sides >> 4 & 3);
  if (side_count == grid->dimension) {
    const int64_t own = corner_number(place);
    for (int64_t other = grid->next_corner[own]; other != own; other = grid->next_corner[other]) {
      const hc_place form = corner_place(grid, place->level, other);
      if (visit(context, &form))
        return true;
    }
    return false;
  }
  if (side_count == 2)
    return visit_round_edge(grid, place, sides, visit, context);
  if (side_count == 0 || !is_glued(grid, place->patch, first_side(sides)))
    return false;
  const hc_place form = place_across(grid, place, first_side(sides));
  return visit(context, &form);
}

typedef struct cell_visit {
  const hcmap_grid *grid;
  hc_cell_visitor *visit;
  void *context;
} cell_visit;

static bool visit_cells_in_patch(void *context, const hc_place *form) {
  const cell_visit *cells = context;
  const hcmap_cell last = cell_at(cells->grid, form);
  int64_t first[3];
  for (int axis = 0; axis < 3; axis++)
    first[axis] = form->at[axis] > 0 ? (form->at[axis] - 1) >> 1 : 0;
  for (int64_t k = first[2]; k <= last.index[2]; k++)
    for (int64_t j = first[1]; j <= last.index[1]; j++)
      for (int64_t i = first[0]; i <= last.index[0]; i++)
        if (cells->visit(cells->context, &(hcmap_cell){form->level, form->patch, {i, j, k}}, form))
          return true;
  return false;
}

bool hc_place_visit_cells(const hcmap_grid *grid, const hc_place *place, hc_cell_visitor *visit,
                          void *context) {
  cell_visit cells = {grid, visit, context};
  return visit_cells_in_patch(&cells, place) ||
         visit_other_forms(grid, place, hc_place_sides(grid, place), visit_cells_in_patch, &cells);
}

/* Moves a vertex to the level before, if it is a vertex there too. */
static bool lift_vertex(const hcmap_grid *grid, hc_place *vertex) {
  hc_place lifted = {vertex->level - 1, vertex->patch, {0, 0, 0}};
  if (vertex->level >= grid->listed_levels) {
    if ((vertex->at[0] | vertex->at[1] | vertex->at[2]) & 2)
      return false;
    for (int axis = 0; axis < 3; axis++)
      lifted.at[axis] = vertex->at[axis] >> 1;
  } else {
    for (int axis = 0; axis < grid->dimension; axis++) {
      const int64_t index = vertex->at[axis] >> 1;
      const int64_t coarse =
          index ? hc_grid_parent_span(grid, vertex->level, vertex->patch, axis, index - 1) + 1 : 0;
      if (hc_grid_first_child(grid, lifted.level, vertex->patch, axis, coarse) != index)
        return false;
      lifted.at[axis] = 2 * coarse;
    }
  }
  *vertex = lifted;
  return true;
}

static bool keep_least_form(void *context, const hc_place *form) {
  hc_place *least = context;
  int64_t order = form->patch - least->patch;
  for (int axis = 0; axis < 3 && order == 0; axis++)
    order = form->at[axis] - least->at[axis];
  if (order < 0)
    *least = *form;
  return false;
}

int64_t hc_place_identify(const hcmap_grid *grid, hc_place *place) {
  if (!((place->at[0] | place->at[1] | place->at[2]) & 1))
    while (place->level > 0 && lift_vertex(grid, place))
      continue;

  const unsigned sides = hc_place_sides(grid, place);
  if (!sides) {
    const int64_t *at = place->at;
    const hcmap_cell cell = {place->level, place->patch, {at[0] >> 1, at[1] >> 1, at[2] >> 1}};
    return 27 * hc_grid_cell_id(grid, &cell) + (at[0] & 1) + 3 * (at[1] & 1) + 9 * (at[2] & 1);
  }
  const hc_place given = *place;
  visit_other_forms(grid, &given, sides, keep_least_form, place);
  const hcmap_cell cell = cell_at(grid, place);
  return hc_place_number_in(grid, &cell, place);
}

int64_t hc_place_find_key(const hcmap_grid *grid, const hc_place *place, hc_key_memo *memo) {
  hc_place shared = *place;
  if (!memo)
    return hc_place_identify(grid, &shared);
  const uint64_t slot =
      (uint64_t)(place->at[0] / 2 + 11 * (place->at[1] / 2) + 125 * (place->at[2] / 2)) +
      73U * (unsigned)place->level;
  struct hc_known_key *known = &memo->known[slot % (sizeof memo->known / sizeof *known)];
  if (!known->key || known->place.level != place->level ||
      !hc_place_same_form(&known->place, place))
    *known = (struct hc_known_key){*place, hc_place_identify(grid, &shared) + 1};
  return known->key - 1;
}
