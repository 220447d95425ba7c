/* The parameters at which the cells of a grid meet. */
#ifndef HC_SPLINE_BREAKS_H
#define HC_SPLINE_BREAKS_H

#include "support/vector.h"
#include "topology/place.h"

/* A point of parameter space. */
typedef struct hc_site {
  int32_t patch;
  double u[3];
} hc_site;

static inline hc_site hc_site_between(const hc_site *from, const hc_site *to, double t) {
  hc_site site = {.patch = from->patch};
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = from->u[axis] + t * (to->u[axis] - from->u[axis]);
  return site;
}

/* A box of parameters in one patch. It is flat along an axis where low equals high. */
typedef struct hc_box {
  int32_t patch;
  double low[3], high[3]; /* 0 beyond the dimension */
} hc_box;

static inline hc_box hc_box_at(const hc_site *site) {
  const double *u = site->u;
  return (hc_box){site->patch, {u[0], u[1], u[2]}, {u[0], u[1], u[2]}};
}

static inline hc_site hc_box_corner(const hc_box *box, bool is_high) {
  const double *u = is_high ? box->high : box->low;
  return (hc_site){box->patch, {u[0], u[1], u[2]}};
}

static HC_ALWAYS_INLINE hc_site hc_box_middle(const hc_box *box) {
  hc_site site = {.patch = box->patch};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = (box->low[axis] + box->high[axis]) / 2;
  return site;
}

/* The next four are for boxes of one patch, and count the borders in. */

static inline bool hc_boxes_touch(const hc_box *a, const hc_box *b) {
  bool touch = true;
  for (int axis = 0; axis < 3; axis++)
    touch &= (a->low[axis] <= b->high[axis]) & (b->low[axis] <= a->high[axis]);
  return touch;
}

static inline bool hc_box_holds(const hc_box *box, const hc_box *part) {
  bool holds = true;
  for (int axis = 0; axis < 3; axis++)
    holds &= (box->low[axis] <= part->low[axis]) & (part->high[axis] <= box->high[axis]);
  return holds;
}

/* The part of a box that is in another, or else nearest to that. */
static inline hc_box hc_box_within(hc_box box, const hc_box *bounds) {
  for (int axis = 0; axis < 3; axis++) {
    box.low[axis] = hc_clamp(box.low[axis], bounds->low[axis], bounds->high[axis]);
    box.high[axis] = hc_clamp(box.high[axis], bounds->low[axis], bounds->high[axis]);
  }
  return box;
}

static inline hc_site hc_site_within(hc_site site, const hc_box *bounds) {
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = hc_clamp(site.u[axis], bounds->low[axis], bounds->high[axis]);
  return site;
}

static inline hc_box hc_box_side(hc_box box, int side) {
  box.low[side / 2] = box.high[side / 2] = side % 2 ? box.high[side / 2] : box.low[side / 2];
  return box;
}

/* The line through a site that crosses a box along one axis. */
static inline hc_box hc_box_through(const hc_site *site, const hc_box *box, int axis) {
  hc_box line = hc_box_at(site);
  line.low[axis] = box->low[axis];
  line.high[axis] = box->high[axis];
  return line;
}

/* Without its border, so that what only lies beside it does not touch it. */
static inline hc_box hc_box_interior(hc_box box) {
  for (int axis = 0; axis < 3; axis++) {
    const double low = box.low[axis];
    box.low[axis] = nextafter(low, box.high[axis]);
    box.high[axis] = nextafter(box.high[axis], low);
  }
  return box;
}

/* The sides of a box that a part of it reaches, a bit for each, and those that it lies in. */
static inline unsigned hc_sides_reached(const hc_box *box, const hc_box *part) {
  unsigned sides = 0;
  for (int axis = 0; axis < 3; axis++)
    sides |= ((part->low[axis] <= box->low[axis] ? 1U : 0U) |
              (part->high[axis] >= box->high[axis] ? 2U : 0U))
             << 2 * axis;
  return sides;
}

static inline unsigned hc_sides_holding(const hc_box *box, const hc_box *part) {
  const hc_box turned = {part->patch,
                         {part->high[0], part->high[1], part->high[2]},
                         {part->low[0], part->low[1], part->low[2]}};
  return hc_sides_reached(box, &turned);
}

/* The number of axes along which it is not flat. */
static inline int hc_box_dimension(const hc_box *box) {
  return (box->low[0] < box->high[0]) + (box->low[1] < box->high[1]) + (box->low[2] < box->high[2]);
}

/* Those axes, a bit each. */
static inline unsigned hc_axes_of(const hc_box *box) {
  unsigned axes = 0;
  for (int axis = 0; axis < 3; axis++)
    axes |= (unsigned)(box->high[axis] > box->low[axis]) << axis;
  return axes;
}

/* Halves a box along some axes, and takes the upper half along those in `part`. */
static inline hc_box hc_half_of(hc_box box, unsigned axes, unsigned part) {
  for (int axis = 0; axis < 3; axis++)
    if (axes >> axis & 1)
      (part >> axis & 1 ? box.low : box.high)[axis] = box.low[axis] / 2 + box.high[axis] / 2;
  return box;
}

/* The levels that halve the one before in parameter space too are not listed. */
typedef struct hc_breaks {
  int dimension;
  int32_t patch_count;
  int listed_levels; /* at least the grid's own, and more if a level splits spans off their centres
                      */
  double **values;   /* [listed_levels][patch_count][dimension]: one more value than spans */
} hc_breaks;

void hc_breaks_free(hc_breaks *breaks);

/* The parameter of a vertex on a line of `values` that has since been halved so many times. */
static inline double hc_halved_break(const double *values, int halvings, int64_t vertex) {
  const double *ends = &values[vertex >> halvings];
  /* The bits that the shift dropped are a binary fraction, so nothing need be divided. */
  const int64_t part = (int64_t)((uint64_t)vertex << (63 - halvings) & INT64_MAX);
  return part ? ends[0] + (ends[1] - ends[0]) * ((double)part * 0x1p-63) : ends[0];
}

static inline int hc_breaks_listed(const hc_breaks *breaks, int level) {
  return level < breaks->listed_levels ? level : breaks->listed_levels - 1;
}

/* The values along each axis of a patch at a listed level. */
static inline double *const *hc_breaks_lines(const hc_breaks *breaks, int listed, int32_t patch) {
  return &breaks->values[((int64_t)listed * breaks->patch_count + patch) * breaks->dimension];
}

/* The parameter of a vertex along one axis: the same, bit for bit, at each level that has it. */
static inline double hc_breaks_at(const hc_breaks *breaks, int level, int32_t patch, int axis,
                                  int64_t vertex) {
  const int listed = hc_breaks_listed(breaks, level);
  return hc_halved_break(hc_breaks_lines(breaks, listed, patch)[axis], level - listed, vertex);
}

/* The parameters of a vertex, edge, face or cell. */
static HC_ALWAYS_INLINE hc_box hc_breaks_box(const hc_breaks *breaks, const hc_place *place) {
  const int listed = hc_breaks_listed(breaks, place->level);
  const int halvings = place->level - listed;
  double *const *lines = hc_breaks_lines(breaks, listed, place->patch);
  hc_box box = {.patch = place->patch};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++)
    if (axis < breaks->dimension) {
      box.low[axis] = hc_halved_break(lines[axis], halvings, place->at[axis] >> 1);
      box.high[axis] = hc_halved_break(lines[axis], halvings, (place->at[axis] + 1) >> 1);
    }
  return box;
}

static HC_ALWAYS_INLINE hc_site hc_middle_of(const hc_breaks *breaks, const hc_place *place) {
  const hc_box box = hc_breaks_box(breaks, place);
  return hc_box_middle(&box);
}

static HC_ALWAYS_INLINE hc_box hc_cell_box(const hcmap_grid *grid, const hc_breaks *breaks,
                                           const hcmap_cell *cell) {
  const hc_place place = hc_place_of_cell(grid, cell);
  return hc_breaks_box(breaks, &place);
}

#endif
