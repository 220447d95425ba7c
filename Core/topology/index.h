/* A plain copy of a map's set. It is larger, and far quicker to ask, so it pays for many darts. */
#ifndef HC_TOPOLOGY_INDEX_H
#define HC_TOPOLOGY_INDEX_H

#include "support/table.h"
#include "topology/grid.h"
#include "topology/set.h"

/* Of the 64 cells whose ids share a quotient by that. */
typedef struct hc_cell_word {
  uint64_t split, reached; /* but all of level 0 count as reached */
} hc_cell_word;

/* Starts as {0}. */
typedef struct hc_map_index {
  hc_table numbers; /* of the quotients */
  HC_LIST(hc_cell_word) words;
} hc_map_index;

/* False if memory is out; free it even then. */
bool hc_map_index_build(hc_map_index *index, const hcmap_grid *grid, const hc_set *split);
void hc_map_index_free(hc_map_index *index);

/* Marks `count` cells from an id on as reached. False if memory is out. */
bool hc_map_index_reach(hc_map_index *index, int64_t id, int64_t count);

static inline hc_cell_word hc_map_index_word(const hc_map_index *index, int64_t id) {
  const int64_t number = hc_table_find(&index->numbers, id >> 6);
  return number < 0 ? (hc_cell_word){0, 0} : index->words.items[number];
}

#endif
