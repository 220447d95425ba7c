/* Collapsed sides: the poles of surfaces, and the axes and centres of volumes. The map leaves the
 * places on them apart, and a dataset has to make them one. A mesh gives them all one key. A level
 * set joins only neighbours, as a field may have several values at a pole. */
#ifndef HC_CELLS_POLES_H
#define HC_CELLS_POLES_H

#include "model/model.h"
#include "seams/spot_outline.h"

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
bool hc_poles_find_divided(const hcmap_model *model, const hc_tree *tree, hc_table *divided);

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

/* Makes one of each run of equal points round a polygon, and returns how many are left. */
int64_t hc_drop_repeats(int64_t *points, int64_t count);

/* A cell's sides on the domain's boundary, a bit for each. */
typedef struct hc_outer_sides {
  unsigned open; /* perhaps only in part, if they are cut into joints */
  unsigned collapsed;
} hc_outer_sides;

hc_outer_sides hc_outer_sides_of(const hcmap_model *model, const hcmap_cell *cell);

/* Whether a face of a cell with such sides is on the boundary, or is the cell itself. */
bool hc_face_is_open(const hc_overlay *overlay, const hc_spot_face *face, hc_outer_sides outer);

/* The axes, a bit for each, along which the geometry stands still at a place. */
unsigned hc_still_axes(const hcmap_model *model, const hc_place *place);

/* Those that go round a line on which a side of a cell lies. */
unsigned hc_axes_of_revolution(const hcmap_model *model, const hcmap_cell *cell);

#endif
