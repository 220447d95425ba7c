/** Numbers 0, 1, 2... for the vertices, the edges, the faces or the elements of a map, with which
 *  to keep data on them in arrays.
 *
 *  Elements are numbered depth first: the cells of level 0 by patch and with the first axis
 *  fastest, and within each its children likewise. For a model's map that is `ElementId`. Other
 *  cells follow the order of the elements. No number depends on the count of threads. */
#ifndef HCMAP_NUMBERING_H
#define HCMAP_NUMBERING_H

#include <hcmap/map.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_numbering hcmap_numbering;

/** Numbers the k-cells of a map of at most 2^28 elements. The result keeps a copy of the map, and
 *  so goes on describing it as it was. */
HCMAP_API hcmap_status hcmap_numbering_create(const hcmap_map *map, int k,
                                              hcmap_numbering **numbering, hcmap_error *error);
HCMAP_API void hcmap_numbering_destroy(hcmap_numbering **numbering);

HCMAP_API int64_t hcmap_numbering_count(const hcmap_numbering *numbering);
/** The number of the cell that a dart belongs to; -1 if the dart is not the map's. */
HCMAP_API int64_t hcmap_numbering_number(const hcmap_numbering *numbering, hcmap_dart dart);
/** A dart of the cell that has a number. */
HCMAP_API hcmap_dart hcmap_numbering_dart(const hcmap_numbering *numbering, int64_t number);

/** For a numbering of vertices: the corners of `count` elements from number `first` on. `corners`
 *  has the shape [count][2^dimension], in the order of hcmap_location's corners. */
HCMAP_API hcmap_status hcmap_numbering_corners(const hcmap_numbering *numbering, int64_t first,
                                               int64_t count, int64_t *corners, hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
