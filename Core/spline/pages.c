#define _GNU_SOURCE /* for madvise */

#include "spline/pages.h"

#if defined(__linux__)
#include <sys/mman.h>
#endif

void *hc_allocate_large(int64_t count, size_t size) {
  char *block = hc_allocate(count, size);
#if defined(MADV_HUGEPAGE)
  const size_t page = (size_t)2 << 20;
  const size_t bytes = (size_t)count * size;
  if (block && bytes >= 2 * page) {
    const size_t lead = (page - (uintptr_t)block % page) % page;
    (void)madvise(block + lead, (bytes - lead) / page * page, MADV_HUGEPAGE);
  }
#endif
  return block;
}
