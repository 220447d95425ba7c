/* A cap on the address space, for a test's setup and teardown. There is none under sanitizers,
 * which need more than any cap, nor on Windows or in an emulator. */
#ifndef HC_TESTING_MEMORY_CAP_H
#define HC_TESTING_MEMORY_CAP_H

#include <stdint.h>

#if CAPS_MEMORY

#include <sys/resource.h>

static inline int cap_memory(void **state, uint64_t bytes) {
  static struct rlimit before;
  *state = &before;
  getrlimit(RLIMIT_AS, &before);
  return setrlimit(RLIMIT_AS, &(struct rlimit){bytes, before.rlim_max});
}

static inline int lift_cap(void **state) {
  return setrlimit(RLIMIT_AS, *state);
}

#else

static inline int cap_memory(void **state, uint64_t bytes) {
  (void)state, (void)bytes;
  return 0;
}

static inline int lift_cap(void **state) {
  (void)state;
  return 0;
}

#endif
#endif
