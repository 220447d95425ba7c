/* Branch and bound: the region that may hold the greatest value is divided, down the tree and then
 * within an element, until a sample comes close to its bound. */
#include "field/ranges.h"
#include "spline/domain.h"
#include "support/heap.h"
#include "support/vector.h"

#include <float.h>

/* The most boxes to divide within elements, for each end of an extent. A rough one gets fewer. */
enum { MOST_DIVISIONS = 2048, MOST_FOR_EXTREMES = 8192 };
/* The elements in which a formula is sampled beforehand, since its bounds may lead nowhere. */
enum { SCOUTS = 256 };

typedef struct region {
  double bound;
  hc_node node; /* -1 for a box within an element */
  union {
    hcmap_cell cell;
    hc_box box;
  };
} region;

typedef struct search {
  const hc_ranged *ranged;
  hc_sampler *sampler;
  int64_t components;
  int component;
  double precision;
  double most_divisions;
  bool is_sharp;    /* whether a magnitude is worth bounds of the second order */
  hc_site sites[2]; /* of those that follow */
  double seen[2];   /* the least and the greatest sample */

  int end;          /* 0 to seek the least value, as the greatest of its negative; else 1 */
  double set_aside; /* the highest bound of the regions that are close enough */
  HC_LIST(region) heap;
} search;

static double best_seen(const search *self) {
  return self->end ? self->seen[1] : -self->seen[0];
}

/* Whether a bound exceeds the best sample by at most a part of the distance between the samples. */
static bool is_within(const search *self, double bound, double part) {
  const double noise = 16 * DBL_EPSILON * hc_max(fabs(self->seen[0]), fabs(self->seen[1]));
  return bound <= best_seen(self) + part * (self->seen[1] - self->seen[0]) + noise;
}

static bool is_close_enough(const search *self, double bound) {
  return is_within(self, bound, self->precision);
}

/* So that a box that ends at 0.1 is not said to end at 0.100000001. */
static bool is_rounded_sample(const search *self, double bound) {
  const bool is_float = fabs(bound) <= FLT_MAX && bound == (float)bound;
  return is_within(self, bound, is_float ? 4 * FLT_EPSILON : 0);
}

/* The bound that follows from one more component's, given that from those before, or 0. */
static double include(const search *self, double bound, int64_t component, double low,
                      double high) {
  if (self->component != HCMAP_MAGNITUDE)
    return component != self->component ? bound : self->end ? high : -low;
  return self->end ? hypot(bound, hc_max(-low, high))
                   : -hypot(bound, hc_max(0, hc_max(low, -high)));
}

static region cell_region(const search *self, hc_node node, hcmap_cell cell) {
  region result = {0, node, .cell = cell};
  for (int64_t k = 0; k < self->components; k++) {
    const hc_range range = hc_ranged_at(self->ranged, self->sampler, node, &cell, k);
    result.bound = include(self, result.bound, k, range.low, range.high);
  }
  return result;
}

/* Bounds from the components' ranges close in only as fast as the box shrinks, and these with its
 * square. */
static hc_interval sharp_magnitude(const search *self, const hc_box *box) {
  if (hc_spline_derivation(self->ranged->spline))
    return hc_affine_length(hc_sampler_enclose(self->sampler, box), (int)self->components).range;
  hc_bezier piece;
  if (!hc_sampler_restrict(self->sampler, box, &piece))
    return (hc_interval){0, INFINITY};
  hc_affine squares = hc_affine_constant(0);
  for (int k = 0; k < piece.components; k++) {
    const hc_polynomial plane = hc_polynomial_after(piece.first, k);
    hc_affine term = hc_affine_of(&plane);
    term = hc_affine_square(&term);
    squares = hc_affine_add(&squares, 1, &term);
  }
  if (piece.weights) {
    const hc_polynomial plane = hc_polynomial_after(piece.first, piece.components);
    hc_affine weight = hc_affine_of(&plane);
    weight = hc_affine_square(&weight);
    const hc_interval over = {1 / weight.range.high, 1 / weight.range.low};
    weight = hc_affine_compose(&weight, 2 / (weight.range.low + weight.range.high), over,
                               (hc_interval){-over.high * over.high, -over.low * over.low});
    squares = hc_affine_multiply(&squares, &weight);
  }
  return (hc_interval){sqrt(hc_max(squares.range.low, 0)), sqrt(squares.range.high)};
}

static region box_region(const search *self, const hc_box *box) {
  const double *bounds = hc_sampler_bounds(self->sampler, box);
  region result = {.node = -1, .box = *box};
  for (int64_t k = 0; k < self->components; k++)
    result.bound = include(self, result.bound, k, bounds[2 * k], bounds[2 * k + 1]);
  if (self->is_sharp && self->component == HCMAP_MAGNITUDE) {
    const hc_interval sharp = sharp_magnitude(self, box);
    result.bound = hc_min(self->end ? sharp.high : -sharp.low, result.bound);
  }
  return result;
}

static hc_box box_of(const search *self, const hcmap_cell *cell) {
  return hc_cell_box(self->ranged->tree->grid, self->ranged->breaks, cell);
}

static void sample_corners(search *self, const hc_box *box) {
  for (int corner = 0; corner < 1 << self->ranged->breaks->dimension; corner++) {
    const double fractions[3] = {corner & 1, corner >> 1 & 1, corner >> 2};
    const double *values = hc_value_in_box(self->sampler, box, fractions);
    double value = self->component == HCMAP_MAGNITUDE ? 0 : values[self->component];
    for (int64_t k = 0; self->component == HCMAP_MAGNITUDE && k < self->components; k++)
      value = hypot(value, values[k]);
    for (int end = 0; end < 2; end++)
      if (end ? value > self->seen[1] : value < self->seen[0]) {
        self->seen[end] = value;
        self->sites[end].patch = box->patch;
        hc_box_point(box, fractions, self->sites[end].u);
      }
  }
}

/* Whether a region with this bound needs no closer look. */
static bool sets_aside(search *self, double bound) {
  if (!is_close_enough(self, bound))
    return false;
  self->set_aside = hc_max(self->set_aside, bound);
  return true;
}

static bool push(search *self, region item) {
  return sets_aside(self, item.bound) || HC_HEAP_PUSH(&self->heap, &item);
}

static bool divide_node(search *self, const region *parent) {
  const hc_tree *tree = self->ranged->tree;
  const hc_box box = box_of(self, &parent->cell);
  if (hc_tree_is_leaf(tree, parent->node))
    return push(self, box_region(self, &box));
  sample_corners(self, &box);
  const hc_family family = hc_grid_children(tree->grid, &parent->cell);
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
    const hc_node node = tree->first_child.items[parent->node] + (hc_node)rank;
    if (!push(self, cell_region(self, node, hc_family_child(&family, rank))))
      return false;
  }
  return true;
}

static bool divide_box(search *self, const region *parent) {
  const int dimension = self->ranged->breaks->dimension;
  sample_corners(self, &parent->box);
  if (sets_aside(self, parent->bound))
    return true;
  for (int part = 0; part < 1 << dimension; part++) {
    const hc_box box = hc_half_of(parent->box, (1U << dimension) - 1, (unsigned)part);
    if (!push(self, box_region(self, &box)))
      return false;
  }
  return true;
}

/* Samples the most promising root, so that few of the others need a place in the heap. */
static void sample_best_root(search *self) {
  region best = {.bound = -INFINITY};
  hc_walk roots;
  for (hc_walk_start(&roots, self->ranged->tree); !roots.done; hc_walk_next(&roots, false)) {
    const region own = cell_region(self, roots.node, roots.cell);
    if (own.bound > best.bound)
      best = own;
  }
  const hc_box box = box_of(self, &best.cell);
  sample_corners(self, &box);
}

static bool find_end(search *self, double *bound) {
  self->heap.count = 0;
  self->set_aside = -INFINITY;
  hc_walk roots;
  for (hc_walk_start(&roots, self->ranged->tree); !roots.done; hc_walk_next(&roots, false))
    if (!push(self, cell_region(self, roots.node, roots.cell)))
      return false;
  for (int divisions = 0; self->heap.count && divisions < self->most_divisions &&
                          !is_close_enough(self, self->heap.items[0].bound);) {
    region top;
    HC_HEAP_POP(&self->heap, &top);
    divisions += top.node < 0;
    if (!(top.node < 0 ? divide_box(self, &top) : divide_node(self, &top)))
      return false;
  }
  *bound = hc_max(self->set_aside, self->heap.count ? self->heap.items[0].bound : -INFINITY);
  return true;
}

/* `bounds` are as in a region. False if memory is out. */
static bool find_ends(search *self, double bounds[2]) {
  const hc_ranged *ranged = self->ranged;
  self->sampler = hc_sampler_create(ranged->spline);
  self->components = hc_spline_components(ranged->spline);
  self->component = self->components == 1 ? 0 : self->component;
  self->seen[0] = INFINITY;
  self->seen[1] = -INFINITY;
  bool done = self->sampler && hc_ranged_make_roots(ranged, NULL) == HCMAP_OK;
  if (done)
    hc_sampler_set_passing(self->sampler, true);
  for (self->end = 0; done && self->end < 2; self->end++)
    sample_best_root(self);
  for (int64_t i = 0; done && hc_spline_derivation(ranged->spline) && i < SCOUTS; i++) {
    hc_walk walk;
    hc_walk_start_at(&walk, ranged->tree, i * ranged->tree->element_count / SCOUTS);
    const hc_box box = box_of(self, &walk.cell);
    sample_corners(self, &box);
  }
  for (self->end = 0; done && self->end < 2; self->end++)
    done = find_end(self, &bounds[self->end]);
  free(self->heap.items);
  hc_sampler_destroy(&self->sampler);
  return done;
}

hcmap_status hc_ranged_extent(const hc_ranged *ranged, int component, double precision,
                              double extent[2], hcmap_error *error) {
  search self = {ranged, .component = component, .precision = precision,
                 .most_divisions = hc_min(MOST_DIVISIONS, 4 / precision)};
  if (!find_ends(&self, extent))
    return HC_NO_MEMORY(error);
  for (self.end = 0; self.end < 2; self.end++) {
    double bound = extent[self.end];
    /* A formula's bounds need not close in where it has no value, as at a pole. */
    if (is_rounded_sample(&self, bound) ||
        (hc_spline_derivation(ranged->spline) && !is_within(&self, bound, 1)))
      bound = best_seen(&self);
    extent[self.end] = (self.end ? bound : -bound) + 0.0; /* not -0 */
  }
  if (!(extent[0] <= extent[1]))
    extent[0] = extent[1] = NAN;
  return HCMAP_OK;
}

hcmap_status hc_ranged_extremes(const hc_ranged *ranged, int component, double precision,
                                hc_extreme ends[2], hcmap_error *error) {
  search self = {ranged, .component = component, .precision = precision,
                 .most_divisions = MOST_FOR_EXTREMES, .is_sharp = true};
  double bounds[2] = {0};
  if (!find_ends(&self, bounds))
    return HC_NO_MEMORY(error);
  for (self.end = 0; self.end < 2; self.end++) {
    const double bound = hc_max(bounds[self.end], best_seen(&self));
    ends[self.end] = (hc_extreme){self.seen[self.end], (self.end ? bound : -bound) + 0.0,
                                  self.sites[self.end], is_close_enough(&self, bound)};
  }
  return HCMAP_OK;
}
