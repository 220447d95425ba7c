#include "support/box_tree.h"

#include "support/hints.h"
#include "support/work.h"

/* Enough leaves to tell along which axis a run is longest. */
enum { SAMPLES = 16, LEAVES_PER_TASK = 2048 };

static HC_ALWAYS_INLINE double middle_of(const hc_boxed *leaf, int axis) {
  return hc_coordinate(leaf->box.low, axis) + hc_coordinate(leaf->box.high, axis);
}

/* Hoare's selection: afterwards no leaf before `split` lies beyond one from there on. */
static HC_ALWAYS_INLINE void partition(hc_boxed *leaves, int64_t first, int64_t last, int64_t split,
                                       int axis) {
  while (first < last) {
    const double pivot = middle_of(&leaves[split], axis);
    int64_t up = first;
    int64_t down = last;
    while (up <= down) {
      while (middle_of(&leaves[up], axis) < pivot)
        up++;
      while (middle_of(&leaves[down], axis) > pivot)
        down--;
      if (up > down)
        break;
      const hc_boxed moved = leaves[up];
      leaves[up++] = leaves[down];
      leaves[down--] = moved;
    }
    first = down < split ? up : first;
    last = split < up ? down : last;
  }
}

/* Halves a run along the axis on which it is longest. */
static void halve(hc_boxed *leaves, int64_t begin, int64_t end) {
  const int64_t split = (begin + end) / 2;
  hc_extents middles = hc_no_extents();
  for (int64_t i = begin; i < end; i += ((end - begin) / SAMPLES) | 1)
    hc_enclose(&middles, hc_add(leaves[i].box.low, leaves[i].box.high));
  const hc_vector size = hc_subtract(middles.high, middles.low);
  /* With a constant axis, the inner loops have no choice to make. */
  if (size.z > hc_max(size.x, size.y))
    partition(leaves, begin, end - 1, split, 2);
  else if (size.y > size.x)
    partition(leaves, begin, end - 1, split, 1);
  else
    partition(leaves, begin, end - 1, split, 0);
}

static void sort_run(hc_boxed *leaves, int64_t begin, int64_t end) {
  for (; end - begin > 1; begin = (begin + end) / 2) {
    halve(leaves, begin, end);
    sort_run(leaves, begin, (begin + end) / 2);
  }
}

/* The runs at one depth of the tree. */
typedef struct tier {
  hc_box_tree *tree;
  int depth;
  bool is_last;
} tier;

static hcmap_status sort_some(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  const tier *self = context;
  int64_t ends[2] = {0, self->tree->leaves.count};
  for (int bit = self->depth; bit-- > 0;)
    ends[!(index >> bit & 1)] = (ends[0] + ends[1]) / 2;
  (self->is_last ? sort_run : halve)(self->tree->leaves.items, ends[0], ends[1]);
  return HCMAP_OK;
}

static const hc_extents *enclose(hc_box_tree *tree, int64_t begin, int64_t end) {
  if (end - begin == 1)
    return &tree->leaves.items[begin].box;
  const int64_t split = (begin + end) / 2;
  tree->branches[split] = *enclose(tree, begin, split);
  hc_enclose_box(&tree->branches[split], enclose(tree, split, end));
  return &tree->branches[split];
}

bool hc_box_tree_build(hc_box_tree *tree) {
  tree->branches = hc_allocate(tree->leaves.count, sizeof *tree->branches);
  if (!tree->branches || tree->leaves.count == 0)
    return tree->branches;
  for (tier self = {.tree = tree}; !self.is_last; self.depth++) {
    self.is_last = tree->leaves.count >> self.depth <= LEAVES_PER_TASK;
    (void)hc_run_tasks((int64_t)1 << self.depth, sort_some, &self, (hc_stage){0}, NULL);
  }
  enclose(tree, 0, tree->leaves.count);
  return true;
}

void hc_box_tree_free(hc_box_tree *tree) {
  free(tree->leaves.items);
  free(tree->branches);
  *tree = (hc_box_tree){0};
}

static bool visit_run(const hc_box_tree *tree, int64_t begin, int64_t end, const hc_extents *box,
                      hc_item_visitor *visit, void *context) {
  const int64_t split = (begin + end) / 2;
  if (end - begin == 1)
    return hc_extents_meet(&tree->leaves.items[begin].box, box) &&
           visit(context, tree->leaves.items[begin].item);
  return hc_extents_meet(&tree->branches[split], box) &&
         (visit_run(tree, begin, split, box, visit, context) ||
          visit_run(tree, split, end, box, visit, context));
}

bool hc_box_tree_visit(const hc_box_tree *tree, const hc_extents *box, hc_item_visitor *visit,
                       void *context) {
  return tree->leaves.count > 0 && visit_run(tree, 0, tree->leaves.count, box, visit, context);
}
