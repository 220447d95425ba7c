/* A binary heap in an HC_LIST, whose items start with a double. The greatest of those is first. */
#ifndef HC_SUPPORT_HEAP_H
#define HC_SUPPORT_HEAP_H

#include "support/memory.h"

/* These take addresses. The first is false if memory is out. */
#define HC_HEAP_PUSH(list, item)                                                                   \
  (HC_RESERVE(list, 1) && (hc_heap_add((list)->items, (list)->count++, sizeof *(item), item), true))
#define HC_HEAP_POP(list, item) hc_heap_take((list)->items, --(list)->count, sizeof *(item), item)

static inline double hc_heap_key(const char *items, int64_t at, size_t size) {
  double key = 0;
  memcpy(&key, items + (size_t)at * size, sizeof key);
  return key;
}

static inline void hc_heap_add(void *heap, int64_t at, size_t size, const void *item) {
  char *items = heap;
  for (; at > 0 && hc_heap_key(items, (at - 1) / 2, size) < hc_heap_key(item, 0, size);
       at = (at - 1) / 2)
    memcpy(items + (size_t)at * size, items + (size_t)(at - 1) / 2 * size, size);
  memcpy(items + (size_t)at * size, item, size);
}

static inline void hc_heap_take(void *heap, int64_t last, size_t size, void *item) {
  char *items = heap;
  memcpy(item, items, size);
  int64_t at = 0;
  for (int64_t child = 1; child < last; at = child, child = 2 * at + 1) {
    child +=
        child + 1 < last && hc_heap_key(items, child + 1, size) > hc_heap_key(items, child, size);
    if (hc_heap_key(items, child, size) <= hc_heap_key(items, last, size))
      break;
    memcpy(items + (size_t)at * size, items + (size_t)child * size, size);
  }
  memmove(items + (size_t)at * size, items + (size_t)last * size, size);
}

#endif
