/* The outline of each contact, on the first of its two sides. */
#include "cells/arrays.h"
#include "mesh/assembly.h"
#include "seams/samples.h"

enum { STEPS_PER_CURVED_SPAN = 8, MOST_STEPS = 256, MOST_POINTS = 4 * MOST_STEPS };

typedef struct seam_lines {
  const hcmap_model *model;
  hc_splines splines;
  hc_arrays arrays;
  hc_column *columns;
  int64_t *point_ids, *seam_ids;
  int32_t *kinds;
  uint8_t *glued;
  double *gaps;
} seam_lines;

/* A contact's box, and the steps to take along each of its axes. */
typedef struct ring {
  hc_box box;
  int axes[2];
  int steps[2];
  int points, uses;
} ring;

static ring ring_of(const hcmap_model *model, int64_t index) {
  const hc_contact *contact = &model->contacts.items[index];
  const int32_t patch = contact->interface.patch[0];
  const hc_box domain = hc_domain(model->grid, &model->breaks, patch);
  ring own = {.box = hc_part_of(&domain, &contact->shares[0])};
  for (int k = 0; k < model->dimension - 1; k++) {
    const int axis = own.axes[k] = hc_tangent(contact->interface.side[0], k);
    const bool is_curved = hc_spline_degree(model->geometry, patch, axis) > 1;
    own.steps[k] = (int)hc_min((double)hc_grid_spans(model->grid, 0, patch, axis) *
                                   (is_curved ? STEPS_PER_CURVED_SPAN : 1),
                               MOST_STEPS);
  }
  /* Between curves, a seam is a line of no length. */
  own.points = model->dimension == 3 ? 2 * (own.steps[0] + own.steps[1]) : own.steps[0] + 1;
  own.uses = own.points + (model->dimension != 2);
  return own;
}

static hc_site site_on(const ring *own, int point) {
  double fractions[3] = {0, 0, 0};
  for (int rim = 0; rim < 4 && point > 0; point -= own->steps[rim++ % 2]) {
    const double share = hc_min((double)point / own->steps[rim % 2], 1);
    fractions[own->axes[rim % 2]] = rim < 2 ? share : 1 - share;
  }
  hc_site site = {.patch = own->box.patch};
  hc_box_point(&own->box, fractions, site.u);
  return site;
}

static void write_lines(const seam_lines *self, int64_t begin) {
  const hcmap_model *model = self->model;
  for (int64_t row = 0, point = 0, use = 0; row < self->arrays.cell_count; row++) {
    const ring own = ring_of(model, begin + row);
    const hc_tile first = hc_tiling_first(&model->overlay.tiling, hc_box_interior(own.box));
    const hc_output_cell cell = {own.uses,         model->tree.first_element[first.node],
                                 own.box.patch,    (uint8_t)first.cell.level,
                                 HC_VTK_POLY_LINE, .layer = 0};
    hc_arrays_write_cells(&self->arrays, row, use, &cell, 1);
    self->seam_ids[row] = begin + row;
    self->kinds[row] = (int32_t)model->seams[begin + row].kind;
    self->glued[row] = model->seams[begin + row].glued;
    self->gaps[row] = model->seams[begin + row].gap;
    for (int i = 0; i < own.uses; i++)
      self->arrays.connectivity[use++] = point + i % own.points;
    for (int i = 0; i < own.points; i++, point++) {
      hc_columns_sample(self->columns, &self->splines, 0, site_on(&own, i), point);
      if (self->point_ids)
        self->point_ids[point] = (begin + row) * MOST_POINTS + i;
    }
  }
}

static hcmap_status draw(seam_lines *self, const hc_request *request, hcmap_error *error) {
  hc_arrays *arrays = &self->arrays;
  const int64_t count = self->model->contacts.count;
  const int64_t begin = count * request->piece / request->piece_count;
  arrays->cell_count = count * (request->piece + 1) / request->piece_count - begin;
  for (int64_t i = begin; i < begin + arrays->cell_count; i++) {
    const ring own = ring_of(self->model, i);
    arrays->point_count += own.points;
    arrays->use_count += own.uses;
  }
  HC_TRY(hc_splines_open(&self->splines, self->model, request->fields, error));
  self->columns = hc_allocate(self->splines.count, sizeof *self->columns);
  if (!self->columns)
    return HC_NO_MEMORY(error);
  hc_columns_start(self->columns, &self->splines, self->model, arrays);
  self->seam_ids = hc_arrays_add_to_cells(arrays, "SeamId", HCMAP_ROLE_NONE, HCMAP_INT64);
  self->kinds = hc_arrays_add_to_cells(arrays, "Kind", HCMAP_ROLE_SCALARS, HCMAP_INT32);
  self->glued = hc_arrays_add_to_cells(arrays, "Glued", HCMAP_ROLE_NONE, HCMAP_UINT8);
  self->gaps = hc_arrays_add_to_cells(arrays, "Gap", HCMAP_ROLE_NONE, HCMAP_FLOAT64);
  if (request->piece_count > 1)
    self->point_ids =
        hc_arrays_add_to_points(arrays, "GlobalPointIds", HCMAP_ROLE_GLOBAL_IDS, HCMAP_INT64, 1);
  if (arrays->failed)
    return HC_NO_MEMORY(error);
  write_lines(self, begin);
  return HCMAP_OK;
}

hcmap_status hc_wireframe_seams(const hc_request *request, hcmap_dataset *dataset,
                                hcmap_error *error) {
  dataset->dimension = 1;
  seam_lines self = {.model = request->model, .arrays.dataset = dataset};
  const hcmap_status status = draw(&self, request, error);
  hc_splines_free(&self.splines);
  free(self.columns);
  return status;
}
