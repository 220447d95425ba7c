/* Whether facets in a cell show the fields well, when those are interpolated between their points.
 */
#ifndef HC_LEVELSET_RESOLVE_H
#define HC_LEVELSET_RESOLVE_H

#include "levelset/hull.h"

/* `part` is the box of the cell that holds the facets: a side, or the whole, for a cap. */
bool hc_resolves_fields(const hc_hull *hull, const hcmap_cell *cell, const hc_box *part,
                        bool is_cap);

/* The part of a box in which a function can be 0. */
hc_box hc_box_round_zero(hc_box box, const hc_affine *function);

#endif
