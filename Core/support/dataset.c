#include "support/dataset.h"

static size_t type_size(hcmap_type type) {
  return type == HCMAP_UINT8 ? 1 : type == HCMAP_INT32 ? 4 : 8;
}

hcmap_dataset *hc_dataset_create(int dimension) {
  hcmap_dataset *dataset = hc_allocate_zeros(1, sizeof *dataset);
  if (dataset)
    dataset->dimension = dimension;
  return dataset;
}

void *hc_dataset_add(hcmap_dataset *dataset, hcmap_array array) {
  char *name = hc_copy_string(array.name);
  array.name = name;
  if (!array.data)
    array.data = hc_allocate(array.tuples, (size_t)array.components * type_size(array.type));
  if (name && array.data && HC_PUSH(&dataset->arrays, array))
    return array.data;
  free(name);
  free(array.data);
  return NULL;
}

void *hc_dataset_add_column(hcmap_dataset *dataset, hcmap_association association, const char *name,
                            hcmap_type type, int64_t tuples) {
  return hc_dataset_add(
      dataset, (hcmap_array){name, association, HCMAP_ROLE_NONE, type, 1, tuples, NULL, false});
}

void hcmap_dataset_destroy(hcmap_dataset **dataset) {
  if (!dataset || !*dataset)
    return;
  for (int64_t i = 0; i < (*dataset)->arrays.count; i++) {
    free((void *)(*dataset)->arrays.items[i].name);
    free((*dataset)->arrays.items[i].data);
  }
  free((*dataset)->arrays.items);
  hc_warnings_free(&(*dataset)->warnings);
  free(*dataset);
  *dataset = NULL;
}

int hcmap_dataset_dimension(const hcmap_dataset *dataset) {
  return dataset->dimension;
}

int hcmap_dataset_array_count(const hcmap_dataset *dataset) {
  return (int)dataset->arrays.count;
}

const hcmap_array *hcmap_dataset_array(const hcmap_dataset *dataset, int index) {
  return index >= 0 && index < dataset->arrays.count ? &dataset->arrays.items[index] : NULL;
}

const hcmap_array *hcmap_dataset_find(const hcmap_dataset *dataset, hcmap_association association,
                                      const char *name) {
  for (int64_t i = 0; i < dataset->arrays.count; i++) {
    const hcmap_array *array = &dataset->arrays.items[i];
    if (array->association == association && strcmp(array->name, name) == 0)
      return array;
  }
  return NULL;
}

void *hcmap_dataset_take(hcmap_dataset *dataset, const hcmap_array *array) {
  for (int64_t i = 0; i < dataset->arrays.count; i++) {
    if (&dataset->arrays.items[i] == array) {
      void *data = array->data;
      dataset->arrays.items[i].data = NULL;
      return data;
    }
  }
  return NULL;
}

void hcmap_free(void *data) {
  free(data);
}

int hcmap_dataset_warning_count(const hcmap_dataset *dataset) {
  return dataset->warnings.count;
}

const char *hcmap_dataset_warning(const hcmap_dataset *dataset, int index) {
  return hc_warnings_at(&dataset->warnings, index);
}
