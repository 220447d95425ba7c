#include "support/box_tree.h"

#include "support/hints.h"

/* Enough leaves to tell along which axis a run is longest. */
enum { SAMPLES = 16 };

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

static const hc_extents *build(hc_box_tree *tree, int64_t begin, int64_t end) {
  hc_boxed *leaves = tree->leaves.items;
  if (end - begin == 1)
    return &leaves[begin].box;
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
  tree->branches[split] = *build(tree, begin, split);
  hc_enclose_box(&tree->branches[split], build(tree, split, end));
  return &tree->branches[split];
}

bool hc_box_tree_build(hc_box_tree *tree) {
  tree->branches = hc_allocate(tree->leaves.count, sizeof *tree->branches);
  if (tree->branches && tree->leaves.count > 0)
    build(tree, 0, tree->leaves.count);
  return tree->branches != NULL;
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
