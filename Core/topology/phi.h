/* The darts of a hierarchical map and their phi operations, derived from which cells are split.
 *
 * An edge of a level is divided if a cell round it is split. A dart of the grid is the map's if
 *   1. its edge is not divided,
 *   2. a cell round its edge is an element, and
 *   3. its side lies in a side of the element that holds its cell.
 * These are the paper's leaf darts. */
#ifndef HC_TOPOLOGY_PHI_H
#define HC_TOPOLOGY_PHI_H

#include "topology/cursor.h"
#include "topology/map.h"

/* False if the dart is not the map's. */
bool hc_map_cursor(const hcmap_map *map, hcmap_dart dart, hc_cursor *cursor);

/* Of a dart that is the map's, and an i that the grid has. */
hcmap_dart hc_map_phi(const hcmap_map *map, int i, hc_cursor cursor);

/* The first of the map's darts that are part of a dart of an element. */
hcmap_dart hc_map_first_part(const hcmap_map *map, hc_cursor cursor);

/* The face of a dart of a 3D map: a whole side of one of the two elements that it parts. */
hc_place hc_map_face(const hcmap_map *map, hc_cursor cursor);

#endif
