#include "topology/ownership.h"

#include "support/error.h"
#include "support/work.h"
#include "topology/outline.h"

enum { ELEMENTS_PER_TASK = 4096, SLOT_COUNT = 27 };

/* Slots count (x + 1) + 3 (y + 1) + 9 (z + 1) for the offset (x, y, z). */
static int slot_offset(int slot, int axis) {
  return (axis == 0 ? slot : axis == 1 ? slot / 3 : slot / 9) % 3 - 1;
}

static int count_bits(uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  return (int)(((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24);
}

static int lowest_bit(uint32_t bits) {
  return count_bits(~bits & (bits - 1));
}

/* The dimension of the part of a cell that lies towards a slot; -1 if the grid has no such slot. */
static int part_dimension(int dimension, int slot) {
  int k = dimension;
  for (int axis = 0; axis < 3; axis++) {
    if (slot_offset(slot, axis) && axis >= dimension)
      return -1;
    k -= slot_offset(slot, axis) != 0;
  }
  return k;
}

static uint32_t slots_around(int slot) {
  uint32_t slots = 0;
  for (int other = 0; other < SLOT_COUNT; other++) {
    bool touches = true;
    for (int axis = 0; axis < 3; axis++)
      touches &= !slot_offset(other, axis) || slot_offset(other, axis) == slot_offset(slot, axis);
    slots |= (uint32_t)touches << other;
  }
  return slots;
}

static hc_place place_of_part(const hc_ownership *owners, const hcmap_cell *cell, int part) {
  hc_place place = hc_place_of_cell(owners->tree->grid, cell);
  for (int axis = 0; axis < 3; axis++)
    place.at[axis] += slot_offset(owners->slots[part], axis);
  return place;
}

int hc_ownership_part(const hc_ownership *owners, const hcmap_cell *cell, const hc_place *place) {
  const hc_place middle = hc_place_of_cell(owners->tree->grid, cell);
  int64_t slot = 0;
  for (int axis = 2; axis >= 0; axis--)
    slot = 3 * slot + place->at[axis] - middle.at[axis] + 1;
  int part = owners->part_count - 1;
  while (part >= 0 && owners->slots[part] != slot)
    part--;
  return part;
}

/* Who has a say on a place: a split cell round it if there is one, else its owner. */
typedef struct claim {
  hc_node node;
  int part;
  hcmap_cell cell; /* for a split cell */
} claim;

typedef struct claim_search {
  const hc_ownership *owners;
  int64_t rank; /* of the best claim so far */
  claim best;
} claim_search;

static bool weigh_claim(void *context, const hcmap_cell *cell, const hc_place *place) {
  claim_search *search = context;
  const hc_tree *tree = search->owners->tree;
  claim found = {.cell = *cell};
  found.node = hc_tree_find(tree, &found.cell);
  if (found.cell.level < cell->level)
    return false;
  found.part = hc_ownership_part(search->owners, cell, place);
  const bool split = !hc_tree_is_leaf(tree, found.node);
  /* An element of a patch that meets itself may have the place twice. */
  const int64_t rank = hc_grid_cell_id(tree->grid, cell) * HC_MAX_PARTS + found.part;
  if (split || rank < search->rank) {
    search->rank = rank;
    search->best = found;
  }
  return split;
}

static claim claim_on_place(const hc_ownership *owners, const hc_place *place) {
  claim_search search = {.owners = owners, .rank = INT64_MAX};
  hc_place_visit_cells(owners->tree->grid, place, weigh_claim, &search);
  return search.best;
}

/* The entry of `corners` for the element that lies in a claim's corner. */
static uint32_t corner_entry(const hc_ownership *owners, claim *corner) {
  const hc_tree *tree = owners->tree;
  while (!hc_tree_is_leaf(tree, corner->node)) {
    const hc_family family = hc_grid_children(tree->grid, &corner->cell);
    corner->cell = hc_family_corner(&family, corner->part);
    int64_t rank = 0;
    for (int axis = 2; axis >= 0; axis--)
      rank = rank * family.size[axis] + corner->cell.index[axis] - family.first.index[axis];
    corner->node = tree->first_child.items[corner->node] + (hc_node)rank;
  }
  return (uint32_t)(tree->first_element[corner->node] * (int64_t)owners->part_count + corner->part);
}

/* The cells round an element, by slot. */
typedef struct surroundings {
  const hcmap_cell *element;
  const hc_node *nodes;
  uint32_t split;
  uint32_t peers;  /* elements of the same level */
  uint32_t abroad; /* across an interface */
} surroundings;

static surroundings survey(hc_outline *outline, const hcmap_cell *element, const uint8_t *levels) {
  const hc_tree *tree = outline->tree;
  hc_outline_focus(outline, element);
  surroundings round = {element, outline->blocks[element->level].nodes, 0, 0, 0};
  for (int slot = 0; slot < SLOT_COUNT; slot++) {
    const hc_node node = round.nodes[slot];
    if (node < 0)
      continue;
    round.split |= (uint32_t)!hc_tree_is_leaf(tree, node) << slot;
    round.peers |= (uint32_t)(levels[node] == element->level + 1) << slot;
  }
  for (int side = 0; side < 2 * tree->grid->dimension; side++)
    if (hc_outline_neighbour(outline, side) < 0 &&
        hc_grid_link(tree->grid, element->patch, side)->patch >= 0)
      for (int slot = 0; slot < SLOT_COUNT; slot++)
        round.abroad |= (uint32_t)(slot_offset(slot, side / 2) == (side % 2 ? 1 : -1)) << slot;
  return round;
}

/* Within a patch, ids rise with the slot, so that bits decide what claim_on_place would. */
static claim claim_on_part(const hc_ownership *owners, const surroundings *round, int part) {
  const uint32_t around = owners->around[part];
  if (around & round->abroad) {
    const hc_place place = place_of_part(owners, round->element, part);
    return claim_on_place(owners, &place);
  }
  const int slot = lowest_bit(around & (around & round->split ? round->split : round->peers));
  claim found = {round->nodes[slot], part, *round->element};
  for (int axis = 0; axis < 3 && owners->k == 0; axis++) {
    found.cell.index[axis] += slot_offset(slot, axis);
    found.part ^= (slot_offset(slot, axis) != 0) << axis;
  }
  return found;
}

typedef struct ownership_work {
  hc_ownership *owners;
  uint8_t *levels; /* for each node: 1 more than its level if it is an element, else 0 */
} ownership_work;

static hcmap_status level_task(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  (void)error;
  const ownership_work *work = context;
  hc_walk walk;
  hc_walk_start_at(&walk, work->owners->tree, index * ELEMENTS_PER_TASK);
  for (int done = 0; done < ELEMENTS_PER_TASK && !walk.done; done++, hc_walk_next_element(&walk))
    work->levels[walk.node] = (uint8_t)(walk.cell.level + 1);
  return HCMAP_OK;
}

static hcmap_status claim_task(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  (void)error;
  const ownership_work *work = context;
  const hc_ownership *owners = work->owners;
  hc_outline outline = {.tree = owners->tree};
  hc_walk walk;
  hc_walk_start_at(&walk, owners->tree, index * ELEMENTS_PER_TASK);
  for (int done = 0; done < ELEMENTS_PER_TASK && !walk.done; done++, hc_walk_next_element(&walk)) {
    const int64_t element = index * ELEMENTS_PER_TASK + done;
    const surroundings round = survey(&outline, &walk.cell, work->levels);
    unsigned owned = 0;
    for (int part = 0; part < owners->part_count; part++) {
      claim found = claim_on_part(owners, &round, part);
      owned |= (unsigned)(found.node == walk.node && found.part == part) << part;
      if (owners->corners)
        owners->corners[element * owners->part_count + part] = corner_entry(owners, &found);
    }
    owners->owned[element] = (uint16_t)owned;
  }
  hc_outline_free(&outline);
  return HCMAP_OK;
}

static hcmap_status find_owners(hc_ownership *owners, hcmap_error *error) {
  const hc_tree *tree = owners->tree;
  ownership_work work = {owners, hc_allocate_zeros(tree->first_child.count, sizeof *work.levels)};
  if (!work.levels)
    return HC_NO_MEMORY(error);
  const int64_t tasks = (tree->element_count + ELEMENTS_PER_TASK - 1) / ELEMENTS_PER_TASK;
  hcmap_status status = hc_run_tasks(tasks, level_task, &work, (hc_stage){0}, error);
  if (status == HCMAP_OK)
    status = hc_run_tasks(tasks, claim_task, &work, (hc_stage){0}, error);
  free(work.levels);
  return status;
}

hcmap_status hc_ownership_build(hc_ownership *owners, const hc_tree *tree, int k,
                                hcmap_error *error) {
  *owners = (hc_ownership){.tree = tree, .k = k};
  for (int slot = 0; slot < SLOT_COUNT; slot++)
    if (part_dimension(tree->grid->dimension, slot) == k) {
      owners->slots[owners->part_count] = slot;
      owners->around[owners->part_count++] = slots_around(slot);
    }
  const int64_t count = tree->element_count;
  owners->owned = hc_allocate(count, sizeof *owners->owned);
  owners->first = hc_allocate(count + 1, sizeof *owners->first);
  if (k == 0)
    owners->corners = hc_allocate(count * owners->part_count, sizeof *owners->corners);
  if (!owners->owned || !owners->first || (k == 0 && !owners->corners))
    return HC_NO_MEMORY(error);
  HC_TRY(find_owners(owners, error));
  owners->first[0] = 0;
  for (int64_t element = 0; element < count; element++)
    owners->first[element + 1] =
        owners->first[element] + (uint32_t)count_bits(owners->owned[element]);
  return HCMAP_OK;
}

void hc_ownership_free(hc_ownership *owners) {
  free(owners->owned);
  free(owners->first);
  free(owners->corners);
  *owners = (hc_ownership){0};
}

static int64_t number_of_part(const hc_ownership *owners, int64_t element, int part) {
  return (int64_t)owners->first[element] + count_bits(owners->owned[element] & ((1U << part) - 1));
}

static int64_t number_of_corner(const hc_ownership *owners, uint32_t entry) {
  while (owners->corners[entry] != entry)
    entry = owners->corners[entry];
  return number_of_part(owners, entry >> owners->tree->grid->dimension,
                        (int)entry & (owners->part_count - 1));
}

int64_t hc_ownership_number(const hc_ownership *owners, const hc_place *place) {
  claim found = claim_on_place(owners, place);
  if (owners->k == 0)
    return number_of_corner(owners, corner_entry(owners, &found));
  return number_of_part(owners, owners->tree->first_element[found.node], found.part);
}

void hc_ownership_number_corners(const hc_ownership *owners, int64_t first, int64_t count,
                                 int64_t *numbers) {
  for (int64_t at = 0; at < count; at++)
    numbers[at] = number_of_corner(owners, owners->corners[first + at]);
}
