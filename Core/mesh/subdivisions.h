/* Into how many pieces to cut each edge, for the accuracy that docs/meshes.md states. */
#ifndef HC_MESH_SUBDIVISIONS_H
#define HC_MESH_SUBDIVISIONS_H

#include "mesh/selection.h"

/* Checks the subdivisions of a request, or chooses them if they are 0: alike for every piece and
 * every choice of fields. What `filter` shows becomes cells of the dataset's dimension. */
hcmap_status hc_choose_subdivisions(const hc_request *request, hc_filter *filter,
                                    hcmap_dataset *dataset, int *subdivisions, hcmap_error *error);

/* The subdivisions, up to `most`, that all splines need on some elements, by a bound. */
hcmap_status hc_subdivisions_needed(const hc_request *request, const hc_selection *selection,
                                    int most, int *needed, hcmap_error *error);

/* Warns if samples show that so many subdivisions leave the dataset ten times less accurate than is
 * stated. Its cells are those of the elements or, in a volume, perhaps those of the boundary. */
hcmap_status hc_check_accuracy(const hc_request *request, const hc_selection *selection,
                               int subdivisions, hcmap_dataset *dataset, hcmap_error *error);

#endif
