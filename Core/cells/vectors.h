/* The vector fields of a dataset, as VTK's filters want them. */
#ifndef HC_CELLS_VECTORS_H
#define HC_CELLS_VECTORS_H

#include "model/model.h"
#include "support/dataset.h"

/* Gives each field of two components a copy with three, and makes the first vector field active. */
hcmap_status hc_offer_vectors(const hcmap_model *model, hcmap_dataset *dataset, hcmap_error *error);

#endif
