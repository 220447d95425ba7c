/* What a file may ask for. docs/formats.md lists these. */
#ifndef HC_SPLINE_LIMITS_H
#define HC_SPLINE_LIMITS_H

enum {
  HC_MAX_DEGREE = 24,
  HC_MAX_COMPONENTS = 1024,
  HC_MAX_ELEMENTS = 1 << 28,
};

#endif
