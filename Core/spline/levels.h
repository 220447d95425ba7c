/* The knots of every level of an object's patches, and the grid that they make. */
#ifndef HC_SPLINE_LEVELS_H
#define HC_SPLINE_LEVELS_H

#include "spline/breaks.h"
#include "spline/knots.h"

/* Starts as {0}. */
typedef struct hc_levels {
  int dimension;
  int32_t patch_count;
  int listed; /* as many as the patch with the most manual levels has; halving makes the rest */
  hc_knots *knots; /* [listed][patch_count][dimension], then one for axes beyond the dimension */
} hc_levels;

hcmap_status hc_levels_build(const hc_object *object, hc_levels *levels, hc_warnings *warnings,
                             hcmap_error *error);
void hc_levels_free(hc_levels *levels);

/* The caller frees `breaks` even if this fails. */
hcmap_status hc_levels_make_grid(const hc_levels *levels, hc_origin origin, hcmap_grid **grid,
                                 hc_breaks *breaks, hcmap_error *error);

static inline int64_t hc_levels_line_count(const hc_levels *levels) {
  return (int64_t)levels->listed * levels->patch_count * levels->dimension;
}

/* Beyond the dimension this gives one span of degree 0. */
static inline hc_axis hc_levels_axis(const hc_levels *levels, int level, int32_t patch, int axis) {
  if (axis >= levels->dimension)
    return (hc_axis){&levels->knots[hc_levels_line_count(levels)], 0};
  const int listed = level < levels->listed ? level : levels->listed - 1;
  const int64_t line = ((int64_t)listed * levels->patch_count + patch) * levels->dimension + axis;
  return (hc_axis){&levels->knots[line], level - listed};
}

#endif
