#include "support/memory.h"

#include "support/system.h"

/* Large arrays are filled once and read at random, so that page faults and misses in the address
 * cache can cost as much as the work. */
static void *with_huge_pages(void *block, size_t bytes) {
  const size_t huge_page = (size_t)2 << 20;
  if (block && bytes >= huge_page)
    hc_ask_for_huge_pages(block, bytes);
  return block;
}

/* At least 1, or 0 if the product is no size. */
static size_t byte_count(int64_t count, size_t size) {
  if (count < 0 || (uint64_t)count > (size_t)PTRDIFF_MAX / size)
    return 0;
  return count == 0 ? 1 : (size_t)count * size;
}

void *hc_allocate(int64_t count, size_t size) {
  const size_t bytes = byte_count(count, size);
  return bytes ? with_huge_pages(malloc(bytes), bytes) : NULL;
}

void *hc_allocate_zeros(int64_t count, size_t size) {
  const size_t bytes = byte_count(count, size);
  return bytes ? with_huge_pages(calloc(bytes, 1), bytes) : NULL;
}

void *hc_reallocate(void *block, int64_t count, size_t size) {
  const size_t bytes = byte_count(count, size);
  return bytes ? with_huge_pages(realloc(block, bytes), bytes) : NULL;
}

void *hc_shrink(void *block, int64_t count, size_t size) {
  void *fitted = hc_reallocate(block, count, size);
  return fitted ? fitted : block;
}

void *hc_copy(const void *block, int64_t count, size_t size) {
  void *copy = hc_allocate(count, size);
  if (copy && count > 0)
    memcpy(copy, block, (size_t)count * size);
  return copy;
}

char *hc_copy_string(const char *text) {
  return hc_copy(text, (int64_t)strlen(text) + 1, 1);
}

void *hc_keep_first(_Atomic(void *) *kept, void *block) {
  void *earlier = NULL;
  if (atomic_compare_exchange_strong(kept, &earlier, block))
    return block;
  free(block);
  return earlier;
}

void *hc_allocate_once(_Atomic(void *) *kept, int64_t count, size_t size) {
  void *earlier = atomic_load(kept);
  return earlier ? earlier : hc_keep_first(kept, hc_allocate_zeros(count, size));
}

void *hc_list_grow(void *items, int64_t *capacity, int64_t needed, size_t size) {
  const int64_t doubled = 2 * *capacity + 16;
  const int64_t wanted = needed > doubled ? needed : doubled;
  void *grown = hc_reallocate(items, wanted, size);
  if (!grown)
    return items;
  *capacity = wanted;
  return grown;
}
