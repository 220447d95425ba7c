/* The invariants of a map. Each check relies on those before it. */
#include "topology/gluing.h"
#include "topology/map.h"

#include <inttypes.h>

typedef struct inspection {
  const hcmap_map *map;
  hcmap_error *error;
} inspection;

static bool find_bad_split(void *context, int64_t id) {
  const inspection *look = context;
  const hcmap_grid *grid = look->map->grid;
  if (id >= grid->level_first_cell[grid->level_limit - 1]) {
    hc_error_set(look->error, HCMAP_ERROR_TOPOLOGY,
                 "cell number %" PRId64 " is split, but the grid has no children for it", id);
    return true;
  }
  const hcmap_cell cell = hc_grid_cell(grid, id);
  if (hc_map_reaches(look->map, &cell))
    return false;
  hc_error_set(look->error, HCMAP_ERROR_TOPOLOGY, "%s is split, but its parent is not",
               hc_cell_name(grid, &cell).text);
  return true;
}

/* Null if the axioms hold at a dart; else the first that does not. */
static const char *broken_axiom(const hcmap_map *map, hcmap_dart dart) {
  const int dimension = map->grid->dimension;
  if (!hcmap_map_has_dart(map, dart))
    return "it is in the outline of an element, but no leaf dart";
  const hcmap_dart next = hcmap_map_phi(map, 1, dart);
  if (next == HCMAP_NO_DART ? dimension > 1 : hcmap_map_phi(map, -1, next) != dart)
    return "phi_-1 does not undo phi_1";
  for (int i = 2; i <= dimension; i++) {
    const hcmap_dart other = hcmap_map_phi(map, i, dart);
    if (other == HCMAP_NO_DART && i == dimension)
      break;
    if (other == dart || hcmap_map_phi(map, i, other) != dart)
      return i == 2 ? "phi_2 does not pair it with another dart"
                    : "phi_3 does not pair it with another dart";
    if (i == 3 && hcmap_map_phi(map, 1, hcmap_map_phi(map, 3, next)) != other)
      return "phi_3 does not glue whole faces";
  }
  return NULL;
}

static hcmap_status check_darts(const hcmap_map *map, const hcmap_dart_list *darts,
                                hcmap_error *error) {
  for (int64_t at = 0; at < darts->count; at++) {
    const char *axiom = broken_axiom(map, darts->items[at]);
    if (axiom)
      return HC_FAIL(error, HCMAP_ERROR_TOPOLOGY, "at dart %" PRId64 ", %s", darts->items[at],
                     axiom);
  }
  return HCMAP_OK;
}

hcmap_status hcmap_map_validate(const hcmap_map *map, hcmap_error *error) {
  HC_REQUIRE(map, error);
  HC_TRY(hc_grid_check_gluing(map->grid, error));
  if (hc_set_visit(&map->split, find_bad_split, &(inspection){map, error}))
    return HCMAP_ERROR_TOPOLOGY;
  hcmap_dart_list darts = {0};
  hcmap_status status = hcmap_map_darts(map, &darts, error);
  if (status == HCMAP_OK)
    status = check_darts(map, &darts, error);
  hcmap_dart_list_free(&darts);
  return status;
}
