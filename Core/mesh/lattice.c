#include "mesh/lattice.h"

#include "mesh/tracer.h"

#include <math.h>

double hc_lattice_scale_limit(const hcmap_model *model) {
  const hcmap_grid *grid = model->grid;
  const int used = hcmap_model_level_count(model);
  const int levels = used > grid->listed_levels ? used : grid->listed_levels;
  const int64_t room = HC_MAX_CELL_ID / (grid->level_first_cell[levels] + 1);
  return fmax(1, floor(0.999 * pow((double)room, 1.0 / model->dimension)));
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
        interfaces[count++] =
            (hcmap_interface){{patch, link->patch},
                              {side, link->side},
                              {link->axis[0], link->axis[1], link->axis[2]},
                              {link->reversed[0], link->reversed[1], link->reversed[2]}};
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

/* Where a level splits spans off their centres, even parts of a coarse span would be out of order
 * with those of its children. So the parts are even in the finest such level. */
static double vertex_parameter(const hc_lattice *lattice, int level, int32_t patch, int axis,
                               int64_t vertex) {
  const hc_breaks *breaks = &lattice->model->breaks;
  if (lattice->scale == 1)
    return hc_breaks_at(breaks, level, patch, axis, vertex);
  for (; level + 1 < breaks->listed_levels; level++)
    vertex = hc_grid_first_child(lattice->grid, level, patch, axis, vertex);
  const int64_t span = vertex / lattice->scale;
  const int64_t part = vertex % lattice->scale;
  const double low = hc_breaks_at(breaks, level, patch, axis, span);
  if (part == 0)
    return low;
  const double high = hc_breaks_at(breaks, level, patch, axis, span + 1);
  return low + (high - low) * ((double)part / lattice->scale);
}

/* The inverse of hc_place_identify. */
static hc_place place_of_key(const hcmap_grid *grid, int64_t key) {
  const hcmap_cell cell = hc_grid_cell(grid, key / 27);
  hc_place place = hc_place_of_corner(&cell, 0);
  for (int axis = 0, slot = (int)(key % 27); axis < 3; axis++, slot /= 3)
    place.at[axis] += slot % 3;
  return place;
}

static void evaluate(void *context, int thread, int64_t key, const hc_column *columns,
                     int64_t row) {
  const hc_lattice *lattice = context;
  const hc_place place = place_of_key(lattice->grid, key);
  double u[3] = {0, 0, 0};
  for (int axis = 0; axis < lattice->grid->dimension; axis++) {
    const int64_t vertex = place.at[axis] >> 1;
    u[axis] = vertex_parameter(lattice, place.level, place.patch, axis, vertex);
    if (place.at[axis] & 1)
      u[axis] =
          (u[axis] + vertex_parameter(lattice, place.level, place.patch, axis, vertex + 1)) / 2;
  }
  for (int i = 0; i < lattice->splines.count; i++) {
    const hc_sampled_spline *sampled = &lattice->splines.items[i];
    hc_column_set(&columns[i], row, hc_sampler_value(sampled->samplers[thread], place.patch, u),
                  sampled->components);
  }
}

static hcmap_status open_lattice(hc_lattice *lattice, const bool *fields, hcmap_error *error) {
  const hcmap_model *model = lattice->model;
  if (lattice->scale > 1)
    HC_TRY(scale_grid(model->grid, lattice->scale, &lattice->own_grid, error));
  lattice->grid = lattice->own_grid ? lattice->own_grid : model->grid;
  if (model->has_poles && !hc_poles_find_divided(model, &lattice->divided_poles))
    return HC_NO_MEMORY(error);
  HC_TRY(hc_splines_open(&lattice->splines, model, fields, error));
  lattice->tracers = hc_allocate(lattice->splines.thread_count, sizeof *lattice->tracers);
  if (!lattice->tracers)
    return HC_NO_MEMORY(error);
  for (int thread = 0; thread < lattice->splines.thread_count; thread++)
    hc_tracer_init(&lattice->tracers[thread], lattice);
  return HCMAP_OK;
}

hcmap_status hc_lattice_assemble(const hc_request *request, int scale, hc_recipe recipe,
                                 hcmap_dataset *dataset, hcmap_error *error) {
  hc_lattice lattice = {.model = request->model, .scale = scale};
  recipe.context = &lattice;
  recipe.splines = &lattice.splines;
  recipe.evaluate = evaluate;
  hcmap_status status = open_lattice(&lattice, request->fields, error);
  if (status == HCMAP_OK)
    status = hc_assemble(request, &recipe, dataset, error);
  for (int thread = 0; lattice.tracers && thread < lattice.splines.thread_count; thread++)
    hc_tracer_free(&lattice.tracers[thread]);
  free(lattice.tracers);
  hc_splines_free(&lattice.splines);
  hc_table_free(&lattice.divided_poles);
  hcmap_grid_destroy(&lattice.own_grid);
  return status;
}
