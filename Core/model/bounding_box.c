#include "model/steps.h"

#include "field/ranges.h"
#include "seams/samples.h"
#include "topology/splits.h"

static const double precision = 5e-4;

static void unpack(const hc_extents *box, double bounds[6]) {
  const double ends[6] = {box->low.x,  box->high.x, box->low.y,
                          box->high.y, box->low.z,  box->high.z};
  memcpy(bounds, ends, sizeof ends);
}

static hc_extents control_net_extents(const hc_sides *sides) {
  const int components = hc_spline_components(sides->geometry);
  const hc_tree *tree = &hc_spline_hierarchy(sides->geometry)->tree;
  hc_extents box = hc_no_extents();
  for (int32_t patch = 0; patch < sides->patch_count; patch++) {
    int64_t counts[HC_MAX_LEVELS] = {0};
    for (int level = hc_count_elements(tree, patch, counts); level >= 0; level--) {
      const hc_control_net net = hc_spline_control_net(sides->geometry, patch, level);
      for (int64_t i = 0; i < net.count; i++)
        hc_enclose(&box, hc_to_vector(&net.points[i * components], components));
    }
  }
  return box;
}

/* Often the control net's box is tight, as the samples show, and no element needs a look. */
static bool net_will_do(const hc_object *object, const hc_sides *sides, double bounds[6]) {
  for (int32_t patch = 0; patch < sides->patch_count; patch++)
    if (object->patches.items[patch].kind == HC_HIERARCHICAL)
      return false; /* without truncation, a spline can leave its net's box */
  hc_extents box = hc_no_extents();
  for (int64_t i = 0; i < (int64_t)sides->patch_count << 2 * sides->dimension; i++)
    hc_enclose(&box, sides->samples[i]);
  double inner[6];
  unpack(&box, inner);
  box = control_net_extents(sides);
  unpack(&box, bounds);
  for (int i = 0; i < 6; i++) {
    const double noise = 1e-14 * fabs(inner[i]);
    if (!(fabs(bounds[i] - inner[i]) <= precision * (inner[i | 1] - inner[i & ~1]) + noise))
      return false;
  }
  return true;
}

hcmap_status hc_bounds_of(const hc_ranged *geometry, double bounds[6], hcmap_error *error) {
  memset(bounds, 0, 6 * sizeof *bounds);
  for (int k = 0; k < hc_spline_components(geometry->spline); k++)
    HC_TRY(hc_ranged_extent(geometry, k, precision, &bounds[2 * k], error));
  return HCMAP_OK;
}

hcmap_status hc_bounding_box(const hc_object *object, const hc_sides *sides, hc_stage stage,
                             double bounds[6], hcmap_error *error) {
  if (net_will_do(object, sides, bounds))
    return HCMAP_OK;
  HC_TRY(hc_stage_report(stage, 0, error));
  const hc_ranged ranged = hc_ranged_by_itself(sides->geometry);
  const hcmap_status status =
      ranged.ranges ? hc_bounds_of(&ranged, bounds, error) : HC_NO_MEMORY(error);
  free((void *)ranged.ranges);
  return status;
}

bool hc_model_take_measure(hcmap_model *model) {
  const double *bounds = model->bounds;
  model->diagonal =
      hypot(hypot(bounds[1] - bounds[0], bounds[3] - bounds[2]), bounds[5] - bounds[4]);
  model->reach = 0;
  for (int i = 0; i < 6; i++)
    model->reach = hc_max(model->reach, fabs(bounds[i]));
  /* Some 30 units in the last place of a float, for a model that is not far from the origin. */
  model->grain = hc_min(2e-6 * hc_max(model->reach, model->diagonal), 8e-6 * model->diagonal);
  return isfinite(model->diagonal);
}

hcmap_status hc_model_ranged_shape(const hcmap_model *model, hc_ranged *shape, hcmap_error *error) {
  const int64_t components = hc_spline_components(model->geometry);
  *shape = (hc_ranged){model->geometry, &model->tree, &model->breaks, components,
                       .ranges = hc_allocate_once(&((hcmap_model *)model)->shape_ranges,
                                                  model->tree.first_child.count * components,
                                                  sizeof(hc_kept_range))};
  return shape->ranges ? HCMAP_OK : HC_NO_MEMORY(error);
}
