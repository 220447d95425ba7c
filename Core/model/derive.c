/* Models that add a formula to another: a field, or a new shape. */
#include "model/derive.h"

#include "formula/derived.h"
#include "model/steps.h"
#include "spline/domain.h"

#include <hcmap/formula.h>

#include <stddef.h>
#include <stdio.h>

hcmap_model *hc_model_share(const hcmap_model *parent) {
  hcmap_model *model = hc_allocate_zeros(1, sizeof *model);
  if (!model)
    return NULL;
  const size_t own = offsetof(hcmap_model, dimension);
  memcpy((char *)model + own, (const char *)parent + own, sizeof *model - own);
  atomic_init(&model->users, 1);
  model->parent = (hcmap_model *)parent;
  atomic_fetch_add(&model->parent->users, 1);
  model->warnings = (hc_warnings){0};
  model->graph = hc_graph_start(&parent->graph, parent->dimension);
  memset(&model->fields, 0, sizeof model->fields);
  bool is_affine = false;
  if ((!parent->parent && !hc_model_is_affine(parent, &is_affine)) ||
      !HC_APPEND(&model->fields, &parent->fields) || model->graph.is_out_of_memory)
    hcmap_model_destroy(&model);
  else if (is_affine)
    model->graph.affine = model->unwarped;
  return model;
}

static hc_space space_of(hc_graph *graph, const hc_spline *geometry, hc_tensor position) {
  for (int k = 0; k < HC_VECTOR_SIZE && !hc_spline_derivation(geometry); k++)
    position.at[k] = hc_component_term(graph, geometry, k);
  position.size = HC_VECTOR_SIZE;
  return (hc_space){graph, position, hc_spline_components(geometry)};
}

hc_space hc_model_space(hcmap_model *model) {
  return space_of(&model->graph, model->geometry, model->position);
}

hc_term hc_field_term(hcmap_model *model, const hc_field *field, int component) {
  return hc_spline_derivation(field->spline)
             ? field->formula.value.at[component]
             : hc_component_term(&model->graph, field->spline, component);
}

static hc_symbol symbol_of(const hc_field *field, const char *name) {
  return (hc_symbol){name, hc_spline_derivation(field->spline) ? NULL : field->spline, NULL,
                     field->formula};
}

static hcmap_status parse(hcmap_model *model, const char *text, const hc_tensor *normal,
                          hc_formula *formula, hcmap_error *error) {
  hc_scope scope = {
      hc_model_space(model), space_of(&model->graph, model->unwarped, model->position), {0}};
  bool fits = !normal || HC_PUSH(&scope.symbols, (hc_symbol){"normal", .formula = {*normal, 0}});
  for (int64_t i = 0; i < model->fields.count; i++) {
    const hc_field *field = &model->fields.items[i];
    fits =
        fits && HC_PUSH(&scope.symbols, symbol_of(field, field->name)) &&
        (!field->name_in_space || HC_PUSH(&scope.symbols, symbol_of(field, field->name_in_space)));
  }
  for (int64_t i = 0; i < model->functions.count; i++) {
    const hc_function_source *function = &model->functions.items[i];
    fits = fits && HC_PUSH(&scope.symbols, (hc_symbol){function->name, .function = function});
  }
  const hcmap_status status = fits ? hc_parse(&scope, text, formula, error) : HC_NO_MEMORY(error);
  free(scope.symbols.items);
  return status;
}

hcmap_status hc_model_parse(hcmap_model *model, const char *text, const hc_tensor *normal,
                            hc_formula *formula, hcmap_error *error) {
  int field = 0;
  if (!*text || hcmap_model_find_field(model, text, &field, NULL) != HCMAP_OK)
    return parse(model, text, normal, formula, error);
  const size_t size = strlen(text) + sizeof "\"\"";
  char *quoted = hc_allocate((int64_t)size, 1);
  if (!quoted)
    return HC_NO_MEMORY(error);
  (void)snprintf(quoted, size, "\"%s\"", text);
  const hcmap_status status = parse(model, quoted, normal, formula, error);
  free(quoted);
  return status;
}

hcmap_status hc_model_compile(hcmap_model *model, const hc_term *terms, int count,
                              hc_spline **spline, hcmap_error *error) {
  const hc_hierarchy mesh = {model->map->grid, model->breaks, model->tree};
  const hc_space space = hc_model_space(model);
  *spline = hc_spline_of_terms(&space, terms, count, &mesh, model->patches);
  if (model->graph.is_too_large)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "with their derivatives, the formulas take more than %d operations",
                   HC_MOST_NODES);
  return *spline ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* Tries a few points of each element whose bounds leave room for it. False if memory is out. */
static bool find_lack(const hcmap_model *model, hc_site *site) {
  const hc_field *field = &model->added;
  hc_sampler *sampler = hc_sampler_create(field->spline);
  site->patch = -1;
  hc_walk walk;
  for (hc_walk_start(&walk, &model->tree); sampler && !walk.done && site->patch < 0;) {
    bool may_lack = false;
    for (int k = 0; k < field->components; k++) {
      const hc_range range = hc_ranged_at(&field->ranged, sampler, walk.node, &walk.cell, k);
      may_lack |= isinf(range.low) || isinf(range.high);
    }
    const hc_box box = hc_cell_box(model->grid, &model->breaks, &walk.cell);
    for (int i = 0;
         may_lack && hc_tree_is_leaf(&model->tree, walk.node) && i < 125 && site->patch < 0; i++) {
      const int steps[3] = {i % 5, i / 5 % 5, i / 25};
      hc_box_point(&box, (double[]){steps[0] / 4.0, steps[1] / 4.0, steps[2] / 4.0}, site->u);
      const double *values = hc_sampler_value(sampler, box.patch, site->u);
      for (int k = 0; k < field->components; k++)
        site->patch = isnan(values[k]) ? box.patch : site->patch;
    }
    hc_walk_next(&walk, may_lack);
  }
  const bool fits = sampler != NULL;
  hc_sampler_destroy(&sampler);
  return fits;
}

static hcmap_status calculate(hcmap_model *model, const char *name, const char *text,
                              hc_stage stage, hcmap_error *error) {
  if (!*name || hc_is_reserved_name(name))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the result cannot be called \"%s\"; choose another name", name);
  hc_field *field = &model->added;
  HC_TRY(hc_model_parse(model, text, NULL, &field->formula, error));
  field->components = field->formula.value.size;
  HC_TRY(
      hc_model_compile(model, field->formula.value.at, field->components, &field->spline, error));
  HC_TRY(hc_field_measure(model, field, stage, error));
  field->name = hc_copy_string(name);
  field->fits_mesh = true;
  hc_site lack;
  if (!field->name || !find_lack(model, &lack) || !HC_RESERVE(&model->fields, 1))
    return HC_NO_MEMORY(error);

  int64_t index = model->fields.count;
  for (int64_t i = 0; i < model->fields.count; i++) {
    hc_field *other = &model->fields.items[i];
    index = strcmp(other->name, name) == 0 ? i : index;
    if (other->name_in_space && strcmp(other->name_in_space, name) == 0)
      other->name_in_space = NULL;
  }
  model->fields.count += index == model->fields.count;
  model->fields.items[index] = *field;
  if (lack.patch < 0)
    return HCMAP_OK;
  return hc_warn(&model->warnings, error,
                 "\"%s\" has no value in places, as at the parameters (%g, %g, %g) of patch %d: it "
                 "is NaN there, "
                 "which level sets count as below any value; guard the formula with if, max or abs",
                 HC_QUOTE(name), lack.u[0], lack.u[1], lack.u[2], lack.patch);
}

static hcmap_status warp(hcmap_model *model, const char *text, double scale, hc_stage stage,
                         hcmap_error *error) {
  if (!isfinite(scale))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the scale must be a finite number");
  hc_graph *graph = &model->graph;
  const hc_space space = hc_model_space(model);
  hc_formula motion;
  HC_TRY(hc_model_parse(model, text, NULL, &motion, error));
  if (motion.value.size == HC_SCALAR_SIZE && model->dimension == 2)
    motion.value = hc_product(graph, motion.value, hc_normal(&space));
  if (motion.value.size != HC_VECTOR_SIZE)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "\"%s\" is no vector, and only a surface can be warped by a scalar; give it a "
                   "direction, as in f * kHat",
                   HC_QUOTE(text));
  const hc_tensor position =
      hc_each(graph, space.position, HC_ADD, hc_scaled(graph, scale, motion.value));
  int components = HC_VECTOR_SIZE;
  while (components > space.components && position.at[components - 1] == HC_ZERO)
    components--;
  HC_TRY(hc_model_compile(model, position.at, components, &model->added.spline, error));
  model->added.components = components;
  model->position = position;
  model->geometry = model->added.spline;

  hc_ranged *ranged = &model->added.ranged;
  *ranged = hc_ranged_by_itself(model->geometry);
  if (!ranged->ranges)
    return HC_NO_MEMORY(error);
  HC_TRY(hc_ranged_make_all(ranged, stage, error));
  hc_site lack;
  if (!find_lack(model, &lack))
    return HC_NO_MEMORY(error);
  HC_TRY(hc_bounds_of(ranged, model->bounds, error));
  if (lack.patch >= 0 || !hc_model_take_measure(model))
    return HC_FAIL(
        error, HCMAP_ERROR_ARGUMENT,
        "\"%s\" has no value in places, so it gives no shape; guard it with if, max or abs",
        HC_QUOTE(text));
  return HCMAP_OK;
}

static hcmap_status start(const hcmap_model *model, bool has_texts, hcmap_model **result,
                          hcmap_error *error) {
  if (!model || !has_texts || !result) {
    if (result)
      *result = NULL;
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the model, a text or the address for the result is null");
  }
  *result = hc_model_share(model);
  return *result ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status finish(hcmap_status status, hc_stage stage, hcmap_model **result,
                           hcmap_error *error) {
  status = status == HCMAP_OK ? hc_stage_report(stage, 1, error) : status;
  if (status != HCMAP_OK)
    hcmap_model_destroy(result);
  return status;
}

hcmap_status hcmap_model_calculate(const hcmap_model *model, const char *name, const char *function,
                                   const hcmap_progress *progress, hcmap_model **result,
                                   hcmap_error *error) {
  const hc_stage stage = hc_stage_whole(progress ? *progress : (hcmap_progress){0});
  HC_TRY(start(model, name && function, result, error));
  return finish(calculate(*result, name, function, stage, error), stage, result, error);
}

hcmap_status hcmap_model_warp(const hcmap_model *model, const char *vectors, double scale,
                              const hcmap_progress *progress, hcmap_model **result,
                              hcmap_error *error) {
  const hc_stage stage = hc_stage_whole(progress ? *progress : (hcmap_progress){0});
  HC_TRY(start(model, vectors != NULL, result, error));
  return finish(warp(*result, vectors, scale, stage, error), stage, result, error);
}

int hcmap_model_function_count(const hcmap_model *model) {
  return (int)model->functions.count;
}

const char *hcmap_model_function_name(const hcmap_model *model, int index) {
  return index >= 0 && index < model->functions.count ? model->functions.items[index].name : NULL;
}
