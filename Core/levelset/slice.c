/* A slice is the level set at 0 of the height above its plane. */
#include "field/height.h"
#include "levelset/level_set.h"
#include "model/model.h"
#include "support/options.h"

static const hcmap_slice_options defaults = {sizeof defaults, .normal = {1, 0, 0},
                                             .tolerance = 1e-3, .piece_count = 1};

void hcmap_slice_options_init(hcmap_slice_options *options, size_t size) {
  hc_options_init(options, size, &defaults, sizeof defaults);
}

hcmap_status hcmap_slice_extract(const hcmap_model *model, const hcmap_slice_options *options,
                                 hcmap_dataset **slice, hcmap_error *error) {
  if (slice)
    *slice = NULL;
  if (!model || !slice)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the model or the address for the result is null");
  hcmap_slice_options given = defaults;
  HC_TRY(hc_options_take(&given, sizeof given, options, error));
  const hc_vector origin = hc_to_vector(given.origin, 3);
  const double length = hypot(hypot(given.normal[0], given.normal[1]), given.normal[2]);
  const hc_vector normal = hc_scale(1 / length, hc_to_vector(given.normal, 3));
  if (!isfinite(hc_dot(origin, normal)))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the plane needs a finite origin, and a finite normal that is not zero");

  hc_ranged shape;
  HC_TRY(hc_model_ranged_shape(model, &shape, error));
  hc_height height = hc_height_of(&shape, origin, normal);
  height.scalar.span = (hc_interval){-2 * model->reach, 2 * model->reach};
  height.scalar.continuity = model->widest_gap > 1e-7 * model->reach ? HC_BLURRED : HC_CONTINUOUS;
  const hcmap_level_set_options as_level_set = {.field = HCMAP_GEOMETRY,
                                                .values = (double[]){0},
                                                .value_count = 1,
                                                .tolerance = given.tolerance,
                                                .cap = given.cap,
                                                .triangulate = true,
                                                .fields = given.fields,
                                                .piece = given.piece,
                                                .piece_count = given.piece_count,
                                                .progress = given.progress,
                                                .resolve_fields = true,
                                                .remesh = given.remesh,
                                                .edge_length = given.edge_length,
                                                .balance = given.balance};
  return hc_level_set_of(model, &height.scalar, &as_level_set, slice, error);
}
