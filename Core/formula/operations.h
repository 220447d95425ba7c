/* What each operation with operands gives, for numbers and for bounds. */
#ifndef HC_FORMULA_OPERATIONS_H
#define HC_FORMULA_OPERATIONS_H

#include "bernstein/affine.h"
#include "formula/graph.h"

/* NaN goes through every operation but the choice, whose other branch does not matter. */
static HC_ALWAYS_INLINE double hc_operate(hc_operation operation, double constant, double a,
                                          double b, double c) {
  switch (operation) {
  case HC_ADD:
    return a + b;
  case HC_SUBTRACT:
    return a - b;
  case HC_MULTIPLY:
    return a * b;
  case HC_DIVIDE:
    return a / b;
  case HC_SQUARE:
    return a * a;
  case HC_POWER:
    return pow(a, constant);
  case HC_SQRT:
    return sqrt(a);
  case HC_EXP:
    return exp(a);
  case HC_LOG:
    return log(a);
  case HC_SIN:
    return sin(a);
  case HC_COS:
    return cos(a);
  case HC_ASIN:
    return asin(a);
  case HC_ATAN:
    return atan(a);
  case HC_TANH:
    return tanh(a);
  case HC_ABS:
    return fabs(a);
  case HC_FLOOR:
    return floor(a);
  case HC_SIGN:
    return a > 0 ? 1 : a < 0 ? -1 : a;
  case HC_ATAN2:
    return atan2(a, b);
  case HC_MAX:
    return a > b || isnan(a) ? a : b;
  case HC_CHOOSE:
    return isnan(a) ? a : a != 0 ? b : c;
  default:
    return constant;
  }
}

/* Bounds on the values that a term has on a box, and whether it may, or does, have none. */
typedef enum hc_lack { HC_LACKS_NOWHERE, HC_MAY_LACK, HC_LACKS_EVERYWHERE } hc_lack;

typedef struct hc_enclosure {
  hc_affine bounds;
  hc_lack lack;
} hc_enclosure;

hc_enclosure hc_operate_on_bounds(hc_operation operation, double constant, const hc_enclosure *a,
                                  const hc_enclosure *b, const hc_enclosure *c);

#endif
