/* Meshes in which cells meet in more than one face. A map can tell two edges with the same ends
 * apart, but a list of polygons cannot, so such meetings need care. */
#ifndef HC_LEVELSET_UNTANGLE_H
#define HC_LEVELSET_UNTANGLE_H

#include "levelset/active_cells.h"

/* Whether just two patches go round some inner edge, or in 2D some inner vertex. Their cells there
 * share two sides at every level, so splitting does not help. */
bool hc_grid_has_doublets(const hcmap_grid *grid);

/* Splits cells until each closed ring of them has at least three, and until the cells round an axis
 * of revolution all divide it alike. */
hcmap_status hc_active_cells_untangle(hc_active_cells *active, const hc_contour *contour,
                                      hcmap_error *error);

#endif
