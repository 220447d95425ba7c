/* From a caller's arrays, or a function, to a source. */
#include "arrays/spline.h"

#include "source/limits.h"
#include "source/validity.h"
#include "spline/levels.h"
#include "spline/quasi_interpolant.h"
#include "support/options.h"
#include "topology/map.h"

#include <math.h>

static const hc_origin origin = {"the spline", 0};

static const hcmap_spline_arrays defaults = {
    .struct_size = sizeof defaults, .knot_levels = 1, .truncated = true, .components = 1};

void hcmap_spline_arrays_init(hcmap_spline_arrays *arrays, size_t size) {
  hc_options_init(arrays, size, &defaults, sizeof defaults);
}

static hcmap_status check_range(const char *name, int64_t value, int64_t least, int64_t most,
                                hcmap_error *error) {
  if (value >= least && value <= most)
    return HCMAP_OK;
  return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                 "the %s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, name, least, most,
                 value);
}

static hcmap_status copy_numbers(const char *what, const double *values, int64_t count, int each,
                                 hc_numbers *copy, hcmap_error *error) {
  HC_TRY(hc_check_array(values, count, error));
  *copy = (hc_numbers){origin, count * each, hc_copy(values, count, each * sizeof *values), true};
  if (!copy->values)
    return HC_NO_MEMORY(error);
  for (int64_t i = 0; i < copy->count; i++)
    if (!isfinite(values[i]))
      return HC_FAIL_AT(error, HCMAP_ERROR_ARGUMENT, origin, "%s %" PRId64 " is not finite", what,
                        i / each + 1);
  return HCMAP_OK;
}

static hcmap_status take_knots(hcmap_spline *self, hcmap_error *error) {
  hcmap_spline_arrays *arrays = &self->arrays;
  hc_patch_source *source = &self->source;
  const int count = arrays->knot_levels * arrays->dimension;
  source->vectors = hc_allocate_zeros(count, sizeof *source->vectors);
  self->knots = hc_allocate(count, sizeof *self->knots);
  if (!source->vectors || !self->knots)
    return HC_NO_MEMORY(error);
  source->level_count = arrays->knot_levels;
  source->manual_levels = arrays->knot_levels > 1;
  for (int i = 0; i < count; i++) {
    const int axis = i % arrays->dimension;
    hc_numbers copy = {0};
    const hcmap_status status =
        copy_numbers("knot", arrays->knots[i].values, arrays->knots[i].count, 1, &copy, error);
    source->vectors[i] = (hc_knot_vector){origin, arrays->degrees[axis], arrays->periodic[axis],
                                          copy.count, copy.values};
    self->knots[i] = (hcmap_knots){copy.count, copy.values};
    HC_TRY(status);
  }
  arrays->knots = self->knots;
  return HCMAP_OK;
}

static hcmap_status make_grid(hcmap_spline *self, hcmap_error *error) {
  const hc_object object = hc_object_of_spline(self);
  hc_levels levels = {0};
  hc_breaks breaks = {0};
  hcmap_status status = hc_levels_build(&object, &levels, NULL, error);
  if (status == HCMAP_OK)
    status = hc_levels_make_grid(&levels, origin, &self->grid, &breaks, error);
  hc_breaks_free(&breaks);
  hc_levels_free(&levels);
  return status;
}

/* Split cells come by rising id, so each row of them makes one box. True if memory is out. */
static bool add_to_boxes(void *context, int64_t id) {
  hcmap_spline *self = context;
  hc_patch_source *source = &self->source;
  const hcmap_cell cell = hc_grid_cell(self->grid, id);
  hc_refinement_box box = {.level = cell.level + 1};
  for (int axis = 0; axis < 3; axis++) {
    box.low[axis] = 2 * cell.index[axis];
    box.high[axis] = box.low[axis] + 2;
  }
  if (source->boxes.count > 0) {
    hc_refinement_box *last = &source->boxes.items[source->boxes.count - 1];
    if (last->level == box.level && last->high[0] == box.low[0] && last->low[1] == box.low[1] &&
        last->low[2] == box.low[2]) {
      last->high[0] = box.high[0];
      return false;
    }
  }
  return !HC_PUSH(&source->boxes, box);
}

static hcmap_status take_leaves(hcmap_spline *self, hcmap_error *error) {
  hcmap_spline_arrays *arrays = &self->arrays;
  hcmap_map *map = NULL;
  HC_TRY(hcmap_map_from_leaves(self->grid, arrays->leaf_count, arrays->leaves, &map, error));
  const int levels = hcmap_map_level_count(map);
  const bool fits = !hc_set_visit(&map->split, add_to_boxes, self);
  hcmap_map_destroy(&map);
  arrays->leaves = self->leaves = hc_copy(arrays->leaves, arrays->leaf_count, sizeof(hcmap_cell));
  if (!fits || !self->leaves)
    return HC_NO_MEMORY(error);
  if (self->source.manual_levels && levels > arrays->knot_levels)
    return HC_FAIL_AT(error, HCMAP_ERROR_ARGUMENT, origin,
                      "the leaves have %d levels, and knots are given for %d", levels,
                      arrays->knot_levels);
  return HCMAP_OK;
}

/* Takes all but the coefficients and the weights, and counts the functions. */
static hcmap_status take_space(hcmap_spline *self, const hcmap_spline_arrays *given,
                               int64_t *functions, hcmap_error *error) {
  hcmap_spline_arrays *arrays = &self->arrays;
  HC_REQUIRE(given, error);
  *arrays = defaults;
  HC_TRY(hc_options_take(arrays, sizeof *arrays, given, error));
  arrays->struct_size = sizeof *arrays;
  HC_TRY(check_range("dimension", arrays->dimension, 1, 3, error));
  HC_TRY(check_range("number of levels of knots", arrays->knot_levels, 1, HC_MAX_LEVELS, error));
  HC_TRY(check_range("number of components", arrays->components, 1, HC_MAX_COMPONENTS, error));
  HC_REQUIRE(arrays->knots, error);
  hc_patch_source *source = &self->source;
  *source = (hc_patch_source){origin, .boxes_count_spans = true, .components = arrays->components};
  HC_TRY(take_knots(self, error));
  const hc_object object = hc_object_of_spline(self);
  HC_TRY(hc_check_object(&object, error));
  HC_TRY(make_grid(self, error));
  if (arrays->leaves || arrays->leaf_count)
    HC_TRY(take_leaves(self, error));
  if (source->boxes.count || source->manual_levels)
    source->kind = arrays->truncated ? HC_TRUNCATED : HC_HIERARCHICAL;
  return hc_count_functions(&object, functions, error);
}

static hcmap_status create(hcmap_spline *self, const hcmap_spline_arrays *given,
                           hcmap_error *error) {
  hcmap_spline_arrays *arrays = &self->arrays;
  hc_patch_source *source = &self->source;
  int64_t count = 0;
  HC_TRY(take_space(self, given, &count, error));
  if (arrays->function_count != count)
    return HC_FAIL_AT(error, HCMAP_ERROR_ARGUMENT, origin,
                      "there are %" PRId64 " coefficients, but its basis has %" PRId64 " functions",
                      arrays->function_count, count);
  HC_TRY(copy_numbers("coefficient", arrays->coefficients, count, arrays->components,
                      &source->coefs, error));
  source->rational = arrays->weights != NULL;
  if (source->rational)
    HC_TRY(copy_numbers("weight", arrays->weights, count, 1, &source->weights, error));
  arrays->coefficients = source->coefs.values;
  arrays->weights = source->weights.values;
  const hc_object object = hc_object_of_spline(self);
  return hc_check_object(&object, error);
}

static hcmap_status fit(hcmap_spline *self, const hcmap_spline_arrays *given,
                        const hcmap_function *function, hcmap_error *error) {
  hcmap_spline_arrays *arrays = &self->arrays;
  HC_REQUIRE(function, error);
  HC_REQUIRE(function->evaluate, error);
  int64_t count = 0;
  HC_TRY(take_space(self, given, &count, error));
  if (arrays->coefficients || arrays->weights || !arrays->truncated)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT,
                   "the space of a fit is truncated, and has no coefficients and no weights");
  if (count > HC_MAX_COEFFICIENTS / arrays->components)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                      "it needs more than the limit of %lld coefficients", HC_MAX_COEFFICIENTS);
  double *coefs = hc_allocate_zeros(count * arrays->components, sizeof *coefs);
  self->source.coefs = (hc_numbers){origin, count * arrays->components, coefs, true};
  arrays->function_count = count;
  arrays->coefficients = coefs;
  if (!coefs)
    return HC_NO_MEMORY(error);

  const hc_object object = hc_object_of_spline(self);
  hc_spline *space = NULL;
  HC_TRY(hc_spline_build(&object, (hc_stage){0}, &space, NULL, error));
  const hcmap_status status =
      hc_quasi_interpolate(space, 0, *function, arrays->components, coefs, error);
  hc_spline_destroy(&space);
  HC_TRY(status);
  for (int64_t i = 0; i < self->source.coefs.count; i++)
    if (!isfinite(coefs[i]))
      return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin, "its coefficients overflow");
  return HCMAP_OK;
}

static hcmap_status start(hcmap_spline **spline, hcmap_error *error) {
  HC_REQUIRE(spline, error);
  *spline = hc_allocate_zeros(1, sizeof **spline);
  return *spline ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* What would be a fault of a file is one of the arguments here. */
static hcmap_status finish(hcmap_status status, hcmap_spline **spline, hcmap_error *error) {
  if (status == HCMAP_OK)
    return status;
  hcmap_spline_destroy(spline);
  status = status == HCMAP_ERROR_FORMAT ? HCMAP_ERROR_ARGUMENT : status;
  if (error)
    error->status = status;
  return status;
}

hcmap_status hcmap_spline_create(const hcmap_spline_arrays *arrays, hcmap_spline **spline,
                                 hcmap_error *error) {
  HC_TRY(start(spline, error));
  return finish(create(*spline, arrays, error), spline, error);
}

hcmap_status hcmap_spline_fit(const hcmap_spline_arrays *space, const hcmap_function *function,
                              hcmap_spline **spline, hcmap_error *error) {
  HC_TRY(start(spline, error));
  return finish(fit(*spline, space, function, error), spline, error);
}

void hcmap_spline_destroy(hcmap_spline **spline) {
  if (!spline || !*spline)
    return;
  hc_patch_source_free(&(*spline)->source, (*spline)->arrays.dimension);
  hcmap_grid_destroy(&(*spline)->grid);
  free((*spline)->knots);
  free((*spline)->leaves);
  free(*spline);
  *spline = NULL;
}

const hcmap_spline_arrays *hcmap_spline_get_arrays(const hcmap_spline *spline) {
  return spline ? &spline->arrays : NULL;
}
