#include "spline/model/roles.h"

#include "spline/model/domain.h"
#include "spline/model/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

int hc_object_components(const hc_object *object) {
  int components = 0;
  for (int64_t patch = 0; patch < object->patches.count; patch++)
    if (object->patches.items[patch].components > components)
      components = object->patches.items[patch].components;
  return components;
}

static bool can_be_shape(const hc_object *object) {
  return !object->is_field && hc_object_components(object) >= object->dimension;
}

/* Whether to take it for the shape without being told: more than three components are a field,
 * unless the name says otherwise. */
static bool passes_for_shape(const hc_object *object) {
  return can_be_shape(object) && (hc_object_components(object) <= 3 || hc_geometry_hint(object));
}

enum { MERIT_COUNT = 4 };

/* What speaks for an object as the main one, the weightiest first. Among equals the first
 * wins, and a file lists its MultiPatches before its loose patches. */
static void list_merits(const hc_object *object, int merits[MERIT_COUNT]) {
  const bool shape = passes_for_shape(object);
  const int components = hc_object_components(object);
  merits[0] = shape;
  merits[1] = shape ? hc_geometry_hint(object) : 0;
  merits[2] = components > 0;
  merits[3] = shape && components > 1;
}

static bool is_better(const hc_object *object, const hc_object *rival) {
  int merits[2][MERIT_COUNT];
  list_merits(object, merits[0]);
  list_merits(rival, merits[1]);
  for (int i = 0; i < MERIT_COUNT; i++)
    if (merits[0][i] != merits[1][i])
      return merits[0][i] > merits[1][i];
  return false;
}

static hcmap_status choose_by_name(const hc_catalogue *catalogue, const hc_objects *candidates,
                                   const char *name, hc_roles *roles, hcmap_error *error) {
  hc_mentions choices = {0};
  for (int64_t i = 0; i < candidates->count; i++) {
    const hc_object *object = candidates->items[i];
    if (strcmp(roles->choices.items[i], name) == 0) {
      roles->main = object;
      return HCMAP_OK;
    }
    if (hc_object_answers_to(object, name) && (!roles->main || is_better(object, roles->main)))
      roles->main = object;
    hc_mention(&choices, "\"%s\"", roles->choices.items[i]);
  }
  if (roles->main)
    return HCMAP_OK;
  return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s: nothing called \"%s\" can be the geometry; %s%s",
                 catalogue->objects.items[0].origin.file, name,
                 choices.count ? "the choices are " : "the files hold only fields",
                 hc_mentions_finish(&choices));
}

static hcmap_status choose_main(const hc_catalogue *catalogue, const char *name,
                                hc_objects *candidates, hc_roles *roles, hcmap_error *error) {
  const hc_object *best = catalogue->objects.items;
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    const hc_object *object = &catalogue->objects.items[i];
    if ((can_be_shape(object) || !hc_object_components(object)) && !HC_PUSH(candidates, object))
      return HC_NO_MEMORY(error);
    if (i > 0 && is_better(object, best))
      best = object;
  }
  if (!hc_name_objects(candidates, &roles->choices))
    return HC_NO_MEMORY(error);

  if (name && *name) {
    HC_TRY(choose_by_name(catalogue, candidates, name, roles, error));
    roles->has_shape = can_be_shape(roles->main);
  } else {
    roles->main = best;
    roles->has_shape = passes_for_shape(best);
  }
  roles->choice = -1;
  for (int64_t i = 0; i < candidates->count; i++)
    if (candidates->items[i] == roles->main &&
        (roles->has_shape || !hc_object_components(roles->main)))
      roles->choice = i;
  return HCMAP_OK;
}

/* Why an object does not fit the main one. */
typedef struct misfit {
  hc_origin origin;
  char cause[256];
} misfit;

static bool domains_fit(const hc_object *object, const hc_object *main, int32_t patch,
                        misfit *why) {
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

static bool fits(const hc_object *object, const hc_object *main, misfit *why) {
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
  const bool is_field = hc_object_components(object) && !passes_for_shape(object);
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
  misfit why;
  for (int64_t i = 0; i < roles->parts.count; i++) {
    const hc_object *object = &roles->parts.items[i];
    const int components = hc_object_components(object);
    const bool only_shape = is_main(object, roles) && roles->has_shape && components <= 3;
    if (components && !only_shape && fits(object, roles->main, &why) &&
        !HC_PUSH(&roles->fields, object))
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

/* A basis beside a spline is that spline's business, but one in a file of its own is asked for. */
static hcmap_status collect_bases(const hc_catalogue *catalogue, hc_roles *roles,
                                  hcmap_error *error) {
  misfit why;
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    const hc_object *object = &catalogue->objects.items[i];
    const bool wanted = object == roles->main || !path_is_used(roles, object->path_index);
    if (wanted && !hc_object_components(object) && fits(object, roles->main, &why) &&
        !HC_PUSH(&roles->bases, object))
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

/* Whether a field can only have been meant for the geometry. */
static bool is_meant_for_main(const hc_object *field, const hc_roles *roles) {
  misfit why;
  for (int64_t i = 0; i < roles->parts.count; i++)
    if (passes_for_shape(&roles->parts.items[i]) && fits(field, &roles->parts.items[i], &why))
      return false;
  return roles->has_shape && field->dimension == roles->main->dimension;
}

static hcmap_status report_misfit(const hc_object *object, const hc_roles *roles,
                                  hc_warnings *warnings, hcmap_error *error) {
  const hc_object *main = roles->main;
  misfit why;
  if (fits(object, main, &why))
    return HCMAP_OK;
  const bool has_values = hc_object_components(object) > 0;
  const bool is_field = has_values && !passes_for_shape(object);
  const bool may_be_field = is_field || (has_values && object->dimension == main->dimension);
  const char *other = roles->has_shape ? "geometry" : "spline";

  if (!path_is_used(roles, object->path_index) ||
      (object->path_index != main->path_index && may_be_field) ||
      (is_field && is_meant_for_main(object, roles)))
    return HC_FAIL(error, HCMAP_ERROR_FORMAT, "%s:%ld: the %s does not fit the %s at %s:%ld: %s",
                   why.origin.file, why.origin.line, has_values ? "field" : "basis", other,
                   main->origin.file, main->origin.line, why.cause);
  if (!is_field)
    return HCMAP_OK;
  return hc_warn(warnings, error, "%s:%ld: skipped a field that does not fit the %s: %s",
                 why.origin.file, why.origin.line, other, why.cause);
}

hcmap_status hc_roles_assign(const hc_catalogue *catalogue, const char *geometry, hc_roles *roles,
                             hc_warnings *warnings, hcmap_error *error) {
  if (!catalogue->objects.count)
    return HC_FAIL(error, HCMAP_ERROR_FORMAT, "%s: there is no spline to show",
                   catalogue->files.count ? catalogue->files.items[0] : "no file");
  hc_objects candidates = {0};
  const hcmap_status status = choose_main(catalogue, geometry, &candidates, roles, error);
  free((void *)candidates.items);
  HC_TRY(status);
  HC_TRY(list_parts(catalogue, roles, error));
  HC_TRY(collect_fields(roles, error));
  HC_TRY(collect_bases(catalogue, roles, error));
  for (int64_t i = 0; i < roles->parts.count; i++)
    HC_TRY(report_misfit(&roles->parts.items[i], roles, warnings, error));
  return HCMAP_OK;
}

void hc_roles_free(hc_roles *roles) {
  free(roles->parts.items);
  free((void *)roles->fields.items);
  free((void *)roles->bases.items);
  hc_names_free(&roles->choices);
  *roles = (hc_roles){0};
}
