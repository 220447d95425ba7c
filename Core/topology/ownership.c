#include "topology/ownership.h"

#include "support/error.h"
#include "support/work.h"
#include "topology/neighbours.h"

enum { ELEMENTS_PER_TASK = 4096 };

/* The dimension of the part of a cell that lies towards a slot; -1 if the grid has no such slot. */
static int part_dimension(int dimension, int slot) {
  int k = dimension;
  for (int axis = 0; axis < 3; axis++) {
    if (hc_slot_offset(slot, axis) && axis >= dimension)
      return -1;
    k -= hc_slot_offset(slot, axis) != 0;
  }
  return k;
}

static uint32_t slots_around(int slot) {
  uint32_t slots = 0;
  for (int other = 0; other < HC_SLOT_COUNT; other++) {
    bool touches = true;
    for (int axis = 0; axis < 3; axis++)
      touches &=
          !hc_slot_offset(other, axis) || hc_slot_offset(other, axis) == hc_slot_offset(slot, axis);
    slots |= (uint32_t)touches << other;
  }
  return slots;
}

int hc_ownership_part(const hc_ownership *owners, const hcmap_cell *cell, const hc_place *place) {
  const hc_place middle = hc_place_of_cell(owners->tree->grid, cell);
  const int slot = hc_slot_of_place(&middle, place);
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

static uint32_t entry_of(const hc_ownership *owners, hc_node element, int corner) {
  return (uint32_t)(owners->tree->first_element[element] * (int64_t)owners->part_count + corner);
}

/* The entry of `corners` for the element that lies in a claim's corner. */
static uint32_t corner_entry(const hc_ownership *owners, claim corner) {
  const hc_tree *tree = owners->tree;
  while (!hc_tree_is_leaf(tree, corner.node)) {
    const hc_family family = hc_grid_children(tree->grid, &corner.cell);
    corner.cell = hc_family_corner(&family, corner.part);
    corner.node =
        tree->first_child.items[corner.node] + (hc_node)hc_family_rank(&family, &corner.cell);
  }
  return entry_of(owners, corner.node, corner.part);
}

/* Which of its corners the cell in a slot has at a corner of the middle cell. */
static int corner_seen_from(int slot, int corner) {
  for (int axis = 0; axis < 3; axis++)
    corner ^= (hc_slot_offset(slot, axis) & 1) << axis;
  return corner;
}

static claim claim_across_interface(const hc_ownership *owners, const hcmap_cell *element,
                                    int part) {
  const hc_place place =
      hc_place_in_slot(hc_place_of_cell(owners->tree->grid, element), owners->slots[part]);
  return claim_on_place(owners, &place);
}

/* Within a patch ids rise with the slot, so here bits decide what claim_on_place would. */
static uint32_t link_corner(const hc_ownership *owners, const hc_neighbours *round, uint32_t split,
                            const hcmap_cell *element, int corner) {
  const uint32_t around = owners->around[corner];
  if (around & round->abroad)
    return corner_entry(owners, claim_across_interface(owners, element, corner));
  const int slot = hc_trailing_zeros(around & (around & split ? split : round->present));
  const hc_node node = hc_neighbour(round, slot);
  if (!(around & split))
    return entry_of(owners, node, corner_seen_from(slot, corner));
  claim finer = {node, corner_seen_from(slot, corner), *element};
  for (int axis = 0; axis < 3; axis++)
    finer.cell.index[axis] += hc_slot_offset(slot, axis);
  return corner_entry(owners, finer);
}

static bool owns_part(const hc_ownership *owners, const hc_neighbours *round, uint32_t split,
                      const hc_walk *at, int part) {
  const uint32_t around = owners->around[part];
  const uint32_t lower_slots = (1U << HC_MIDDLE_SLOT) - 1;
  if (!(around & round->abroad))
    return !(around & (split | (round->present & lower_slots)));
  const claim found = claim_across_interface(owners, &at->cell, part);
  return found.node == at->node && found.part == part;
}

/* Returns the parts that an element owns, and links its corners if there is a table of them. */
static unsigned claim_parts(const hc_ownership *owners, const hc_neighbours *round,
                            const hc_walk *at) {
  const uint32_t split = round->split;
  unsigned owned = 0;
  for (int part = 0; part < owners->part_count; part++) {
    if (owners->corners) {
      const uint32_t entry = entry_of(owners, at->node, part);
      owners->corners[entry] = link_corner(owners, round, split, &at->cell, part);
      owned |= (unsigned)(owners->corners[entry] == entry) << part;
    } else {
      owned |= (unsigned)owns_part(owners, round, split, at, part) << part;
    }
  }
  return owned;
}

static hcmap_status claim_task(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  (void)error;
  const hc_ownership *owners = context;
  hc_neighbours round = {.tree = owners->tree};
  hc_walk walk;
  hc_walk_start_at(&walk, owners->tree, index * ELEMENTS_PER_TASK);
  for (int done = 0; done < ELEMENTS_PER_TASK && !walk.done; done++, hc_walk_next_element(&walk)) {
    hc_neighbours_focus(&round, &walk.cell);
    owners->owned[index * ELEMENTS_PER_TASK + done] = (uint16_t)claim_parts(owners, &round, &walk);
  }
  return HCMAP_OK;
}

hcmap_status hc_ownership_build(hc_ownership *owners, const hc_tree *tree, int k,
                                hcmap_error *error) {
  *owners = (hc_ownership){.tree = tree, .k = k};
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++)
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
  HC_TRY(hc_run_tasks(hc_task_count(count, ELEMENTS_PER_TASK), claim_task, owners, (hc_stage){0},
                      error));
  owners->first[0] = 0;
  for (int64_t element = 0; element < count; element++)
    owners->first[element + 1] =
        owners->first[element] + (uint32_t)hc_count_bits(owners->owned[element]);
  return HCMAP_OK;
}

void hc_ownership_free(hc_ownership *owners) {
  free(owners->owned);
  free(owners->first);
  free(owners->corners);
  *owners = (hc_ownership){0};
}

static int64_t number_of_part(const hc_ownership *owners, int64_t element, int part) {
  return (int64_t)owners->first[element] +
         hc_count_bits(owners->owned[element] & ((1U << part) - 1));
}

static int64_t number_of_corner(const hc_ownership *owners, uint32_t entry) {
  while (owners->corners[entry] != entry)
    entry = owners->corners[entry];
  return number_of_part(owners, entry >> owners->tree->grid->dimension,
                        (int)entry & (owners->part_count - 1));
}

int64_t hc_ownership_number(const hc_ownership *owners, const hc_place *place) {
  const claim found = claim_on_place(owners, place);
  if (owners->k == 0)
    return number_of_corner(owners, corner_entry(owners, found));
  return number_of_part(owners, owners->tree->first_element[found.node], found.part);
}

void hc_ownership_number_corners(const hc_ownership *owners, int64_t first, int64_t count,
                                 int64_t *numbers) {
  for (int64_t at = 0; at < count; at++)
    numbers[at] = number_of_corner(owners, owners->corners[first + at]);
}
