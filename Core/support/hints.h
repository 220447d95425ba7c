/* What some compilers do quicker than portable C says it. */
#ifndef HC_SUPPORT_HINTS_H
#define HC_SUPPORT_HINTS_H

#include <stdint.h>

#if defined(__GNUC__)

#define HC_ALWAYS_INLINE inline __attribute__((always_inline))
#define HC_PREFETCH(address) __builtin_prefetch(address)
#define HC_UNROLL _Pragma("GCC unroll 3") /* the loop that follows, over the axes */
#define HC_UNROLL_ALL _Pragma("GCC unroll 64")
#define HC_KEEP_LOOP _Pragma("GCC unroll 1") /* or gcc unrolls it before it can vectorise it */
/* Tells the optimiser and the analyser what they cannot see. */
#define HC_ASSUME(fact) ((fact) ? (void)0 : __builtin_unreachable())

/* Of a number other than 0. */
static inline int hc_trailing_zeros(uint64_t bits) {
  return __builtin_ctzll(bits);
}

#else

#define HC_ALWAYS_INLINE inline
#define HC_PREFETCH(address) ((void)(address))
#define HC_UNROLL
#define HC_KEEP_LOOP
#define HC_UNROLL_ALL
#define HC_ASSUME(fact) ((void)0)

static inline int hc_trailing_zeros(uint64_t bits) {
  int count = 0;
  for (; !(bits & 1); bits >>= 1)
    count++;
  return count;
}

#endif

/* Sums the bits in pairs, then in fours, then in bytes, and then the bytes. */
static inline int hc_count_bits(uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  return (int)(((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24);
}

#endif
