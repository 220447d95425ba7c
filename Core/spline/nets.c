/* The active functions of a spline, and the control points that the file gives them. */
#include "source/fault.h"
#include "spline/storage.h"

typedef struct basis {
  hc_axis axes[3];
  int64_t size[3];
} basis;

static basis basis_of(const hc_levels *levels, int level, int32_t patch) {
  basis result;
  for (int axis = 0; axis < 3; axis++) {
    result.axes[axis] = hc_levels_axis(levels, level, patch, axis);
    result.size[axis] = hc_axis_function_count(result.axes[axis]);
  }
  return result;
}

/* From spans to the functions that live on any of them. */
static int to_functions(const void *context, int axis, hc_stretch from, hc_stretch to[2]) {
  const basis *level = context;
  const int64_t size = level->size[axis];
  const int64_t first = hc_axis_first_function(level->axes[axis], from.low);
  const int64_t count = hc_axis_end_function(level->axes[axis], from.high) - first;
  const int64_t low = count < size ? first % size : 0;
  const int64_t high = count < size ? low + count : size;
  to[0] = (hc_stretch){low, high < size ? high : size};
  to[1] = (hc_stretch){0, high - size};
  return high > size ? 2 : 1;
}

/* A function is active if it lives on an element of its level, and on no cell that is missing. */
static bool find_active(const hc_levels *levels, const hcmap_grid *grid, int level, int32_t patch,
                        const hc_layer *layer, hc_region *active) {
  const basis functions = basis_of(levels, level, patch);
  hc_region elements = {0};
  hc_region missing = {0};
  hc_region excluded = {0};
  const bool ok = hc_region_unite(&elements, &layer->cells) &&
                  hc_region_subtract(&elements, &layer->split) &&
                  hc_region_map(&elements, to_functions, &functions, active) &&
                  hc_region_of_level(grid, level, patch, &missing) &&
                  hc_region_subtract(&missing, &layer->cells) &&
                  hc_region_map(&missing, to_functions, &functions, &excluded) &&
                  hc_region_subtract(active, &excluded);
  hc_region_free(&elements);
  hc_region_free(&missing);
  hc_region_free(&excluded);
  return ok;
}

static hcmap_status check_basis(const basis *functions, hc_origin origin, int32_t patch,
                                bool refined, hcmap_error *error) {
  double count = 1;
  for (int axis = 0; axis < 3; axis++) {
    const hc_knots *knots = functions->axes[axis].knots;
    count *= (double)functions->size[axis];
    if (refined && hc_knots_multiplicity(knots) > knots->degree + 1)
      return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, origin,
                        "patch %d is refined and has a knot more than degree + 1 times",
                        (int)patch);
  }
  if (count > 0x1p62)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                      "a level of patch %d has too many functions to number", (int)patch);
  return HCMAP_OK;
}

static hcmap_status check_count(const hc_numbers *numbers, const char *what, int32_t patch,
                                int64_t functions, int each, hcmap_error *error) {
  const int64_t given = numbers->count / each;
  const bool whole = numbers->count % each == 0;
  if (numbers->count_is_exact ? whole && given == functions : given >= functions)
    return HCMAP_OK;
  if (whole)
    return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, numbers->origin,
                      "patch %d has %" PRId64 " %s, its basis has %" PRId64, (int)patch, given,
                      what, functions);
  return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, numbers->origin,
                    "patch %d has %" PRId64 " numbers, its basis has %" PRId64 " %s of %d each",
                    (int)patch, numbers->count, functions, what, each);
}

static hcmap_status check_numbers(const hc_patch_source *source, int32_t patch, int64_t functions,
                                  hcmap_error *error) {
  HC_TRY(check_count(&source->coefs, "coefficients", patch, functions, source->components, error));
  if (!source->rational)
    return HCMAP_OK;
  return check_count(&source->weights, "weights", patch, functions, 1, error);
}

/* `next` is the net after the last one counted, and `active` has a region for each net. */
static hcmap_status count_patch(hc_spline *spline, const hc_patch_source *source, int32_t patch,
                                const hc_layer *layers, hc_region *active, hc_net *next,
                                hcmap_error *error) {
  const hc_spline_patch *own = &spline->patches[patch];
  const int64_t first_point = next->first_point;
  for (int level = 0; level < own->level_count; level++) {
    const basis functions = basis_of(&spline->levels, level, patch);
    HC_TRY(check_basis(&functions, source->origin, patch, layers != NULL, error));
    hc_net *net = &spline->nets[own->first_net + level];
    *net = *next;
    if (layers) {
      if (!find_active(&spline->levels, spline->hierarchy.grid, level, patch, &layers[level],
                       &active[own->first_net + level]))
        return HC_NO_MEMORY(error);
      net->count = hc_region_count(&active[own->first_net + level]);
    } else {
      net->count = functions.size[0] * functions.size[1] * functions.size[2];
    }
    next->first_point += net->count;
  }
  return check_numbers(source, patch, next->first_point - first_point, error);
}

/* The last streak is empty until then, and has its rank. */
static bool add_streak(void *context, hc_stretch indices) {
  hc_streaks *streaks = context;
  hc_streak *last = &streaks->items[streaks->count - 1];
  last->index = indices.low;
  const hc_streak next = {INT64_MAX, last->rank + (indices.high - indices.low)};
  return HC_PUSH(streaks, next);
}

static bool add_directory(hc_spline *spline, hc_net *net, const int64_t size[3]) {
  const int64_t last = size[0] * size[1] * size[2] - 1;
  const int64_t entries_per_streak = 4;
  net->first_entry = spline->directories.count;
  for (net->shift = 0; last >> net->shift > entries_per_streak * (net->streak_count - 1) + 1;)
    net->shift++;
  const int64_t entries = (last >> net->shift) + 2;
  if (!HC_RESERVE(&spline->directories, entries))
    return false;
  const hc_streak *streaks = &spline->streaks.items[net->first_streak];
  int32_t before = 0;
  for (int64_t entry = 0; entry < entries; entry++) {
    while (before + 1 < net->streak_count && (streaks[before + 1].index - 1) >> net->shift < entry)
      before++;
    spline->directories.items[spline->directories.count++] = before;
  }
  return true;
}

/* False if memory is out. */
static bool list_streaks(hc_spline *spline, int32_t patch, const hc_region *active) {
  const hc_spline_patch *own = &spline->patches[patch];
  for (int level = 0; level < own->level_count; level++) {
    hc_net *net = &spline->nets[own->first_net + level];
    const basis functions = basis_of(&spline->levels, level, patch);
    net->first_streak = spline->streaks.count;
    if (!HC_PUSH(&spline->streaks, (hc_streak){INT64_MAX, 0}) ||
        !(own->level_count == 1
              ? add_streak(&spline->streaks, (hc_stretch){0, net->count})
              : hc_region_visit_rows(&active[own->first_net + level], functions.size, add_streak,
                                     &spline->streaks)))
      return false;
    net->streak_count = spline->streaks.count - net->first_streak - 1;
    if (net->count > 0 && !add_directory(spline, net, functions.size))
      return false;
  }
  return true;
}

static void fill_patch(hc_spline *spline, const hc_patch_source *source, int32_t patch) {
  const hc_net *nets = &spline->nets[spline->patches[patch].first_net];
  const int64_t count = hc_spline_function_count(spline, patch);
  const int64_t point_stride = source->by_coordinate ? 1 : source->components;
  const int64_t component_stride = source->by_coordinate ? count : 1;
  double *points = spline->points + nets->first_point * spline->components;
  for (int component = 0; component < spline->components; component++) {
    hc_interval span = spline->spans[component];
    for (int64_t i = 0; i < count; i++) {
      const double value =
          component < source->components
              ? source->coefs.values[i * point_stride + component * component_stride]
              : 0;
      points[i * spline->components + component] = value;
      span = hc_widen(span, value);
    }
    spline->spans[component] = span;
  }
  if (source->rational)
    memcpy(spline->weights + nets->first_point, source->weights.values,
           (size_t)count * sizeof *spline->weights);
}

int64_t hc_spline_function_count(const hc_spline *spline, int32_t patch) {
  const hc_spline_patch *own = &spline->patches[patch];
  const hc_net *last = &spline->nets[own->first_net + own->level_count - 1];
  return last->first_point + last->count - spline->nets[own->first_net].first_point;
}

/* Names the first hierarchical patch that has a surplus, or else the first of any kind. */
static hcmap_status warn_of_surplus(const hc_spline *spline, const hc_object *object,
                                    hc_warnings *warnings, hcmap_error *error) {
  int32_t worst = -1;
  for (int32_t patch = (int32_t)object->patches.count; patch-- > 0;) {
    const hc_patch_source *source = &object->patches.items[patch];
    const int64_t functions = hc_spline_function_count(spline, patch);
    if ((source->coefs.count > functions * source->components ||
         source->weights.count > functions) &&
        (worst < 0 || source->kind != HC_TENSOR || object->patches.items[worst].kind == HC_TENSOR))
      worst = patch;
  }
  if (worst < 0)
    return HCMAP_OK;
  const hc_patch_source *source = &object->patches.items[worst];
  const int64_t functions = hc_spline_function_count(spline, worst);
  const bool in_coefs = source->coefs.count > functions * source->components;
  const hc_numbers *numbers = in_coefs ? &source->coefs : &source->weights;
  const int each = in_coefs ? source->components : 1;
  return HC_WARN_AT(warnings, error, numbers->origin,
                    "patch %d has %" PRId64 " %s for %" PRId64 " functions, %s", (int)worst,
                    (numbers->count + each - 1) / each, in_coefs ? "coefficients" : "weights",
                    functions,
                    source->kind == HC_TENSOR
                        ? "and the surplus is ignored; check the knots, the degrees and geoDim"
                        : "so the values are likely wrong, as they are when G+Smo saves a "
                          "hierarchical spline after degreeElevate; elevate before refining");
}

static hcmap_status fill_nets(hc_spline *spline, const hc_object *object,
                              const hc_hierarchy_layout *layout, hc_region *active,
                              hcmap_error *error) {
  hc_net end = {0};
  bool is_rational = false;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    HC_TRY(count_patch(spline, &object->patches.items[patch], patch, layout->patches[patch].layers,
                       active, &end, error));
    is_rational |= object->patches.items[patch].rational;
  }
  HC_TRY(hc_spline_check_size(spline, object, layout, error));
  spline->spans = hc_allocate(spline->components, sizeof *spline->spans);
  spline->points = hc_allocate(end.first_point * spline->components, sizeof *spline->points);
  spline->weights = is_rational ? hc_allocate(end.first_point, sizeof *spline->weights) : NULL;
  if (!spline->spans || !spline->points || (is_rational && !spline->weights))
    return HC_NO_MEMORY(error);
  for (int component = 0; component < spline->components; component++)
    spline->spans[component] = (hc_interval){INFINITY, -INFINITY};
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    if (!list_streaks(spline, patch, active))
      return HC_NO_MEMORY(error);
    fill_patch(spline, &object->patches.items[patch], patch);
  }
  return HCMAP_OK;
}

hcmap_status hc_spline_fill_nets(hc_spline *spline, const hc_object *object,
                                 const hc_hierarchy_layout *layout, hc_warnings *warnings,
                                 hcmap_error *error) {
  int64_t net_count = 0;
  for (int32_t patch = 0; patch < layout->patch_count; patch++) {
    spline->patches[patch].first_net = net_count;
    spline->patches[patch].level_count = layout->patches[patch].level_count;
    net_count += layout->patches[patch].level_count;
  }
  spline->nets = hc_allocate(net_count, sizeof *spline->nets);
  hc_region *active = hc_allocate_zeros(net_count, sizeof *active);
  const hcmap_status status = spline->nets && active
                                  ? fill_nets(spline, object, layout, active, error)
                                  : HC_NO_MEMORY(error);
  for (int64_t net = 0; active && net < net_count; net++)
    hc_region_free(&active[net]);
  free(active);
  return status == HCMAP_OK ? warn_of_surplus(spline, object, warnings, error) : status;
}

static hcmap_status count_level(const hc_levels *levels, const hcmap_grid *grid, int level,
                                int32_t patch, const hc_layer *layers, hc_origin origin,
                                int64_t *count, hcmap_error *error) {
  const basis functions = basis_of(levels, level, patch);
  HC_TRY(check_basis(&functions, origin, patch, layers != NULL, error));
  hc_region active = {0};
  const bool found = !layers || find_active(levels, grid, level, patch, &layers[level], &active);
  *count +=
      layers ? hc_region_count(&active) : functions.size[0] * functions.size[1] * functions.size[2];
  hc_region_free(&active);
  return found ? HCMAP_OK : HC_NO_MEMORY(error);
}

hcmap_status hc_count_functions(const hc_object *object, int64_t *counts, hcmap_error *error) {
  hc_levels levels = {0};
  hc_hierarchy hierarchy = {0};
  hc_hierarchy_layout layout = {0};
  hcmap_status status = hc_layout_make(object, &levels, &hierarchy, &layout, NULL, error);
  for (int32_t patch = 0; status == HCMAP_OK && patch < layout.patch_count; patch++) {
    counts[patch] = 0;
    for (int level = 0; status == HCMAP_OK && level < layout.patches[patch].level_count; level++)
      status = count_level(&levels, hierarchy.grid, level, patch, layout.patches[patch].layers,
                           object->origin, &counts[patch], error);
  }
  hc_layout_free(&layout);
  hc_hierarchy_free(&hierarchy);
  hc_levels_free(&levels);
  return status;
}

hc_control_net hc_spline_control_net(const hc_spline *spline, int32_t patch, int level) {
  hc_control_net result = {.points = spline->points};
  if (level < 0 || level >= spline->hierarchy.grid->level_limit)
    return result;
  const basis functions = basis_of(&spline->levels, level, patch);
  for (int axis = 0; axis < 3; axis++) {
    result.size[axis] = functions.size[axis];
    result.periodic[axis] = functions.axes[axis].knots->wrapped > 0;
  }
  const hc_spline_patch *own = &spline->patches[patch];
  if (level < own->level_count) {
    const hc_net *net = &spline->nets[own->first_net + level];
    result.count = net->count;
    result.streaks = spline->streaks.items + net->first_streak;
    result.streak_count = net->streak_count;
    result.directory = net->count > 0 ? spline->directories.items + net->first_entry : NULL;
    result.shift = net->shift;
    result.points += net->first_point * spline->components;
    result.weights = own->planes > spline->components ? spline->weights + net->first_point : NULL;
  }
  return result;
}

int64_t hc_net_rank(const hc_control_net *net, int64_t index) {
  if (net->count == 0)
    return -1;
  const hc_streak *streak = hc_net_seek(net, index);
  return index >= streak->index && index < hc_streak_end(streak)
             ? streak->rank + (index - streak->index)
             : -1;
}

int64_t hc_net_index(const hc_control_net *net, int64_t rank) {
  const hc_streak *streak = net->streaks;
  for (int64_t count = net->streak_count; count > 1; count -= count / 2)
    streak += streak[count / 2].rank <= rank ? count / 2 : 0;
  return streak->index + (rank - streak->rank);
}
