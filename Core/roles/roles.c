#include "roles/roles.h"

#include "spline/domain.h"
#include "support/mentions.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool domains_fit(const hc_object *object, const hc_object *main, int32_t patch,
                        hc_misfit *why) {
  const hc_box own = hc_object_domain(object, patch);
  const hc_box wanted = hc_object_domain(main, patch);
  for (int axis = 0; axis < main->dimension; axis++) {
    const double tolerance = HC_KNOT_TOLERANCE * (wanted.high[axis] - wanted.low[axis]);
    if (fabs(own.low[axis] - wanted.low[axis]) <= tolerance &&
        fabs(own.high[axis] - wanted.high[axis]) <= tolerance)
      continue;
    why->origin = object->patches.items[patch].vectors[axis].origin;
    (void)snprintf(why->cause, sizeof why->cause,
                   "the domain of its patch %d along axis %d is [%g, %g], not [%g, %g]", patch,
                   axis, own.low[axis], own.high[axis], wanted.low[axis], wanted.high[axis]);
    return false;
  }
  return true;
}

bool hc_fits(const hc_object *object, const hc_object *main, hc_misfit *why) {
  why->origin = object->origin;
  if (object->dimension != main->dimension) {
    (void)snprintf(why->cause, sizeof why->cause, "its parametric dimension is %d, not %d",
                   object->dimension, main->dimension);
    return false;
  }
  if (object->patches.count != main->patches.count) {
    (void)snprintf(why->cause, sizeof why->cause, "it has %" PRId64 " patch%s, not %" PRId64,
                   object->patches.count, object->patches.count == 1 ? "" : "es",
                   main->patches.count);
    return false;
  }
  for (int32_t patch = 0; patch < main->patches.count; patch++)
    if (!domains_fit(object, main, patch, why))
      return false;
  return true;
}

/* Whether one of the user's files has given the model something. */
static bool path_is_used(const hc_roles *roles, int path_index) {
  for (int64_t i = 0; i < roles->fields.count; i++)
    if (roles->fields.items[i]->path_index == path_index)
      return true;
  for (int64_t i = 0; i < roles->bases.count; i++)
    if (roles->bases.items[i]->path_index == path_index)
      return true;
  return roles->main->path_index == path_index;
}

/* Loose patches of values in the geometry's file may be several fields, one after another. */
static int64_t count_parts(const hc_object *object, const hc_roles *roles) {
  const int64_t each = roles->main->patches.count;
  const bool is_field = hc_object_components(object) && !hc_passes_for_shape(object);
  const bool divides = object->is_loose && is_field &&
                       object->path_index == roles->main->path_index &&
                       object->patches.count % each == 0;
  return divides ? object->patches.count / each : 1;
}

static hcmap_status list_parts(const hc_catalogue *catalogue, hc_roles *roles, hcmap_error *error) {
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    hc_object part = catalogue->objects.items[i];
    const int64_t count = count_parts(&part, roles);
    part.patches.count /= count;
    for (int64_t k = 0; k < count; k++, part.patches.items += part.patches.count) {
      if (count > 1) {
        part.origin = part.patches.items->origin;
        part.has_id = false;
      }
      if (!HC_PUSH(&roles->parts, part))
        return HC_NO_MEMORY(error);
    }
  }
  return HCMAP_OK;
}

static bool is_main(const hc_object *object, const hc_roles *roles) {
  return object->patches.items == roles->main->patches.items;
}

static hcmap_status collect_fields(hc_roles *roles, hcmap_error *error) {
  hc_misfit why;
  for (int64_t i = 0; i < roles->parts.count; i++) {
    const hc_object *object = &roles->parts.items[i];
    const int components = hc_object_components(object);
    const bool only_shape = is_main(object, roles) && roles->has_shape && components <= 3;
    if (components && !only_shape && hc_fits(object, roles->main, &why) &&
        !HC_PUSH(&roles->fields, object))
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

/* A basis beside a spline is that spline's business. One in a file of its own, or with a label
 * that says so, is asked for. */
static hcmap_status collect_bases(const hc_catalogue *catalogue, hc_roles *roles,
                                  hcmap_error *error) {
  hc_misfit why;
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    const hc_object *object = &catalogue->objects.items[i];
    const bool wanted = object == roles->main || !path_is_used(roles, object->path_index) ||
                        hc_same(hc_whole(object->label), hc_whole(HC_MESH_LABEL));
    if (wanted && !hc_object_components(object) && hc_fits(object, roles->main, &why) &&
        !HC_PUSH(&roles->bases, object))
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

/* Whether a field can only have been meant for the geometry. */
static bool is_meant_for_main(const hc_object *field, const hc_roles *roles) {
  hc_misfit why;
  for (int64_t i = 0; i < roles->parts.count; i++)
    if (hc_passes_for_shape(&roles->parts.items[i]) && hc_fits(field, &roles->parts.items[i], &why))
      return false;
  return roles->has_shape && field->dimension == roles->main->dimension;
}

static hcmap_status report_misfit(const hc_object *object, const hc_roles *roles,
                                  hc_warnings *warnings, hcmap_error *error) {
  const hc_object *main = roles->main;
  hc_misfit why;
  if (hc_fits(object, main, &why))
    return HCMAP_OK;
  const bool has_values = hc_object_components(object) > 0;
  const bool is_field = has_values && !hc_passes_for_shape(object);
  const bool may_be_field = is_field || (has_values && object->dimension == main->dimension);
  const char *other = roles->has_shape ? "geometry" : "spline";

  /* A Matrix is only our guess at a field, and so no reason to refuse the rest of its file. */
  if (!path_is_used(roles, object->path_index) ||
      (!object->is_matrix && ((object->path_index != main->path_index && may_be_field) ||
                              (is_field && is_meant_for_main(object, roles)))))
    return HC_FAIL(error, HCMAP_ERROR_FORMAT, "%s:%ld: the %s does not fit the %s at %s:%ld: %s",
                   why.origin.file, why.origin.line, has_values ? "field" : "basis", other,
                   main->origin.file, main->origin.line, why.cause);
  if (!is_field)
    return HCMAP_OK;
  return hc_warn(warnings, error,
                 "%s:%ld: skipped a field that does not fit the %s: %s; set Geometry to the shape "
                 "that it belongs to",
                 why.origin.file, why.origin.line, other, why.cause);
}

hcmap_status hc_roles_assign(const hc_catalogue *catalogue, const char *geometry, hc_roles *roles,
                             hc_warnings *warnings, hcmap_error *error) {
  if (!catalogue->objects.count)
    return HC_FAIL(error, HCMAP_ERROR_FORMAT, "%s: there is no spline to show",
                   catalogue->files.count ? catalogue->files.items[0] : "no file");
  HC_TRY(hc_roles_choose_main(catalogue, geometry, roles, error));
  HC_TRY(list_parts(catalogue, roles, error));
  HC_TRY(collect_fields(roles, error));
  HC_TRY(collect_bases(catalogue, roles, error));
  for (int64_t i = 0; i < roles->parts.count; i++)
    HC_TRY(report_misfit(&roles->parts.items[i], roles, warnings, error));
  return HCMAP_OK;
}

void hc_roles_free(hc_roles *roles) {
  free(roles->parts.items);
  free((void *)roles->rivals.items);
  free((void *)roles->candidates.items);
  free((void *)roles->fields.items);
  free((void *)roles->bases.items);
  hc_names_free(&roles->choices);
  *roles = (hc_roles){0};
}
