#include "twin.h"

#include "source/limits.h"

enum { PLANES = TWIN_COMPONENTS + 1 };

static void *zeros(int count, size_t size) {
  void *block = hc_allocate_zeros(count, size);
  CHECK(block, "no memory");
  return block;
}

static int function_count(const twin_axis *axis) {
  return axis->count - axis->degree - 1;
}

static void find_breaks(twin_axis *axis) {
  axis->spans = 0;
  axis->breaks[0] = axis->knots[axis->degree];
  for (int i = axis->degree; i < function_count(axis); i++)
    if (axis->knots[i] < axis->knots[i + 1])
      axis->breaks[++axis->spans] = axis->knots[i + 1];
}

/* Knots */

typedef enum ends { CLAMPED, UNCLAMPED, PERIODIC, CLAMPED_PERIODIC } ends;

static void random_axis(uint64_t *seed, int degree, int spans, ends kind, twin_axis *axis) {
  *axis = (twin_axis){.degree = degree, .count = degree};
  double knot = random_below(seed, 2) ? 0 : 4 * random_unit(seed) - 2;
  for (int vertex = 0; vertex <= spans; vertex++) {
    const bool repeated = vertex > 0 && vertex < spans && random_below(seed, 4) == 0;
    for (int copy = repeated ? random_below(seed, degree + 1) : 0; copy >= 0; copy--)
      axis->knots[axis->count++] = knot;
    knot += 0.2 + random_unit(seed);
  }
  double *first = &axis->knots[degree];
  double *last = &axis->knots[axis->count - 1];
  const double period = *last - *first;
  for (int i = 1; i <= degree; i++) {
    const double gap = kind == UNCLAMPED ? 0.2 + random_unit(seed) : 0;
    first[-i] = kind == PERIODIC ? last[-i] - period : first[1 - i] - gap;
    last[i] = kind == PERIODIC ? first[i] + period : last[i - 1] + gap;
  }
  axis->count += degree;
  axis->wrapped = kind == PERIODIC ? degree : kind == CLAMPED_PERIODIC;
  find_breaks(axis);
  for (int vertex = 0; vertex <= spans; vertex++)
    axis->box_index[vertex] = vertex;
}

static void halve_axis(const twin_axis *coarse, twin_axis *fine) {
  double all[2 * TWIN_KNOTS] = {0};
  int count = 0;
  int start = 0;
  for (int i = 0; i < coarse->count; i++) {
    start = i == coarse->degree ? count - coarse->degree : start;
    all[count++] = coarse->knots[i];
    if (i + 1 < coarse->count && coarse->knots[i] < coarse->knots[i + 1])
      all[count++] = (coarse->knots[i] + coarse->knots[i + 1]) / 2;
  }
  *fine = (twin_axis){coarse->degree, coarse->wrapped, .count = coarse->count + coarse->spans};
  memcpy(fine->knots, all + start, (size_t)fine->count * sizeof *all);
  find_breaks(fine);
  for (int vertex = 0; vertex <= fine->spans; vertex++)
    fine->box_index[vertex] = vertex;
}

/* Each span rests, is cut anywhere in two or, if it has rested, in four. */
static void refine_axis_manually(uint64_t *seed, const twin_axis *coarse, twin_axis *fine) {
  *fine = (twin_axis){.degree = coarse->degree};
  int span = 0;
  int vertex = 0;
  for (int i = 0; i < coarse->count; i++) {
    const double low = fine->knots[fine->count++] = coarse->knots[i];
    if (i < coarse->degree || i >= function_count(coarse) || low == coarse->knots[i + 1])
      continue;
    const int width = 2 * (coarse->box_index[span + 1] - coarse->box_index[span]);
    const int parts = 1 << random_below(seed, width >= 4 ? 3 : 2);
    for (int part = 1; part <= parts; part++) {
      fine->box_index[++vertex] = 2 * coarse->box_index[span] + part * width / parts;
      const double knot =
          low + (coarse->knots[i + 1] - low) * (part - 0.4 * random_unit(seed)) / parts;
      for (int copy = coarse->degree > 0 && random_below(seed, 5) == 0; part < parts && copy >= 0;
           copy--)
        fine->knots[fine->count++] = knot;
    }
    span++;
  }
  find_breaks(fine);
}

/* Cells and functions */

typedef struct extent {
  int size[3], total;
} extent;

static extent extent_of(const twin_level *level, bool functions) {
  extent result = {.total = 1};
  for (int axis = 0; axis < 3; axis++) {
    result.size[axis] = functions ? function_count(&level->axes[axis]) : level->axes[axis].spans;
    result.total *= result.size[axis];
  }
  return result;
}

static int index_along(extent all, int flat, int axis) {
  for (int before = 0; before < axis; before++)
    flat /= all.size[before];
  return flat % all.size[axis];
}

static bool box_splits(const hc_refinement_box *box, int dimension, int number,
                       const twin_level *level, int cell) {
  bool overlaps = box->level > number;
  for (int axis = 0; overlaps && axis < dimension; axis++) {
    const int *ends_of_span =
        &level->axes[axis].box_index[index_along(extent_of(level, false), cell, axis)];
    const int scale = 1 << (box->level - number);
    overlaps = box->low[axis] < box->high[axis] && box->low[axis] < ends_of_span[1] * scale &&
               box->high[axis] > ends_of_span[0] * scale;
  }
  return overlaps;
}

static int parent_of(const twin_level *coarse, const twin_level *fine, int cell) {
  int parent = 0;
  for (int axis = 2; axis >= 0; axis--) {
    const double *ends_of_span =
        &fine->axes[axis].breaks[index_along(extent_of(fine, false), cell, axis)];
    int span = 0;
    while (coarse->axes[axis].breaks[span + 1] <= ends_of_span[0])
      span++;
    parent = parent * coarse->axes[axis].spans + span;
  }
  return parent;
}

static void mark_cells(twin_patch *patch, const hc_patch_source *source, int dimension,
                       int number) {
  twin_level *level = &patch->levels[number];
  const int cells = extent_of(level, false).total;
  level->present = zeros(cells, sizeof(bool));
  level->split = zeros(cells, sizeof(bool));
  for (int cell = 0; cell < cells; cell++) {
    level->present[cell] = number == 0 || level[-1].split[parent_of(level - 1, level, cell)];
    for (int64_t i = 0; i < source->boxes.count; i++)
      level->split[cell] |= box_splits(&source->boxes.items[i], dimension, number, level, cell);
    level->element_count += level->present[cell] && !level->split[cell];
  }
}

/* The number of a function among those with a coefficient of their own. */
static int unwrapped(const twin_level *level, int function) {
  int number = 0;
  for (int axis = 2; axis >= 0; axis--) {
    const int size = function_count(&level->axes[axis]) - level->axes[axis].wrapped;
    number = number * size + index_along(extent_of(level, true), function, axis) % size;
  }
  return number;
}

/* For each unwrapped function, whether some cell of its support is not marked. */
static bool *find_escapes(const twin_level *level, const bool *marked) {
  const extent functions = extent_of(level, true);
  bool *escapes = zeros(functions.total, sizeof(bool));
  for (int function = 0; function < functions.total; function++) {
    int low[3] = {0, 0, 0};
    int high[3] = {0, 0, 0};
    for (int axis = 0; axis < 3; axis++) {
      const twin_axis *along = &level->axes[axis];
      const double *support = &along->knots[index_along(functions, function, axis)];
      for (int span = 0; span < along->spans; span++) {
        low[axis] += along->breaks[span] < support[0];
        high[axis] += along->breaks[span] < support[along->degree + 1];
      }
    }
    bool *escape = &escapes[unwrapped(level, function)];
    for (int k = low[2]; k < high[2]; k++)
      for (int j = low[1]; j < high[1]; j++)
        for (int i = low[0]; i < high[0]; i++)
          *escape |= !marked[i + level->axes[0].spans * (j + level->axes[1].spans * k)];
  }
  return escapes;
}

/* The piece of function i on the span that starts at knot `piece`, as a function of one argument
 * for each degree. With equal arguments that is its value, and else its blossom. */
static long double blossom(const double *knots, int i, int degree, int piece,
                           const double *arguments) {
  if (i > piece || i + degree < piece)
    return 0;
  if (degree == 0)
    return 1;
  const long double x = arguments[degree - 1];
  long double sum = 0;
  if (i + degree > piece)
    sum += (x - knots[i]) / ((long double)knots[i + degree] - knots[i]) *
           blossom(knots, i, degree - 1, piece, arguments);
  if (i < piece)
    sum += (knots[i + degree + 1] - x) / ((long double)knots[i + degree + 1] - knots[i + 1]) *
           blossom(knots, i + 1, degree - 1, piece, arguments);
  return sum;
}

static int piece_at(const twin_axis *axis, double u) {
  int piece = axis->degree;
  for (int i = piece; i < function_count(axis); i++)
    if (axis->knots[i] <= u && axis->knots[i] < axis->knots[i + 1])
      piece = i;
  return piece;
}

typedef struct axis_weights {
  int first, count;
  double weights[TWIN_KNOTS];
} axis_weights;

static void add_combination(const twin_level *level, const axis_weights *const along[3],
                            double out[PLANES]) {
  const extent all = extent_of(level, true);
  for (int k = 0; k < along[2]->count; k++)
    for (int j = 0; j < along[1]->count; j++)
      for (int i = 0; i < along[0]->count; i++) {
        const int function =
            along[0]->first + i +
            all.size[0] * (along[1]->first + j + all.size[1] * (along[2]->first + k));
        for (int plane = 0; plane < PLANES; plane++)
          out[plane] += along[0]->weights[i] * along[1]->weights[j] * along[2]->weights[k] *
                        level->coefs[function * PLANES + plane];
      }
}

/* Rewrites the sum of all coarser functions in this level, and drops the terms that lie in it. */
static void truncate_into(twin_level *fine, const bool *escapes) {
  twin_level *coarse = fine - 1;
  axis_weights(*rows)[TWIN_KNOTS] = zeros(3, sizeof *rows);
  for (int axis = 0; axis < 3; axis++) {
    const twin_axis *from = &coarse->axes[axis];
    for (int function = 0; function < function_count(&fine->axes[axis]); function++) {
      const double *support = &fine->axes[axis].knots[function];
      const int piece = piece_at(from, support[0]);
      axis_weights *row = &rows[axis][function];
      row->first = piece - from->degree;
      for (; row->count <= from->degree; row->count++)
        row->weights[row->count] =
            (double)blossom(from->knots, row->first + row->count, from->degree, piece, support + 1);
    }
  }
  const extent all = extent_of(fine, true);
  for (int function = 0; function < all.total; function++) {
    const axis_weights *along[3];
    for (int axis = 0; axis < 3; axis++)
      along[axis] = &rows[axis][index_along(all, function, axis)];
    if (escapes[unwrapped(fine, function)])
      add_combination(coarse, along, &fine->coefs[function * PLANES]);
  }
  memset(coarse->coefs, 0, (size_t)extent_of(coarse, true).total * PLANES * sizeof(double));
  free(rows);
}

typedef HC_LIST(double) numbers;

/* Gives the active functions random coefficients, which go to `listed` in a file's order. */
static void fill_level(uint64_t *seed, twin_patch *patch, int number, const hc_patch_source *source,
                       numbers *listed) {
  twin_level *level = &patch->levels[number];
  const int total = extent_of(level, true).total;
  bool *leaves_present = find_escapes(level, level->present);
  bool *leaves_split = find_escapes(level, level->split);
  double(*own)[PLANES] = zeros(total, sizeof *own);
  level->active = zeros(total, sizeof(int));
  level->coefs = zeros(total, sizeof *own);
  for (int function = 0; function < total; function++) {
    if (leaves_present[function] || !leaves_split[function])
      continue;
    level->active[level->active_count++] = function;
    const double weight = patch->rational ? 0.5 + random_unit(seed) : 1;
    for (int plane = 0; plane < PLANES; plane++) {
      const double coef = plane < source->components ? 2 * random_unit(seed) - 1 : 0;
      own[function][plane] = plane == TWIN_COMPONENTS ? weight : weight * coef;
      CHECK(HC_PUSH(listed, plane == TWIN_COMPONENTS ? weight : coef), "no memory");
    }
  }
  if (number > 0 && source->kind == HC_TRUNCATED)
    truncate_into(level, leaves_present);
  for (int i = 0; i < total * PLANES; i++)
    level->coefs[i] += own[unwrapped(level, i / PLANES)][i % PLANES];
  free(own);
  free(leaves_present);
  free(leaves_split);
}

/* Patches */

static void random_knots(uint64_t *seed, int dimension, twin_patch *patch,
                         hc_patch_source *source) {
  const int common_degree = random_below(seed, 2) ? 1 + random_below(seed, 4) : -1;
  for (int axis = 0; axis < 3; axis++) {
    const int degree = common_degree > 0 ? common_degree : random_below(seed, 9 - dimension);
    ends kind = (ends)random_below(seed, source->manual_levels ? 2 : 4);
    kind = degree == 0 || random_below(seed, 2) ? CLAMPED : kind;
    twin_axis *along = &patch->levels[0].axes[axis];
    if (axis < dimension)
      random_axis(seed, degree, 1 + random_below(seed, 6 - dimension), kind, along);
    else
      *along = (twin_axis){.count = 2, .knots = {0, 1}, .spans = 1, .breaks = {0, 1}};
    for (int level = 0; level < patch->level_count; level++) {
      twin_axis *fine = &patch->levels[level].axes[axis];
      if (level > 0 && axis >= dimension)
        *fine = *along;
      else if (level > 0 && source->manual_levels)
        refine_axis_manually(seed, along, fine);
      else if (level > 0)
        halve_axis(along, fine);
      along = fine;
      if (axis < dimension && level < source->level_count) {
        hc_knot_vector *vector = &source->vectors[level * dimension + axis];
        set_knots(vector, fine->degree, fine->count, fine->knots);
        vector->periodic = fine->wrapped > 0;
      }
    }
  }
}

/* Unaligned and overlapping; some are empty, of level 0, or partly or wholly outside. */
static void random_boxes(uint64_t *seed, int dimension, const twin_patch *patch,
                         hc_patch_source *source) {
  for (int count = 2 + random_below(seed, 6); count > 0; count--) {
    hc_refinement_box box = {.level = random_below(seed, patch->level_count)};
    for (int axis = 0; axis < dimension; axis++) {
      const int end = patch->levels[0].axes[axis].spans << box.level;
      box.low[axis] = random_below(seed, 2) ? random_below(seed, end + 1) : 0;
      box.high[axis] = box.low[axis] + random_below(seed, end + 2);
    }
    add_box(source, box);
  }
}

static void hand_over(uint64_t *seed, const numbers *listed, bool rational,
                      hc_patch_source *source) {
  const int64_t count = listed->count / PLANES;
  const int components = source->components;
  const int surplus = random_below(seed, 3);
  source->by_coordinate = random_below(seed, 2);
  double *coefs = set_coefs(source, components, count + surplus);
  double *weights = rational ? set_weights(source, count + surplus) : NULL;
  for (int64_t i = 0; i < count; i++) {
    for (int component = 0; component < components; component++)
      coefs[source->by_coordinate ? component * count + i : i * components + component] =
          listed->items[i * PLANES + component];
    if (weights)
      weights[i] = listed->items[i * PLANES + TWIN_COMPONENTS];
  }
}

static void random_patch(uint64_t *seed, hc_object *object, twin_patch *patch) {
  const int dimension = object->dimension;
  const hc_hierarchy_kind kind =
      random_below(seed, 2) ? HC_TRUNCATED : (hc_hierarchy_kind)random_below(seed, 2);
  patch->level_count = kind == HC_TENSOR ? 1 : 2 + random_below(seed, TWIN_LEVELS - dimension);
  patch->rational = kind != HC_HIERARCHICAL && random_below(seed, 3) == 0;
  hc_patch_source *source = add_patch(object, kind, random_below(seed, 4) ? 1 : patch->level_count);
  source->components = 1 + random_below(seed, TWIN_COMPONENTS);
  random_knots(seed, dimension, patch, source);
  if (kind != HC_TENSOR)
    random_boxes(seed, dimension, patch, source);
  numbers listed = {0};
  for (int level = 0; level < patch->level_count; level++) {
    mark_cells(patch, source, dimension, level);
    fill_level(seed, patch, level, source, &listed);
  }
  hand_over(seed, &listed, patch->rational, source);
  free(listed.items);
}

twin *random_twin(uint64_t seed) {
  twin *pair = zeros(1, sizeof *pair);
  pair->object = new_object(1 + (int)(seed % 3));
  const int count = 1 + random_below(&seed, TWIN_PATCHES);
  for (int patch = 0; patch < count; patch++)
    random_patch(&seed, &pair->object, &pair->patches[patch]);
  return pair;
}

void free_twin(twin *pair) {
  for (int i = 0; i < TWIN_PATCHES * TWIN_LEVELS; i++) {
    twin_level *level = &pair->patches[i / TWIN_LEVELS].levels[i % TWIN_LEVELS];
    free(level->present);
    free(level->split);
    free(level->active);
    free(level->coefs);
  }
  free_object(&pair->object);
  free(pair);
}

/* Values */

/* A blossom is linear in each argument, so a step in one gives the derivative. */
static void weights_at(const twin_axis *axis, double u, bool derivative, axis_weights *out) {
  double at[HC_MAX_DEGREE + 1] = {0};
  double ahead[HC_MAX_DEGREE + 1] = {0};
  for (int i = 0; i <= axis->degree; i++)
    at[i] = ahead[i] = u;
  ahead[0] += 1;
  const int piece = piece_at(axis, u);
  out->first = piece - axis->degree;
  out->count = axis->degree + 1;
  for (int i = 0; i < out->count; i++) {
    const long double value = blossom(axis->knots, out->first + i, axis->degree, piece, at);
    const long double step =
        blossom(axis->knots, out->first + i, axis->degree, piece, ahead) - value;
    out->weights[i] = (double)(derivative ? axis->degree * step / (ahead[0] - u) : value);
  }
}

static void add_levels(const twin_patch *patch, const double u[3], int derivative,
                       double out[PLANES]) {
  for (int level = 0; level < patch->level_count; level++) {
    axis_weights along[3];
    for (int axis = 0; axis < 3; axis++)
      weights_at(&patch->levels[level].axes[axis], u[axis], axis == derivative, &along[axis]);
    add_combination(&patch->levels[level], (const axis_weights *[]){along, along + 1, along + 2},
                    out);
  }
}

void twin_evaluate(const twin_patch *patch, const double u[3], int axis,
                   double out[TWIN_COMPONENTS]) {
  double sum[PLANES] = {0};
  double slope[PLANES] = {0};
  add_levels(patch, u, -1, sum);
  if (axis >= 0)
    add_levels(patch, u, axis, slope);
  const double weight = patch->rational ? sum[TWIN_COMPONENTS] : 1;
  const double weight_slope = patch->rational ? slope[TWIN_COMPONENTS] : 0;
  for (int i = 0; i < TWIN_COMPONENTS; i++)
    out[i] = axis < 0 ? sum[i] / weight : (slope[i] - sum[i] * weight_slope / weight) / weight;
}

void twin_random_point(const twin_patch *patch, uint64_t *seed, double u[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const twin_axis *along = &patch->levels[0].axes[axis];
    const double low = along->breaks[0];
    u[axis] = random_below(seed, 4) ? low + (along->breaks[along->spans] - low) * random_unit(seed)
                                    : along->breaks[random_below(seed, along->spans + 1)];
  }
}
