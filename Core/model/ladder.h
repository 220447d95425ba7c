/* The levels of one axis of one patch, as some spline's hierarchy has them. */
#ifndef HC_MODEL_LADDER_H
#define HC_MODEL_LADDER_H

#include "spline/spline.h"

typedef struct hc_ladder {
  const hc_hierarchy *hierarchy;
  int32_t patch;
  int axis;
  int depth;     /* the finest level at which the patch has elements; those beyond bind nobody */
  bool reversed; /* to be read from the upper end */
} hc_ladder;

static inline hc_ladder hc_ladder_turned(hc_ladder ladder, bool turn) {
  ladder.reversed ^= turn;
  return ladder;
}

/* Whether two have the same knots, each scaled to [0, 1], at the levels that both use. */
bool hc_ladders_agree(const hc_ladder *a, const hc_ladder *b);

/* The spans that hc_ladder_extend makes at `level`, from `spans` at the level before. */
int64_t hc_ladder_spans_at(const hc_ladder *guide, int level, int64_t spans);

/* Makes the breaks of one level of a patch's axis. They are its `own` as far as it uses those.
 * Beyond, the `spans` between the `coarse` breaks of the level before are divided as by the
 * `guide`, which agrees with `own` and is at least as deep. Above level 0, this also fills the
 * `spans` + 1 entries of `first_child`. */
void hc_ladder_extend(const hc_ladder *own, const hc_ladder *guide, int level, int64_t spans,
                      const double *coarse, double *breaks, int64_t *first_child);

#endif
