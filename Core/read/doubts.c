#include "read/steps.h"

#include "roles/evidence.h"
#include "source/fault.h"
#include "support/mentions.h"

/* Of the vectors in a file of loose patches, counting the shape. */
enum { MOST_LOOSE_VECTORS = 8 };

/* The candidates of one kind, for a warning that starts at the first. */
typedef struct named_objects {
  hc_origin first;
  hc_mentions names;
} named_objects;

static void name_object(named_objects *list, const hc_roles *roles, const hc_object *object) {
  list->first = list->names.count ? list->first : object->origin;
  hc_mention(&list->names, "\"%s\"", hc_choice_name(roles, object));
}

/* A shape that stands beside the geometry's MultiPatch, with no label to say what it is. */
static bool is_unlisted(const hc_object *object, const hc_object *main) {
  return object->is_loose && !main->is_loose && !main->is_matrix && !object->label &&
         object->dimension == main->dimension && object->origin.file == main->origin.file;
}

static hcmap_status warn_of_other_shapes(const hc_roles *roles, hcmap_model *model,
                                         hcmap_error *error) {
  named_objects unlisted = {0};
  named_objects left_out = {0};
  named_objects rivals = {0};
  for (int64_t i = 0; i < roles->candidates.count; i++) {
    const hc_object *object = roles->candidates.items[i];
    hc_misfit why;
    if (hc_passes_for_shape(object) && is_unlisted(object, roles->main))
      name_object(&unlisted, roles, object);
    else if (hc_passes_for_shape(object) && !hc_fits(object, roles->main, &why))
      name_object(&left_out, roles, object);
  }
  for (int64_t i = 0; i < roles->rivals.count; i++)
    if (!is_unlisted(roles->rivals.items[i], roles->main))
      name_object(&rivals, roles, roles->rivals.items[i]);

  if (unlisted.names.count)
    HC_TRY(HC_WARN_AT(&model->warnings, error, unlisted.first,
                      "no MultiPatch lists the patches of %s, so the shape leaves them out; add "
                      "their ids to its <patches>, or give them a label if they are a field",
                      hc_mentions_finish(&unlisted.names)));
  if (left_out.names.count)
    HC_TRY(HC_WARN_AT(&model->warnings, error, left_out.first,
                      "a model has one shape, \"%s\", so those of another dimension or with other "
                      "patches are left out: %s; to see one, set Geometry to its name",
                      model->geometry_name, hc_mentions_finish(&left_out.names)));
  if (!rivals.names.count)
    return HCMAP_OK;
  return HC_WARN_AT(&model->warnings, error, rivals.first,
                    "it is a guess that \"%s\" is the shape, and %s a field; set Geometry to say "
                    "which is the shape or, if that is more of the shape, list all the patches in "
                    "one MultiPatch",
                    model->geometry_name, hc_mentions_finish(&rivals.names));
}

static bool is_glued_beyond(const hcmap_grid *grid, int32_t count) {
  for (int64_t side = 0; side < 6 * (int64_t)count; side++)
    if (grid->links[side].patch >= count)
      return true;
  return false;
}

static bool boxes_are_close(const hc_extents *a, const hc_extents *b, double distance) {
  return hc_distance(a->low, b->low) <= distance && hc_distance(a->high, b->high) <= distance;
}

/* Whether the patches after the first `count` fit those, stand apart from them, and look like a
 * displacement or a deformed copy. */
static hcmap_status rest_looks_like_field(const hc_object *object, const hcmap_model *model,
                                          int32_t count, bool *looks, hcmap_error *error) {
  hc_object first = *object;
  first.patches.count = count;
  hc_object next = first;
  next.patches.items += count;
  hc_misfit why;
  if (!hc_fits(&next, &first, &why) || is_glued_beyond(model->grid, count))
    return HCMAP_OK;
  hc_appearance shape;
  hc_appearance rest;
  HC_TRY(hc_sample_appearance(model->geometry, 0, count, &shape, error));
  HC_TRY(hc_sample_appearance(model->geometry, count, count, &rest, error));
  const double small = hc_distance(shape.box.low, shape.box.high) / 4;
  const hc_extents origin = {0};
  *looks = (rest.is_singular && !shape.is_singular) || boxes_are_close(&rest.box, &origin, small) ||
           boxes_are_close(&rest.box, &shape.box, small);
  return HCMAP_OK;
}

static hcmap_status warn_of_loose_field(const hc_object *object, hcmap_model *model, bool *warned,
                                        hcmap_error *error) {
  const int32_t total = (int32_t)object->patches.count;
  for (int32_t parts = 2; parts <= MOST_LOOSE_VECTORS && object->is_loose; parts++) {
    if (total % parts == 0)
      HC_TRY(rest_looks_like_field(object, model, total / parts, warned, error));
    if (*warned)
      return HC_WARN_AT(&model->warnings, error, object->patches.items[total / parts].origin,
                        "no MultiPatch lists the patches, so all are taken for the shape, but from "
                        "patch %d on they may be a field; if so, give each <Geometry> before this "
                        "one label=\"geometry\", and if not, list all in a MultiPatch",
                        total / parts);
  }
  return HCMAP_OK;
}

/* For a shape that no name vouches for. */
static hcmap_status doubt_the_shape(const hc_roles *roles, hcmap_model *model, const char **lacking,
                                    hcmap_error *error) {
  bool warned = false;
  HC_TRY(warn_of_loose_field(roles->main, model, &warned, error));
  if (warned || roles->rivals.count)
    return HCMAP_OK;
  hc_appearance appearance;
  HC_TRY(hc_sample_appearance(model->geometry, 0, model->grid->patch_count, &appearance, error));
  if (appearance.is_singular)
    *lacking =
        "what is taken for the shape may be a field, as its Jacobian vanishes or changes sign";
  else if (!model->fields.count && hc_field_hint_of(roles->main) >= HC_LIKELY_A_FIELD)
    *lacking = "what is taken for the shape may be a field, by its name";
  return HCMAP_OK;
}

hcmap_status hc_warn_of_doubts(const hc_catalogue *catalogue, const hc_roles *roles,
                               hcmap_model *model, const char **lacking, hcmap_error *error) {
  *lacking = NULL;
  const hc_matrix *stray = catalogue->stray_matrix;
  if (stray && !model->fields.count)
    HC_TRY(HC_WARN_AT(&model->warnings, error, stray->heading.origin,
                      "the model has no field, and " HC_STRAY_MATRIX, stray->rows));
  if (roles->is_asked_for)
    return HCMAP_OK;
  HC_TRY(warn_of_other_shapes(roles, model, error));
  if (!roles->has_shape && model->fields.count)
    *lacking = "there is no shape, so the field is shown over its parameter domain";
  if (roles->has_shape && !hc_geometry_hint(roles->main))
    return doubt_the_shape(roles, model, lacking, error);
  return HCMAP_OK;
}
