/* Terms of a graph as something that stands for a spline. */
#ifndef HC_FORMULA_DERIVED_H
#define HC_FORMULA_DERIVED_H

#include "formula/calculus.h"
#include "seams/patch.h"

/* It borrows the mesh, the patches and the graph's splines, but not the graph. Where a term has no
 * finite value it gives NaN, and its bounds count that as minus infinity. Null if the graph has
 * become too large, or memory is out. */
hc_spline *hc_spline_of_terms(const hc_space *space, const hc_term *terms, int count,
                              const hc_hierarchy *mesh, const hc_patch *patches);

#endif
