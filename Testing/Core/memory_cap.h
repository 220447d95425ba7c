/* A cap on the address space, for a test's setup and teardown. Sanitizers need more than any cap,
 * so that under them there is none. */
#ifndef HC_TESTING_MEMORY_CAP_H
#define HC_TESTING_MEMORY_CAP_H

#include <sys/resource.h>

static inline int cap_memory(void **state, rlim_t bytes) {
  static struct rlimit before;
  *state = &before;
  getrlimit(RLIMIT_AS, &before);
  return SANITIZED ? 0 : setrlimit(RLIMIT_AS, &(struct rlimit){bytes, before.rlim_max});
}

static inline int lift_cap(void **state) {
  return setrlimit(RLIMIT_AS, *state);
}

#endif
