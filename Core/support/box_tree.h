/* A hierarchy of bounding boxes, to find the items of a list that come near a place in space. */
#ifndef HC_SUPPORT_BOX_TREE_H
#define HC_SUPPORT_BOX_TREE_H

#include "support/memory.h"
#include "support/vector.h"

typedef struct hc_boxed {
  hc_extents box; /* finite */
  int64_t item;
} hc_boxed;

/* Starts as {0}. Fill `leaves`, and then build. */
typedef struct hc_box_tree {
  HC_LIST(hc_boxed) leaves;
  /* A run of leaves is halved. The box round it is kept at the index where its second half starts.
   */
  hc_extents *branches;
} hc_box_tree;

/* False if memory is out. */
bool hc_box_tree_build(hc_box_tree *tree);
void hc_box_tree_free(hc_box_tree *tree);

/* Returns true to stop. */
typedef bool hc_item_visitor(void *context, int64_t item);

/* Visits the items whose boxes meet one. Returns whether the visitor stopped. */
bool hc_box_tree_visit(const hc_box_tree *tree, const hc_extents *box, hc_item_visitor *visit,
                       void *context);

#endif
