/* Filling a dataset. */
#ifndef HC_SUPPORT_DATASET_H
#define HC_SUPPORT_DATASET_H

#include "support/error.h"
#include "support/memory.h"

#include <hcmap/dataset.h>

/* VTK's numbers. */
typedef enum hc_cell_type {
  HC_VTK_VERTEX = 1,
  HC_VTK_LINE = 3,
  HC_VTK_POLY_LINE = 4,
  HC_VTK_TRIANGLE = 5,
  HC_VTK_POLYGON = 7,
  HC_VTK_QUAD = 9,
  HC_VTK_TETRA = 10,
  HC_VTK_HEXAHEDRON = 12,
  HC_VTK_WEDGE = 13,
  HC_VTK_PYRAMID = 14,
  HC_VTK_BEZIER_CURVE = 75,
  HC_VTK_BEZIER_QUADRILATERAL = 77,
  HC_VTK_BEZIER_HEXAHEDRON = 79
} hc_cell_type;

struct hcmap_dataset {
  int dimension;
  HC_LIST(hcmap_array) arrays;
  hc_warnings warnings;
};

/* Null if memory is out. */
hcmap_dataset *hc_dataset_create(int dimension);

/* Adds an array, copying its name, and returns its data: `array.data`, which the dataset owns even
 * if this fails, or an unfilled block if that is null. Null if memory is out. */
void *hc_dataset_add(hcmap_dataset *dataset, hcmap_array array);

/* Adds an unfilled array of one component with no role. */
void *hc_dataset_add_column(hcmap_dataset *dataset, hcmap_association association, const char *name,
                            hcmap_type type, int64_t tuples);

#endif
