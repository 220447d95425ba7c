/* A real function on a model's patches: all that a level set knows of its input.
 *
 * A kind of function is a struct that starts with an hc_scalar. component.h has one. */
#ifndef HC_FIELD_SCALAR_H
#define HC_FIELD_SCALAR_H

#include "bernstein/affine.h"
#include "field/ranges.h"

typedef enum hc_continuity {
  HC_CONTINUOUS,
  HC_BLURRED, /* it jumps by no more than rounding in a file explains */
  HC_JUMPS_BETWEEN_PATCHES,
  HC_JUMPS_BETWEEN_ELEMENTS
} hc_continuity;

/* Of a function's largest value: what that rounding does at most. */
#define HC_BLUR 2e-5

/* Below any isovalue, and far enough from overflow to compute with. */
#define HC_NO_VALUE (-1e300)

/* The complement of a value's bits, which is 0 until it is known. */
typedef _Atomic uint64_t hc_kept_value;

typedef struct hc_scalar hc_scalar;

struct hc_scalar {
  /* One thread's state, which all that follow take. Null if memory is out. */
  void *(*open)(const hc_scalar *scalar);
  void (*close)(void *state);

  /* The same, bit for bit, whatever was asked before. HC_NO_VALUE where there is none. */
  double (*value)(void *state, const hc_site *site);
  /* The derivative along each axis, times the value if `excess_is_squared`. */
  void (*slopes)(void *state, const hc_site *site, double slopes[3]);
  /* On any box. They must close in as it shrinks. */
  hc_interval (*bounds)(void *state, const hc_box *box);

  /* May be null. A polynomial with the sign of the value minus `isovalue`, which lasts until the
   * next call; false if there is none on this box. Without it, every cell that the level set
   * crosses is made as small as the tolerance. */
  bool (*excess)(void *state, const hc_box *box, double isovalue, hc_polynomial *excess);
  /* May be null, unless it jumps. Bounds that are kept from call to call, for a cell of the model's
   * tree. They lie within its parent's. */
  hc_interval (*known_bounds)(void *state, hc_node node, const hcmap_cell *cell);

  /* May be null. Where there is no excess, this does nearly as well. */
  hc_affine (*enclose)(void *state, const hc_box *box);

  /* May be null. Where those are one component's ranges, this spares the call once they are made.
   */
  const hc_ranged *ranged;
  int component;
  /* May be null. See hc_sampler_set_passing. */
  void (*set_passing)(void *state, bool passes);
  /* May be null. For each element of the model's tree, room for the value at its lowest corner. */
  hc_kept_value *corner_values;

  hc_interval span;       /* roughly, of its values; if it is all 0, the bounds are asked */
  bool excess_is_squared; /* it is the difference of the squares of the two */
  hc_continuity continuity;
};

#endif
