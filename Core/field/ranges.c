#include "field/ranges.h"

#include "spline/samplers.h"

#include <float.h>
#include <math.h>

enum { ELEMENTS_PER_TASK = 2048 };

/* The greatest float that is not above a value; minus infinity for NaN. */
static float round_down(double value) {
  if (!(value >= -FLT_MAX))
    return -INFINITY;
  if (value > FLT_MAX)
    return FLT_MAX;
  /* Half of all values need a step down, so a branch round nextafterf would be costly. */
  union {
    float real;
    uint32_t bits;
  } nearest = {(float)value};
  nearest.bits += (uint32_t)(nearest.real > value) * (2 * (nearest.bits >> 31) - 1);
  return nearest.real;
}

static void keep(hc_kept_range *kept, double low, double high) {
  hc_range range = {round_down(low), -round_down(-high)};
  range.low = range.low == 0 ? -0.0F : range.low; /* so that the bits are not 0 */
  uint64_t bits = 0;
  memcpy(&bits, &range, sizeof bits);
  atomic_store_explicit(kept, bits, memory_order_relaxed);
}

/* Of so many nodes in a row. */
static void keep_all(const hc_ranged *ranged, hc_node first, int count, const double *bounds) {
  for (int64_t k = 0; k < count * ranged->components; k++)
    keep(&ranged->ranges[first * ranged->components + k], bounds[2 * k], bounds[2 * k + 1]);
}

static hc_box box_of(const hc_ranged *ranged, const hcmap_cell *cell) {
  return hc_cell_box(ranged->tree->grid, ranged->breaks, cell);
}

static bool starts_halves(const hc_ranged *ranged, hc_node node, const hcmap_cell *cell) {
  return !ranged->bends && cell->level >= ranged->breaks->listed_levels &&
         hc_tree_starts_leaves(ranged->tree, node, cell);
}

static void enclose_element(const hc_ranged *ranged, hc_node node, const hc_affine *bounds) {
  for (int64_t k = 0, at = node * ranged->components; k < ranged->components; k++, at++) {
    keep(&ranged->ranges[at], bounds[k].range.low, bounds[k].range.high);
    ranged->bends[at] = -round_down(-bounds[k].error);
  }
}

/* Bounds an element's siblings with it, if they are all elements. Else returns false. */
static bool bound_siblings(const hc_ranged *ranged, hc_sampler *sampler, hc_node node,
                           hcmap_cell cell) {
  if (cell.level < ranged->breaks->listed_levels)
    return false;
  for (int axis = 0; axis < 3; axis++) {
    node -= (hc_node)(cell.index[axis] & 1) << axis;
    cell.index[axis] &= ~(int64_t)1;
  }
  if (!starts_halves(ranged, node, &cell))
    return false;
  const hc_box first = box_of(ranged, &cell);
  const double *bounds = hc_sampler_bounds_of_halves(sampler, &first);
  if (bounds)
    keep_all(ranged, node, 1 << ranged->breaks->dimension, bounds);
  return bounds;
}

/* Whether a spline that is coarser than the tree, as a geometry often is, has no knot in a cell. */
static bool is_in_one_piece(const hc_ranged *ranged, hc_sampler *sampler, const hcmap_cell *cell) {
  if (hc_spline_derivation(ranged->spline) ||
      hc_spline_hierarchy(ranged->spline)->tree.element_count == ranged->tree->element_count)
    return false;
  const hc_box box = box_of(ranged, cell);
  const hc_site middle = hc_box_middle(&box);
  const hc_box piece = hc_sampler_element(sampler, &middle);
  return hc_box_holds(&piece, &box);
}

static void bound_parent(const hc_ranged *ranged, hc_sampler *sampler, hc_node node,
                         const hcmap_cell *cell) {
  const hc_family family = hc_grid_children(ranged->tree->grid, cell);
  const hc_node first = ranged->tree->first_child.items[node];
  const double *bounds = NULL;
  if (is_in_one_piece(ranged, sampler, cell)) {
    const hc_box box = box_of(ranged, cell);
    bounds = hc_sampler_bounds(sampler, &box);
  } else if (starts_halves(ranged, first, &family.first)) {
    const hc_box box = box_of(ranged, &family.first);
    bounds = hc_sampler_bounds_of_block(sampler, &box);
  }
  if (bounds) {
    keep_all(ranged, node, 1, bounds);
    return;
  }
  for (int64_t k = 0; k < ranged->components; k++) {
    hc_interval whole = {INFINITY, -INFINITY};
    for (int64_t rank = 0; rank < hc_family_count(&family); rank++) {
      const hcmap_cell child = hc_family_child(&family, rank);
      const hc_range part = hc_ranged_at(ranged, sampler, first + (hc_node)rank, &child, k);
      whole = (hc_interval){hc_min(whole.low, part.low), hc_max(whole.high, part.high)};
    }
    keep(&ranged->ranges[node * ranged->components + k], whole.low, whole.high);
  }
}

void hc_ranged_make(const hc_ranged *ranged, hc_sampler *sampler, hc_node node,
                    const hcmap_cell *cell) {
  if (!hc_tree_is_leaf(ranged->tree, node)) {
    bound_parent(ranged, sampler, node, cell);
  } else if (!bound_siblings(ranged, sampler, node, *cell)) {
    const hc_box box = box_of(ranged, cell);
    if (ranged->bends)
      enclose_element(ranged, node, hc_sampler_enclose(sampler, &box));
    else
      keep_all(ranged, node, 1, hc_sampler_bounds(sampler, &box));
  }
}

hc_ranged hc_ranged_on(const hc_spline *spline, const hc_tree *tree, const hc_breaks *breaks) {
  const int64_t components = hc_spline_components(spline);
  return (hc_ranged){
      spline, tree, breaks, components,
      .ranges = hc_allocate_zeros(tree->first_child.count * components, sizeof(hc_kept_range))};
}

static void bound_elements(void *context, int64_t begin, int64_t end, hc_sampler *sampler) {
  const hc_ranged *ranged = context;
  hc_walk walk;
  for (hc_walk_start_at(&walk, ranged->tree, begin); begin < end; begin++) {
    hc_ranged_at(ranged, sampler, walk.node, &walk.cell, 0);
    hc_walk_next_element(&walk);
  }
}

hcmap_status hc_ranged_make_all(const hc_ranged *ranged, hc_stage stage, hcmap_error *error) {
  return hc_run_sampling(ranged->spline, ranged->tree->element_count, ELEMENTS_PER_TASK,
                         bound_elements, (void *)ranged, stage, error);
}

static void bound_roots(void *context, int64_t begin, int64_t end, hc_sampler *sampler) {
  const hc_ranged *ranged = context;
  hc_sampler_set_passing(sampler, true);
  hc_walk walk;
  for (hc_walk_start_roots(&walk, ranged->tree, begin); hc_walk_is_before(&walk, end);
       hc_walk_next(&walk, false))
    hc_ranged_at(ranged, sampler, walk.node, &walk.cell, 0);
}

hcmap_status hc_ranged_make_roots(const hc_ranged *ranged, hcmap_error *error) {
  return hc_run_sampling(ranged->spline, ranged->tree->element_count, ELEMENTS_PER_TASK,
                         bound_roots, (void *)ranged, (hc_stage){0}, error);
}
