#include "spline/spline.h"

#include "source/validity.h"
#include "spline/storage.h"

hcmap_status hc_hierarchy_build(const hc_object *object, hc_hierarchy *hierarchy,
                                hc_warnings *warnings, hcmap_error *error) {
  hc_levels levels = {0};
  hc_hierarchy_layout layout = {0};
  *hierarchy = (hc_hierarchy){0};
  hcmap_status status = hc_layout_make(object, &levels, hierarchy, &layout, warnings, error);
  if (status == HCMAP_OK)
    status = hc_layout_grow_tree(object, &layout, hierarchy, error);
  if (status != HCMAP_OK)
    hc_hierarchy_free(hierarchy);
  hc_layout_free(&layout);
  hc_levels_free(&levels);
  return status;
}

void hc_hierarchy_free(hc_hierarchy *hierarchy) {
  hc_tree_free(&hierarchy->tree);
  hc_breaks_free(&hierarchy->breaks);
  hcmap_grid_destroy(&hierarchy->grid);
}

static void describe_patch(hc_spline *spline, const hc_patch_source *source, int32_t patch,
                           int level_count) {
  hc_spline_patch *own = &spline->patches[patch];
  own->knot_levels = source->level_count;
  own->kind = source->kind;
  own->planes = spline->components + (source->rational ? 1 : 0);
  for (int axis = 0; axis < spline->levels.dimension; axis++) {
    const hc_axis finest = hc_levels_axis(&spline->levels, level_count - 1, patch, axis);
    const int degree = finest.knots->degree;
    own->degree[axis] = degree;
    own->even[axis] = hc_knots_are_even(hc_levels_axis(&spline->levels, 0, patch, axis).knots);
    if (degree > spline->highest_degree[axis])
      spline->highest_degree[axis] = degree;
    const int64_t repeats = hc_knots_multiplicity(finest.knots);
    const int64_t most = repeats == 0 && finest.halvings > 0 ? 1 : repeats;
    if (most > 0 && degree + 1 - most < spline->roughness[axis])
      spline->roughness[axis] = most > degree ? 0 : degree + 1 - (int)most;
  }
}

static hcmap_status build(const hc_object *object, hc_stage stage, hc_spline *spline,
                          hc_hierarchy_layout *layout, hc_warnings *warnings, hcmap_error *error) {
  HC_TRY(hc_check_object(object, error));
  for (int axis = 0; axis < 3; axis++)
    spline->roughness[axis] = HC_MAX_ORDER;
  spline->components = hc_object_components(object);
  HC_TRY(hc_layout_make(object, &spline->levels, &spline->hierarchy, layout, warnings, error));
  spline->patches = hc_allocate_zeros(layout->patch_count, sizeof *spline->patches);
  if (!spline->patches)
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < layout->patch_count; patch++)
    describe_patch(spline, &object->patches.items[patch], patch,
                   layout->patches[patch].level_count);
  HC_TRY(hc_spline_fill_nets(spline, object, layout, warnings, error));
  HC_TRY(hc_stage_report(stage, 0.5, error));
  HC_TRY(hc_layout_grow_tree(object, layout, &spline->hierarchy, error));
  return hc_spline_start_blocks(spline, object, layout, error);
}

hcmap_status hc_spline_build(const hc_object *object, hc_stage stage, hc_spline **spline,
                             hc_warnings *warnings, hcmap_error *error) {
  *spline = hc_allocate_zeros(1, sizeof **spline);
  if (!*spline)
    return HC_NO_MEMORY(error);
  hc_hierarchy_layout layout = {0};
  const hcmap_status status = build(object, stage, *spline, &layout, warnings, error);
  hc_layout_free(&layout);
  if (status != HCMAP_OK)
    hc_spline_destroy(spline);
  return status;
}

void hc_spline_destroy(hc_spline **spline) {
  hc_spline *own = *spline;
  if (!own)
    return;
  if (own->derivation)
    own->derivation->destroy(own->derivation);
  else
    hc_hierarchy_free(&own->hierarchy);
  hc_levels_free(&own->levels);
  free(own->patches);
  free(own->nets);
  free(own->streaks.items);
  free(own->directories.items);
  free(own->points);
  free(own->weights);
  free(own->spans);
  free(own->roots);
  if (own->store)
    free(own->store->coefs);
  free(own->store);
  free(own);
  *spline = NULL;
}

const hc_hierarchy *hc_spline_hierarchy(const hc_spline *spline) {
  return &spline->hierarchy;
}

int hc_spline_components(const hc_spline *spline) {
  return spline->components;
}

int hc_spline_degree(const hc_spline *spline, int32_t patch, int axis) {
  return spline->derivation ? spline->highest_degree[axis] : spline->patches[patch].degree[axis];
}

const int *hc_spline_highest_degrees(const hc_spline *spline) {
  return spline->highest_degree;
}

bool hc_spline_is_rational(const hc_spline *spline, int32_t patch) {
  return !spline->derivation && spline->patches[patch].planes > spline->components;
}

bool hc_spline_may_jump(const hc_spline *spline) {
  return spline->derivation
             ? spline->derivation->may_jump
             : !spline->roughness[0] || !spline->roughness[1] || !spline->roughness[2];
}

hc_interval hc_spline_span(const hc_spline *spline, int component) {
  return spline->spans[component];
}

int hc_spline_roughness(const hc_spline *spline, int axis) {
  return spline->roughness[axis];
}

hc_spline *hc_spline_derive(hc_derivation *derivation, const hc_hierarchy *mesh) {
  hc_spline *spline = hc_allocate(1, sizeof *spline);
  if (!spline) {
    derivation->destroy(derivation);
    return NULL;
  }
  *spline = (hc_spline){*mesh, .components = derivation->components, .derivation = derivation};
  memcpy(spline->highest_degree, derivation->degree, sizeof derivation->degree);
  return spline;
}

const hc_derivation *hc_spline_derivation(const hc_spline *spline) {
  return spline->derivation;
}
