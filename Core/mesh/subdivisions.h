/* How finely to cut the elements, for the accuracy that docs/meshes.md states. */
#ifndef HC_MESH_SUBDIVISIONS_H
#define HC_MESH_SUBDIVISIONS_H

#include "mesh/assembly.h"

/* Gives the recipe for leaves whose edges are cut into so many pieces. */
typedef hc_recipe hc_recipe_maker(const hcmap_model *model, int subdivisions);

/* Assembles on a lattice, with the request's subdivisions or, if those are 0, as finely as is
 * needed: alike for every piece and every choice of fields. What `filter` shows becomes cells of
 * the dataset's dimension. */
hcmap_status hc_assemble_subdivided(const hc_request *request, hc_filter *filter,
                                    hc_recipe_maker *recipe_for, hcmap_dataset *dataset,
                                    hcmap_error *error);

#endif
