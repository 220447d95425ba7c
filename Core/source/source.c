#include "source/source.h"

int hc_object_components(const hc_object *object) {
  int components = 0;
  for (int64_t patch = 0; patch < object->patches.count; patch++)
    if (object->patches.items[patch].components > components)
      components = object->patches.items[patch].components;
  return components;
}

bool hc_patch_copy_basis(const hc_patch_source *patch, int dimension, hc_patch_source *copy) {
  const int64_t vector_count = (int64_t)patch->level_count * dimension;
  *copy = *patch;
  copy->coefs = (hc_numbers){0};
  copy->boxes.capacity = copy->boxes.count;
  copy->boxes.items = hc_copy(patch->boxes.items, patch->boxes.count, sizeof(hc_refinement_box));
  copy->weights.values = hc_copy(patch->weights.values, patch->weights.count, sizeof(double));
  copy->vectors = hc_copy(patch->vectors, vector_count, sizeof(hc_knot_vector));
  copy->level_count = copy->vectors ? copy->level_count : 0;
  bool copied = copy->boxes.items && copy->weights.values && copy->vectors;
  for (int64_t i = 0; copy->vectors && i < vector_count; i++) {
    hc_knot_vector *vector = &copy->vectors[i];
    vector->knots = hc_copy(vector->knots, vector->count, sizeof(double));
    copied = copied && vector->knots;
  }
  return copied;
}

bool hc_object_copy_bases(const hc_object *object, hc_object *copy) {
  *copy = (hc_object){.dimension = object->dimension};
  bool fits = HC_RESERVE(&copy->patches, object->patches.count);
  for (int64_t i = 0; fits && i < object->patches.count; i++)
    fits = hc_patch_copy_basis(&object->patches.items[i], object->dimension,
                               &copy->patches.items[copy->patches.count++]);
  return fits;
}

void hc_patch_source_free(hc_patch_source *patch, int dimension) {
  for (int64_t i = 0; i < (int64_t)patch->level_count * dimension; i++)
    free(patch->vectors[i].knots);
  free(patch->vectors);
  free(patch->boxes.items);
  free(patch->weights.values);
  free(patch->coefs.values);
  *patch = (hc_patch_source){0};
}

hc_boundary *hc_boundary_named(hc_boundaries *boundaries, const char *name) {
  for (int64_t i = boundaries->count; i-- > 0;)
    if (strcmp(boundaries->items[i].name, name) == 0)
      return &boundaries->items[i];
  char *own = HC_RESERVE(boundaries, 1) ? hc_copy_string(name) : NULL;
  if (!own)
    return NULL;
  boundaries->items[boundaries->count] = (hc_boundary){.name = own};
  return &boundaries->items[boundaries->count++];
}

bool hc_boundaries_copy(const hc_boundaries *boundaries, hc_boundaries *copy) {
  *copy = (hc_boundaries){0};
  for (int64_t i = 0; i < boundaries->count; i++) {
    const hc_patch_sides *sides = &boundaries->items[i].sides;
    hc_boundary *own = hc_boundary_named(copy, boundaries->items[i].name);
    for (int64_t k = 0; own && k < sides->count; k++)
      own = HC_PUSH(&own->sides, sides->items[k]) ? own : NULL;
    if (!own)
      return false;
  }
  return true;
}

void hc_boundaries_free(hc_boundaries *boundaries) {
  for (int64_t i = 0; i < boundaries->count; i++) {
    free(boundaries->items[i].name);
    free(boundaries->items[i].sides.items);
  }
  free(boundaries->items);
}

void hc_object_free(hc_object *object) {
  for (int64_t i = 0; i < object->patches.count; i++)
    hc_patch_source_free(&object->patches.items[i], object->dimension);
  free(object->patches.items);
  free(object->interfaces.items);
  free(object->boundary.items);
  hc_boundaries_free(&object->named);
  free(object->contact.items);
  free(object->label);
  *object = (hc_object){0};
}

void hc_function_sources_free(hc_function_sources *functions) {
  for (int64_t i = 0; i < functions->count; i++) {
    free(functions->items[i].name);
    free(functions->items[i].text);
  }
  free(functions->items);
}

void hc_catalogue_free(hc_catalogue *catalogue) {
  hc_function_sources_free(&catalogue->functions);
  for (int64_t i = 0; i < catalogue->objects.count; i++)
    hc_object_free(&catalogue->objects.items[i]);
  for (int64_t i = 0; i < catalogue->matrices.count; i++) {
    hc_matrix *matrix = &catalogue->matrices.items[i];
    hc_object_free(&matrix->heading);
    free(matrix->numbers.values);
    free(matrix->fault);
  }
  for (int64_t i = 0; i < catalogue->files.count; i++)
    free(catalogue->files.items[i]);
  free(catalogue->objects.items);
  free(catalogue->matrices.items);
  free(catalogue->files.items);
  *catalogue = (hc_catalogue){0};
}
