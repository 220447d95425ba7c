/* A set of non-negative 64-bit integers: Roaring bitmaps, keyed by the high bits.
 * The only user of CRoaring. Functions that return bool and change the set fail if memory is out.
 */
#ifndef HC_TOPOLOGY_SET_H
#define HC_TOPOLOGY_SET_H

#include "support/memory.h"

/* Starts as {0}. */
typedef struct hc_set {
  HC_LIST(struct hc_set_block) blocks;
  int64_t bound;   /* above every value; removal does not lower it */
  int safe_values; /* how many may be added before the next check for room */
} hc_set;

void hc_set_free(hc_set *set);
bool hc_set_copy(const hc_set *set, hc_set *copy);

/* Checks that there is room for changes. Call it before changing a set that has lain idle. */
bool hc_set_prepare(hc_set *set);
bool hc_set_add(hc_set *set, int64_t value);
/* Adds the values from `begin` up to `end`. */
bool hc_set_add_range(hc_set *set, int64_t begin, int64_t end);
bool hc_set_add_all(hc_set *set, const hc_set *other);
void hc_set_remove(hc_set *set, int64_t value);
/* Stores runs of values as runs, and gives back spare room. */
bool hc_set_compact(hc_set *set);

bool hc_set_contains(const hc_set *set, int64_t value);
int64_t hc_set_count(const hc_set *set);
/* Counts the values below `end`. */
int64_t hc_set_count_below(const hc_set *set, int64_t end);
/* The highest value; -1 if there is none. */
int64_t hc_set_last(const hc_set *set);
bool hc_set_intersects(const hc_set *set, const hc_set *other);
/* Close to the memory that the set holds. */
int64_t hc_set_bytes(const hc_set *set);

/* Returns true to stop. */
typedef bool hc_set_visitor(void *context, int64_t value);
/* Visits the values in rising order. Returns whether the visitor stopped. */
bool hc_set_visit(const hc_set *set, hc_set_visitor *visit, void *context);

#endif
