/* What a file may ask for. docs/formats.md lists these. */
#ifndef HC_SOURCE_LIMITS_H
#define HC_SOURCE_LIMITS_H

#include "bernstein/polynomial.h" /* HC_MAX_DEGREE */

enum {
  HC_MAX_COMPONENTS = 1024,
  HC_MAX_ELEMENTS = 1 << 28,
  /* The knots made for patches that list fewer manual levels than another of their object. */
  HC_MAX_IMPLIED_KNOTS = 1 << 24,
};

/* The numbers that one spline keeps for evaluation: for each component, the tensor coefficients of
 * level 0 and (degree + 2)^dimension more for each cell that is halved. */
#define HC_MAX_COEFFICIENTS (1LL << 31)

#endif
