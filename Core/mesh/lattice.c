#include "mesh/lattice.h"

#include "mesh/tracer.h"
#include "spline/domain.h"

#include <math.h>

double hc_lattice_scale_limit(const hc_tree *tree) {
  const hcmap_grid *grid = tree->grid;
  const int used = tree->finest_level + 1;
  const int levels = used > grid->listed_levels ? used : grid->listed_levels;
  const int64_t room = HC_MAX_CELL_ID / (grid->level_first_cell[levels] + 1);
  return fmax(1, floor(0.999 * pow((double)room, 1.0 / grid->dimension)));
}

/* Part j of a span with r children has the parts from j * r up to (j + 1) * r of those. */
static bool scale_line(const hcmap_grid *grid, int level, int32_t patch, int axis, int scale,
                       hcmap_line *scaled) {
  const hc_line *line = hc_grid_line(grid, level, patch, axis);
  scaled->spans = line->spans * scale;
  if (level == 0 || line->ratio)
    return true;
  const int64_t parents = hc_grid_spans(grid, level - 1, patch, axis);
  int64_t *first_child = hc_allocate(parents * scale + 1, sizeof *first_child);
  scaled->first_child = first_child;
  if (!first_child)
    return false;
  for (const int64_t *first = line->first_child; first < line->first_child + parents; first++)
    for (int part = 0; part < scale; part++)
      *first_child++ = first[0] * scale + part * (first[1] - first[0]);
  *first_child = scaled->spans;
  return true;
}

static int64_t list_interfaces(const hcmap_grid *grid, hcmap_interface *interfaces) {
  int64_t count = 0;
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int side = 0; side < 2 * grid->dimension; side++) {
      const hc_link *link = hc_grid_link(grid, patch, side);
      if (link->patch > patch || (link->patch == patch && link->side > side))
        interfaces[count++] = hc_grid_interface(grid, patch, side);
    }
  return count;
}

static hcmap_status scale_grid(const hcmap_grid *grid, int scale, hcmap_grid **scaled,
                               hcmap_error *error) {
  const int64_t per_level = (int64_t)grid->patch_count * grid->dimension;
  const int64_t line_count = grid->listed_levels * per_level;
  hcmap_line *lines = hc_allocate_zeros(line_count, sizeof *lines);
  hcmap_interface *interfaces = hc_allocate(per_level, sizeof *interfaces);
  bool room = lines && interfaces;
  for (int64_t i = 0; room && i < line_count; i++)
    room = scale_line(grid, (int)(i / per_level), (int32_t)(i % per_level / grid->dimension),
                      (int)(i % grid->dimension), scale, &lines[i]);
  const hcmap_status status =
      room ? hcmap_grid_create(grid->dimension, grid->patch_count, grid->listed_levels, lines,
                               list_interfaces(grid, interfaces), interfaces, scaled, error)
           : HC_NO_MEMORY(error);
  for (int64_t i = 0; lines && i < line_count; i++)
    free((void *)lines[i].first_child);
  free(lines);
  free(interfaces);
  return status;
}

/* Moves a site a hair down some axes, a bit for each. */
static hc_site from_below(const hc_lattice *lattice, hc_site site, unsigned axes) {
  if (!axes)
    return site;
  const hc_box domain = hc_domain(lattice->model->grid, &lattice->model->breaks, site.patch);
  hc_box below = domain;
  memcpy(below.high, site.u, sizeof site.u);
  below = hc_box_inset(below, &domain);
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = axes >> axis & 1 ? below.high[axis] : site.u[axis];
  return site;
}

hc_site hc_lattice_site(const hc_lattice *lattice, int64_t key) {
  if (key >= HC_FIRST_JOINT_KEY) {
    const hc_spot spot = hc_spot_of_key(lattice->overlay, key);
    const hc_box box = hc_spot_box(lattice->overlay, &spot);
    return from_below(lattice, hc_box_middle(&box), (key - HC_FIRST_JOINT_KEY) % HC_OCTANTS);
  }
  const hc_tiling *tiling = &lattice->overlay->tiling;
  const hcmap_cell cell = hc_grid_cell(lattice->grid, key / 27);
  hc_site site = {.patch = cell.patch};
  unsigned upper = 0;
  for (int axis = 0, slots = (int)(key % 27); axis < lattice->grid->dimension; axis++, slots /= 3) {
    const int64_t vertex = cell.index[axis] + slots % 3 / 2;
    site.u[axis] = hc_tiling_parameter(tiling, cell.level, cell.patch, axis, vertex);
    if (slots % 3 == 1)
      site.u[axis] =
          (site.u[axis] + hc_tiling_parameter(tiling, cell.level, cell.patch, axis, vertex + 1)) /
          2;
    upper |= (unsigned)(slots % 3 == 2) << axis;
  }
  return from_below(lattice, site, upper);
}

static void evaluate(void *context, int thread, int64_t key, const hc_column *columns,
                     int64_t row) {
  const hc_lattice *lattice = context;
  hc_columns_sample(columns, &lattice->splines, thread, hc_lattice_site(lattice, key), row);
}

static hcmap_status find_jumps(hc_lattice *lattice, double accuracy, hcmap_error *error) {
  for (int i = 1; i < lattice->splines.count; i++) {
    hc_sampled_spline *sampled = &lattice->splines.items[i];
    const hc_continuity own = lattice->model->fields.items[sampled->field].continuity;
    if (own >= HC_JUMPS_BETWEEN_PATCHES)
      HC_TRY(hc_spline_find_accuracy(sampled, lattice->model, accuracy, error));
    lattice->continuity = own > lattice->continuity ? own : lattice->continuity;
  }
  return HCMAP_OK;
}

static hcmap_status open_lattice(hc_lattice *lattice, const hc_request *request,
                                 hcmap_error *error) {
  const hcmap_model *model = lattice->model;
  lattice->overlay = request->leaves;
  if (lattice->scale > 1) {
    HC_TRY(scale_grid(model->grid, lattice->scale, &lattice->own_grid, error));
    HC_TRY(hc_model_overlay(model, hc_request_tree(request), lattice->own_grid, lattice->scale,
                            hc_stage_part(request->stage, 0.09, 0.1), &lattice->own_overlay,
                            error));
    lattice->overlay = &lattice->own_overlay;
  }
  lattice->grid = lattice->overlay->tiling.grid;
  if (model->has_poles &&
      !hc_poles_find_divided(model, hc_request_tree(request), &lattice->divided_poles))
    return HC_NO_MEMORY(error);
  HC_TRY(hc_splines_open(&lattice->splines, model, request->fields, error));
  if (request->split_jumps)
    HC_TRY(find_jumps(lattice, request->accuracy, error));
  lattice->tracers = hc_allocate(lattice->splines.thread_count, sizeof *lattice->tracers);
  if (!lattice->tracers)
    return HC_NO_MEMORY(error);
  for (int thread = 0; thread < lattice->splines.thread_count; thread++)
    hc_tracer_init(&lattice->tracers[thread], lattice, thread);
  return HCMAP_OK;
}

hcmap_status hc_lattice_assemble(const hc_request *request, int scale, hc_recipe recipe,
                                 hcmap_dataset *dataset, hcmap_error *error) {
  hc_lattice lattice = {.model = request->model, .scale = scale};
  recipe.context = &lattice;
  recipe.splines = &lattice.splines;
  recipe.evaluate = evaluate;
  hcmap_status status = open_lattice(&lattice, request, error);
  if (status == HCMAP_OK)
    status = hc_assemble(request, &recipe, dataset, error);
  for (int thread = 0; lattice.tracers && thread < lattice.splines.thread_count; thread++)
    hc_tracer_free(&lattice.tracers[thread]);
  free(lattice.tracers);
  hc_splines_free(&lattice.splines);
  hc_table_free(&lattice.divided_poles);
  hc_overlay_free(&lattice.own_overlay);
  hcmap_grid_destroy(&lattice.own_grid);
  return status;
}
