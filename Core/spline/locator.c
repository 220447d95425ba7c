#include "spline/locator.h"

enum { MAX_KNOWN_SPANS = 512 };

typedef struct known_span {
  int64_t index;
  int32_t level, patch;
  double low, high, limit;
  double description[]; /* for the kernels */
} known_span;

static known_span *known_at(const hc_locator_axis *along, uint64_t slot) {
  return (known_span *)(along->known + slot * along->known_size);
}

bool hc_locator_init(hc_locator *locator, const hc_spline *spline) {
  *locator = (hc_locator){
      .domain = {.patch = -1}, .spline = spline, .dimension = spline->levels.dimension};
  int64_t slots = 1;
  while (slots < MAX_KNOWN_SPANS && slots < spline->hierarchy.tree.first_child.count)
    slots *= 2;
  locator->known_mask = (uint64_t)slots - 1;

  for (int axis = 0; axis < 3; axis++) {
    hc_locator_axis *along = &locator->axes[axis];
    const int64_t count = axis < locator->dimension ? slots : 1;
    along->known_size =
        sizeof(known_span) + (size_t)hc_span_size(spline->highest_degree[axis]) * sizeof(double);
    along->known = hc_allocate(count, along->known_size);
    if (!along->known)
      return false;
    for (int64_t slot = 0; slot < count; slot++)
      known_at(along, (uint64_t)slot)->index = -1;
    /* These stay so beyond the dimension, where the parameter is 0. */
    hc_span_prepare(known_at(along, 0)->description, 0);
    locator->element.spans[axis] = known_at(along, 0)->description;
    locator->limit[axis] = INFINITY;
  }
  return hc_carrier_init(&locator->carrier, spline);
}

void hc_locator_free(hc_locator *locator) {
  hc_carrier_free(&locator->carrier);
  for (int axis = 0; axis < 3; axis++)
    free(locator->axes[axis].known);
}

/* The breaks of a listed level. */
static const double *breaks_of(const hc_locator *locator, int level, int axis) {
  return hc_breaks_lines(&locator->spline->hierarchy.breaks, level, locator->domain.patch)[axis];
}

void hc_locator_turn(hc_locator *locator, int32_t patch) {
  const hc_spline *spline = locator->spline;
  const hc_spline_patch *own = &spline->patches[patch];
  locator->low[0] = INFINITY;
  locator->cell.level = 0;
  locator->domain.patch = patch;
  locator->roots = hc_family_of_patch(spline->hierarchy.grid, patch);
  locator->first_root = (hc_node)hc_grid_cell_id(spline->hierarchy.grid, &locator->roots.first);
  locator->depth = own->level_count - 1;
  locator->root_window =
      hc_spline_window(spline, &locator->roots, spline->roots + own->block, &locator->roots.first);
  locator->kernels = hc_kernels_choose(own->degree);
  locator->element.planes = own->planes;

  int64_t node_stride = 1;
  int64_t child_stride = 1;
  for (int axis = 0; axis < 3; axis++) {
    if (axis < locator->dimension) {
      hc_locator_axis *along = &locator->axes[axis];
      const int64_t spans = locator->roots.size[axis];
      along->breaks = breaks_of(locator, 0, axis);
      along->first_function = hc_levels_axis(&spline->levels, 0, patch, axis).knots->first_function;
      along->spans_per_unit =
          own->even[axis] ? (double)spans / (along->breaks[spans] - along->breaks[0]) : 0;
      along->node_stride = node_stride;
      locator->domain.low[axis] = along->breaks[0];
      locator->domain.high[axis] = along->breaks[spans];
      locator->element.degree[axis] = own->degree[axis];
      node_stride *= spans;
      child_stride *= own->degree[axis] + 2;
    }
    locator->child_strides[axis] = child_stride;
  }
}

static void describe_span(const hc_locator *locator, int axis, known_span *span) {
  const hc_spline *spline = locator->spline;
  const hc_axis along = hc_levels_axis(&spline->levels, span->level, span->patch, axis);
  const hc_breaks *breaks = &spline->hierarchy.breaks;
  span->low = hc_breaks_at(breaks, span->level, span->patch, axis, span->index);
  span->high = hc_breaks_at(breaks, span->level, span->patch, axis, span->index + 1);
  span->limit =
      span->high < locator->domain.high[axis] ? span->high : nextafter(span->high, INFINITY);
  hc_axis_local_knots(along, span->index, span->description);
  hc_span_prepare(span->description, along.knots->degree);
}

HC_INLINE known_span *recall_span(hc_locator *locator, int axis, int level, int64_t index) {
  const int32_t patch = locator->domain.patch;
  /* With its level's size added, each span of a patch has a number of its own. */
  const uint64_t number = (uint64_t)index + ((uint64_t)locator->roots.size[axis] << level);
  const uint64_t patch_spacing = 171;
  known_span *span = known_at(&locator->axes[axis],
                              (number + patch_spacing * (uint64_t)patch) & locator->known_mask);
  if (span->index != index || span->level != level || span->patch != patch) {
    *span = (known_span){.index = index, .level = level, .patch = patch};
    describe_span(locator, axis, span);
  }
  return span;
}

double *hc_locator_next_span(hc_locator *locator, int axis) {
  return recall_span(locator, axis, locator->cell.level, locator->cell.index[axis] + 1)
      ->description;
}

/* Takes a span as that of the element in focus. */
HC_INLINE void set_span(hc_locator *locator, int axis, int level, int64_t index) {
  known_span *span = recall_span(locator, axis, level, index);
  locator->low[axis] = span->low;
  locator->high[axis] = span->high;
  locator->limit[axis] = span->limit;
  locator->element.spans[axis] = span->description;
}

/* The last of `count` spans from `first` on that starts at or before `u`, or else the first. */
static int64_t find_span(const double *breaks, int64_t first, int64_t count, double u) {
  for (; count > 1; count -= count / 2)
    first += breaks[first + count / 2] <= u ? count / 2 : 0;
  return first;
}

/* Goes down the tree by comparing the point with the breaks of each level. */
static void search(hc_locator *locator, const double u[3]) {
  const hc_spline *spline = locator->spline;
  const hc_hierarchy *mesh = &spline->hierarchy;
  hc_family family = locator->roots;
  hc_node node = locator->first_root;
  const double *block = spline->roots + spline->patches[family.first.patch].block;
  hcmap_cell cell;
  for (;;) {
    cell = family.first;
    int64_t rank = 0;
    for (int axis = locator->dimension - 1; axis >= 0; axis--) {
      const int64_t first = cell.index[axis];
      if (cell.level < mesh->breaks.listed_levels)
        cell.index[axis] =
            find_span(breaks_of(locator, cell.level, axis), first, family.size[axis], u[axis]);
      else
        cell.index[axis] +=
            hc_breaks_at(&mesh->breaks, cell.level, cell.patch, axis, first + 1) <= u[axis];
      rank = rank * family.size[axis] + cell.index[axis] - first;
    }
    node += (hc_node)rank;
    if (hc_tree_is_leaf(&mesh->tree, node))
      break;
    family = hc_grid_children(mesh->grid, &cell);
    block = hc_carry_to(&locator->carrier, node, &cell);
    node = mesh->tree.first_child.items[node];
  }
  locator->cell.level = 0;
  locator->element.window = hc_spline_window(spline, &family, block, &cell);
  for (int axis = 0; axis < locator->dimension; axis++)
    set_span(locator, axis, cell.level, cell.index[axis]);
}

/* The span of the finest level that holds `u`, unless rounding misleads. */
HC_INLINE int64_t guess_span(const hc_locator *locator, int axis, double u) {
  const hc_locator_axis *along = &locator->axes[axis];
  const int64_t spans = locator->roots.size[axis];
  double position = (u - along->breaks[0]) * along->spans_per_unit;
  if (along->spans_per_unit == 0) {
    const int64_t span = find_span(along->breaks, 0, spans, u);
    const double *ends = &along->breaks[span];
    position = (double)span + (u - ends[0]) / (ends[1] - ends[0]);
  }
  /* Points often lie on a knot, and must not come out just before it. */
  const double nudge = 0x1p-16;
  const int64_t guess = (int64_t)(position * (double)((int64_t)1 << locator->depth) + nudge);
  const int64_t last = (spans << locator->depth) - 1;
  return guess < last ? guess : last;
}

/* Where every level halves, the bits of a guessed span spell the way down the tree. */
HC_INLINE void guess_element(hc_locator *locator, int dimension, const double u[3]) {
  const hc_spline *spline = locator->spline;
  const hc_node *first_child = spline->hierarchy.tree.first_child.items;
  int below = locator->depth;
  int64_t span[3] = {0, 0, 0};
  int64_t node = locator->first_root;
  for (int axis = 0; axis < dimension; axis++) {
    span[axis] = guess_span(locator, axis, u[axis]);
    node += (span[axis] >> below) * locator->axes[axis].node_stride;
  }
  int64_t parent = -1;
  while (first_child[node]) {
    below--;
    parent = node;
    node = first_child[node] + (span[0] >> below & 1) + 2 * (span[1] >> below & 1) +
           4 * (span[2] >> below & 1);
  }

  hc_window window = locator->root_window;
  if (parent >= 0) {
    window.coefs = hc_stored_block(spline->store, (hc_node)parent);
    if (!window.coefs) {
      const int up = below + 1;
      const hcmap_cell cell = {locator->depth - up,
                               locator->domain.patch,
                               {span[0] >> up, span[1] >> up, span[2] >> up}};
      window.coefs = hc_carry_to(&locator->carrier, (hc_node)parent, &cell);
    }
    memcpy(window.stride, locator->child_strides, sizeof window.stride);
  }
  for (int axis = 0; axis < dimension; axis++) {
    const int64_t index = span[axis] >> below;
    const int64_t *first_function = locator->axes[axis].first_function;
    const int64_t offset = parent >= 0 ? index & 1 : first_function[index] - first_function[0];
    window.coefs += offset * (axis > 0 ? window.stride[axis - 1] : 1);
    set_span(locator, axis, locator->depth - below, index);
    locator->cell.index[axis] = index;
  }
  locator->cell.level = locator->depth - below;
  locator->node = node;
  locator->element.window = window;
}

HC_INLINE void flip(hc_locator *locator, int axis) {
  int64_t *index = &locator->cell.index[axis];
  const int64_t step = 1 - 2 * (*index & 1);
  *index += step;
  locator->node += step * (1 << axis);
  locator->element.window.coefs += step * (axis > 0 ? locator->child_strides[axis - 1] : 1);
  set_span(locator, axis, locator->cell.level, *index);
}

/* Tries the other halves of the element's parent. Failure leaves the focus in no fit state. */
HC_INLINE bool step_to_sibling(hc_locator *locator, int dimension, const double u[3]) {
  if (locator->cell.level == 0)
    return false;
  for (int axis = 0; axis < dimension; axis++) {
    if (u[axis] >= locator->low[axis] && u[axis] < locator->limit[axis])
      continue;
    if ((u[axis] < locator->low[axis]) != (locator->cell.index[axis] & 1))
      return false;
    flip(locator, axis);
    if (u[axis] < locator->low[axis] || u[axis] >= locator->limit[axis])
      return false;
  }
  return hc_tree_is_leaf(&locator->spline->hierarchy.tree, (hc_node)locator->node);
}

HC_INLINE bool find_by_halving(hc_locator *locator, int dimension, const double u[3]) {
  if (step_to_sibling(locator, dimension, u))
    return true;
  guess_element(locator, dimension, u);
  return hc_locator_holds(locator, u);
}

void hc_locator_move(hc_locator *locator, const double u[3]) {
  /* With a constant dimension the compiler unrolls the loops. */
  const bool found = locator->spline->levels.listed == 1 &&
                     (locator->dimension == 3 ? find_by_halving(locator, 3, u)
                                              : find_by_halving(locator, locator->dimension, u));
  if (!found)
    search(locator, u);
}
