/* The cells of some elements, made by one thread without regard to the others. Cells name their
 * points by keys; where chunks have a key in common, the last of them owns the point. */
#ifndef HC_MESH_CHUNK_H
#define HC_MESH_CHUNK_H

#include "support/dataset.h"
#include "support/table.h"

/* Keys are dealt into shards, so that threads can match them up independently. */
enum { HC_SHARD_COUNT = 64 };

typedef struct hc_chunk_cell {
  int32_t size; /* its number of points */
  int32_t element, patch;
  uint16_t layer;
  uint8_t level, type;
} hc_chunk_cell;

typedef struct hc_chunk_point {
  int32_t chunk, point;
} hc_chunk_point;

typedef struct hc_chunk {
  int32_t cell_count, use_count, point_count, owned_count;
  int64_t first_cell, first_use, first_owned; /* in the dataset */

  hc_chunk_cell *cells;
  int32_t *uses; /* the cells' points, one cell after another */
  int64_t *keys; /* for each point, in order of last use */

  int32_t shard_begin[HC_SHARD_COUNT + 1];
  int32_t *by_shard;      /* the points, shard after shard */
  hc_chunk_point *owners; /* parallel to by_shard */
  int32_t *ranks;         /* for each point, its number among the owned ones, or -1 */
} hc_chunk;

/* One thread's chunk in the making. Starts as {0}. */
typedef struct hc_draft {
  hc_chunk_cell next; /* what the cells that are added belong to */
  bool failed;        /* memory ran out, so what was added is incomplete */
  HC_LIST(hc_chunk_cell) cells;
  HC_LIST(int64_t) uses;
  hc_table table;
} hc_draft;

void hc_draft_add(hc_draft *draft, hc_cell_type type, const int64_t *keys, int64_t count);
/* Moves the draft's cells into a chunk that is {0}. False if memory is out, or was. */
bool hc_draft_finish(hc_draft *draft, hc_chunk *chunk);
void hc_draft_free(hc_draft *draft);

/* Fills the `owners` of one shard in all chunks. False if memory is out. */
bool hc_chunks_match(hc_chunk *chunks, int32_t count, int shard);
/* Fills `ranks` and `owned_count` of a chunk, once every shard is matched. */
void hc_chunk_rank(hc_chunk *chunks, int32_t index);
void hc_chunk_free(hc_chunk *chunk);

#endif
