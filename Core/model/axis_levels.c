#include "model/axis_levels.h"

#include "spline/domain.h"
#include "support/vector.h"

/* A level that nobody uses halves the one before, unless listing that would take much memory. */
enum { MOST_SPANS_TO_HALVE = 512 };

static int64_t spans_of(const hc_axis_levels *levels, int level) {
  return hc_grid_spans(levels->hierarchy->grid, level, levels->patch, levels->axis);
}

static double break_of(const hc_axis_levels *levels, int level, int64_t vertex) {
  return hc_breaks_at(&levels->hierarchy->breaks, level, levels->patch, levels->axis,
                      levels->reversed ? spans_of(levels, level) - vertex : vertex);
}

/* The index at `level` of a vertex of the level before. */
static int64_t descend(const hc_axis_levels *levels, int level, int64_t vertex) {
  const int64_t from = levels->reversed ? spans_of(levels, level - 1) - vertex : vertex;
  const int64_t to =
      hc_grid_first_child(levels->hierarchy->grid, level - 1, levels->patch, levels->axis, from);
  return levels->reversed ? spans_of(levels, level) - to : to;
}

/* How far a vertex lies along the way from one vertex to another. */
static double fraction(const hc_axis_levels *levels, int level, int64_t from, int64_t vertex,
                       int64_t to) {
  const double start = break_of(levels, level, from);
  return (break_of(levels, level, vertex) - start) / (break_of(levels, level, to) - start);
}

static bool levels_agree(const hc_axis_levels *a, const hc_axis_levels *b, int level) {
  const int64_t spans = spans_of(a, level);
  if (spans != spans_of(b, level))
    return false;
  for (int64_t vertex = 1; vertex < spans; vertex++) {
    const double apart =
        fraction(a, level, 0, vertex, spans) - fraction(b, level, 0, vertex, spans);
    /* Where knots crowd together, they must also agree as seen from their neighbours. */
    const double locally_apart = fraction(a, level, vertex - 1, vertex, vertex + 1) -
                                 fraction(b, level, vertex - 1, vertex, vertex + 1);
    if (fabs(apart) > HC_KNOT_TOLERANCE || fabs(locally_apart) > 0.05)
      return false;
  }
  for (int64_t vertex = 1; level > 0 && vertex < spans_of(a, level - 1); vertex++)
    if (descend(a, level, vertex) != descend(b, level, vertex))
      return false;
  return true;
}

bool hc_axis_levels_agree(const hc_axis_levels *a, const hc_axis_levels *b) {
  for (int level = 0; level <= a->depth && level <= b->depth; level++) {
    if (level >= a->hierarchy->breaks.listed_levels && level >= b->hierarchy->breaks.listed_levels)
      break;
    if (!levels_agree(a, b, level))
      return false;
  }
  return true;
}

int64_t hc_axis_levels_spans_at(const hc_axis_levels *guide, int level, int64_t spans) {
  if (level <= guide->depth)
    return spans_of(guide, level);
  return spans <= MOST_SPANS_TO_HALVE ? 2 * spans : spans;
}

void hc_axis_levels_extend(const hc_axis_levels *own, const hc_axis_levels *guide, int level,
                           int64_t spans, const double *coarse, double *breaks,
                           int64_t *first_child) {
  const bool guided = level <= guide->depth;
  const int64_t fine_spans = hc_axis_levels_spans_at(guide, level, spans);
  for (int64_t vertex = 0; level > 0 && vertex <= spans; vertex++)
    first_child[vertex] = guided ? descend(guide, level, vertex) : vertex * (fine_spans / spans);

  if (level <= own->depth) {
    for (int64_t vertex = 0; vertex <= fine_spans; vertex++)
      breaks[vertex] = break_of(own, level, vertex);
    return;
  }
  for (int64_t span = 0; span < spans; span++) {
    const int64_t from = first_child[span];
    const int64_t to = first_child[span + 1];
    breaks[from] = coarse[span];
    for (int64_t vertex = from + 1; vertex < to; vertex++) {
      const double part = guided ? fraction(guide, level, from, vertex, to) : 0.5;
      breaks[vertex] = coarse[span] + (coarse[span + 1] - coarse[span]) * part;
    }
  }
  breaks[fine_spans] = coarse[spans];
}
