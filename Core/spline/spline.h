/* A spline over one or more patches: B-spline, NURBS, HB or THB. It has a hierarchy of its own and
 * knows nothing of interfaces. sampler.h evaluates it. */
#ifndef HC_SPLINE_SPLINE_H
#define HC_SPLINE_SPLINE_H

#include "source/source.h"
#include "spline/breaks.h"
#include "support/error.h"
#include "support/interval.h"
#include "support/work.h"
#include "topology/tree.h"

/* The Bezier mesh of an object's bases, with no patches glued. Starts as {0}. */
typedef struct hc_hierarchy {
  hcmap_grid *grid;
  hc_breaks breaks;
  hc_tree tree;
} hc_hierarchy;

typedef struct hc_spline hc_spline;

/* Builds the mesh alone, checking the limits before it allocates. Enough for a bare basis. */
hcmap_status hc_hierarchy_build(const hc_object *object, hc_hierarchy *hierarchy,
                                hc_warnings *warnings, hcmap_error *error);
void hc_hierarchy_free(hc_hierarchy *hierarchy);

/* The number of active functions of each patch. */
hcmap_status hc_count_functions(const hc_object *object, int64_t *counts, hcmap_error *error);

/* Builds the spline of an object that has coefficients. It does not refer to `object`. */
hcmap_status hc_spline_build(const hc_object *object, hc_stage stage, hc_spline **spline,
                             hc_warnings *warnings, hcmap_error *error);
void hc_spline_destroy(hc_spline **spline);

const hc_hierarchy *hc_spline_hierarchy(const hc_spline *spline);
int hc_spline_components(const hc_spline *spline);
int hc_spline_degree(const hc_spline *spline, int32_t patch, int axis);
/* For each axis, in any patch. */
const int *hc_spline_highest_degrees(const hc_spline *spline);
bool hc_spline_is_rational(const hc_spline *spline, int32_t patch);
/* Whether some knot inside a patch is repeated more often than the degree. */
bool hc_spline_may_jump(const hc_spline *spline);
/* The least order of a derivative along an axis that may jump inside a patch. */
int hc_spline_roughness(const hc_spline *spline, int axis);

/* The active ones of all levels. */
int64_t hc_spline_function_count(const hc_spline *spline, int32_t patch);

/* The range of one component of the file's coefficients, which is roughly that of the values. */
hc_interval hc_spline_span(const hc_spline *spline, int component);

/* Active functions whose tensor indices follow each other, up to the rank of the next streak. */
typedef struct hc_streak {
  int64_t index, rank; /* of the first */
} hc_streak;

/* The active functions of one level of a patch, with the control points that the file gave them. */
typedef struct hc_control_net {
  int64_t size[3]; /* the level's full tensor basis */
  bool periodic[3];
  int64_t count;
  const hc_streak *streaks; /* rising; one more follows, whose index is INT64_MAX */
  int64_t streak_count;
  /* [index >> shift]: how many streaks come before the one that hc_net_seek finds at its start. */
  const int32_t *directory;
  int shift;
  const double *points;  /* [count][components], not weighted */
  const double *weights; /* null unless the patch is rational */
} hc_control_net;

/* The count is 0 at a level that has no active function. */
hc_control_net hc_spline_control_net(const hc_spline *spline, int32_t patch, int level);

/* One past the last tensor index of a streak. */
static inline int64_t hc_streak_end(const hc_streak *streak) {
  return streak->index + (streak[1].rank - streak->rank);
}

/* The last streak that starts at or before an index, or else the first. The net is not empty. */
static inline const hc_streak *hc_net_seek(const hc_control_net *net, int64_t index) {
  const int32_t *entry = &net->directory[index >> net->shift];
  const hc_streak *streak = &net->streaks[entry[0]];
  /* Two steps mostly do, and need no branch. */
  streak += streak[1].index <= index;
  streak += streak[1].index <= index;
  if (streak[1].index <= index)
    for (int64_t count = &net->streaks[entry[1] + 1] - streak; count > 1; count -= count / 2)
      streak += streak[count / 2].index <= index ? count / 2 : 0;
  return streak;
}

/* From a function's tensor index to its rank among the active ones, or -1; and back. */
int64_t hc_net_rank(const hc_control_net *net, int64_t index);
int64_t hc_net_index(const hc_control_net *net, int64_t rank);

#endif
