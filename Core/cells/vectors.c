#include "cells/vectors.h"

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
