#include "levelset/output.h"

#include <float.h>
#include <inttypes.h>

enum { POINTS_PER_TASK = 8192 };

typedef struct output {
  const hc_contour *contour;
  const hcmap_level_set_options *options;
  const hc_surface *surfaces;
  int64_t point_count, facet_count, corner_count;
  hcmap_dataset *dataset;
} output;

static void *add_point_array(const output *out, hcmap_association association, const char *name,
                             hcmap_role role, hcmap_type type, int components) {
  return hc_dataset_add(out->dataset, (hcmap_array){name, association, role, type, components,
                                                    out->point_count, NULL, false});
}

static void *add_cell_array(const output *out, const char *name, hcmap_type type) {
  return hc_dataset_add_column(out->dataset, HCMAP_CELL_DATA, name, type, out->facet_count);
}

/* The members of the points that become arrays as they are. */
static bool add_point_member(const output *out, hcmap_association association, const char *name,
                             hcmap_role role, size_t offset, int components) {
  double *values = add_point_array(out, association, name, role, HCMAP_FLOAT64, components);
  for (int s = 0; values && s < out->options->value_count; s++)
    for (int64_t i = 0; i < out->surfaces[s].points.count; i++) {
      const char *member = (const char *)&out->surfaces[s].points.items[i] + offset;
      for (int c = 0; c < components; c++)
        memcpy(values++, member + c * sizeof(double), sizeof(double));
    }
  return values != NULL;
}

static bool add_global_ids(const output *out) {
  int64_t *ids = add_point_array(out, HCMAP_POINT_DATA, "GlobalPointIds", HCMAP_ROLE_GLOBAL_IDS,
                                 HCMAP_INT64, 1);
  for (int s = 0; ids && s < out->options->value_count; s++)
    for (int64_t i = 0; i < out->surfaces[s].points.count; i++) {
      const int64_t key = out->surfaces[s].points.items[i].key;
      *ids++ = s == 0 && key >= 0 ? key : ~hc_inner_key(key, -1 - s);
    }
  return ids != NULL;
}

static uint8_t type_of(const hc_facet *facet) {
  static const uint8_t by_size[] = {HC_VTK_VERTEX, HC_VTK_LINE, HC_VTK_TRIANGLE};
  return facet->size <= 3 ? by_size[facet->size - 1] : HC_VTK_POLYGON;
}

static bool add_cells(const output *out) {
  hcmap_dataset *dataset = out->dataset;
  int64_t *offsets =
      hc_dataset_add_column(dataset, HCMAP_STRUCTURE, "Offsets", HCMAP_INT64, out->facet_count + 1);
  int64_t *corners = hc_dataset_add_column(dataset, HCMAP_STRUCTURE, "Connectivity", HCMAP_INT64,
                                           out->corner_count);
  uint8_t *types =
      hc_dataset_add_column(dataset, HCMAP_STRUCTURE, "Types", HCMAP_UINT8, out->facet_count);
  if (!offsets || !corners || !types)
    return false;
  *offsets = 0;
  int64_t first_point = 0;
  for (int s = 0; s < out->options->value_count; s++) {
    const hc_surface *surface = &out->surfaces[s];
    for (int64_t i = 0; i < surface->facets.count; i++, offsets++) {
      offsets[1] = offsets[0] + surface->facets.items[i].size;
      *types++ = type_of(&surface->facets.items[i]);
    }
    for (int64_t i = 0; i < surface->corners.count; i++)
      *corners++ = first_point + surface->corners.items[i];
    first_point += surface->points.count;
  }
  return true;
}

static bool add_cell_data(const output *out) {
  const bool has_cap = out->contour->cap != HCMAP_CAP_NONE;
  int32_t *patches = add_cell_array(out, "Patch", HCMAP_INT32);
  int32_t *levels = add_cell_array(out, "Level", HCMAP_INT32);
  int64_t *elements = add_cell_array(out, "ElementId", HCMAP_INT64);
  int32_t *indices = add_cell_array(out, "ValueIndex", HCMAP_INT32);
  uint8_t *caps = has_cap ? add_cell_array(out, "Cap", HCMAP_UINT8) : NULL;
  if (!patches || !levels || !elements || !indices || (has_cap && !caps))
    return false;
  for (int s = 0; s < out->options->value_count; s++)
    for (int64_t i = 0; i < out->surfaces[s].facets.count; i++) {
      const hc_facet *facet = &out->surfaces[s].facets.items[i];
      *patches++ = facet->patch;
      *levels++ = facet->level;
      *elements++ = facet->element;
      *indices++ = s;
      if (has_cap)
        *caps++ = facet->is_cap;
    }
  return true;
}

/* Normals light a smooth surface well, but would smear a cap's edges and darken lines. */
static bool add_normals(const output *out) {
  const hc_contour *contour = out->contour;
  const bool is_volume = contour->model->dimension == 3;
  const bool has_cap = contour->cap != HCMAP_CAP_NONE;
  if (!contour->exact || (has_cap && !is_volume))
    return true;
  return add_point_member(out, HCMAP_POINT_DATA, "Normals",
                          is_volume && !has_cap ? HCMAP_ROLE_NORMALS : HCMAP_ROLE_NONE,
                          offsetof(hc_point, normal), 3);
}

typedef struct sampling {
  const hc_field *field;
  const hc_surface *surface;
  double *values;
} sampling;

static hcmap_status sample_some(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)thread;
  const sampling *work = context;
  hc_sampler *sampler = hc_sampler_create(work->field->spline);
  if (!sampler)
    return HC_NO_MEMORY(error);
  const int components = work->field->components;
  const int64_t begin = task * POINTS_PER_TASK;
  for (int64_t i = begin; i < begin + POINTS_PER_TASK && i < work->surface->points.count; i++) {
    const hc_site *site = &work->surface->points.items[i].site;
    memcpy(&work->values[i * components], hc_sampler_value(sampler, site->patch, site->u),
           components * sizeof(double));
  }
  hc_sampler_destroy(&sampler);
  return HCMAP_OK;
}

static hcmap_status sample_field(const output *out, const hc_field *field, hc_stage stage,
                                 hcmap_error *error) {
  const hcmap_role role = field == out->contour->field ? HCMAP_ROLE_SCALARS : HCMAP_ROLE_NONE;
  sampling work = {field, out->surfaces,
                   add_point_array(out, HCMAP_POINT_DATA, field->name,
                                   field->components <= 4 ? role : HCMAP_ROLE_NONE, HCMAP_FLOAT64,
                                   field->components)};
  if (!work.values)
    return HC_NO_MEMORY(error);
  const double share = 1.0 / (out->options->value_count + 1);
  for (int s = 0; s < out->options->value_count; s++, work.surface++) {
    const int64_t count = work.surface->points.count;
    HC_TRY(hc_run_tasks(hc_task_count(count, POINTS_PER_TASK), sample_some, &work,
                        hc_stage_part(stage, s * share, (s + 1) * share), error));
    work.values += count * field->components;
  }
  return HCMAP_OK;
}

static hcmap_status add_fields(const output *out, hc_counts *spent, hc_stage stage,
                               hcmap_error *error) {
  const hcmap_model *model = out->contour->model;
  const double share = 1.0 / (double)model->fields.count;
  for (int f = 0; f < model->fields.count; f++) {
    const hc_field *field = &model->fields.items[f];
    const bool is_contoured = field == out->contour->field;
    if (out->options->fields && !out->options->fields[f])
      continue;
    if (!is_contoured || field->components > 1) {
      HC_TRY(sample_field(out, field, hc_stage_part(stage, f * share, (f + 1) * share), error));
      spent->field += is_contoured ? out->point_count : 0;
    } else if (!add_point_member(out, HCMAP_POINT_DATA, field->name, HCMAP_ROLE_SCALARS,
                                 offsetof(hc_point, value), 1)) {
      return HC_NO_MEMORY(error);
    }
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
  output out = {.contour = contour, .options = options, .surfaces = surfaces, .dataset = dataset};
  for (int s = 0; s < options->value_count; s++) {
    out.point_count += surfaces[s].points.count;
    out.facet_count += surfaces[s].facets.count;
    out.corner_count += surfaces[s].corners.count;
  }
  HC_TRY(add_fields(&out, &spent, stage, error));
  const bool fits = add_point_member(&out, HCMAP_STRUCTURE, "Points", HCMAP_ROLE_NONE,
                                     offsetof(hc_point, position), 3) &&
                    add_cells(&out) && add_cell_data(&out) && add_normals(&out) &&
                    (options->piece_count == 1 || add_global_ids(&out)) &&
                    add_count(dataset, "FieldEvaluations", spent.field) &&
                    add_count(dataset, "PositionEvaluations", spent.position);
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hc_vector rounded_to_float(const double *point) {
  return (hc_vector){(float)point[0], (float)point[1], (float)point[2]};
}

hcmap_status hc_check_single_precision(const hc_contour *contour, hcmap_dataset *dataset,
                                       hcmap_error *error) {
  const double spacing = FLT_EPSILON * contour->reach;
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
