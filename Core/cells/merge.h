/* Joining points that threads have made apart. Points with one key become one, and are numbered in
 * an order that does not depend on the threads:
 *
 *   keys of two batches    7 3 5  |  5 9 7
 *   rows                   3 0 1  |  1 2 3     the last that has a point owns it */
#ifndef HC_CELLS_MERGE_H
#define HC_CELLS_MERGE_H

#include "support/work.h"

typedef struct hc_batch {
  int32_t count;
  int64_t *keys; /* no two alike */

  int64_t *rows;            /* for each point, its number in the whole */
  int64_t first_row, owned; /* the rows that are this batch's to fill */
} hc_batch;

/* Fills in the batches' last three members, and gives the number of rows. */
hcmap_status hc_merge(hc_batch *batches, int32_t count, hc_stage stage, int64_t *rows,
                      hcmap_error *error);

static inline bool hc_batch_owns(const hc_batch *batch, int32_t point) {
  return batch->rows[point] >= batch->first_row &&
         batch->rows[point] < batch->first_row + batch->owned;
}

void hc_batch_free(hc_batch *batch);

#endif
