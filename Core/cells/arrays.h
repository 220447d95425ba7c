/* The arrays that every mesh, wireframe and level set has, and the means to add others. */
#ifndef HC_CELLS_ARRAYS_H
#define HC_CELLS_ARRAYS_H

#include "model/model.h"
#include "support/dataset.h"

/* A cell, apart from which points it has. */
typedef struct hc_output_cell {
  int32_t size; /* its number of points */
  int32_t element, patch;
  uint8_t level;
  uint8_t type; /* 0 for a vertex, a line, a triangle or a polygon, by its size */
  union {
    struct {
      uint16_t layer : 13, side : 3; /* in a mesh: see hc_recipe */
    };
    struct {
      bool is_cap, is_jump; /* in a level set */
    };
  };
} hc_output_cell;

/* Starts with its dataset and the three counts, and perhaps with a connectivity to hand over. */
typedef struct hc_arrays {
  hcmap_dataset *dataset;
  int64_t point_count, cell_count, use_count;

  bool failed; /* memory ran out, so some array is null */
  double *points;
  int64_t *offsets, *connectivity, *elements;
  int32_t *patches, *levels;
  uint8_t *types;
} hc_arrays;

/* These add arrays that are yet to be filled. The first adds those of the struct, and the second
 * only its points and cells. */
void hc_arrays_start(hc_arrays *arrays);
void hc_arrays_start_structure(hc_arrays *arrays);
void *hc_arrays_add_to_points(hc_arrays *arrays, const char *name, hcmap_role role, hcmap_type type,
                              int components);
void *hc_arrays_add_to_cells(hc_arrays *arrays, const char *name, hcmap_role role, hcmap_type type);

/* Fills the rows of some cells, whose points start at `use` in the connectivity. */
void hc_arrays_write_cells(const hc_arrays *arrays, int64_t row, int64_t use,
                           const hc_output_cell *cells, int64_t count);

/* Gives each field of two components a copy with three, and makes the first vector field active. */
hcmap_status hc_offer_vectors(const hcmap_model *model, hcmap_dataset *dataset, hcmap_error *error);

#endif
