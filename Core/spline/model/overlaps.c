#include "spline/model/overlaps.h"

#include "spline/model/lattice.h"

/* Keeps the search near-linear where many sides are close together and none touch. */
enum { TRIALS_PER_SIDE = 32 };

/* A point within a side. An array of them is a k-d tree: its middle one parts the rest. */
typedef struct witness {
  double position[3];
  double key; /* its coordinate on `axis` */
  int axis;
  hc_loose_side side;
} witness;

typedef struct bounds {
  double low[3], high[3];
} bounds;

static const bounds nowhere = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static void enclose(bounds *box, const double position[3]) {
  for (int axis = 0; axis < 3; axis++) {
    box->low[axis] = hc_min(box->low[axis], position[axis]);
    box->high[axis] = hc_max(box->high[axis], position[axis]);
  }
}

static int widest_axis(const bounds *box) {
  int widest = 0;
  for (int axis = 1; axis < 3; axis++)
    if (box->high[axis] - box->low[axis] > box->high[widest] - box->low[widest])
      widest = axis;
  return widest;
}

static int compare_witnesses(const void *first, const void *second) {
  const witness *a = first;
  const witness *b = second;
  if (a->key != b->key)
    return a->key < b->key ? -1 : 1;
  return (a->side.number > b->side.number) - (a->side.number < b->side.number);
}

static void plant_tree(witness *items, int64_t count) {
  if (count == 0)
    return;
  bounds box = nowhere;
  for (int64_t i = 0; i < count; i++)
    enclose(&box, items[i].position);
  const int axis = widest_axis(&box);
  for (int64_t i = 0; i < count; i++) {
    items[i].axis = axis;
    items[i].key = items[i].position[axis];
  }
  qsort(items, (size_t)count, sizeof *items, compare_witnesses);
  plant_tree(items, count / 2);
  plant_tree(items + count / 2 + 1, (count - 1) / 2);
}

static hc_vector inner_point(const hc_sides *sides, int64_t number) {
  const int side = (int)(number % 6);
  int point = hc_first_point(side);
  for (int k = 0; k < sides->dimension - 1; k++)
    point |= 1 << 2 * hc_tangent(side, k);
  return hc_lattice_of(sides, number / 6)[point];
}

/* Wide enough for a side that bulges between its samples. */
static bounds bounds_of(const hc_sides *sides, int64_t side) {
  int points[16];
  const int count = hc_side_points(sides->dimension, (int)(side % 6), HC_ALL_SAMPLES, points);
  bounds box = nowhere;
  for (int i = 0; i < count; i++) {
    const hc_vector point = hc_lattice_of(sides, side / 6)[points[i]];
    enclose(&box, (double[]){point.x, point.y, point.z});
  }
  const int widest = widest_axis(&box);
  const double margin = 0.25 * (box.high[widest] - box.low[widest]);
  for (int axis = 0; axis < 3; axis++) {
    box.low[axis] -= margin;
    box.high[axis] += margin;
  }
  return box;
}

/* For the witnesses that lie on one side. */
typedef struct search {
  const hc_sides *sides;
  hc_loose_side host;
  bounds box;
  int trials;
  hc_mentions *patches;
} search;

static void try_witness(search *self, const witness *guest) {
  const hc_sides *sides = self->sides;
  const int64_t own = self->host.number;
  const int64_t other = guest->side.number;
  for (int axis = 0; axis < 3; axis++)
    if (guest->position[axis] < self->box.low[axis] || guest->position[axis] > self->box.high[axis])
      return;
  if (own / 6 == other / 6 || (self->host.boundary && guest->side.boundary))
    return;
  self->trials++;
  const double tolerance = hc_min(sides->items[own].tolerance, sides->items[other].tolerance);
  if (!hc_side_holds(sides, own, inner_point(sides, other), tolerance))
    return;
  /* Where each side holds the other's witness, the first speaks for both. */
  if (own < other || !hc_side_holds(sides, other, inner_point(sides, own), tolerance))
    hc_mention_patches(self->patches, (int32_t)(own / 6), (int32_t)(other / 6));
}

static void search_tree(search *self, const witness *items, int64_t count) {
  if (count == 0 || self->trials >= TRIALS_PER_SIDE)
    return;
  const witness *middle = &items[count / 2];
  try_witness(self, middle);
  if (self->box.low[middle->axis] <= middle->key)
    search_tree(self, items, count / 2);
  if (self->box.high[middle->axis] >= middle->key)
    search_tree(self, middle + 1, (count - 1) / 2);
}

bool hc_find_overlaps(const hc_sides *sides, const hc_loose_side *loose, int64_t count,
                      hc_mentions *patches) {
  bool all_boundary = true;
  for (int64_t i = 0; i < count; i++)
    all_boundary &= loose[i].boundary;
  if (all_boundary || sides->dimension == 1)
    return true;

  witness *tree = hc_allocate(count, sizeof *tree);
  if (!tree)
    return false;
  for (int64_t i = 0; i < count; i++) {
    const hc_vector point = inner_point(sides, loose[i].number);
    tree[i] = (witness){.position = {point.x, point.y, point.z}, .side = loose[i]};
  }
  plant_tree(tree, count);
  for (int64_t i = 0; i < count; i++)
    search_tree(&(search){sides, loose[i], bounds_of(sides, loose[i].number), 0, patches}, tree,
                count);
  free(tree);
  return true;
}
