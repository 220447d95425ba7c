/* What the kernels share: vectors of HC_LANES doubles, and the sizes of their arrays. */
#ifndef HC_SPLINE_KERNELS_LANES_H
#define HC_SPLINE_KERNELS_LANES_H

#include "spline/kernels.h"
#include "support/vector.h"

#include <stdbool.h>
#include <string.h>

#if defined(__GNUC__)
typedef double lanes __attribute__((vector_size(HC_LANES * 8), aligned(8), may_alias));
typedef int64_t lane_bits __attribute__((vector_size(HC_LANES * 8)));
#define LANE(vector, lane) (vector)[lane]
#define PICK(condition, a, b)                                                                      \
  (lanes)(((lane_bits)(condition) & (lane_bits)(a)) | (~(lane_bits)(condition) & (lane_bits)(b)))
#else
typedef double lanes;
#define LANE(vector, lane) (vector)
#define PICK(condition, a, b) ((condition) ? (a) : (b))
#endif

#define LANES_AT(address) (*(const lanes *)(address))

enum {
  MAX_ORDER = HC_MAX_DEGREE + 1,
  MAX_CHUNKS = HC_MAX_DEGREE / HC_LANES + 1,
  MAX_STEPS = HC_MAX_DEGREE * MAX_ORDER / 2
};

typedef struct degrees {
  int x, y, z;
} degrees;

#endif
