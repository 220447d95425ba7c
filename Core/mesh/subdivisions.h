/* Into how many pieces to cut each edge. */
#ifndef HC_MESH_SUBDIVISIONS_H
#define HC_MESH_SUBDIVISIONS_H

#include "mesh/selection.h"

/* Checks the subdivisions of a request, or chooses them if they are 0: alike for every piece and
 * every choice of fields. What `filter` shows becomes cells of the dataset's dimension. */
hcmap_status hc_choose_subdivisions(const hc_request *request, hc_filter *filter,
                                    hcmap_dataset *dataset, int *subdivisions, hcmap_error *error);

#endif
