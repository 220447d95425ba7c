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
  own->planes = spline->components + (source->rational ? 1 : 0);
  for (int axis = 0; axis < spline->levels.dimension; axis++) {
    const hc_axis finest = hc_levels_axis(&spline->levels, level_count - 1, patch, axis);
    const int degree = finest.knots->degree;
    own->degree[axis] = degree;
    own->even[axis] = hc_knots_are_even(hc_levels_axis(&spline->levels, 0, patch, axis).knots);
    if (degree > spline->highest_degree[axis])
      spline->highest_degree[axis] = degree;
    if (hc_knots_multiplicity(finest.knots) > degree || (degree == 0 && finest.halvings > 0))
      spline->may_jump = true;
  }
}

static hcmap_status build(const hc_object *object, hc_stage stage, hc_spline *spline,
                          hc_hierarchy_layout *layout, hc_warnings *warnings, hcmap_error *error) {
  HC_TRY(hc_check_object(object, error));
  spline->components = hc_object_components(object);
  HC_TRY(hc_layout_make(object, &spline->levels, &spline->hierarchy, layout, warnings, error));
  spline->patches = hc_allocate_zeros(layout->patch_count, sizeof *spline->patches);
  if (!spline->patches)
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < layout->patch_count; patch++)
    describe_patch(spline, &object->patches.items[patch], patch,
                   layout->patches[patch].level_count);
  HC_TRY(hc_spline_fill_nets(spline, object, layout, warnings, error));
  HC_TRY(hc_stage_report(stage, 0.2, error));
  HC_TRY(hc_layout_grow_tree(object, layout, &spline->hierarchy, error));
  return hc_spline_fill_blocks(spline, object, layout, hc_stage_part(stage, 0.3, 1), error);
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
  hc_hierarchy_free(&own->hierarchy);
  hc_levels_free(&own->levels);
  free(own->patches);
  free(own->nets);
  free(own->indices);
  free(own->points);
  free(own->coefs);
  free(own->blocks);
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
  return spline->patches[patch].degree[axis];
}

const int *hc_spline_highest_degrees(const hc_spline *spline) {
  return spline->highest_degree;
}

bool hc_spline_is_rational(const hc_spline *spline, int32_t patch) {
  return spline->patches[patch].planes > spline->components;
}

bool hc_spline_may_jump(const hc_spline *spline) {
  return spline->may_jump;
}
