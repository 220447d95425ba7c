/* The model's grid with each span cut into `scale` parts. Its levels nest as the model's do, so the
 * parts of the elements form a hierarchical mesh again, which is never stored. The keys of its
 * places name the points of linear cells and of lines. At a scale of 3, the span at 3 has the parts
 * at 7, 9 and 11, in the half spans of place.h. */
#ifndef HC_MESH_LATTICE_H
#define HC_MESH_LATTICE_H

#include "mesh/assembly.h"

typedef struct hc_lattice {
  const hcmap_model *model;
  int scale;
  const hcmap_grid *grid;
  hcmap_grid *own_grid;      /* null at a scale of 1 */
  hc_table divided_poles;    /* as hc_poles_find_divided gives them */
  const hc_overlay *overlay; /* the model's, or `own_overlay` */
  hc_overlay own_overlay;
  hc_splines splines;
  hc_continuity continuity;  /* the worst of the fields whose jumps get points of their own */
  struct hc_tracer *tracers; /* one for each thread */
} hc_lattice;

/* The largest scale at which the keys of a tree's leaves fit in 64 bits. */
double hc_lattice_scale_limit(const hc_tree *tree);

/* Assembles a recipe whose keys are those of places in a lattice, which stand for their middles.
 * Its `context`, `splines` and `evaluate` are filled in here: the context is the lattice. */
hcmap_status hc_lattice_assemble(const hc_request *request, int scale, hc_recipe recipe,
                                 hcmap_dataset *dataset, hcmap_error *error);

/* The point that a key stands for. Some keys name one side of a point: see jumps.h. */
hc_site hc_lattice_site(const hc_lattice *lattice, int64_t key);

/* The first of the parts into which the lattice cuts a place of the model's grid. */
static inline hc_place hc_lattice_first_part(const hc_lattice *lattice, hc_place place) {
  for (int axis = 0; axis < 3; axis++)
    place.at[axis] = (place.at[axis] & ~(int64_t)1) * lattice->scale + (place.at[axis] & 1);
  return place;
}

/* The place of the model's grid that holds a place of the lattice. */
static inline hc_place hc_lattice_holder(const hc_lattice *lattice, hc_place place) {
  const int64_t width = 2 * (int64_t)lattice->scale;
  for (int axis = 0; axis < 3 && lattice->scale > 1; axis++)
    place.at[axis] = 2 * (place.at[axis] / width) + (place.at[axis] % width > 0);
  return place;
}

#endif
