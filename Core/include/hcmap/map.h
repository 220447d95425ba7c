/** The combinatorial map of a hierarchical mesh (Goates, Shepherd and Thomas).
 *
 *  The elements, or leaves, are cells of a grid's levels that cover each patch exactly once. Where
 *  finer elements meet a coarser one they divide its edges and sides, so that the map has no
 *  T-junctions: a face may have any number of edges, and an element any number of faces.
 *
 *  The map's darts are some of the grid's and keep their numbers, which are therefore not
 *  consecutive. A k-cell (0: vertex, 1: edge, 2: face; k = the dimension: element) is named by k
 *  and any of its darts, and a vertex by a dart whose tail it is. So in 1D the vertex at which an
 *  open line ends is counted and numbered, but has no dart.
 *
 *  A map stores only which cells are split, and derives darts and phi from that when asked. */
#ifndef HCMAP_MAP_H
#define HCMAP_MAP_H

#include <hcmap/grid.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hcmap_map hcmap_map;

/** The cells of one level and patch from `first` on, `size[k]` of them along axis k. Sizes beyond
 *  the grid's dimension are ignored. */
typedef struct hcmap_block {
  hcmap_cell first;
  int64_t size[3];
} hcmap_block;

/* Making a map. Each of these copies the grid. */

/** The map whose elements are the cells of level 0. */
HCMAP_API hcmap_status hcmap_map_create(const hcmap_grid *grid, hcmap_map **map,
                                        hcmap_error *error);
/** The map with these elements, in any order. Refuses leaves that overlap or leave a hole with
 *  HCMAP_ERROR_TOPOLOGY, and names the place. */
HCMAP_API hcmap_status hcmap_map_from_leaves(const hcmap_grid *grid, int64_t count,
                                             const hcmap_cell *leaves, hcmap_map **map,
                                             hcmap_error *error);
/** The same from blocks of elements, 2^32 elements at most. The time follows the number of rows
 *  along the first axis, and rows that span their patch count as one. */
HCMAP_API hcmap_status hcmap_map_from_blocks(const hcmap_grid *grid, int64_t count,
                                             const hcmap_block *blocks, hcmap_map **map,
                                             hcmap_error *error);
HCMAP_API hcmap_status hcmap_map_copy(const hcmap_map *map, hcmap_map **copy, hcmap_error *error);
HCMAP_API void hcmap_map_destroy(hcmap_map **map);

/* The whole map. */

/** Lives as long as the map. */
HCMAP_API const hcmap_grid *hcmap_map_grid(const hcmap_map *map);
/** One more than the level of the finest element. */
HCMAP_API int hcmap_map_level_count(const hcmap_map *map);
HCMAP_API int64_t hcmap_map_element_count(const hcmap_map *map);
/** The bytes that the map holds, its grid included; close, but not exact. */
HCMAP_API int64_t hcmap_map_memory_used(const hcmap_map *map);
/** Checks the map's storage and the axioms of a combinatorial map on every dart. Fails with
 *  HCMAP_ERROR_TOPOLOGY and the first invariant that is broken. */
HCMAP_API hcmap_status hcmap_map_validate(const hcmap_map *map, hcmap_error *error);

/** The elements of one level, by patch and then with the first axis fastest. */
HCMAP_API hcmap_status hcmap_map_leaves(const hcmap_map *map, int level, hcmap_cell_list *leaves,
                                        hcmap_error *error);
/** All darts, in rising order. */
HCMAP_API hcmap_status hcmap_map_darts(const hcmap_map *map, hcmap_dart_list *darts,
                                       hcmap_error *error);
/** The number of k-cells. Below the dimension this takes a pass over the elements. */
HCMAP_API hcmap_status hcmap_map_cell_count(const hcmap_map *map, int k, int64_t *count,
                                            hcmap_error *error);
/** One dart of each k-cell, in the order of hcmap_numbering. */
HCMAP_API hcmap_status hcmap_map_cells(const hcmap_map *map, int k, hcmap_dart_list *cells,
                                       hcmap_error *error);
/** One dart of each face (in 2D, edge) on the boundary; in 1D, of the element at each end. */
HCMAP_API hcmap_status hcmap_map_boundary(const hcmap_map *map, hcmap_dart_list *facets,
                                          hcmap_error *error);

/* Darts. These calls do not allocate, and their time does not grow with the mesh. */

HCMAP_API bool hcmap_map_has_dart(const hcmap_map *map, hcmap_dart dart);
/** phi_i, as in hcmap_grid_phi. HCMAP_NO_DART on the boundary, and for a dart that is not the
 *  map's. */
HCMAP_API hcmap_dart hcmap_map_phi(const hcmap_map *map, int i, hcmap_dart dart);
/** phi_i of `count` darts, which is quicker, most so for darts in rising order. `results` may be
 *  `darts`. Fails if there is no phi_i. */
HCMAP_API hcmap_status hcmap_map_phi_many(const hcmap_map *map, int i, int64_t count,
                                          const hcmap_dart *darts, hcmap_dart *results,
                                          hcmap_error *error);
/** The level, patch and index of the element that a dart belongs to. False if it is not the map's.
 */
HCMAP_API bool hcmap_map_element(const hcmap_map *map, hcmap_dart dart, hcmap_cell *element);
/** A dart of an element; HCMAP_NO_DART if the cell is none. */
HCMAP_API hcmap_dart hcmap_map_element_dart(const hcmap_map *map, const hcmap_cell *element);

/* Neighbourhoods, in a time that follows their size. */

/** The darts of a k-cell, starting with `dart`. In 2D a face's come in the order of phi_1. */
HCMAP_API hcmap_status hcmap_map_cell_darts(const hcmap_map *map, int k, hcmap_dart dart,
                                            hcmap_dart_list *darts, hcmap_error *error);
/** The paper's Adj^j: one dart of each j-cell that lies in the given k-cell or holds it. For j = k
 *  it gives the other k-cells that share a (k - 1)-cell with it or, for a vertex, an edge. */
HCMAP_API hcmap_status hcmap_map_adjacent(const hcmap_map *map, int k, hcmap_dart dart, int j,
                                          hcmap_dart_list *cells, hcmap_error *error);

/* Changing a map in place. A call that fails changes nothing. Darts away from the change keep
 * their numbers. */

/** Replaces elements with their children, in a time that follows `count`. */
HCMAP_API hcmap_status hcmap_map_refine(hcmap_map *map, int64_t count, const hcmap_cell *elements,
                                        hcmap_error *error);
/** Makes split cells elements again, whatever lies within them, and so undoes hcmap_map_refine. The
 *  time follows the number of elements that go. */
HCMAP_API hcmap_status hcmap_map_coarsen(hcmap_map *map, int64_t count, const hcmap_cell *cells,
                                         hcmap_error *error);
/** Refines, once, each element that holds a vertex, edge or face, also as a hanging one. */
HCMAP_API hcmap_status hcmap_map_refine_around(hcmap_map *map, int k, hcmap_dart dart,
                                               hcmap_error *error);
/** Refines as little as will make elements that share a vertex differ by at most `max_jump`
 *  levels. 1 gives the usual 2:1 balance. */
HCMAP_API hcmap_status hcmap_map_grade(hcmap_map *map, int max_jump, hcmap_error *error);

#ifdef __cplusplus
}
#endif

#endif
