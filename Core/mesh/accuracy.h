/* How far flat cells are from the splines, in units of the accuracy that docs/meshes.md states. */
#ifndef HC_MESH_ACCURACY_H
#define HC_MESH_ACCURACY_H

#include "mesh/selection.h"

/* The subdivisions, up to `most`, that all splines need on some elements, by a bound. */
hcmap_status hc_subdivisions_needed(const hc_request *request, const hc_selection *selection,
                                    int most, int *needed, hcmap_error *error);

/* Warns if samples show that so many subdivisions leave the dataset ten times less accurate than is
 * stated. Its cells are those of the elements or, in a volume, perhaps those of the boundary. */
hcmap_status hc_check_accuracy(const hc_request *request, const hc_selection *selection,
                               int subdivisions, hcmap_dataset *dataset, hcmap_error *error);

#endif
