/* Collapsed sides: the poles of surfaces, and the axes and centres of volumes. The map leaves the
 * places on them apart; a mesh has to make them one. */
#ifndef HC_CELLS_POLES_H
#define HC_CELLS_POLES_H

#include "model/model.h"
#include "support/table.h"

enum { HC_NO_POLE = -1 };

/* Scratch space for one thread, which starts as {.model = model}. */
typedef struct hc_pole_search {
  const hcmap_model *model;
  bool failed; /* memory ran out */
  const hcmap_grid *grid;
  hc_table known;
  HC_LIST(hc_place) found;
  int64_t least;
  bool is_point; /* whether the last place with a pole key has collapsed into one */
} hc_pole_search;

/* One key for all the places that fall together with a place, or HC_NO_POLE if that is on no
 * collapsed side. `grid` is the model's, or a finer one on the same patches. */
int64_t hc_pole_key(hc_pole_search *search, const hcmap_grid *grid, const hc_place *place);
void hc_pole_search_free(hc_pole_search *search);

/* Adds the pole keys of the edges of split cells that lie along an axis. False if memory is out. */
bool hc_poles_find_divided(const hcmap_model *model, hc_table *divided);

/* Edge number 0 to 11 of a cell, of which a surface has the first 4 and a curve the first. */
static inline hc_place hc_place_of_edge(const hcmap_grid *grid, const hcmap_cell *cell, int edge) {
  const int axis = edge >> (grid->dimension - 1);
  hc_place place = hc_place_of_corner(cell, 0);
  place.at[axis]++;
  for (int other = 1; other < grid->dimension; other++)
    place.at[(axis + other) % grid->dimension] += edge >> (other - 1) & 1 ? 2 : 0;
  return place;
}

static inline int hc_edge_count(const hcmap_grid *grid) {
  return grid->dimension << (grid->dimension - 1);
}

/* The sides of its patch that a cell touches, a bit for each. */
static inline unsigned hc_cell_sides(const hcmap_grid *grid, const hcmap_cell *cell) {
  const hc_place low = hc_place_of_corner(cell, 0);
  const hc_place high = hc_place_of_corner(cell, 7);
  return hc_place_sides(grid, &low) | hc_place_sides(grid, &high);
}

/* Those of them that are neither glued nor collapsed. */
static inline unsigned hc_open_sides(const hcmap_model *model, const hcmap_cell *cell) {
  unsigned sides = hc_cell_sides(model->grid, cell);
  for (int side = 0; sides >> side; side++)
    if (hc_grid_link(model->grid, cell->patch, side)->patch >= 0 ||
        model->patches[cell->patch].collapsed[side])
      sides &= ~(1U << side);
  return sides;
}

#endif
