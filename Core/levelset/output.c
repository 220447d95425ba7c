#include "levelset/output.h"

#include "spline/samplers.h"

#include <float.h>
#include <inttypes.h>

enum { POINTS_PER_TASK = 8192 };

typedef struct output {
  const hc_contour *contour;
  const hcmap_level_set_options *options;
  const hc_surface *surfaces;
  int shown; /* the field to colour by, if none is contoured */
  hc_arrays arrays;
} output;

/* Copies a member of every point, unless memory ran out for `values`. */
static void copy_member(const output *out, size_t offset, int components, double *values) {
  for (int s = 0; values && s < out->options->value_count; s++)
    for (int64_t i = 0; i < out->surfaces[s].points.count; i++) {
      const char *member = (const char *)&out->surfaces[s].points.items[i] + offset;
      for (int c = 0; c < components; c++)
        memcpy(values++, member + c * sizeof(double), sizeof(double));
    }
}

static void add_global_ids(output *out) {
  int64_t *ids = hc_arrays_add_to_points(&out->arrays, "GlobalPointIds", HCMAP_ROLE_GLOBAL_IDS,
                                         HCMAP_INT64, 1);
  for (int s = 0; ids && s < out->options->value_count; s++)
    for (int64_t i = 0; i < out->surfaces[s].points.count; i++) {
      const int64_t key = out->surfaces[s].points.items[i].key;
      *ids++ = s == 0 && key >= 0 ? key : ~hc_inner_key(key, -1 - s);
    }
}

/* At a joint any field may jump, so a script finds the same arrays whichever does. */
static bool may_have_walls(const hc_contour *contour) {
  return hc_contour_jumps(contour) || !hc_overlay_is_empty(&contour->model->overlay);
}

static void add_cells(output *out) {
  hc_arrays *arrays = &out->arrays;
  int32_t *indices = hc_arrays_add_to_cells(arrays, "ValueIndex", HCMAP_ROLE_NONE, HCMAP_INT32);
  uint8_t *caps = out->contour->cap == HCMAP_CAP_NONE
                      ? NULL
                      : hc_arrays_add_to_cells(arrays, "Cap", HCMAP_ROLE_NONE, HCMAP_UINT8);
  uint8_t *jumps = may_have_walls(out->contour)
                       ? hc_arrays_add_to_cells(arrays, "Jump", HCMAP_ROLE_NONE, HCMAP_UINT8)
                       : NULL;
  int64_t first_point = 0;
  int64_t row = 0;
  int64_t use = 0;
  for (int s = 0; !arrays->failed && s < out->options->value_count; s++) {
    const hc_surface *surface = &out->surfaces[s];
    hc_arrays_write_cells(arrays, row, use, surface->facets.items, surface->facets.count);
    for (int64_t i = 0; i < surface->facets.count; i++, row++) {
      indices[row] = s;
      if (caps)
        caps[row] = surface->facets.items[i].is_cap;
      if (jumps)
        jumps[row] = surface->facets.items[i].is_jump;
    }
    for (int64_t i = 0; i < surface->corners.count; i++)
      arrays->connectivity[use++] = first_point + surface->corners.items[i];
    first_point += surface->points.count;
  }
}

/* Normals light a smooth surface well, but would smear sharp edges and darken lines. */
static void add_normals(output *out) {
  const bool is_volume = out->contour->model->dimension == 3;
  const bool has_cap = out->contour->cap != HCMAP_CAP_NONE;
  const hcmap_role role = is_volume && !has_cap && !hc_contour_jumps(out->contour)
                              ? HCMAP_ROLE_NORMALS
                              : HCMAP_ROLE_NONE;
  if (out->contour->exact && (is_volume || !has_cap))
    copy_member(out, offsetof(hc_point, normal), 3,
                hc_arrays_add_to_points(&out->arrays, "Normals", role, HCMAP_FLOAT64, 3));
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
    copy_member(out, offsetof(hc_point, value), 1, values);
    for (int64_t i = 0; i < out->arrays.point_count; i++)
      values[i] = values[i] == HC_NO_VALUE ? NAN : values[i];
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
                                 const hc_surface *surfaces, hc_counts spent, hc_stage stage,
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
      HC_TRY(add_field(&out, f, &spent, hc_stage_share(stage, f, field_count), error));
  hc_arrays_start(&out.arrays);
  copy_member(&out, offsetof(hc_point, position), 3, out.arrays.points);
  add_cells(&out);
  add_normals(&out);
  if (options->piece_count > 1)
    add_global_ids(&out);
  const bool fits = !out.arrays.failed && add_count(dataset, "FieldEvaluations", spent.field) &&
                    add_count(dataset, "PositionEvaluations", spent.position);
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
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
