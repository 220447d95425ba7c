/* The levels of one axis of one patch, as some spline's hierarchy has them. */
#ifndef HC_MODEL_AXIS_LEVELS_H
#define HC_MODEL_AXIS_LEVELS_H

#include "spline/spline.h"

typedef struct hc_axis_levels {
  const hc_hierarchy *hierarchy;
  int32_t patch;
  int axis;
  int depth;     /* the finest level at which the patch has elements; those beyond bind nobody */
  bool reversed; /* to be read from the upper end */
} hc_axis_levels;

static inline hc_axis_levels hc_axis_levels_turned(hc_axis_levels levels, bool turn) {
  levels.reversed ^= turn;
  return levels;
}

/* Whether two have the same knots, each scaled to [0, 1], at the levels that both use. */
bool hc_axis_levels_agree(const hc_axis_levels *a, const hc_axis_levels *b);

/* The spans that hc_axis_levels_extend makes at `level`, from `spans` at the level before. */
int64_t hc_axis_levels_spans_at(const hc_axis_levels *guide, int level, int64_t spans);

/* Makes the breaks of one level of a patch's axis. They are its `own` as far as it uses those.
 * Beyond, the `spans` between the `coarse` breaks of the level before are divided as by the
 * `guide`, which agrees with `own` and is at least as deep. Above level 0, this also fills the
 * `spans` + 1 entries of `first_child`. */
void hc_axis_levels_extend(const hc_axis_levels *own, const hc_axis_levels *guide, int level,
                           int64_t spans, const double *coarse, double *breaks,
                           int64_t *first_child);

#endif
