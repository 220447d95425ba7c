#include "topology/splits.h"

static bool visit_family(const hc_tree *tree, const hc_family *family, hc_node first,
                         hc_split_visitor *visit, void *context) {
  const int64_t count =
      family->first.level < tree->patch_levels[family->first.patch] ? hc_family_count(family) : 0;
  for (int64_t rank = 0; rank < count; rank++) {
    const hc_node node = first + (hc_node)rank;
    if (hc_tree_is_leaf(tree, node))
      continue;
    const hcmap_cell cell = hc_family_child(family, rank);
    const hc_family children = hc_grid_children(tree->grid, &cell);
    if (!visit_family(tree, &children, tree->first_child.items[node], visit, context) ||
        !visit(context, &(hc_split){node, cell, hc_family_count(&children)}))
      return false;
  }
  return true;
}

bool hc_visit_splits(const hc_tree *tree, int32_t patch, hc_split_visitor *visit, void *context) {
  const hc_family roots = hc_family_of_patch(tree->grid, patch);
  return visit_family(tree, &roots, (hc_node)hc_grid_cell_id(tree->grid, &roots.first), visit,
                      context);
}

typedef struct census {
  int64_t *counts;
  int depth;
} census;

static bool count_split(void *context, const hc_split *split) {
  census *self = context;
  const int level = split->cell.level;
  self->counts[level]--;
  self->counts[level + 1] += split->child_count;
  self->depth = level < self->depth ? self->depth : level + 1;
  return true;
}

int hc_count_elements(const hc_tree *tree, int32_t patch, int64_t counts[HC_MAX_LEVELS]) {
  const hc_family roots = hc_family_of_patch(tree->grid, patch);
  counts[0] += hc_family_count(&roots);
  census self = {counts, 0};
  hc_visit_splits(tree, patch, count_split, &self);
  return self.depth;
}
