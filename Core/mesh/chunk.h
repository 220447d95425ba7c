/* The cells of some elements, made by one thread without regard to the others. Cells name their
 * points by keys, by which the chunks are merged afterwards. */
#ifndef HC_MESH_CHUNK_H
#define HC_MESH_CHUNK_H

#include "cells/arrays.h"
#include "cells/merge.h"
#include "support/table.h"

typedef struct hc_chunk {
  int32_t cell_count, use_count;
  int64_t first_cell, first_use; /* in the dataset */
  hc_output_cell *cells;
  int32_t *uses; /* the cells' points in its batch, one cell after another */
} hc_chunk;

/* One thread's chunk in the making. Starts as {0}. */
typedef struct hc_draft {
  hc_output_cell next; /* what the cells that are added belong to */
  bool failed;         /* memory ran out, so what was added is incomplete */
  HC_LIST(hc_output_cell) cells;
  HC_LIST(int64_t) uses;
  hc_table table;
} hc_draft;

void hc_draft_add(hc_draft *draft, hc_cell_type type, const int64_t *keys, int64_t count);
/* Moves the draft's cells into a chunk, and its points into a batch. False if memory is out, or
 * was. */
bool hc_draft_finish(hc_draft *draft, hc_chunk *chunk, hc_batch *points);
void hc_draft_free(hc_draft *draft);

#endif
