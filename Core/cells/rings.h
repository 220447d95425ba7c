/* Grids in which cells meet in more than one face. A map can tell two edges with the same ends
 * apart, but a list of cells cannot, so such meetings need care. */
#ifndef HC_CELLS_RINGS_H
#define HC_CELLS_RINGS_H

#include "model/model.h"

/* Whether just two patches go round some inner edge, or in 2D some inner vertex. Their cells there
 * share two sides at every level, so splitting does not help. */
bool hc_has_doublets(const hcmap_model *model);

/* Into how many parts a patch's cells of a level must be cut, for each closed ring through them to
 * have three: 1, 2 or 3. */
int hc_parts_for_rings(const hcmap_grid *grid, int level, int32_t patch);

#endif
