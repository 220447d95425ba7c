/* Joins the patches of a grid along their interfaces. */
#ifndef HC_TOPOLOGY_GLUING_H
#define HC_TOPOLOGY_GLUING_H

#include "topology/grid.h"

/* Fills `links` and `mirrored` of a grid that has its lines. */
hcmap_status hc_grid_glue(hcmap_grid *grid, int64_t count, const hcmap_interface *interfaces,
                          hcmap_error *error);

/* Checks that each link is answered by its inverse, between sides that conform and agree in hand.
 */
hcmap_status hc_grid_check_gluing(const hcmap_grid *grid, hcmap_error *error);

#endif
