#include "spline/levels.h"

#include "source/fault.h"
#include "source/limits.h"

static hcmap_status count_listed(const hc_object *object, int *listed, hcmap_error *error) {
  *listed = 1;
  for (int64_t patch = 0; patch < object->patches.count; patch++) {
    const hc_patch_source *source = &object->patches.items[patch];
    if (source->level_count > HC_MAX_LEVELS)
      return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, source->origin,
                        "patch %" PRId64 " lists %d levels, and the limit is %d", patch,
                        source->level_count, HC_MAX_LEVELS);
    if (source->level_count > *listed)
      *listed = source->level_count;
  }

  double implied = 0;
  for (int64_t patch = 0; patch < object->patches.count; patch++) {
    const hc_patch_source *source = &object->patches.items[patch];
    const double growth = (double)((int64_t)2 << (*listed - source->level_count)) - 2;
    for (int axis = 0; axis < object->dimension; axis++)
      implied +=
          growth *
          (double)source->vectors[(source->level_count - 1) * object->dimension + axis].count;
    if (implied > HC_MAX_IMPLIED_KNOTS)
      return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, source->origin,
                        "halving patch %" PRId64 " to match the %d manual levels of another takes "
                        "more than the limit of %d knots",
                        patch, *listed, HC_MAX_IMPLIED_KNOTS);
  }
  return HCMAP_OK;
}

/* `open_end` gets a vector that is marked as periodic and is not. */
static hcmap_status fill_axis(const hc_patch_source *source, int32_t patch, int axis,
                              hc_levels *levels, const hc_knot_vector **open_end,
                              hcmap_error *error) {
  const int64_t level_stride = (int64_t)levels->patch_count * levels->dimension;
  for (int level = 0; level < levels->listed; level++) {
    hc_knots *knots =
        &levels->knots[level * level_stride + (int64_t)patch * levels->dimension + axis];
    if (level >= source->level_count) {
      HC_TRY(hc_knots_halve(knots - level_stride, source->origin, knots, error));
      continue;
    }
    const hc_knot_vector *vector = &source->vectors[level * levels->dimension + axis];
    HC_TRY(hc_knots_init(knots, vector, error));
    if (vector->periodic && !knots->wrapped && !*open_end)
      *open_end = vector;
    if (level > 0 && !hc_knots_nest(knots - level_stride, knots))
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, vector->origin,
                        "the levels of patch %d do not nest: level %d must have the degree, the "
                        "domain and all the knots of level %d",
                        (int)patch, level, level - 1);
  }
  return HCMAP_OK;
}

hcmap_status hc_levels_build(const hc_object *object, hc_levels *levels, hc_warnings *warnings,
                             hcmap_error *error) {
  *levels = (hc_levels){object->dimension, (int32_t)object->patches.count, 0, NULL};
  HC_TRY(count_listed(object, &levels->listed, error));
  const int64_t lines = hc_levels_line_count(levels);
  levels->knots = hc_allocate_zeros(lines + 1, sizeof *levels->knots);
  if (!levels->knots)
    return HC_NO_MEMORY(error);
  double unit[2] = {0, 1};
  HC_TRY(hc_knots_init(&levels->knots[lines], &(hc_knot_vector){.count = 2, .knots = unit}, error));

  const hc_knot_vector *open_end = NULL;
  for (int32_t patch = 0; patch < levels->patch_count; patch++)
    for (int axis = 0; axis < levels->dimension; axis++)
      HC_TRY(fill_axis(&object->patches.items[patch], patch, axis, levels, &open_end, error));
  if (!open_end)
    return HCMAP_OK;
  return hc_warn(warnings, error,
                 "%s: knots marked as periodic do not repeat, and are taken as not periodic; "
                 "make the spans at their two ends alike",
                 hc_origin_in_words(open_end->origin).text);
}

void hc_levels_free(hc_levels *levels) {
  for (int64_t line = 0; levels->knots && line <= hc_levels_line_count(levels); line++)
    hc_knots_free(&levels->knots[line]);
  free(levels->knots);
  *levels = (hc_levels){0};
}

static bool list_breaks(const hc_levels *levels, hc_breaks *breaks) {
  const int64_t lines = hc_levels_line_count(levels);
  *breaks = (hc_breaks){levels->dimension, levels->patch_count, levels->listed,
                        (double **)hc_allocate_zeros(lines, sizeof *breaks->values)};
  if (!breaks->values)
    return false;
  for (int64_t line = 0; line < lines; line++) {
    const hc_knots *knots = &levels->knots[line];
    double *values = hc_allocate(knots->spans + 1, sizeof *values);
    if (!values)
      return false;
    for (int64_t vertex = 0; vertex <= knots->spans; vertex++)
      values[vertex] = hc_knots_break(knots, vertex);
    breaks->values[line] = values;
  }
  return true;
}

/* `tables` has room for the first children of all lines. */
static void describe_lines(const hc_levels *levels, hcmap_line *lines, int64_t *tables) {
  const int64_t level_stride = (int64_t)levels->patch_count * levels->dimension;
  for (int64_t line = 0; line < hc_levels_line_count(levels); line++) {
    const hc_knots *fine = &levels->knots[line];
    lines[line] = (hcmap_line){fine->spans, NULL};
    if (line < level_stride)
      continue;
    const hc_knots *coarse = fine - level_stride;
    int64_t child = 0;
    for (int64_t vertex = 0; vertex <= coarse->spans; vertex++) {
      while (hc_knots_break(fine, child) < hc_knots_break(coarse, vertex))
        child++;
      tables[vertex] = child;
      if (child * coarse->spans != vertex * fine->spans)
        lines[line].first_child = tables;
    }
    tables += coarse->spans + 1;
  }
}

hcmap_status hc_levels_make_grid(const hc_levels *levels, hc_origin origin, hcmap_grid **grid,
                                 hc_breaks *breaks, hcmap_error *error) {
  const int64_t line_count = hc_levels_line_count(levels);
  int64_t table_size = 0;
  for (int64_t line = 0; line < line_count - line_count / levels->listed; line++)
    table_size += levels->knots[line].spans + 1;
  hcmap_line *lines = hc_allocate(line_count, sizeof *lines);
  int64_t *tables = hc_allocate(table_size, sizeof *tables);

  hcmap_status status = HCMAP_ERROR_MEMORY;
  hcmap_error cause = {0};
  if (lines && tables && list_breaks(levels, breaks)) {
    describe_lines(levels, lines, tables);
    status = hcmap_grid_create(levels->dimension, levels->patch_count, levels->listed, lines, 0,
                               NULL, grid, &cause);
  }
  free(lines);
  free(tables);
  if (status == HCMAP_ERROR_MEMORY)
    return HC_NO_MEMORY(error);
  return status == HCMAP_OK ? HCMAP_OK : HC_FAIL_AT(error, status, origin, "%s", cause.message);
}
