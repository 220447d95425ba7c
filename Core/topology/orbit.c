/* The darts of a cell and its neighbours, found by phi alone. */
#include "topology/map.h"

#include "support/table.h"

#include <inttypes.h>

/* Darts, each once, in the order in which they were found. */
typedef struct dart_set {
  hcmap_dart_list list;
  hc_table seen;
} dart_set;

static void free_darts(dart_set *set) {
  hcmap_dart_list_free(&set->list);
  hc_table_free(&set->seen);
}

/* Like the others here, false if memory is out. */
static bool add_dart(dart_set *set, hcmap_dart dart) {
  if (dart == HCMAP_NO_DART)
    return true;
  const int64_t number = hc_table_number(&set->seen, dart);
  return number >= 0 && (number < set->list.count || HC_PUSH(&set->list, dart));
}

/* Adds what phi_i leads to within a k-cell. */
static bool add_steps(const hcmap_map *map, int k, int i, hcmap_dart dart, dart_set *set) {
  if (k > 0)
    return i == k || add_dart(set, hcmap_map_phi(map, i, dart));
  return i == 1 || (add_dart(set, hcmap_map_phi(map, 1, hcmap_map_phi(map, i, dart))) &&
                    add_dart(set, hcmap_map_phi(map, i, hcmap_map_phi(map, -1, dart))));
}

/* Adds the darts of a k-cell to a set that holds only whole k-cells. */
static bool add_cell(const hcmap_map *map, int k, hcmap_dart dart, dart_set *set) {
  int64_t next = set->list.count;
  if (!add_dart(set, dart))
    return false;
  for (; next < set->list.count; next++)
    for (int i = 1; i <= map->grid->dimension; i++)
      if (!add_steps(map, k, i, set->list.items[next], set))
        return false;
  return true;
}

/* Lists a dart's j-cell unless `known` holds it. */
static bool list_cell(const hcmap_map *map, int j, hcmap_dart dart, dart_set *known,
                      hcmap_dart_list *cells) {
  if (dart == HCMAP_NO_DART || hc_table_find(&known->seen, dart) >= 0)
    return true;
  return HC_PUSH(cells, dart) && add_cell(map, j, dart, known);
}

/* Lists the j-cells that one dart of a k-cell leads to. Vertices and edges look ahead and back as
 * well, since an edge on the boundary may have a dart in one direction only. */
static bool list_from_dart(const hcmap_map *map, int k, hcmap_dart dart, int j, dart_set *known,
                           hcmap_dart_list *cells) {
  if (j == k && k > 1)
    return list_cell(map, j, hcmap_map_phi(map, k, dart), known, cells);
  const bool ahead = j == k || (k == 1 && j == 0);
  const bool back = j == k || (k == 0 && j == 1);
  return list_cell(map, j, dart, known, cells) &&
         (!ahead || list_cell(map, j, hcmap_map_phi(map, 1, dart), known, cells)) &&
         (!back || list_cell(map, j, hcmap_map_phi(map, -1, dart), known, cells));
}

/* Lists the j-cells that hold, lie in or are next to the k-cells of `from`. */
static bool list_from_darts(const hcmap_map *map, int k, const hcmap_dart_list *from, int j,
                            dart_set *known, hcmap_dart_list *cells) {
  for (int64_t at = 0; at < from->count; at++)
    if (!list_from_dart(map, k, from->items[at], j, known, cells))
      return false;
  return true;
}

/* For edges, and for faces in 3D, of which any number may share a (k - 1)-cell. */
static bool list_round_rim(const hcmap_map *map, int k, const hcmap_dart_list *own, dart_set *known,
                           hcmap_dart_list *cells) {
  dart_set rim = {0};
  bool ok = true;
  for (int64_t at = 0; ok && at < own->count; at++)
    ok = add_cell(map, k - 1, own->items[at], &rim) &&
         add_cell(map, k - 1, hcmap_map_phi(map, 1, own->items[at]), &rim);
  ok = ok && list_from_darts(map, k - 1, &rim.list, k, known, cells);
  free_darts(&rim);
  return ok;
}

static hcmap_status check_request(const hcmap_map *map, int k, hcmap_dart dart,
                                  hcmap_dart_list *list, hcmap_error *error) {
  HC_REQUIRE(list, error);
  list->count = 0;
  HC_REQUIRE(map, error);
  if (!hcmap_map_has_dart(map, dart))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the map has no dart %" PRId64, dart);
  return hc_check_cell_dimension(map->grid, k, error);
}

hcmap_status hcmap_map_cell_darts(const hcmap_map *map, int k, hcmap_dart dart,
                                  hcmap_dart_list *darts, hcmap_error *error) {
  HC_TRY(check_request(map, k, dart, darts, error));
  dart_set set = {.list = *darts};
  const bool ok = add_cell(map, k, dart, &set);
  hc_table_free(&set.seen);
  *darts = set.list;
  if (ok)
    return HCMAP_OK;
  darts->count = 0;
  return HC_NO_MEMORY(error);
}

hcmap_status hcmap_map_adjacent(const hcmap_map *map, int k, hcmap_dart dart, int j,
                                hcmap_dart_list *cells, hcmap_error *error) {
  HC_TRY(check_request(map, k, dart, cells, error));
  HC_TRY(hc_check_cell_dimension(map->grid, j, error));
  dart_set own = {0};
  dart_set known = {0};
  const bool by_rim = j == k && k > 0 && k < map->grid->dimension;
  const bool ok = add_cell(map, k, dart, &own) && (j != k || add_cell(map, k, dart, &known)) &&
                  (by_rim ? list_round_rim(map, k, &own.list, &known, cells)
                          : list_from_darts(map, k, &own.list, j, &known, cells));
  free_darts(&own);
  free_darts(&known);
  if (ok)
    return HCMAP_OK;
  cells->count = 0;
  return HC_NO_MEMORY(error);
}
