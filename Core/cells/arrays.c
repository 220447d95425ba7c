#include "cells/arrays.h"

static void *add(hc_arrays *arrays, hcmap_array array) {
  void *data = hc_dataset_add(arrays->dataset, array);
  arrays->failed = arrays->failed || !data;
  return data;
}

static void *add_structure(hc_arrays *arrays, const char *name, hcmap_type type, int components,
                           int64_t tuples) {
  return add(arrays, (hcmap_array){name, HCMAP_STRUCTURE, HCMAP_ROLE_NONE, type, components, tuples,
                                   NULL, false});
}

void *hc_arrays_add_to_points(hc_arrays *arrays, const char *name, hcmap_role role, hcmap_type type,
                              int components) {
  return add(arrays, (hcmap_array){name, HCMAP_POINT_DATA, role, type, components,
                                   arrays->point_count, NULL, false});
}

void *hc_arrays_add_to_cells(hc_arrays *arrays, const char *name, hcmap_role role,
                             hcmap_type type) {
  return add(arrays,
             (hcmap_array){name, HCMAP_CELL_DATA, role, type, 1, arrays->cell_count, NULL, false});
}

void hc_arrays_start_structure(hc_arrays *arrays) {
  arrays->points = add_structure(arrays, "Points", HCMAP_FLOAT64, 3, arrays->point_count);
  arrays->offsets = add_structure(arrays, "Offsets", HCMAP_INT64, 1, arrays->cell_count + 1);
  arrays->connectivity =
      add(arrays, (hcmap_array){"Connectivity", HCMAP_STRUCTURE, HCMAP_ROLE_NONE, HCMAP_INT64, 1,
                                arrays->use_count, arrays->connectivity, false});
  arrays->types = add_structure(arrays, "Types", HCMAP_UINT8, 1, arrays->cell_count);
  if (arrays->offsets)
    arrays->offsets[0] = 0;
}

void hc_arrays_start(hc_arrays *arrays) {
  hc_arrays_start_structure(arrays);
  arrays->patches = hc_arrays_add_to_cells(arrays, "Patch", HCMAP_ROLE_NONE, HCMAP_INT32);
  arrays->levels = hc_arrays_add_to_cells(arrays, "Level", HCMAP_ROLE_NONE, HCMAP_INT32);
  arrays->elements = hc_arrays_add_to_cells(arrays, "ElementId", HCMAP_ROLE_NONE, HCMAP_INT64);
}

void hc_arrays_write_cells(const hc_arrays *arrays, int64_t row, int64_t use,
                           const hc_output_cell *cells, int64_t count) {
  static const uint8_t by_size[] = {0, HC_VTK_VERTEX, HC_VTK_LINE, HC_VTK_TRIANGLE, HC_VTK_POLYGON};
  const hc_arrays own = *arrays; /* or each byte that is written might change the pointers */
  for (int64_t i = 0; i < count; i++, row++) {
    const hc_output_cell cell = cells[i];
    own.offsets[row + 1] = use += cell.size;
    own.types[row] = cell.type ? cell.type : by_size[cell.size < 4 ? cell.size : 4];
    own.patches[row] = cell.patch;
    own.levels[row] = cell.level;
    own.elements[row] = cell.element;
  }
}

static bool add_copy_in_space(hcmap_dataset *dataset, hcmap_array plane, const char *name) {
  double *space = hc_dataset_add(dataset, (hcmap_array){.name = name,
                                                        .association = HCMAP_POINT_DATA,
                                                        .components = 3,
                                                        .tuples = plane.tuples});
  const double *pair = plane.data;
  for (int64_t i = 0; space && i < plane.tuples; i++, pair += 2)
    memcpy(&space[3 * i], (double[]){pair[0], pair[1], 0}, 3 * sizeof *space);
  return space;
}

hcmap_status hc_offer_vectors(const hcmap_model *model, hcmap_dataset *dataset,
                              hcmap_error *error) {
  bool is_first = true;
  for (int64_t i = 0; i < model->fields.count; i++) {
    const hc_field *field = &model->fields.items[i];
    const hcmap_array *array = hcmap_dataset_find(dataset, HCMAP_POINT_DATA, field->name);
    if (!array || field->components < 2 || field->components > 3)
      continue;
    const int64_t index =
        field->name_in_space ? dataset->arrays.count : array - dataset->arrays.items;
    if (field->name_in_space && !add_copy_in_space(dataset, *array, field->name_in_space))
      return HC_NO_MEMORY(error);
    dataset->arrays.items[index].is_vectors = is_first;
    is_first = false;
  }
  return HCMAP_OK;
}
