#include "topology/vicinity.h"

/* The three cells from an id on, in the lowest bits. Those beyond the patch mean nothing. */
static HC_ALWAYS_INLINE hc_cell_word three_from(const hc_map_index *index,
                                                struct hc_recent_word *recent, int64_t id) {
  const int at = (int)(id & 63);
  if (recent->end != id - at + 64)
    *recent = (struct hc_recent_word){id - at + 64, hc_map_index_word(index, id)};
  hc_cell_word three = {recent->word.split >> at, recent->word.reached >> at};
  if (at > 61) {
    const hc_cell_word next = hc_map_index_word(index, recent->end);
    three.split |= next.split << (64 - at);
    three.reached |= next.reached << (64 - at);
  }
  return (hc_cell_word){three.split & 7, three.reached & 7};
}

static void move_to(hc_vicinity *round, int64_t dart_id) {
  const hcmap_grid *grid = round->grid;
  hcmap_cell *cell = &round->cell;
  const int64_t step = (dart_id - round->dart_id) * (grid->mirrored[cell->patch] ? -1 : 1);
  round->dart_id = dart_id;
  if (cell->index[0] + step >= 0 && cell->index[0] + step < round->spans[0]) {
    cell->index[0] += step;
    round->id += step;
  } else {
    *cell = hc_cell_mirror(grid, hc_grid_cell(grid, dart_id));
    round->id = hc_grid_cell_id(grid, cell);
    for (int axis = 0; axis < 3; axis++) {
      round->spans[axis] = hc_grid_spans(grid, cell->level, cell->patch, axis);
      round->strides[axis] = axis ? round->strides[axis - 1] * round->spans[axis - 1] : 1;
    }
  }
  round->outside = round->abroad = 0;
  HC_UNROLL_ALL
  for (int side = 0; side < 6; side++) {
    if (side >= 2 * grid->dimension ||
        cell->index[side / 2] != (side % 2 ? round->spans[side / 2] - 1 : 0))
      continue;
    round->outside |= hc_slots_beyond[side];
    if (hc_grid_link(grid, cell->patch, side)->patch >= 0)
      round->abroad |= hc_slots_beyond[side];
  }
}

/* Of a cell that is not reached. */
static unsigned sides_in_element(const hc_vicinity *round) {
  const hcmap_grid *grid = round->grid;
  unsigned sides = 077;
  for (hcmap_cell cell = round->cell; cell.level > 0;) {
    for (int side = 0; side < 2 * grid->dimension; side++)
      sides &= ~((unsigned)!hc_cell_ends_parent(grid, &cell, side / 2, side % 2) << side);
    cell = hc_grid_parent(grid, cell);
    const int64_t id = hc_grid_cell_id(grid, &cell);
    if (hc_map_index_word(round->index, id).reached >> id % 64 & 1)
      break;
  }
  return sides;
}

void hc_vicinity_focus(hc_vicinity *round, int64_t id) {
  move_to(round, id);
  const int first = hc_first_slot(round->grid->dimension);
  const uint32_t slots = ((1U << (HC_SLOT_COUNT - first)) - (1U << first)) & ~round->outside;
  uint32_t split = 0;
  uint32_t reached = round->cell.level == 0 ? ~0U : 0;
  HC_UNROLL_ALL
  for (int row = 0; row < 9; row++) {
    if (!(slots >> (3 * row + 1) & 1))
      continue;
    const int64_t middle =
        round->id + (row % 3 - 1) * round->strides[1] + (row / 3 - 1) * round->strides[2];
    const hc_cell_word three = three_from(round->index, &round->rows[row], middle - 1);
    split |= (uint32_t)three.split << 3 * row;
    reached |= (uint32_t)three.reached << 3 * row;
  }
  round->split = split & slots;
  round->reached = reached & slots;
  round->sides = reached >> HC_MIDDLE_SLOT & 1 ? 077 : sides_in_element(round);
}

hc_dart_needs hc_needs_of(const hc_cursor *cursor, int dimension) {
  uint32_t slots = 1U << HC_MIDDLE_SLOT;
  for (int axis = 0; axis < dimension; axis++)
    if (axis != cursor->axis)
      slots |=
          hc_cursor_end(cursor, axis) ? slots << hc_slot_step[axis] : slots >> hc_slot_step[axis];
  return (hc_dart_needs){slots, 1U << hc_cursor_side(cursor)};
}
