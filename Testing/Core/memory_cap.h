/* A cap on the address space, for a test's setup and teardown. Sanitizers need more than any cap,
 * so that under them there is none. */
#ifndef HC_TESTING_MEMORY_CAP_H
#define HC_TESTING_MEMORY_CAP_H

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* Leaves the process `spare` bytes more than it has now. */
static inline int cap_memory(void **state, rlim_t spare) {
  static struct rlimit before;
  *state = &before;
  getrlimit(RLIMIT_AS, &before);
  FILE *sizes = fopen("/proc/self/statm", "r");
  if (!sizes)
    return -1;
  char pages[32];
  const rlim_t used = fgets(pages, sizeof pages, sizes) ? strtoul(pages, NULL, 10) : 0;
  fclose(sizes);
  const struct rlimit cap = {used * (rlim_t)sysconf(_SC_PAGESIZE) + spare, before.rlim_max};
  return SANITIZED ? 0 : setrlimit(RLIMIT_AS, &cap);
}

static inline int lift_cap(void **state) {
  return setrlimit(RLIMIT_AS, *state);
}

#endif
