#include "seams/overlaps.h"

#include "seams/samples.h"

/* Keeps the search near-linear where many sides are close together and none touch. */
enum { TRIALS_PER_SIDE = 32 };

/* A point within a side. An array of them is a k-d tree: its middle one parts the rest. */
typedef struct witness {
  hc_vector position;
  int axis; /* along which it parts the rest */
  hc_loose_side side;
} witness;

static double key_of(const witness *item) {
  return hc_coordinate(item->position, item->axis);
}

static int widest_axis(hc_vector size) {
  return size.z > hc_max(size.x, size.y) ? 2 : size.y > size.x;
}

static int compare_witnesses(const void *first, const void *second) {
  const witness *a = first;
  const witness *b = second;
  if (key_of(a) != key_of(b))
    return key_of(a) < key_of(b) ? -1 : 1;
  return (a->side.number > b->side.number) - (a->side.number < b->side.number);
}

static void plant_tree(witness *items, int64_t count) {
  if (count == 0)
    return;
  hc_extents box = hc_no_extents();
  for (int64_t i = 0; i < count; i++)
    hc_enclose(&box, items[i].position);
  const int axis = widest_axis(hc_subtract(box.high, box.low));
  for (int64_t i = 0; i < count; i++)
    items[i].axis = axis;
  qsort(items, (size_t)count, sizeof *items, compare_witnesses);
  plant_tree(items, count / 2);
  plant_tree(items + count / 2 + 1, (count - 1) / 2);
}

static hc_vector inner_point(const hc_sides *sides, int64_t number) {
  const int side = (int)(number % 6);
  int point = hc_first_point(side);
  for (int k = 0; k < sides->dimension - 1; k++)
    point |= 1 << 2 * hc_tangent(side, k);
  return hc_samples_of(sides, number / 6)[point];
}

/* Wide enough for a side that bulges between its samples. */
static hc_extents bounds_of(const hc_sides *sides, int64_t side) {
  int points[16];
  const int count = hc_side_points(sides->dimension, (int)(side % 6), HC_ALL_SAMPLES, points);
  hc_extents box = hc_no_extents();
  for (int i = 0; i < count; i++)
    hc_enclose(&box, hc_samples_of(sides, side / 6)[points[i]]);
  const hc_vector size = hc_subtract(box.high, box.low);
  const double margin = 0.25 * hc_coordinate(size, widest_axis(size));
  const hc_vector bulge = {margin, margin, margin};
  return (hc_extents){hc_subtract(box.low, bulge), hc_add(box.high, bulge)};
}

/* For the witnesses that lie on one side. */
typedef struct search {
  const hc_sides *sides;
  hc_loose_side host;
  hc_extents box;
  int trials;
  hc_mentions *patches;
} search;

static void try_witness(search *self, const witness *guest) {
  const hc_sides *sides = self->sides;
  const int64_t own = self->host.number;
  const int64_t other = guest->side.number;
  for (int axis = 0; axis < 3; axis++) {
    const double at = hc_coordinate(guest->position, axis);
    if (at < hc_coordinate(self->box.low, axis) || at > hc_coordinate(self->box.high, axis))
      return;
  }
  if (own / 6 == other / 6 || (self->host.boundary && guest->side.boundary))
    return;
  self->trials++;
  const double tolerance = hc_min(sides->items[own].tolerance, sides->items[other].tolerance);
  if (!hc_side_holds(sides, own, guest->position, tolerance))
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
  if (hc_coordinate(self->box.low, middle->axis) <= key_of(middle))
    search_tree(self, items, count / 2);
  if (hc_coordinate(self->box.high, middle->axis) >= key_of(middle))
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
  for (int64_t i = 0; i < count; i++)
    tree[i] = (witness){.position = inner_point(sides, loose[i].number), .side = loose[i]};
  plant_tree(tree, count);
  for (int64_t i = 0; i < count; i++)
    search_tree(&(search){sides, loose[i], bounds_of(sides, loose[i].number), 0, patches}, tree,
                count);
  free(tree);
  return true;
}
