/* Disjoint sets of the numbers below some count, each named by its least. Released with free(). */
#ifndef HC_SUPPORT_SETS_H
#define HC_SUPPORT_SETS_H

#include "support/memory.h"

static inline void hc_sets_reset(int64_t *sets, int64_t count) {
  for (int64_t i = 0; i < count; i++)
    sets[i] = i;
}

/* Null if memory is out. */
static inline int64_t *hc_sets_create(int64_t count) {
  int64_t *sets = hc_allocate(count, sizeof *sets);
  hc_sets_reset(sets, sets ? count : 0);
  return sets;
}

static inline int64_t hc_sets_find(int64_t *sets, int64_t i) {
  while (sets[i] != i)
    i = sets[i] = sets[sets[i]];
  return i;
}

static inline void hc_sets_join(int64_t *sets, int64_t a, int64_t b) {
  a = hc_sets_find(sets, a);
  b = hc_sets_find(sets, b);
  sets[a > b ? a : b] = a > b ? b : a;
}

#endif
