/* Allocation with checked sizes. All of it is released with free().
 * Null always means failure: a count of 0 gets a block too. */
#ifndef HC_SUPPORT_MEMORY_H
#define HC_SUPPORT_MEMORY_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *hc_allocate(int64_t count, size_t size);
void *hc_allocate_zeros(int64_t count, size_t size);
/* Leaves `block` as it is on failure. */
void *hc_reallocate(void *block, int64_t count, size_t size);
/* Gives back spare room if it can. */
void *hc_shrink(void *block, int64_t count, size_t size);
void *hc_copy(const void *block, int64_t count, size_t size);
char *hc_copy_string(const char *text);

/* Puts a block at `kept` or, if another thread has been quicker, frees it. Returns what is there.
 */
void *hc_keep_first(_Atomic(void *) *kept, void *block);
/* The zeroed block at `kept`, which is allocated by the first thread that asks. */
void *hc_allocate_once(_Atomic(void *) *kept, int64_t count, size_t size);

/* A growing array, which starts as {0}. The macros name `list` more than once. */
#define HC_LIST(type)                                                                              \
  struct {                                                                                         \
    type *items;                                                                                   \
    int64_t count, capacity;                                                                       \
  }

/* Makes room for `extra` more items; false if memory is out. */
#define HC_RESERVE(list, extra)                                                                    \
  ((list)->count + (extra) <= (list)->capacity ||                                                  \
   ((list)->items = hc_list_grow((list)->items, &(list)->capacity, (list)->count + (extra),        \
                                 sizeof *(list)->items),                                           \
    (list)->count + (extra) <= (list)->capacity))

/* Appends one item; false if memory is out. */
#define HC_PUSH(list, ...)                                                                         \
  (HC_RESERVE(list, 1) && ((list)->items[(list)->count] = (__VA_ARGS__), (list)->count++, true))

/* Appends the items of another list; false if memory is out. */
#define HC_APPEND(list, other)                                                                     \
  ((other)->count == 0 ||                                                                          \
   (HC_RESERVE(list, (other)->count) && (memcpy((list)->items + (list)->count, (other)->items,     \
                                                (size_t)(other)->count * sizeof *(other)->items),  \
                                         (list)->count += (other)->count, true)))

/* For comparison functions: -1, 0 or 1. */
#define HC_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#define HC_SORT(list, compare)                                                                     \
  ((list)->count > 1 ? qsort((list)->items, (size_t)(list)->count, sizeof *(list)->items, compare) \
                     : (void)0)

/* Returns `items`, and leaves `capacity` alone, on failure. */
void *hc_list_grow(void *items, int64_t *capacity, int64_t needed, size_t size);

#endif
