#include "formula/operations.h"

static const double pi = 3.14159265358979323846;
static const hc_interval anything = {-INFINITY, INFINITY};

/* Of a sine that is so far ahead. */
static hc_interval range_of_wave(hc_interval x, double phase) {
  if (!(x.high - x.low < 2 * pi))
    return (hc_interval){-1, 1};
  hc_interval range =
      hc_widen((hc_interval){sin(x.low + phase), sin(x.low + phase)}, sin(x.high + phase));
  for (int sign = -1; sign <= 1; sign += 2) {
    const double peak = sign * pi / 2 - phase;
    if (peak + 2 * pi * ceil((x.low - peak) / (2 * pi)) <= x.high)
      range = hc_widen(range, sign);
  }
  return range;
}

static double slope_at(hc_operation operation, double constant, double x) {
  switch (operation) {
  case HC_POWER:
    return constant * pow(x, constant - 1);
  case HC_SQRT:
    return 0.5 / sqrt(x);
  case HC_EXP:
    return exp(x);
  case HC_LOG:
    return 1 / x;
  case HC_ASIN:
    return 1 / sqrt(1 - x * x);
  case HC_ATAN:
    return 1 / (1 + x * x);
  case HC_TANH:
    return 1 - tanh(x) * tanh(x);
  case HC_ABS:
    return (x > 0) - (x < 0);
  default:
    return NAN; /* it goes in steps */
  }
}

/* But for the waves, each function and its derivative are monotone on either side of 0. */
static hc_affine apply(hc_operation operation, double constant, const hc_affine *a) {
  const hc_interval x = a->range;
  const double middle = hc_operate(operation, constant, x.low / 2 + x.high / 2, 0, 0);
  if (operation == HC_SIN || operation == HC_COS) {
    const double phase = operation == HC_COS ? pi / 2 : 0;
    return hc_affine_compose(a, middle, range_of_wave(x, phase), range_of_wave(x, phase + pi / 2));
  }
  const double stops[3] = {x.low, x.high, x.low < 0 && x.high > 0 ? 0 : x.low};
  hc_interval values = {INFINITY, -INFINITY};
  hc_interval slopes = values;
  for (int i = 0; i < 3; i++) {
    values = hc_widen(values, hc_operate(operation, constant, stops[i], 0, 0));
    slopes = hc_widen(slopes, slope_at(operation, constant, stops[i]));
  }
  return hc_affine_compose(a, middle, values, slopes);
}

static hc_enclosure apply_where_defined(hc_operation operation, double constant, hc_affine a) {
  const bool needs_positive = operation == HC_POWER || operation == HC_SQRT || operation == HC_LOG;
  const hc_interval domain = needs_positive         ? (hc_interval){0, INFINITY}
                             : operation == HC_ASIN ? (hc_interval){-1, 1}
                                                    : anything;
  const hc_lack lack = a.range.high < domain.low || a.range.low > domain.high ? HC_LACKS_EVERYWHERE
                       : a.range.low < domain.low || a.range.high > domain.high ? HC_MAY_LACK
                                                                                : HC_LACKS_NOWHERE;
  a.range = (hc_interval){hc_clamp(a.range.low, domain.low, domain.high),
                          hc_clamp(a.range.high, domain.low, domain.high)};
  return (hc_enclosure){apply(operation, constant, &a), lack};
}

static hc_affine divide(const hc_affine *a, const hc_affine *b) {
  const hc_interval x = b->range;
  if (!(x.low > 0 || x.high < 0))
    return hc_affine_within(anything);
  const hc_interval squares = hc_add_squares((hc_interval){0, 0}, x.low, x.high);
  const hc_affine inverse =
      hc_affine_compose(b, 2 / (x.low + x.high), (hc_interval){1 / x.high, 1 / x.low},
                        (hc_interval){-1 / squares.low, -1 / squares.high});
  return hc_affine_multiply(a, &inverse);
}

/* Divides by whichever of the two keeps further from 0, without going across the cut at y = 0. */
static hc_affine angle_of(const hc_affine *y, const hc_affine *x) {
  const bool is_above = y->range.low >= 0;
  const double by_y = hc_max(y->range.low, -y->range.high);
  const double by_x =
      is_above || y->range.high < 0 ? hc_max(x->range.low, -x->range.high) : x->range.low;
  if (!(by_x > 0 || by_y > 0))
    return hc_affine_within((hc_interval){is_above ? 0 : -pi, pi});
  const hc_affine ratio = by_x > by_y ? divide(y, x) : divide(x, y);
  const hc_affine angle = apply(HC_ATAN, 0, &ratio);
  const double turn = by_x <= by_y ? pi / 2 : x->range.low > 0 ? 0 : pi;
  const hc_affine start = hc_affine_constant(is_above ? turn : -turn);
  return hc_affine_add(&start, by_x > by_y ? 1 : -1, &angle);
}

static hc_affine greater_of(const hc_affine *a, const hc_affine *b) {
  const hc_affine lead = hc_affine_add(a, -1, b);
  if (lead.range.low >= 0 || lead.range.high <= 0)
    return lead.range.low >= 0 ? *a : *b;
  const hc_affine size = apply(HC_ABS, 0, &lead);
  const hc_affine mean = hc_affine_add(b, 0.5, &lead);
  hc_affine greater = hc_affine_add(&mean, 0.5, &size);
  greater.range =
      (hc_interval){hc_max(a->range.low, b->range.low), hc_max(a->range.high, b->range.high)};
  return greater;
}

static hc_lack worse(hc_lack a, hc_lack b) {
  return a > b ? a : b;
}

static hc_enclosure choose(const hc_enclosure *condition, const hc_enclosure *a,
                           const hc_enclosure *b) {
  const hc_interval test = condition->bounds.range;
  hc_enclosure chosen = test.low == 0 && test.high == 0 ? *b : *a;
  if (test.low <= 0 && test.high >= 0 && test.low < test.high) {
    const hc_interval both =
        hc_widen(hc_widen(a->bounds.range, b->bounds.range.low), b->bounds.range.high);
    chosen = (hc_enclosure){hc_affine_within(both), a->lack == b->lack ? a->lack : HC_MAY_LACK};
  }
  chosen.lack = worse(chosen.lack, condition->lack);
  return chosen;
}

hc_enclosure hc_operate_on_bounds(hc_operation operation, double constant, const hc_enclosure *a,
                                  const hc_enclosure *b, const hc_enclosure *c) {
  const hc_lack lack = worse(a->lack, b->lack);
  switch (operation) {
  case HC_ADD:
    return (hc_enclosure){hc_affine_add(&a->bounds, 1, &b->bounds), lack};
  case HC_SUBTRACT:
    return (hc_enclosure){hc_affine_add(&a->bounds, -1, &b->bounds), lack};
  case HC_MULTIPLY:
    return (hc_enclosure){hc_affine_multiply(&a->bounds, &b->bounds), lack};
  case HC_SQUARE:
    return (hc_enclosure){hc_affine_square(&a->bounds), lack};
  case HC_ATAN2:
    return (hc_enclosure){angle_of(&a->bounds, &b->bounds), lack};
  case HC_MAX:
    return (hc_enclosure){greater_of(&a->bounds, &b->bounds), lack};
  case HC_CHOOSE:
    return choose(a, b, c);
  case HC_DIVIDE: {
    const bool is_by_zero = b->bounds.range.low == 0 && b->bounds.range.high == 0;
    return (hc_enclosure){divide(&a->bounds, &b->bounds), is_by_zero ? HC_LACKS_EVERYWHERE : lack};
  }
  default: {
    hc_enclosure result = apply_where_defined(operation, constant, a->bounds);
    result.lack = worse(result.lack, lack);
    return result;
  }
  }
}
