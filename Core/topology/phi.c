#include "topology/phi.h"

static bool stop_at_split(void *map, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  return hc_map_is_split(map, cell);
}

static bool stop_at_reached(void *map, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  return hc_map_reaches(map, cell);
}

static bool any_round_edge(const hcmap_map *map, const hc_cursor *cursor, hc_cell_visitor *test) {
  const hc_place edge = hc_cursor_edge(cursor);
  return hc_place_visit_cells(map->grid, &edge, test, (void *)map);
}

static bool is_divided(const hcmap_map *map, const hc_cursor *cursor) {
  /* Most elements are of the finest level, on which nothing is split. */
  return map->grid->level_first_cell[cursor->cell.level] < map->split.bound &&
         any_round_edge(map, cursor, stop_at_split);
}

static hcmap_cell element_holding(const hcmap_map *map, hcmap_cell cell) {
  while (!hc_map_reaches(map, &cell))
    cell = hc_grid_parent(map->grid, cell);
  return cell;
}

static bool lies_in_side_of_element(const hcmap_map *map, const hc_cursor *cursor) {
  const int end = hc_cursor_end(cursor, cursor->normal);
  for (hcmap_cell cell = cursor->cell; !hc_map_reaches(map, &cell);
       cell = hc_grid_parent(map->grid, cell))
    if (!hc_cell_ends_parent(map->grid, &cell, cursor->normal, end))
      return false;
  return true;
}

bool hc_map_cursor(const hcmap_map *map, hcmap_dart dart, hc_cursor *cursor) {
  return map && hc_cursor_of(map->grid, dart, cursor) && !is_divided(map, cursor) &&
         (hc_map_reaches(map, &cursor->cell) ||
          (any_round_edge(map, cursor, stop_at_reached) && lies_in_side_of_element(map, cursor)));
}

/* Whether the cursor's level is that of its face, which is the finer of two elements' sides. */
static bool is_on_level_of_face(const hcmap_map *map, const hc_cursor *cursor) {
  hcmap_cell other;
  return hc_map_reaches(map, &cursor->cell) ||
         (map->grid->dimension == 3 &&
          hc_cell_across(map->grid, &cursor->cell, hc_cursor_side(cursor), &other, NULL) &&
          hc_map_reaches(map, &other));
}

static void descend_to_map(const hcmap_map *map, hc_cursor *cursor) {
  while (is_divided(map, cursor))
    hc_cursor_descend(map->grid, cursor);
}

/* Goes on along the rim of the face, or round its corner, to a dart that may yet be divided. */
static void follow_rim(const hcmap_map *map, hc_cursor *cursor) {
  const int head_end = !hc_cursor_end(cursor, cursor->axis);
  for (; !is_on_level_of_face(map, cursor); cursor->cell = hc_grid_parent(map->grid, cursor->cell))
    if (!hc_cell_ends_parent(map->grid, &cursor->cell, cursor->axis, head_end)) {
      cursor->cell.index[cursor->axis] += head_end ? 1 : -1;
      return;
    }
  hc_cursor_move(map->grid, cursor, 1);
}

static bool next_in_line(const hcmap_map *map, hc_cursor *cursor) {
  if (!hc_cursor_move(map->grid, cursor, 1))
    return false;
  cursor->cell = element_holding(map, cursor->cell);
  descend_to_map(map, cursor);
  return true;
}

static bool next_in_face(const hcmap_map *map, hc_cursor *cursor) {
  if (map->grid->dimension == 1)
    return next_in_line(map, cursor);
  follow_rim(map, cursor);
  descend_to_map(map, cursor);
  return true;
}

/* phi_2 in 3D. An edge within a side of the element has its other face in the next cell along. */
static void other_face(const hcmap_map *map, hc_cursor *cursor) {
  hc_cursor_move(map->grid, cursor, 2);
  if (lies_in_side_of_element(map, cursor))
    return;
  hc_cursor_move(map->grid, cursor, 3);
  hc_cursor_move(map->grid, cursor, 2);
}

hcmap_dart hc_map_phi(const hcmap_map *map, int i, hc_cursor cursor) {
  bool exists = true;
  if (i == -1) {
    hc_cursor_reverse(&cursor);
    exists = next_in_face(map, &cursor);
    hc_cursor_reverse(&cursor);
  } else if (i == 1) {
    exists = next_in_face(map, &cursor);
  } else if (i == map->grid->dimension) {
    exists = hc_cursor_move(map->grid, &cursor, i);
  } else {
    other_face(map, &cursor);
  }
  return exists ? hc_cursor_dart(map->grid, &cursor) : HCMAP_NO_DART;
}

hcmap_dart hc_map_first_part(const hcmap_map *map, hc_cursor cursor) {
  descend_to_map(map, &cursor);
  return hc_cursor_dart(map->grid, &cursor);
}

hc_place hc_map_face(const hcmap_map *map, hc_cursor cursor) {
  while (!is_on_level_of_face(map, &cursor))
    cursor.cell = hc_grid_parent(map->grid, cursor.cell);
  return hc_place_of_side(map->grid, &cursor.cell, hc_cursor_side(&cursor));
}

bool hcmap_map_has_dart(const hcmap_map *map, hcmap_dart dart) {
  hc_cursor cursor;
  return hc_map_cursor(map, dart, &cursor);
}

hcmap_dart hcmap_map_phi(const hcmap_map *map, int i, hcmap_dart dart) {
  hc_cursor cursor;
  return hc_map_cursor(map, dart, &cursor) && hc_grid_has_phi(map->grid, i)
             ? hc_map_phi(map, i, cursor)
             : HCMAP_NO_DART;
}

bool hcmap_map_element(const hcmap_map *map, hcmap_dart dart, hcmap_cell *element) {
  hc_cursor cursor;
  if (!element || !hc_map_cursor(map, dart, &cursor))
    return false;
  *element = element_holding(map, cursor.cell);
  return true;
}

hcmap_dart hcmap_map_element_dart(const hcmap_map *map, const hcmap_cell *element) {
  if (!map || !element || !hc_map_is_element(map, element))
    return HCMAP_NO_DART;
  return hc_map_first_part(map, hc_cursor_in_cell(map->grid, element, 0));
}
