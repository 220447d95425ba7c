/* The elements that one piece has to work on. */
#ifndef HC_MESH_SELECTION_H
#define HC_MESH_SELECTION_H

#include "mesh/request.h"

/* How many of a cell's sides or edges are to be shown. If 0, that holds for its children too. */
typedef int hc_filter(const hcmap_model *model, const hcmap_cell *cell);

/* Starts as {0}. */
typedef struct hc_selection {
  HC_LIST(int32_t) elements; /* rising */
  int64_t begin, end;        /* of the piece; elements outside are ghosts */
  int64_t shown;             /* the filter's sum over the piece */
} hc_selection;

/* Lists the elements of a piece and of its ghost layers that pass a filter, which may be null.
 * Free `elements.items` also if this fails. */
hcmap_status hc_select(const hc_request *request, hc_filter *filter, hc_selection *selection,
                       hcmap_error *error);

/* Moves a walk that is at an element, or has `done` set, to another; quickest to the next one. */
static inline void hc_walk_move_to(hc_walk *walk, const hc_tree *tree, int64_t element) {
  if (!walk->done && tree->first_element[walk->node] + 1 == element)
    hc_walk_next_element(walk);
  else if (walk->done || tree->first_element[walk->node] != element)
    hc_walk_start_at(walk, tree, element);
}

#endif
