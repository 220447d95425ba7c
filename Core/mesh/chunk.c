#include "mesh/chunk.h"

void hc_draft_add(hc_draft *draft, hc_cell_type type, const int64_t *keys, int64_t count) {
  hc_output_cell cell = draft->next;
  cell.size = (int32_t)count;
  cell.type = (uint8_t)type;
  if (draft->uses.count + count > INT32_MAX || !HC_RESERVE(&draft->uses, count) ||
      !HC_PUSH(&draft->cells, cell)) {
    draft->failed = true;
    return;
  }
  memcpy(draft->uses.items + draft->uses.count, keys, (size_t)count * sizeof *keys);
  draft->uses.count += count;
}

/* In order of last use, the points that lie in one element come together: samplers like that. */
static bool number_points(hc_draft *draft, hc_chunk *chunk, hc_batch *points) {
  hc_table_clear(&draft->table);
  for (int32_t use = chunk->use_count; use-- > 0;) {
    const int64_t from_end = hc_table_number(&draft->table, draft->uses.items[use]);
    if (from_end < 0)
      return false;
    chunk->uses[use] = (int32_t)from_end;
  }
  points->count = (int32_t)draft->table.count;
  points->keys = hc_allocate(points->count, sizeof *points->keys);
  if (!points->keys)
    return false;
  const int32_t last = points->count - 1;
  for (int32_t use = 0; use < chunk->use_count; use++)
    chunk->uses[use] = last - chunk->uses[use];
  for (int32_t point = 0; point <= last; point++)
    points->keys[point] = draft->table.keys[last - point];
  return true;
}

bool hc_draft_finish(hc_draft *draft, hc_chunk *chunk, hc_batch *points) {
  chunk->cell_count = (int32_t)draft->cells.count;
  chunk->use_count = (int32_t)draft->uses.count;
  draft->cells.count = draft->uses.count = 0;
  chunk->cells = hc_copy(draft->cells.items, chunk->cell_count, sizeof *chunk->cells);
  chunk->uses = hc_allocate(chunk->use_count, sizeof *chunk->uses);
  return !draft->failed && chunk->cells && chunk->uses && number_points(draft, chunk, points);
}

void hc_draft_free(hc_draft *draft) {
  free(draft->cells.items);
  free(draft->uses.items);
  hc_table_free(&draft->table);
}
