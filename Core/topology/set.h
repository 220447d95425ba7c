/* A set of non-negative 64-bit integers: Roaring bitmaps, keyed by the high bits.
 * The only user of CRoaring. Functions that return bool and change the set fail if memory is out.
 */
#ifndef HC_TOPOLOGY_SET_H
#define HC_TOPOLOGY_SET_H

#include "support/memory.h"

/* Starts as {0}. */
typedef struct hc_set {
  HC_LIST(struct hc_set_block) blocks;
} hc_set;

void hc_set_free(hc_set *set);
bool hc_set_copy(const hc_set *set, hc_set *copy);

bool hc_set_add(hc_set *set, int64_t value);
/* Adds the values from `begin` up to `end`. */
bool hc_set_add_range(hc_set *set, int64_t begin, int64_t end);

bool hc_set_contains(const hc_set *set, int64_t value);
int64_t hc_set_count(const hc_set *set);

#endif
