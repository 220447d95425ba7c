#include "levelset/output.h"

#include "spline/samplers.h"

#include <float.h>
#include <inttypes.h>

enum { POINTS_PER_TASK = 8192, ROWS_PER_TASK = 8192 };

typedef struct output {
  const hc_contour *contour;
  const hcmap_level_set_options *options;
  const hc_surface *surfaces;
  int shown; /* the field to colour by, if none is contoured */
  hc_arrays arrays;
  /* Each of these may be null. */
  double *normals, *isovalues;
  int64_t *global_ids;
  int32_t *value_indices;
  uint8_t *caps, *jumps;

  /* The surface that is being written, and where. */
  int index;
  int64_t first_point, first_cell;
  int64_t *first_uses; /* for each task */
} output;

static void write_points(const output *out, int64_t begin, int64_t end) {
  const hc_point *point = &out->surfaces[out->index].points.items[begin];
  for (int64_t row = out->first_point + begin; row < out->first_point + end; row++, point++) {
    memcpy(&out->arrays.points[3 * row], &point->position, sizeof point->position);
    if (out->normals)
      memcpy(&out->normals[3 * row], &point->normal, sizeof point->normal);
    if (out->isovalues)
      out->isovalues[row] = point->value == HC_NO_VALUE ? NAN : point->value;
    if (out->global_ids)
      out->global_ids[row] = out->index == 0 && point->key >= 0
                                 ? point->key
                                 : ~hc_inner_key(point->key, -1 - out->index);
  }
}

static void write_facets(const output *out, int64_t task, int64_t begin, int64_t end) {
  const hc_surface *surface = &out->surfaces[out->index];
  const hc_output_cell *facets = surface->facets.items;
  const int64_t *uses = &out->first_uses[task];
  hc_arrays_write_cells(&out->arrays, out->first_cell + begin, uses[0], facets + begin,
                        end - begin);
  for (int64_t i = begin; i < end; i++)
    out->value_indices[out->first_cell + i] = out->index;
  for (int64_t i = begin; out->caps && i < end; i++)
    out->caps[out->first_cell + i] = facets[i].is_cap;
  for (int64_t i = begin; out->jumps && i < end; i++)
    out->jumps[out->first_cell + i] = facets[i].is_jump;
  if (!surface->corners.items) /* as they have become the connectivity */
    return;
  const int64_t *restrict corners = surface->corners.items + (uses[0] - out->first_uses[0]);
  int64_t *restrict connectivity = out->arrays.connectivity + uses[0];
  const int64_t count = uses[1] - uses[0];
  const int64_t first_point = out->first_point;
  for (int64_t i = 0; i < count; i++)
    connectivity[i] = first_point + corners[i];
}

/* Each task takes an equal share of the points and of the facets. */
static int64_t count_tasks(const hc_surface *surface) {
  return hc_task_count(surface->facets.count + surface->points.count, ROWS_PER_TASK);
}

static hcmap_status write_some(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread, (void)error;
  const output *out = context;
  const hc_surface *surface = &out->surfaces[out->index];
  const int64_t tasks = count_tasks(surface);
  const int64_t points = surface->points.count;
  const int64_t facets = surface->facets.count;
  write_points(out, points * task / tasks, points * (task + 1) / tasks);
  if (facets > 0)
    write_facets(out, task, facets * task / tasks, facets * (task + 1) / tasks);
  return HCMAP_OK;
}

static hcmap_status write_surface(output *out, int64_t first_use, hc_stage stage,
                                  hcmap_error *error) {
  const hc_surface *surface = &out->surfaces[out->index];
  const int64_t tasks = count_tasks(surface);
  out->first_uses = hc_allocate(tasks + 1, sizeof *out->first_uses);
  if (!out->first_uses)
    return HC_NO_MEMORY(error);
  out->first_uses[0] = first_use;
  for (int64_t task = 1, i = 0; task <= tasks; task++) {
    for (const int64_t end = surface->facets.count * task / tasks; i < end; i++)
      first_use += surface->facets.items[i].size;
    out->first_uses[task] = first_use;
  }
  const hcmap_status status = hc_run_tasks(tasks, write_some, out, stage, error);
  free(out->first_uses);
  return status;
}

/* At a joint any field may jump, so a script finds the same arrays whichever does. */
static bool may_have_walls(const hc_contour *contour) {
  return hc_contour_jumps(contour) || !hc_overlay_is_empty(&contour->model->overlay);
}

static void add_cell_arrays(output *out) {
  hc_arrays *arrays = &out->arrays;
  out->value_indices = hc_arrays_add_to_cells(arrays, "ValueIndex", HCMAP_ROLE_NONE, HCMAP_INT32);
  if (out->contour->cap != HCMAP_CAP_NONE)
    out->caps = hc_arrays_add_to_cells(arrays, "Cap", HCMAP_ROLE_NONE, HCMAP_UINT8);
  if (may_have_walls(out->contour))
    out->jumps = hc_arrays_add_to_cells(arrays, "Jump", HCMAP_ROLE_NONE, HCMAP_UINT8);
}

/* Normals light a smooth surface well, but would smear sharp edges and darken lines. */
static void add_normals(output *out) {
  const bool is_volume = out->contour->model->dimension == 3;
  const bool has_cap = out->contour->cap != HCMAP_CAP_NONE;
  const hcmap_role role = is_volume && !has_cap && !hc_contour_jumps(out->contour)
                              ? HCMAP_ROLE_NORMALS
                              : HCMAP_ROLE_NONE;
  if (out->contour->exact && (is_volume || !has_cap))
    out->normals = hc_arrays_add_to_points(&out->arrays, "Normals", role, HCMAP_FLOAT64, 3);
}

typedef struct sampling {
  const hc_point *points;
  int components;
  double *values;
} sampling;

static void sample_some(void *context, int64_t begin, int64_t end, hc_sampler *sampler) {
  const sampling *work = context;
  for (int64_t i = begin; i < end; i++) {
    const hc_site *site = &work->points[i].site;
    memcpy(&work->values[i * work->components], hc_sampler_value(sampler, site->patch, site->u),
           work->components * sizeof(double));
  }
}

static hcmap_status add_field(output *out, int index, hc_counts *spent, hc_stage stage,
                              hcmap_error *error) {
  const hc_field *field = &out->contour->model->fields.items[index];
  const bool is_contoured = index == out->options->field;
  const bool is_shown = out->options->field < 0 ? index == out->shown : is_contoured;
  const hcmap_role role = is_shown && field->components <= 4 ? HCMAP_ROLE_SCALARS : HCMAP_ROLE_NONE;
  double *values =
      hc_arrays_add_to_points(&out->arrays, field->name, role, HCMAP_FLOAT64, field->components);
  if (!values)
    return HC_NO_MEMORY(error);
  if (is_contoured && field->components == 1) {
    out->isovalues = values;
    return HCMAP_OK;
  }
  spent->field += is_contoured ? out->arrays.point_count : 0;
  for (int s = 0; s < out->options->value_count; s++) {
    const hc_surface *surface = &out->surfaces[s];
    sampling work = {surface->points.items, field->components, values};
    HC_TRY(hc_run_sampling(field->spline, surface->points.count, POINTS_PER_TASK, sample_some,
                           &work, hc_stage_share(stage, s, out->options->value_count), error));
    values += surface->points.count * field->components;
  }
  return HCMAP_OK;
}

static bool add_count(hcmap_dataset *dataset, const char *name, int64_t count) {
  int64_t *value = hc_dataset_add_column(dataset, HCMAP_FIELD_DATA, name, HCMAP_INT64, 1);
  if (value)
    *value = count;
  return value != NULL;
}

hcmap_status hc_level_set_output(const hc_contour *contour, const hcmap_level_set_options *options,
                                 hc_surface *surfaces, hc_counts spent, hc_stage stage,
                                 hcmap_dataset *dataset, hcmap_error *error) {
  output out = {
      .contour = contour, .options = options, .surfaces = surfaces, .arrays.dataset = dataset};
  for (int s = 0; s < options->value_count; s++) {
    out.arrays.point_count += surfaces[s].points.count;
    out.arrays.cell_count += surfaces[s].facets.count;
    out.arrays.use_count += surfaces[s].corners.count;
  }
  out.shown = hc_splines_shown(&contour->resolved);
  const int field_count = (int)contour->model->fields.count;
  for (int f = 0; f < field_count; f++)
    if (!options->fields || options->fields[f])
      HC_TRY(add_field(&out, f, &spent, hc_stage_share(stage, f, field_count + 1), error));
  if (options->value_count == 1) {
    out.arrays.connectivity =
        hc_shrink(surfaces->corners.items, surfaces->corners.count, sizeof(int64_t));
    surfaces->corners.items = NULL;
  }
  hc_arrays_start(&out.arrays);
  add_cell_arrays(&out);
  add_normals(&out);
  if (options->piece_count > 1)
    out.global_ids = hc_arrays_add_to_points(&out.arrays, "GlobalPointIds", HCMAP_ROLE_GLOBAL_IDS,
                                             HCMAP_INT64, 1);
  if (out.arrays.failed || !add_count(dataset, "FieldEvaluations", spent.field) ||
      !add_count(dataset, "PositionEvaluations", spent.position))
    return HC_NO_MEMORY(error);
  stage = hc_stage_share(stage, field_count, field_count + 1);
  for (int64_t use = 0; out.index < options->value_count; out.index++) {
    HC_TRY(write_surface(&out, use, hc_stage_share(stage, out.index, options->value_count), error));
    out.first_point += surfaces[out.index].points.count;
    out.first_cell += surfaces[out.index].facets.count;
    use += surfaces[out.index].corners.count;
  }
  return HCMAP_OK;
}

static hc_vector rounded_to_float(const double *point) {
  return (hc_vector){(float)point[0], (float)point[1], (float)point[2]};
}

hcmap_status hc_check_single_precision(const hc_contour *contour, hcmap_dataset *dataset,
                                       hcmap_error *error) {
  const double spacing = FLT_EPSILON * contour->model->reach;
  if (contour->cap == HCMAP_CAP_NONE || dataset->dimension < 2 || contour->gap >= 8 * spacing)
    return HCMAP_OK;
  const double *points = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Points")->data;
  const int64_t *corners = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Connectivity")->data;
  const hcmap_array *offsets = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Offsets");
  int64_t flat = 0;
  for (int64_t cell = 0; cell + 1 < offsets->tuples; cell++) {
    const int64_t *ends = (const int64_t *)offsets->data + cell;
    const hc_vector first = rounded_to_float(&points[3 * corners[ends[0]]]);
    hc_vector area = {0, 0, 0};
    for (int64_t i = ends[0] + 2; i < ends[1]; i++)
      area =
          hc_add(area, hc_cross(hc_subtract(rounded_to_float(&points[3 * corners[i - 1]]), first),
                                hc_subtract(rounded_to_float(&points[3 * corners[i]]), first)));
    flat += hc_dot(area, area) == 0;
  }
  if (flat == 0)
    return HCMAP_OK;
  return hc_warn(&dataset->warnings, error,
                 "the solid is so far from the origin that single precision cannot hold it: in an "
                 "STL file %" PRId64 " of its facets would be flat; move it to the origin with "
                 "Transform before saving, or save it as .vtp",
                 flat);
}
