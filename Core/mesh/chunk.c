#include "mesh/chunk.h"

void hc_draft_add(hc_draft *draft, hc_cell_type type, const int64_t *keys, int64_t count) {
  hc_chunk_cell cell = draft->next;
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

/* Not the table's own hash, which would then be the same for a whole shard. */
static int shard_of(int64_t key) {
  return (int)((uint64_t)key * 0xBF58476D1CE4E5B9U >> 40) % HC_SHARD_COUNT;
}

/* In order of last use, the points that lie in one element come together: samplers like that. */
static bool number_points(hc_draft *draft, hc_chunk *chunk) {
  hc_table_clear(&draft->table);
  for (int32_t use = chunk->use_count; use-- > 0;) {
    const int64_t from_end = hc_table_number(&draft->table, draft->uses.items[use]);
    if (from_end < 0)
      return false;
    chunk->uses[use] = (int32_t)from_end;
  }
  chunk->point_count = (int32_t)draft->table.count;
  chunk->keys = hc_allocate(chunk->point_count, sizeof *chunk->keys);
  if (!chunk->keys)
    return false;
  const int32_t last = chunk->point_count - 1;
  for (int32_t use = 0; use < chunk->use_count; use++)
    chunk->uses[use] = last - chunk->uses[use];
  for (int32_t point = 0; point <= last; point++)
    chunk->keys[point] = draft->table.keys[last - point];
  return true;
}

static bool deal_points(hc_chunk *chunk) {
  chunk->by_shard = hc_allocate(chunk->point_count, sizeof *chunk->by_shard);
  chunk->owners = hc_allocate(chunk->point_count, sizeof *chunk->owners);
  chunk->ranks = hc_allocate(chunk->point_count, sizeof *chunk->ranks);
  if (!chunk->by_shard || !chunk->owners || !chunk->ranks)
    return false;
  for (int32_t point = 0; point < chunk->point_count; point++)
    chunk->shard_begin[shard_of(chunk->keys[point])]++;
  for (int shard = 1; shard <= HC_SHARD_COUNT; shard++)
    chunk->shard_begin[shard] += chunk->shard_begin[shard - 1];
  for (int32_t point = chunk->point_count; point-- > 0;)
    chunk->by_shard[--chunk->shard_begin[shard_of(chunk->keys[point])]] = point;
  return true;
}

bool hc_draft_finish(hc_draft *draft, hc_chunk *chunk) {
  chunk->cell_count = (int32_t)draft->cells.count;
  chunk->use_count = (int32_t)draft->uses.count;
  draft->cells.count = draft->uses.count = 0;
  chunk->cells = hc_copy(draft->cells.items, chunk->cell_count, sizeof *chunk->cells);
  chunk->uses = hc_allocate(chunk->use_count, sizeof *chunk->uses);
  return !draft->failed && chunk->cells && chunk->uses && number_points(draft, chunk) &&
         deal_points(chunk);
}

void hc_draft_free(hc_draft *draft) {
  free(draft->cells.items);
  free(draft->uses.items);
  hc_table_free(&draft->table);
}

bool hc_chunks_match(hc_chunk *chunks, int32_t count, int shard) {
  int64_t total = 0;
  for (int32_t i = 0; i < count; i++)
    total += chunks[i].shard_begin[shard + 1] - chunks[i].shard_begin[shard];
  hc_table table = {0};
  hc_chunk_point *owners = hc_allocate(total, sizeof *owners);
  const bool room = owners && hc_table_reserve(&table, total + 1);
  for (int32_t i = count; room && i-- > 0;) {
    hc_chunk *chunk = &chunks[i];
    for (int32_t at = chunk->shard_begin[shard]; at < chunk->shard_begin[shard + 1]; at++) {
      const int64_t known = table.count;
      const int64_t number = hc_table_number(&table, chunk->keys[chunk->by_shard[at]]);
      if (number == known)
        owners[number] = (hc_chunk_point){i, chunk->by_shard[at]};
      chunk->owners[at] = owners[number];
    }
  }
  hc_table_free(&table);
  free(owners);
  return room;
}

void hc_chunk_rank(hc_chunk *chunks, int32_t index) {
  hc_chunk *chunk = &chunks[index];
  for (int32_t at = 0; at < chunk->point_count; at++)
    chunk->ranks[chunk->by_shard[at]] = chunk->owners[at].chunk == index ? 0 : -1;
  int32_t owned = 0;
  for (int32_t point = 0; point < chunk->point_count; point++)
    if (chunk->ranks[point] == 0)
      chunk->ranks[point] = owned++;
  chunk->owned_count = owned;
}

void hc_chunk_free(hc_chunk *chunk) {
  free(chunk->cells);
  free(chunk->uses);
  free(chunk->keys);
  free(chunk->by_shard);
  free(chunk->owners);
  free(chunk->ranks);
}
