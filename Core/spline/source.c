#include "spline/source.h"

void hc_patch_source_free(hc_patch_source *patch, int dimension) {
  for (int64_t i = 0; i < (int64_t)patch->level_count * dimension; i++)
    free(patch->vectors[i].knots);
  free(patch->vectors);
  free(patch->boxes.items);
  free(patch->weights.values);
  free(patch->coefs.values);
  *patch = (hc_patch_source){0};
}

void hc_object_free(hc_object *object) {
  for (int64_t i = 0; i < object->patches.count; i++)
    hc_patch_source_free(&object->patches.items[i], object->dimension);
  free(object->patches.items);
  free(object->interfaces.items);
  free(object->boundary.items);
  free(object->label);
  *object = (hc_object){0};
}

void hc_catalogue_free(hc_catalogue *catalogue) {
  for (int64_t i = 0; i < catalogue->objects.count; i++)
    hc_object_free(&catalogue->objects.items[i]);
  for (int64_t i = 0; i < catalogue->files.count; i++)
    free(catalogue->files.items[i]);
  free(catalogue->objects.items);
  free(catalogue->files.items);
  *catalogue = (hc_catalogue){0};
}
