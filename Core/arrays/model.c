/* A model of splines whose roles the caller has given. */
#include "model/model.h"
#include "arrays/spline.h"
#include "read/read.h"
#include "source/fault.h"

#include <stdio.h>

/* An object that borrows its patches' arrays and its label. */
typedef struct part {
  hc_object object;
  char place[sizeof(hc_excerpt) + sizeof "the field \"\""]; /* its file, in messages */
} part;

static hcmap_status check_name(const char *name, hcmap_error *error) {
  if (!name || !*name)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "a field has no name");
  if (!hc_is_plain_text(name))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the name \"%s\" is not UTF-8, or holds a control character", HC_QUOTE(name));
  if (hc_is_reserved_name(name))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "\"%s\" is the name of one of hcmap's own arrays; choose another", name);
  return HCMAP_OK;
}

static hcmap_status make_part(part *self, const char *role, hcmap_named_splines given,
                              int32_t count, hcmap_error *error) {
  HC_TRY(check_name(given.name, error));
  (void)snprintf(self->place, sizeof self->place, "the %s \"%s\"", role, HC_QUOTE(given.name));
  hc_object *object = &self->object;
  *object = (hc_object){.origin = {self->place, 0}, .label = (char *)given.name};
  if (!HC_RESERVE(&object->patches, count))
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < count; patch++) {
    const hcmap_spline *spline = given.patches ? given.patches[patch] : NULL;
    if (!spline)
      return HC_FAIL_AT(error, HCMAP_ERROR_ARGUMENT, object->origin, "patch %d is null", patch);
    if (patch > 0 && spline->arrays.dimension != object->dimension)
      return HC_FAIL_AT(error, HCMAP_ERROR_ARGUMENT, object->origin,
                        "patch %d has the dimension %d, and patch 0 has %d", patch,
                        spline->arrays.dimension, object->dimension);
    object->dimension = spline->arrays.dimension;
    object->patches.items[object->patches.count++] = spline->source;
    object->patches.items[patch].origin = object->origin;
  }
  return HCMAP_OK;
}

static hcmap_status add_field(const hc_object *field, hc_roles *roles, hcmap_error *error) {
  roles->main = roles->main ? roles->main : field;
  hc_misfit why;
  if (!hc_fits(field, roles->main, &why))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s does not fit %s: %s", field->origin.file,
                   roles->main->origin.file, why.cause);
  for (int64_t i = 0; i < roles->fields.count; i++)
    if (strcmp(roles->fields.items[i]->label, field->label) == 0)
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s is given twice", field->origin.file);
  return HC_PUSH(&roles->fields, field) ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status add_geometry(const hc_object *shape, hc_roles *roles, hcmap_error *error) {
  const int components = hc_object_components(shape);
  if (components < shape->dimension || components > 3)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s needs from %d to 3 components, not %d",
                   shape->origin.file, shape->dimension, components);
  roles->main = shape;
  roles->has_shape = true;
  return HC_PUSH(&roles->candidates, shape) && hc_name_objects(&roles->candidates, &roles->choices)
             ? HCMAP_OK
             : HC_NO_MEMORY(error);
}

/* `parts` has room for the fields, and then the geometry. */
static hcmap_status assign_roles(int32_t patch_count, hcmap_named_splines geometry, int field_count,
                                 const hcmap_named_splines *fields, part *parts, hc_roles *roles,
                                 hcmap_error *error) {
  if (geometry.patches) {
    HC_TRY(make_part(&parts[field_count], "shape", geometry, patch_count, error));
    HC_TRY(add_geometry(&parts[field_count].object, roles, error));
  }
  for (int i = 0; i < field_count; i++) {
    HC_TRY(make_part(&parts[i], "field", fields[i], patch_count, error));
    HC_TRY(add_field(&parts[i].object, roles, error));
  }
  return HCMAP_OK;
}

hcmap_status hcmap_model_from_splines(int32_t patch_count, const hcmap_spline *const *geometry,
                                      int field_count, const hcmap_named_splines *fields,
                                      const hcmap_read_options *options, hcmap_model **model,
                                      hcmap_error *error) {
  HC_REQUIRE(model, error);
  *model = NULL;
  hcmap_read_options chosen;
  HC_TRY(hc_read_options_take(&chosen, options, error));
  HC_TRY(hc_check_array(fields, field_count, error));
  if (patch_count < 1 || (!geometry && !field_count))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "a model needs at least one spline");
  part *parts = hc_allocate_zeros((int64_t)field_count + 1, sizeof *parts);
  if (!parts)
    return HC_NO_MEMORY(error);

  const char *name = chosen.geometry && *chosen.geometry ? chosen.geometry : HC_GEOMETRY_LABEL;
  hc_roles roles = {0};
  hcmap_status status = assign_roles(patch_count, (hcmap_named_splines){name, geometry},
                                     field_count, fields, parts, &roles, error);
  if (status == HCMAP_OK)
    status = hc_model_build(&roles, &chosen, hc_stage_whole(chosen.progress), &(hc_warnings){0},
                            model, error);
  hc_roles_free(&roles);
  for (int i = 0; i <= field_count; i++)
    free(parts[i].object.patches.items);
  free(parts);
  return status;
}
