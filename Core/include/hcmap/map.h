/** The combinatorial map of a hierarchical mesh. */
#ifndef HCMAP_MAP_H
#define HCMAP_MAP_H

#include <hcmap/grid.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_map hcmap_map;

HCMAP_API void hcmap_map_destroy(hcmap_map **map);

#ifdef __cplusplus
}
#endif

#endif
