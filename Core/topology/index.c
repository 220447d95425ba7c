#include "topology/index.h"

/* Null if memory is out. */
static hc_cell_word *word_for(hc_map_index *index, int64_t id) {
  const int64_t number = hc_table_number(&index->numbers, id / 64);
  if (number < 0 || (number == index->words.count && !HC_PUSH(&index->words, (hc_cell_word){0, 0})))
    return NULL;
  return &index->words.items[number];
}

bool hc_map_index_reach(hc_map_index *index, int64_t id, int64_t count) {
  for (int64_t taken = 0; count > 0; id += taken, count -= taken) {
    hc_cell_word *word = word_for(index, id);
    if (!word)
      return false;
    taken = count < 64 - id % 64 ? count : 64 - id % 64;
    word->reached |= UINT64_MAX >> (64 - taken) << id % 64;
  }
  return true;
}

typedef struct indexing {
  hc_map_index *index;
  const hcmap_grid *grid;
} indexing;

/* Stops if memory is out. */
static bool add_split(void *context, int64_t id) {
  const indexing *self = context;
  hc_cell_word *word = word_for(self->index, id);
  if (!word)
    return true;
  word->split |= (uint64_t)1 << id % 64;
  const hcmap_cell parent = hc_grid_cell(self->grid, id);
  const hc_family family = hc_grid_children(self->grid, &parent);
  for (int64_t rank = 0; rank < hc_family_count(&family); rank += family.size[0]) {
    const hcmap_cell first = hc_family_child(&family, rank);
    if (!hc_map_index_reach(self->index, hc_grid_cell_id(self->grid, &first), family.size[0]))
      return true;
  }
  return false;
}

bool hc_map_index_build(hc_map_index *index, const hcmap_grid *grid, const hc_set *split) {
  return !hc_set_visit(split, add_split, &(indexing){index, grid});
}

void hc_map_index_free(hc_map_index *index) {
  hc_table_free(&index->numbers);
  free(index->words.items);
}
