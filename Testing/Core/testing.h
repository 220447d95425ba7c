/* What every test of Core starts from: cmocka, a few assertions and seeded random numbers. */
#ifndef HC_TESTING_H
#define HC_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>
#include <hcmap/hcmap.h>

/* cmocka leaves a failed test by longjmp, which analysers do not know. */
#define CHECK(condition, ...)                                                                      \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      print_error("failed: %s\n", #condition);                                                     \
      fail_msg(__VA_ARGS__);                                                                       \
      __builtin_unreachable();                                                                     \
    }                                                                                              \
  } while (0)

/* For a call that was given `&error`. */
#define CHECK_OK(call) CHECK((call) == HCMAP_OK, "%s", error.message)

#define CHECK_NEAR(value, expected, tolerance)                                                     \
  CHECK(fabs((value) - (expected)) <= (tolerance), "%.17g is not within %g of %.17g",              \
        (double)(value), (double)(tolerance), (double)(expected))

#define TEST(name) static void name(void **state __attribute__((unused)))

/* By a path in UTF-8, which Windows' fopen would misread. */
static inline FILE *open_for_writing(const char *path) {
#ifdef _WIN32
  /* windows.h has macros with the names of many variables here. */
  __declspec(dllimport) int MultiByteToWideChar(unsigned, unsigned long, const char *, int,
                                                wchar_t *, int);
  enum { UTF8 = 65001, SIZE = 1024 };
  wchar_t wide[SIZE];
  return MultiByteToWideChar(UTF8, 0, path, -1, wide, SIZE) ? _wfopen(wide, L"wb") : NULL;
#else
  return fopen(path, "wb");
#endif
}

/* SplitMix64. */
static inline uint64_t random_bits(uint64_t *seed) {
  uint64_t bits = *seed += 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

static inline int random_below(uint64_t *seed, int64_t bound) {
  return (int)(random_bits(seed) % (uint64_t)bound);
}

/* From 0 up to 1. */
static inline double random_unit(uint64_t *seed) {
  return (double)(random_bits(seed) >> 11) * 0x1p-53;
}

#endif
