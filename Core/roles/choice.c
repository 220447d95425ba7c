/* Choosing the shape: by the user's word, by names, by how the objects look, and last by order. */
#include "roles/evidence.h"
#include "roles/roles.h"
#include "support/mentions.h"

static bool can_be_shape(const hc_object *object) {
  return !object->is_field && hc_object_components(object) >= object->dimension;
}

/* More than three components are a field, unless the name says otherwise. */
bool hc_passes_for_shape(const hc_object *object) {
  return can_be_shape(object) && (hc_object_components(object) <= 3 || hc_geometry_hint(object));
}

/* Positive if the first list is the greater, by its first entry that differs. */
static int compare_lists(const int64_t *first, const int64_t *second, int count) {
  for (int i = 0; i < count; i++)
    if (first[i] != second[i])
      return first[i] > second[i] ? 1 : -1;
  return 0;
}

enum { MERIT_COUNT = 7 };

/* What speaks for an object without a look at its numbers, the weightiest first. */
static void list_merits(const hc_object *object, int64_t merits[MERIT_COUNT]) {
  const bool shape = hc_passes_for_shape(object);
  const int components = hc_object_components(object);
  merits[0] = shape;
  merits[1] = shape ? hc_geometry_hint(object) : 0;
  merits[2] = components > 0;
  merits[3] = shape && components > 1;
  merits[4] = !object->is_matrix;
  merits[5] = shape ? -(int)hc_field_hint_of(object) : 0;
  merits[6] = shape && !object->changes;
}

static int compare_merits(const hc_object *object, const hc_object *rival) {
  int64_t merits[2][MERIT_COUNT];
  list_merits(object, merits[0]);
  list_merits(rival, merits[1]);
  return compare_lists(merits[0], merits[1], MERIT_COUNT);
}

static hcmap_status choose_by_name(const hc_catalogue *catalogue, const char *name, hc_roles *roles,
                                   hcmap_error *error) {
  hc_mentions choices = {0};
  for (int64_t i = 0; i < roles->candidates.count; i++) {
    const hc_object *object = roles->candidates.items[i];
    if (strcmp(roles->choices.items[i], name) == 0) {
      roles->main = object;
      break;
    }
    if (hc_object_answers_to(object, name) &&
        (!roles->main || compare_merits(object, roles->main) > 0))
      roles->main = object;
    hc_mention(&choices, "\"%s\"", roles->choices.items[i]);
  }
  if (!roles->main)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "%s: nothing called \"%s\" can be the geometry; %s%s",
                   catalogue->objects.items[0].origin.file, name,
                   choices.count ? "the choices are " : "the files hold only fields",
                   hc_mentions_finish(&choices));
  roles->has_shape = can_be_shape(roles->main);
  return HCMAP_OK;
}

/* The same shape at another time is no rival. */
static bool is_rival(const hc_object *object, const hc_object *best) {
  hc_misfit why;
  return object != best && hc_passes_for_shape(best) && hc_object_components(best) <= 3 &&
         hc_object_components(object) <= 3 && compare_merits(object, best) == 0 &&
         object->time == best->time && hc_fits(object, best, &why);
}

/* Among objects of equal merit, takes the one that looks most like a shape. */
static hcmap_status choose_by_evidence(hc_roles *roles, hcmap_error *error) {
  const hc_object *first = roles->main;
  int64_t best[HC_EVIDENCE_COUNT] = {-1};
  for (int64_t i = 0; i < roles->candidates.count; i++) {
    const hc_object *object = roles->candidates.items[i];
    if (!is_rival(object, first))
      continue;
    int64_t evidence[HC_EVIDENCE_COUNT];
    if (best[0] < 0)
      HC_TRY(hc_weigh_as_shape(first, best, error));
    HC_TRY(hc_weigh_as_shape(object, evidence, error));
    const int order = compare_lists(evidence, best, HC_EVIDENCE_COUNT);
    if (order > 0) {
      roles->main = object;
      roles->rivals.count = 0;
      memcpy(best, evidence, sizeof best);
    } else if (order == 0 && !HC_PUSH(&roles->rivals, object)) {
      return HC_NO_MEMORY(error);
    }
  }
  return HCMAP_OK;
}

/* A file called "displacement" that holds several splines may have the shape among them. */
static bool is_called_a_field(const hc_catalogue *catalogue, const hc_object *object) {
  int64_t splines = 0;
  for (int64_t i = 0; i < catalogue->objects.count; i++)
    splines += catalogue->objects.items[i].origin.file == object->origin.file &&
               hc_object_components(&catalogue->objects.items[i]);
  return hc_field_hint_in(hc_whole(object->label)) == HC_A_FIELD ||
         (splines == 1 && hc_field_hint_of(object) == HC_A_FIELD);
}

hcmap_status hc_roles_choose_main(const hc_catalogue *catalogue, const char *geometry,
                                  hc_roles *roles, hcmap_error *error) {
  const hc_object *best = catalogue->objects.items;
  for (int64_t i = 0; i < catalogue->objects.count; i++) {
    const hc_object *object = &catalogue->objects.items[i];
    if ((can_be_shape(object) || !hc_object_components(object)) &&
        !HC_PUSH(&roles->candidates, object))
      return HC_NO_MEMORY(error);
    if (compare_merits(object, best) > 0)
      best = object;
  }
  if (!hc_name_objects(&roles->candidates, &roles->choices))
    return HC_NO_MEMORY(error);
  roles->is_asked_for = geometry && *geometry;
  if (roles->is_asked_for)
    return choose_by_name(catalogue, geometry, roles, error);
  roles->main = best;
  roles->has_shape = hc_passes_for_shape(best) && !is_called_a_field(catalogue, best);
  return roles->has_shape ? choose_by_evidence(roles, error) : HCMAP_OK;
}

const char *hc_choice_name(const hc_roles *roles, const hc_object *object) {
  for (int64_t i = 0; i < roles->candidates.count; i++)
    if (roles->candidates.items[i]->patches.items == object->patches.items)
      return roles->choices.items[i];
  return NULL;
}
