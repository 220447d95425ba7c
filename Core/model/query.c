/* What a model tells of itself. */
#include "model/model.h"
#include "spline/domain.h"
#include "support/mentions.h"

int hcmap_model_warning_count(const hcmap_model *model) {
  return model->warnings.count;
}

const char *hcmap_model_warning(const hcmap_model *model, int index) {
  return hc_warnings_at(&model->warnings, index);
}

int hcmap_model_dimension(const hcmap_model *model) {
  return model->dimension;
}

int32_t hcmap_model_patch_count(const hcmap_model *model) {
  return model->grid->patch_count;
}

int hcmap_model_level_count(const hcmap_model *model) {
  return model->level_count;
}

int64_t hcmap_model_element_count(const hcmap_model *model, int level) {
  if (level < 0)
    return model->tree.element_count;
  return level < model->level_count ? model->elements_per_level[level] : 0;
}

const hcmap_map *hcmap_model_map(const hcmap_model *model) {
  return model->map;
}

void hcmap_model_bounds(const hcmap_model *model, double bounds[6]) {
  memcpy(bounds, model->bounds, sizeof model->bounds);
}

hcmap_status hcmap_model_domain(const hcmap_model *model, int32_t patch, double domain[6],
                                hcmap_error *error) {
  if (patch < 0 || patch >= model->grid->patch_count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no patch %d; the patches are 0 to %d",
                   patch, model->grid->patch_count - 1);
  const hc_box box = hc_domain(model->grid, &model->breaks, patch);
  for (int64_t axis = 0; axis < 3; axis++) {
    domain[2 * axis] = box.low[axis];
    domain[2 * axis + 1] = box.high[axis];
  }
  return HCMAP_OK;
}

int hcmap_model_geometry_choice_count(const hcmap_model *model) {
  return (int)model->geometry_choices.count;
}

const char *hcmap_model_geometry_choice(const hcmap_model *model, int index) {
  return index >= 0 && index < model->geometry_choices.count ? model->geometry_choices.items[index]
                                                             : NULL;
}

int hcmap_model_boundary_count(const hcmap_model *model) {
  return (int)model->boundaries.count;
}

const char *hcmap_model_boundary_name(const hcmap_model *model, int index) {
  return index >= 0 && index < model->boundaries.count ? model->boundaries.items[index].name : NULL;
}

int hcmap_model_field_count(const hcmap_model *model) {
  return (int)model->fields.count;
}

hcmap_status hc_model_spline(const hcmap_model *model, int field, int component,
                             const hc_spline **spline, hcmap_error *error) {
  if (field < HCMAP_GEOMETRY || field >= model->fields.count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no field %d; the model has %d", field,
                   (int)model->fields.count);
  *spline = field == HCMAP_GEOMETRY ? model->geometry : model->fields.items[field].spline;
  if (component < HCMAP_MAGNITUDE || component >= hc_spline_components(*spline))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "there is no component %d: \"%s\" has %d, counted from 0", component,
                   hcmap_model_field_name(model, field), hc_spline_components(*spline));
  return HCMAP_OK;
}

const char *hcmap_model_field_name(const hcmap_model *model, int field) {
  if (field == HCMAP_GEOMETRY)
    return model->geometry_name;
  return field >= 0 && field < model->fields.count ? model->fields.items[field].name : NULL;
}

int hcmap_model_field_components(const hcmap_model *model, int field) {
  const hc_spline *spline = NULL;
  return hc_model_spline(model, field, 0, &spline, NULL) == HCMAP_OK ? hc_spline_components(spline)
                                                                     : 0;
}

hcmap_status hcmap_model_find_field(const hcmap_model *model, const char *name, int *field,
                                    hcmap_error *error) {
  if (!model->fields.count)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the model has no field; read the file that holds one along with the geometry");
  hc_mentions names = {0};
  for (int i = 0; i < model->fields.count; i++) {
    const hc_field *own = &model->fields.items[i];
    if (!name || !*name || strcmp(own->name, name) == 0 ||
        (own->name_in_space && strcmp(own->name_in_space, name) == 0)) {
      *field = i;
      return HCMAP_OK;
    }
    hc_mention(&names, "\"%s\"", model->fields.items[i].name);
  }
  return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no field \"%s\"; the model has %s", name,
                 hc_mentions_finish(&names));
}

hcmap_status hcmap_model_field_range(const hcmap_model *model, int field, int component,
                                     double range[2], hcmap_error *error) {
  const hc_spline *spline = NULL;
  HC_TRY(hc_model_spline(model, field, component, &spline, error));
  hc_ranged ranged;
  if (field == HCMAP_GEOMETRY)
    HC_TRY(hc_model_ranged_shape(model, &ranged, error));
  else
    ranged = model->fields.items[field].ranged;
  return hc_ranged_extent(&ranged, component, 1e-3, range, error);
}
