#include "cells/merge.h"

#include "support/error.h"
#include "support/memory.h"
#include "support/table.h"

/* Keys are dealt into shards, so that threads can match them up independently. */
enum { SHARD_COUNT = 64 };

typedef struct member {
  int32_t batch, point;
} member;

/* One batch's points. */
typedef struct deal {
  int32_t shard_begin[SHARD_COUNT + 1];
  int32_t *by_shard; /* the points, shard after shard */
  member *owners;    /* parallel to by_shard */
  int32_t *ranks;    /* for each point, its number among the owned ones, or -1 */
} deal;

typedef struct merger {
  hc_batch *batches;
  deal *deals;
  int32_t count;
} merger;

/* Not the table's own hash, which would then be the same for a whole shard. */
static int shard_of(int64_t key) {
  return (int)((uint64_t)key * 0xBF58476D1CE4E5B9U >> 40) % SHARD_COUNT;
}

static hcmap_status deal_batch(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  hc_batch *batch = &((merger *)context)->batches[index];
  deal *dealt = &((merger *)context)->deals[index];
  dealt->by_shard = hc_allocate(batch->count, sizeof *dealt->by_shard);
  dealt->owners = hc_allocate(batch->count, sizeof *dealt->owners);
  dealt->ranks = hc_allocate(batch->count, sizeof *dealt->ranks);
  batch->rows = hc_allocate(batch->count, sizeof *batch->rows);
  if (!dealt->by_shard || !dealt->owners || !dealt->ranks || !batch->rows)
    return HC_NO_MEMORY(error);
  for (int32_t point = 0; point < batch->count; point++)
    dealt->shard_begin[shard_of(batch->keys[point])]++;
  for (int shard = 1; shard <= SHARD_COUNT; shard++)
    dealt->shard_begin[shard] += dealt->shard_begin[shard - 1];
  for (int32_t point = batch->count; point-- > 0;)
    dealt->by_shard[--dealt->shard_begin[shard_of(batch->keys[point])]] = point;
  return HCMAP_OK;
}

static bool find_owners(const merger *self, int shard) {
  int64_t total = 0;
  for (const deal *dealt = self->deals; dealt < self->deals + self->count; dealt++)
    total += dealt->shard_begin[shard + 1] - dealt->shard_begin[shard];
  hc_table table = {0};
  member *owners = hc_allocate(total, sizeof *owners);
  const bool room = owners && hc_table_reserve(&table, total + 1);
  for (int32_t batch = self->count; room && batch-- > 0;) {
    const deal *dealt = &self->deals[batch];
    for (int32_t at = dealt->shard_begin[shard]; at < dealt->shard_begin[shard + 1]; at++) {
      const int64_t known = table.count;
      const int64_t number =
          hc_table_number(&table, self->batches[batch].keys[dealt->by_shard[at]]);
      if (number == known)
        owners[number] = (member){batch, dealt->by_shard[at]};
      dealt->owners[at] = owners[number];
    }
  }
  hc_table_free(&table);
  free(owners);
  return room;
}

/* No more than there are batches, so that a small mesh wakes no threads. */
static int count_matchers(const merger *self) {
  return self->count < SHARD_COUNT ? self->count : SHARD_COUNT;
}

static hcmap_status match_shards(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  for (int shard = (int)index; shard < SHARD_COUNT; shard += count_matchers(context))
    if (!find_owners(context, shard))
      return HC_NO_MEMORY(error);
  return HCMAP_OK;
}

static hcmap_status rank_batch(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  hc_batch *batch = &((merger *)context)->batches[index];
  const deal *dealt = &((merger *)context)->deals[index];
  for (int32_t at = 0; at < batch->count; at++)
    dealt->ranks[dealt->by_shard[at]] = dealt->owners[at].batch == index ? 0 : -1;
  int32_t owned = 0;
  for (int32_t point = 0; point < batch->count; point++)
    if (dealt->ranks[point] == 0)
      dealt->ranks[point] = owned++;
  batch->owned = owned;
  return HCMAP_OK;
}

static hcmap_status fill_rows(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  const merger *self = context;
  const deal *dealt = &self->deals[index];
  for (int32_t at = 0; at < self->batches[index].count; at++) {
    const member owner = dealt->owners[at];
    self->batches[index].rows[dealt->by_shard[at]] =
        self->batches[owner.batch].first_row + self->deals[owner.batch].ranks[owner.point];
  }
  return HCMAP_OK;
}

static hcmap_status merge(merger *self, hc_stage stage, int64_t *rows, hcmap_error *error) {
  HC_TRY(hc_run_tasks(self->count, deal_batch, self, hc_stage_share(stage, 0, 4), error));
  HC_TRY(
      hc_run_tasks(count_matchers(self), match_shards, self, hc_stage_share(stage, 1, 4), error));
  HC_TRY(hc_run_tasks(self->count, rank_batch, self, hc_stage_share(stage, 2, 4), error));
  *rows = 0;
  for (hc_batch *batch = self->batches; batch < self->batches + self->count; batch++) {
    batch->first_row = *rows;
    *rows += batch->owned;
  }
  return hc_run_tasks(self->count, fill_rows, self, hc_stage_share(stage, 3, 4), error);
}

hcmap_status hc_merge(hc_batch *batches, int32_t count, hc_stage stage, int64_t *rows,
                      hcmap_error *error) {
  merger self = {batches, hc_allocate_zeros(count, sizeof(deal)), count};
  if (!self.deals)
    return HC_NO_MEMORY(error);
  const hcmap_status status = merge(&self, stage, rows, error);
  for (deal *dealt = self.deals; dealt < self.deals + count; dealt++) {
    free(dealt->by_shard);
    free(dealt->owners);
    free(dealt->ranks);
  }
  free(self.deals);
  return status;
}

void hc_batch_free(hc_batch *batch) {
  free(batch->keys);
  free(batch->rows);
}
