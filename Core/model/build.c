/* From the objects of the files to a model, step by step. */
#include "field/ranges.h"
#include "model/steps.h"
#include "roles/roles.h"
#include "source/fault.h"
#include "source/limits.h"
#include "topology/splits.h"

/* The model, and all that is needed only while it is made. */
typedef struct builder {
  hcmap_model *model;
  const hc_roles *roles;
  HC_LIST(hc_hierarchy) bases;
  hc_sides sides;
  hc_plan plan;
  hc_gluing gluing;
} builder;

static void free_builder(builder *self) {
  for (int64_t i = 0; i < self->bases.count; i++)
    hc_hierarchy_free(&self->bases.items[i]);
  free(self->bases.items);
  hc_sides_free(&self->sides);
  hc_plan_free(&self->plan);
  hc_gluing_free(&self->gluing);
}

static hcmap_status build_fields(builder *self, hc_stage stage, hcmap_error *error) {
  hcmap_model *model = self->model;
  const hc_objects *objects = &self->roles->fields;
  if (!hc_name_objects(objects, &model->field_names) || !HC_RESERVE(&model->fields, objects->count))
    return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < objects->count; i++) {
    hc_field *field = &model->fields.items[model->fields.count++];
    *field = (hc_field){.name = model->field_names.items[i]};
    HC_TRY(hc_spline_build(objects->items[i], hc_stage_share(stage, i, objects->count),
                           &field->spline, &model->warnings, error));
    field->components = hc_spline_components(field->spline);
    if (field->components != 2)
      continue;
    if (!hc_name_in_space(&model->field_names, i))
      return HC_NO_MEMORY(error);
    field->name_in_space = model->field_names.items[model->field_names.count - 1];
  }
  return HCMAP_OK;
}

static hcmap_status build_geometry(builder *self, hc_stage stage, hcmap_error *error) {
  hcmap_model *model = self->model;
  const hc_roles *roles = self->roles;
  const bool is_named = roles->has_shape || !hc_object_components(roles->main);
  model->dimension = roles->main->dimension;
  model->geometry_name =
      hc_copy_string(is_named ? hc_choice_name(roles, roles->main) : "parameter domain");
  model->patches = hc_allocate_zeros(roles->main->patches.count, sizeof *model->patches);
  if (!model->geometry_name || !model->patches ||
      !hc_name_objects(&roles->candidates, &model->geometry_choices))
    return HC_NO_MEMORY(error);
  return (roles->has_shape ? hc_shape_of_object : hc_shape_of_domains)(
      roles->main, stage, &model->geometry, &model->warnings, error);
}

static hcmap_status name_boundaries(hcmap_model *model, const hc_object *object,
                                    hcmap_error *error) {
  if (!hc_boundaries_copy(&object->named, &model->boundaries))
    return HC_NO_MEMORY(error);
  for (int64_t side = 0; side < 6 * object->patches.count; side++)
    model->patches[side / 6].boundary_id[side % 6] = -1;
  for (int32_t id = (int32_t)object->named.count; id-- > 0;) {
    const hc_patch_sides *sides = &object->named.items[id].sides;
    for (int64_t i = 0; i < sides->count; i++)
      model->patches[sides->items[i].patch].boundary_id[sides->items[i].side] = id;
  }
  return HCMAP_OK;
}

static hcmap_status measure_geometry(builder *self, hc_stage stage, hcmap_error *error) {
  hcmap_model *model = self->model;
  hc_sides *sides = &self->sides;
  const hc_object *object = self->roles->main;
  model->unwarped = model->geometry;
  HC_TRY(hc_sides_measure(model->geometry, hc_stage_part(stage, 0, 0.5), sides, error));
  for (int64_t side = 0; side < 6 * (int64_t)sides->patch_count; side++) {
    model->patches[side / 6].collapsed[side % 6] = sides->items[side].collapsed;
    model->has_poles |= sides->items[side].collapsed != 0;
  }

  double *bounds = model->bounds;
  HC_TRY(hc_bounding_box(object, sides, hc_stage_part(stage, 0.5, 1), bounds, error));
  const double height = bounds[5] - bounds[4];
  if (!hc_model_take_measure(model))
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, object->origin,
                      "the geometry's coordinates overflow");
  /* A surface has a right way up only if it lies in a plane of constant z. */
  if (model->dimension == 2 && height > 1e-12 * model->diagonal)
    memset(sides->handedness, 0, (size_t)sides->patch_count);
  return HCMAP_OK;
}

/* Of two that are equally fine the first is taken, so the fields come before the geometry. */
static hcmap_status list_hierarchies(builder *self, hcmap_error *error) {
  hcmap_model *model = self->model;
  hc_plan *plan = &self->plan;
  const hc_objects *bases = &self->roles->bases;
  if (!HC_RESERVE(&self->bases, bases->count) ||
      !HC_RESERVE(&plan->hierarchies, model->fields.count + bases->count + 1))
    return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < model->fields.count; i++)
    plan->hierarchies.items[plan->hierarchies.count++] =
        hc_spline_hierarchy(model->fields.items[i].spline);
  for (int64_t i = 0; i < bases->count; i++) {
    hc_hierarchy *hierarchy = &self->bases.items[self->bases.count++];
    *hierarchy = (hc_hierarchy){0};
    HC_TRY(hc_hierarchy_build(bases->items[i], hierarchy, &model->warnings, error));
    if (!HC_RESERVE(&model->bases, 1) ||
        !hc_object_copy_bases(bases->items[i], &model->bases.items[model->bases.count++]))
      return HC_NO_MEMORY(error);
    plan->hierarchies.items[plan->hierarchies.count++] = hierarchy;
  }
  plan->hierarchies.items[plan->hierarchies.count++] = hc_spline_hierarchy(model->geometry);
  return hc_plan_survey(plan) ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status build_mesh(builder *self, hcmap_error *error) {
  hcmap_model *model = self->model;
  const hc_origin origin = self->roles->main->origin;
  HC_TRY(list_hierarchies(self, error));
  HC_TRY(hc_glue(self->sides.handedness, &self->plan, &self->gluing, model, error));
  hcmap_error cause;
  hcmap_status status = hc_plan_build(&self->plan, &self->gluing, model, &cause);
  if (status == HCMAP_OK && model->tree.element_count > HC_MAX_ELEMENTS)
    status = HC_FAIL(&cause, HCMAP_ERROR_LIMIT, "the splines together have more than %d elements",
                     HC_MAX_ELEMENTS);
  if (status != HCMAP_OK)
    return HC_FAIL_AT(error, status, origin, "%s", cause.message);

  for (int64_t i = 0; i < model->fields.count; i++)
    model->fields.items[i].fits_mesh = hc_plan_takes(&self->plan, i);
  for (int32_t patch = 0; patch < model->grid->patch_count; patch++) {
    const int depth = hc_count_elements(&model->tree, patch, model->elements_per_level);
    model->level_count = depth < model->level_count ? model->level_count : depth + 1;
  }
  return HCMAP_OK;
}

static hcmap_status join_seams(builder *self, hc_stage stage, hcmap_error *error) {
  hcmap_model *model = self->model;
  HC_TRY(hc_joints_build(&model->joints, &model->contacts, &self->sides, model->grid,
                         &model->breaks, error));
  HC_TRY(hc_describe_seams(model, self->roles->main->origin, error));
  return hc_model_overlay(model, &model->tree, model->grid, 1, stage, &model->overlay, error);
}

static hcmap_status measure_fields(hcmap_model *model, hc_stage stage, hcmap_error *error) {
  for (int64_t i = 0; i < model->fields.count; i++)
    HC_TRY(hc_field_measure(model, &model->fields.items[i],
                            hc_stage_share(stage, i, model->fields.count), error));
  return HCMAP_OK;
}

static hcmap_status build(builder *self, const hcmap_read_options *options, hc_stage stage,
                          hcmap_error *error) {
  HC_TRY(build_fields(self, hc_stage_part(stage, 0, 0.3), error));
  HC_TRY(build_geometry(self, hc_stage_part(stage, 0.3, 0.4), error));
  HC_TRY(measure_geometry(self, hc_stage_part(stage, 0.4, 0.5), error));
  hcmap_model *model = self->model;
  HC_TRY(name_boundaries(model, self->roles->main, error));
  const hc_contact_options wanted = {options->find_interfaces ? HC_SEARCH_ALL : HC_SEARCH_NOTHING,
                                     model->diagonal, options->seam_tolerance};
  if (self->roles->has_shape)
    HC_TRY(hc_contacts_find(self->roles->main, &self->sides, wanted,
                            hc_stage_part(stage, 0.5, 0.55), &model->contacts, &model->warnings,
                            error));
  HC_TRY(build_mesh(self, error));
  HC_TRY(join_seams(self, hc_stage_part(stage, 0.55, 0.6), error));
  hc_sides_free(&self->sides); /* before the peak of memory */
  HC_TRY(measure_fields(model, hc_stage_part(stage, 0.6, 1), error));
  return hc_stage_report(stage, 1, error);
}

hcmap_status hc_model_build(const hc_roles *roles, const hcmap_read_options *options,
                            hc_stage stage, hc_warnings *warnings, hcmap_model **model,
                            hcmap_error *error) {
  *model = NULL;
  builder self = {.model = hc_allocate_zeros(1, sizeof(hcmap_model)), .roles = roles};
  if (!self.model) {
    hc_warnings_free(warnings);
    return HC_NO_MEMORY(error);
  }
  atomic_init(&self.model->users, 1);
  self.model->warnings = *warnings;
  *warnings = (hc_warnings){0};
  const hcmap_status status = build(&self, options, stage, error);
  free_builder(&self);
  if (status != HCMAP_OK)
    hcmap_model_destroy(&self.model);
  *model = self.model;
  return status;
}

bool hc_model_keep_functions(hcmap_model *model, const hc_function_sources *functions) {
  bool fits = HC_RESERVE(&model->functions, functions->count) &&
              HC_RESERVE(&model->function_files, functions->count);
  for (int64_t i = 0; fits && i < functions->count; i++) {
    const hc_function_source *own = &functions->items[i];
    char *file = model->function_files.items[model->function_files.count++] =
        hc_copy_string(own->origin.file);
    const hc_function_source copy = {{file, own->origin.line},
                                     hc_copy_string(own->name),
                                     hc_copy_string(own->text),
                                     own->has_components};
    model->functions.items[model->functions.count++] = copy;
    fits = file && copy.name && copy.text;
  }
  return fits;
}

static void free_what_was_read(hcmap_model *self) {
  for (int64_t i = 0; i < self->fields.count; i++)
    hc_field_free(&self->fields.items[i]);
  for (int64_t i = 0; i < self->bases.count; i++)
    hc_object_free(&self->bases.items[i]);
  free(self->bases.items);
  hc_function_sources_free(&self->functions);
  hc_names_free(&self->function_files);
  hc_names_free(&self->field_names);
  hc_spline_destroy(&self->geometry);
  free(self->geometry_name);
  hc_names_free(&self->geometry_choices);
  free(self->patches);
  hc_boundaries_free(&self->boundaries);
  free(self->contacts.items);
  free(self->seams);
  hc_overlay_free(&self->overlay);
  hc_joints_free(&self->joints);
  hc_breaks_free(&self->breaks);
  hc_tree_free(&self->tree);
  hcmap_map_destroy(&self->map);
}

void hcmap_model_destroy(hcmap_model **model) {
  if (!model)
    return;
  for (hcmap_model *self = *model; self && atomic_fetch_sub(&self->users, 1) == 1;) {
    hcmap_model *parent = self->parent;
    if (!parent)
      free_what_was_read(self);
    free(atomic_load(&self->shape_ranges));
    free(atomic_load(&self->affine_patches));
    free(self->added.name);
    hc_field_free(&self->added);
    free(self->fields.items);
    hc_graph_free(&self->graph);
    hc_warnings_free(&self->warnings);
    free(self);
    self = parent;
  }
  *model = NULL;
}
