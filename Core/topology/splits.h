/* A tour of the cells of a tree that are split, which are far fewer than its elements. */
#ifndef HC_TOPOLOGY_SPLITS_H
#define HC_TOPOLOGY_SPLITS_H

#include "topology/tree.h"

typedef struct hc_split {
  hc_node node;
  hcmap_cell cell;
  int64_t child_count;
} hc_split;

/* Returns false to stop. */
typedef bool hc_split_visitor(void *context, const hc_split *split);

/* Visits the split cells of one patch, each after those below it. False if the visitor stopped. */
bool hc_visit_splits(const hc_tree *tree, int32_t patch, hc_split_visitor *visit, void *context);

/* Adds to the count of each level the elements that a patch has there. Returns its finest level. */
int hc_count_elements(const hc_tree *tree, int32_t patch, int64_t counts[HC_MAX_LEVELS]);

#endif
