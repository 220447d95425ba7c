#include "spline/sampler.h"

#include "spline/storage.h"
#include "support/vector.h"

#include <float.h>

enum { MAX_KNOWN_SPANS = 512 };

/* A span met lately. Its description for the kernels follows in memory. */
typedef struct known_span {
  int64_t index;
  int32_t level, patch;
  double description[];
} known_span;

struct hc_sampler {
  const hc_spline *spline;
  int dimension;
  int components;

  /* The patch in focus, and its cell of level 0 that was last looked at. */
  hc_box domain;
  hc_family roots;
  hc_node first_root;
  const hc_kernels *kernels;
  int64_t root[3];

  /* The element in focus holds the parameters from `low` up to but excluding `high`, and those at
   * the end of the domain. */
  double low[3], high[3];
  hc_element element;

  char *known[3];
  size_t known_size[3];
  int64_t known_mask;
  double *work, *coefs, *result;
};

hc_sampler *hc_sampler_create(const hc_spline *spline) {
  hc_sampler *sampler = hc_allocate(1, sizeof *sampler);
  if (!sampler)
    return NULL;
  *sampler = (hc_sampler){.spline = spline,
                          .dimension = spline->levels.dimension,
                          .components = spline->components,
                          .domain = {.patch = -1}};
  int64_t slots = 1;
  while (slots < MAX_KNOWN_SPANS && slots < spline->hierarchy.tree.first_child.count)
    slots *= 2;
  sampler->known_mask = slots - 1;

  const int *degree = spline->highest_degree;
  const int64_t planes = spline->components + 1;
  const int64_t size = (int64_t)(degree[0] + 1) * (degree[1] + 1) * (degree[2] + 1);
  sampler->work = hc_allocate(hc_kernel_work_size(degree), sizeof(double));
  sampler->coefs = hc_allocate(planes * size + HC_LANES, sizeof(double));
  sampler->result = hc_allocate(4 * planes, sizeof(double));
  bool ok = sampler->work && sampler->coefs && sampler->result;
  for (int axis = 0; axis < 3; axis++) {
    sampler->known_size[axis] =
        sizeof(known_span) + (size_t)hc_span_size(degree[axis]) * sizeof(double);
    sampler->known[axis] = hc_allocate(slots, sampler->known_size[axis]);
    ok = ok && sampler->known[axis];
    for (size_t slot = 0; ok && slot < (size_t)slots; slot++)
      *(known_span *)(sampler->known[axis] + slot * sampler->known_size[axis]) =
          (known_span){.index = -1};
    sampler->element.spans[axis] = sampler->work; /* never read beyond the dimension */
  }
  if (!ok)
    hc_sampler_destroy(&sampler);
  return sampler;
}

void hc_sampler_destroy(hc_sampler **sampler) {
  hc_sampler *own = *sampler;
  if (!own)
    return;
  for (int axis = 0; axis < 3; axis++)
    free(own->known[axis]);
  free(own->work);
  free(own->coefs);
  free(own->result);
  free(own);
  *sampler = NULL;
}

/* The breaks of a listed level. */
static const double *breaks_of(const hc_sampler *sampler, int level, int axis) {
  const hc_breaks *breaks = &sampler->spline->hierarchy.breaks;
  const int64_t line = (int64_t)level * breaks->patch_count + sampler->domain.patch;
  return breaks->values[line * breaks->dimension + axis];
}

static void turn_to_patch(hc_sampler *sampler, int32_t patch) {
  const hc_spline *spline = sampler->spline;
  const hc_spline_patch *own = &spline->patches[patch];
  sampler->domain.patch = patch;
  sampler->roots = hc_family_of_patch(spline->hierarchy.grid, patch);
  sampler->first_root = (hc_node)hc_grid_cell_id(spline->hierarchy.grid, &sampler->roots.first);
  sampler->kernels = hc_kernels_choose(own->degree);
  sampler->element.planes = own->planes;
  for (int axis = 0; axis < sampler->dimension; axis++) {
    const double *breaks = breaks_of(sampler, 0, axis);
    sampler->domain.low[axis] = breaks[0];
    sampler->domain.high[axis] = breaks[sampler->roots.size[axis]];
    sampler->element.degree[axis] = own->degree[axis];
    sampler->root[axis] = 0;
  }
  sampler->low[0] = INFINITY;
}

/* The last of `count` spans from `first` on that starts at or before `u`, or else the first. */
static int64_t find_span(const double *breaks, int64_t first, int64_t count, double u) {
  while (count > 1) {
    const int64_t half = count / 2;
    first += breaks[first + half] <= u ? half : 0;
    count -= half;
  }
  return first;
}

static const double *recall_span(hc_sampler *sampler, const hcmap_cell *cell, int axis) {
  const int64_t index = cell->index[axis];
  /* With the level's size added, the spans of all levels of a patch have different numbers. */
  const uint64_t number = (uint64_t)index + ((uint64_t)sampler->roots.size[axis] << cell->level) +
                          171U * (uint64_t)cell->patch;
  known_span *known =
      (known_span *)(sampler->known[axis] +
                     (number & (uint64_t)sampler->known_mask) * sampler->known_size[axis]);
  if (known->index != index || known->level != cell->level || known->patch != cell->patch) {
    const hc_axis along = hc_levels_axis(&sampler->spline->levels, cell->level, cell->patch, axis);
    *known = (known_span){index, cell->level, cell->patch};
    hc_axis_local_knots(along, index, known->description);
    hc_span_prepare(known->description, along.knots->degree);
  }
  return known->description;
}

/* Goes down the listed levels, and returns the node of the last cell there that holds `u`. */
static hc_node descend_listed(hc_sampler *sampler, const double u[3], hcmap_cell *cell) {
  const hc_spline *spline = sampler->spline;
  const hc_node *first_child = spline->hierarchy.tree.first_child.items;
  hc_family family = sampler->roots;
  hc_node node = sampler->first_root;
  int64_t block = spline->patches[family.first.patch].block;
  for (;;) {
    *cell = family.first;
    int64_t rank = 0;
    for (int axis = sampler->dimension - 1; axis >= 0; axis--) {
      const double *breaks = breaks_of(sampler, cell->level, axis);
      const int64_t span = find_span(breaks, cell->index[axis], family.size[axis], u[axis]);
      rank = rank * family.size[axis] + span - cell->index[axis];
      cell->index[axis] = span;
      sampler->low[axis] = breaks[span];
      sampler->high[axis] = breaks[span + 1];
    }
    node += (hc_node)rank;
    if (!first_child[node]) {
      sampler->element.window = hc_spline_window(spline, &family, block, cell);
      return node;
    }
    if (cell->level + 1 == spline->levels.listed)
      return node;
    family = hc_grid_children(spline->hierarchy.grid, cell);
    block = spline->blocks[node];
    node = first_child[node];
  }
}

/* Goes on from a split cell of the last listed level. The middles are those of hc_breaks_at. */
static void descend_halved(hc_sampler *sampler, const double u[3], hc_node node, hcmap_cell *cell) {
  const hc_spline *spline = sampler->spline;
  const hc_node *first_child = spline->hierarchy.tree.first_child.items;
  const int dimension = sampler->dimension;
  double start[3];
  double width[3];
  int64_t part[3] = {0, 0, 0};
  for (int axis = 0; axis < dimension; axis++) {
    start[axis] = sampler->low[axis];
    width[axis] = sampler->high[axis] - start[axis];
  }
  hc_node parent = node;
  int halvings = 0;
  for (double step = 0.5; first_child[node]; step *= 0.5, halvings++) {
    parent = node;
    node = first_child[node];
    for (int axis = 0; axis < dimension; axis++) {
      const double middle = start[axis] + width[axis] * ((double)(2 * part[axis] + 1) * step);
      const int upper = u[axis] >= middle;
      *(upper ? &sampler->low[axis] : &sampler->high[axis]) = middle;
      part[axis] = 2 * part[axis] + upper;
      node += upper << axis;
    }
  }

  hc_window *window = &sampler->element.window;
  window->coefs = spline->coefs + spline->blocks[parent];
  cell->level += halvings;
  int64_t stride = 1;
  for (int axis = 0; axis < 3; axis++) {
    cell->index[axis] = (cell->index[axis] << halvings) + part[axis];
    window->coefs += (part[axis] & 1) * stride;
    stride *= axis < dimension ? sampler->element.degree[axis] + 2 : 1;
    window->stride[axis] = stride;
  }
}

static void find_element(hc_sampler *sampler, const double u[3]) {
  hcmap_cell cell;
  const hc_node node = descend_listed(sampler, u, &cell);
  if (!hc_tree_is_leaf(&sampler->spline->hierarchy.tree, node))
    descend_halved(sampler, u, node, &cell);
  for (int axis = 0; axis < sampler->dimension; axis++)
    sampler->element.spans[axis] = recall_span(sampler, &cell, axis);
}

/* Not a number counts as the start of the domain. */
static inline void clamp(hc_sampler *sampler, int32_t patch, const double u[3], double inside[3]) {
  if (patch != sampler->domain.patch)
    turn_to_patch(sampler, patch);
  for (int axis = 0; axis < 3; axis++)
    inside[axis] = hc_min(hc_max(u[axis], sampler->domain.low[axis]), sampler->domain.high[axis]);
}

static inline void focus(hc_sampler *sampler, const double u[3]) {
  bool holds = true;
  for (int axis = 0; axis < 3; axis++)
    holds &=
        (u[axis] >= sampler->low[axis]) &
        ((u[axis] < sampler->high[axis]) | (sampler->high[axis] == sampler->domain.high[axis]));
  if (!holds)
    find_element(sampler, u);
}

static bool is_rational(const hc_sampler *sampler) {
  return sampler->element.planes > sampler->components;
}

const double *hc_sampler_value(hc_sampler *sampler, int32_t patch, const double u[3]) {
  double at[3];
  clamp(sampler, patch, u, at);
  focus(sampler, at);
  double *value = sampler->result;
  sampler->kernels->value(&sampler->element, at, value);
  if (is_rational(sampler))
    for (int component = 0; component < sampler->components; component++)
      value[component] /= value[sampler->components];
  return value;
}

/* The quotient rule, in place: rows of components and a weight become rows of components. */
static void divide_by_weights(double *rows, int components) {
  const int planes = components + 1;
  const double weight = rows[components];
  for (int component = 0; component < components; component++)
    rows[component] /= weight;
  for (int row = 1; row < 4; row++) {
    const double slope = rows[row * planes + components];
    for (int component = 0; component < components; component++)
      rows[row * components + component] =
          (rows[row * planes + component] - slope * rows[component]) / weight;
  }
}

const double *hc_sampler_derivatives(hc_sampler *sampler, int32_t patch, const double u[3]) {
  double at[3];
  clamp(sampler, patch, u, at);
  focus(sampler, at);
  sampler->kernels->derivatives(&sampler->element, at, sampler->result);
  if (is_rational(sampler))
    divide_by_weights(sampler->result, sampler->components);
  return sampler->result;
}

/* Whether a box lies in the element in focus, but for the last digits of a file's knots. */
static bool nearly_holds(const hc_sampler *sampler, const hc_box *box) {
  for (int axis = 0; axis < sampler->dimension; axis++) {
    const double excess =
        hc_max(sampler->low[axis] - box->low[axis], box->high[axis] - sampler->high[axis]);
    if (excess <= 0)
      continue;
    const double size = hc_max(-sampler->domain.low[axis], sampler->domain.high[axis]);
    if (excess > 16 * DBL_EPSILON * size ||
        excess > (sampler->high[axis] - sampler->low[axis]) / 1024)
      return false;
  }
  return true;
}

/* Clamps a box, turns to the element at its middle, and returns whether that holds it. */
static inline bool focus_on_box(hc_sampler *sampler, const hc_box *box, hc_box *inside) {
  clamp(sampler, box->patch, box->low, inside->low);
  clamp(sampler, box->patch, box->high, inside->high);
  inside->patch = box->patch;
  double middle[3];
  for (int axis = 0; axis < 3; axis++) {
    const double low = inside->low[axis];
    const double high = inside->high[axis] = hc_max(low, inside->high[axis]);
    middle[axis] = low + 0.5 * (high - low);
    middle[axis] = middle[axis] < high ? middle[axis] : low;
  }
  focus(sampler, middle);
  return nearly_holds(sampler, inside);
}

static inline hc_bezier restrict_element(hc_sampler *sampler, const hc_box *box) {
  sampler->kernels->restrict_to(&sampler->element, box->low, box->high, sampler->work,
                                sampler->coefs);
  hc_bezier piece = {{0, 0, 0}, 1, sampler->components, is_rational(sampler), sampler->coefs};
  for (int axis = 0; axis < 3; axis++) {
    piece.degree[axis] = box->low[axis] < box->high[axis] ? sampler->element.degree[axis] : 0;
    piece.size *= piece.degree[axis] + 1;
  }
  return piece;
}

bool hc_sampler_restrict(hc_sampler *sampler, const hc_box *box, hc_bezier *piece) {
  hc_box inside;
  const bool held = focus_on_box(sampler, box, &inside);
  *piece = restrict_element(sampler, &inside);
  return held;
}

/* Widens the result to hold the element in focus, on a box in it. */
static void bound_element(hc_sampler *sampler, const hc_box *box) {
  const hc_bezier piece = restrict_element(sampler, box);
  const double *weights = piece.coefs + (int64_t)piece.components * piece.size;
  for (int64_t component = 0; component < piece.components; component++) {
    double *plane = piece.coefs + component * piece.size;
    for (int i = 0; piece.rational && i < piece.size; i++)
      plane[i] /= weights[i];
    sampler->kernels->widen(plane, piece.size, sampler->result + 2 * component);
  }
}

/* The spans of a family that a box, which overlaps it, overlaps along one axis. */
static hc_interval overlap(const hc_breaks *breaks, const hc_family *family, int axis,
                           const hc_box *box) {
  const hcmap_cell *first = &family->first;
  int64_t ends[2];
  for (int end = 0; end < 2; end++) {
    ends[end] = first->index[axis];
    for (int64_t count = family->size[axis]; count > 1; count -= count / 2) {
      const double at =
          hc_breaks_at(breaks, first->level, first->patch, axis, ends[end] + count / 2);
      if (at <= box->low[axis] || (end == 1 && at < box->high[axis]))
        ends[end] += count / 2;
    }
  }
  return (hc_interval){ends[0], ends[1] + 1};
}

static void bound_family(hc_sampler *sampler, const hc_family *family, hc_node first_node,
                         const hc_box *box) {
  const hc_hierarchy *hierarchy = &sampler->spline->hierarchy;
  hc_family touched = *family;
  for (int axis = 0; axis < sampler->dimension; axis++) {
    const hc_interval spans = overlap(&hierarchy->breaks, family, axis, box);
    touched.first.index[axis] = spans.low;
    touched.size[axis] = spans.high - spans.low;
  }
  for (int64_t i = 0; i < hc_family_count(&touched); i++) {
    const hcmap_cell cell = hc_family_child(&touched, i);
    int64_t rank = 0;
    for (int axis = 2; axis >= 0; axis--)
      rank = rank * family->size[axis] + cell.index[axis] - family->first.index[axis];
    const hc_node first_child = hierarchy->tree.first_child.items[first_node + rank];
    if (first_child) {
      const hc_family children = hc_grid_children(hierarchy->grid, &cell);
      bound_family(sampler, &children, first_child, box);
      continue;
    }
    const hc_place place = hc_place_of_cell(hierarchy->grid, &cell);
    hc_box part = hc_breaks_box(&hierarchy->breaks, &place);
    for (int axis = 0; axis < 3; axis++) {
      part.low[axis] = hc_max(part.low[axis], box->low[axis]);
      part.high[axis] = hc_min(part.high[axis], box->high[axis]);
    }
    focus(sampler, part.low);
    bound_element(sampler, &part);
  }
}

const double *hc_sampler_bounds(hc_sampler *sampler, const hc_box *box) {
  for (int64_t component = 0; component < sampler->components; component++) {
    sampler->result[2 * component] = INFINITY;
    sampler->result[2 * component + 1] = -INFINITY;
  }
  hc_box inside;
  if (focus_on_box(sampler, box, &inside))
    bound_element(sampler, &inside);
  else
    bound_family(sampler, &sampler->roots, sampler->first_root, &inside);
  return sampler->result;
}
