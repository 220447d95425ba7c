/* The quick way for most cells of a volume: those without hanging vertices, cap or pole. */
#include "levelset/cutter.h"

#include <float.h>

static void find_values(hc_cutter *cutter, double values[8]) {
  const hc_neighbours *round = &cutter->outline.round;
  const hc_corner_values kept = hc_cutter_contour(cutter)->kept;
  const uint32_t present = round->present;
  HC_UNROLL_ALL
  for (int corner = 0; corner < 8; corner++) {
    const int slot = HC_MIDDLE_SLOT + (corner & 1) + 3 * (corner >> 1 & 1) + 9 * (corner >> 2);
    if (present >> slot & 1 && hc_recall_corner(kept, hc_neighbour(round, slot), &values[corner]))
      continue;
    const hc_spot vertex = hc_spot_of_place(hc_place_of_corner(&cutter->job->cell, corner));
    values[corner] = hc_points_value(&cutter->points, &vertex);
  }
}

/* Returns the corners that are inside, a bit for each. */
static int find_signs(hc_cutter *cutter, double values[8]) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hc_active_cells *active = cutter->active;
  int above = 0;
  if (active->is_active.items[cutter->job->node] == HC_CLEAR) {
    above = active->signs.items[cutter->job->node];
    for (int corner = 0; corner < 8; corner++)
      values[corner] = (double[]){-DBL_MAX, DBL_MAX}[above >> corner & 1];
  } else {
    find_values(cutter, values);
    for (int corner = 0; corner < 8; corner++)
      above |= (values[corner] >= contour->threshold) << corner;
  }
  return contour->cap == HCMAP_CAP_ABOVE ? above : 255 - above;
}

/* For a cube whose keys go in even steps. */
static void find_inner_points(hc_cutter *cutter, const hc_key_steps *keys, const hc_case *loop,
                              const double values[8], int64_t *found) {
  const hcmap_model *model = hc_cutter_contour(cutter)->model;
  const hcmap_cell *cell = &cutter->job->cell;
  hc_points *points = &cutter->points;
  hc_surface *surface = points->surface;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  for (int i = 0; i < loop->size; i++) {
    const hc_cube_edge edge = loop->edges[i];
    found[i] = hc_table_number(&points->point_numbers, hc_edge_key(keys, edge.corner, edge.axis));
    if (found[i] == surface->points.count)
      hc_points_add_cube_crossing(points, cell, &box, edge, values);
    surface->cubes.items[found[i]]++;
  }
}

static void find_points(hc_cutter *cutter, const hc_case *loop, const double values[8],
                        int64_t *found) {
  for (int i = 0; i < loop->size; i++) {
    const hc_cube_edge edge = loop->edges[i];
    hc_spot spot = hc_spot_of_place(hc_place_of_corner(&cutter->job->cell, edge.corner));
    spot.place.at[edge.axis]++;
    found[i] = hc_points_crossing(&cutter->points, &spot, NULL, values[edge.corner],
                                  values[edge.corner | 1 << edge.axis]);
  }
}

bool hc_cutter_cut_cube(hc_cutter *cutter) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hcmap_grid *grid = contour->model->grid;
  const hcmap_cell *cell = &cutter->job->cell;
  double values[8];
  const int inside = find_signs(cutter, values);
  const hc_case *loop = &contour->cases[inside];
  if (loop->size == 0)
    return inside == 0 || inside == 255;

  const hc_key_steps keys = hc_key_steps_of(grid, cell);
  int64_t points[6];
  if (keys.first >= 0)
    find_inner_points(cutter, &keys, loop, values, points);
  else
    find_points(cutter, loop, values, points);
  const hc_polygon polygon = hc_cutter_polygon(cutter, NULL, loop->size, HC_PLAIN_FACE);
  hc_polygon_add_convex(&polygon, points, contour->triangulate, cutter->points.surface);

  const uint8_t *is_active = cutter->active->is_active.items;
  unsigned open = 0;
  HC_UNROLL_ALL
  for (int side = 0; side < 6; side++) {
    const hc_node node = hc_neighbour(&cutter->outline.round, hc_slot_across[side]);
    open |= (unsigned)(node < 0 || !is_active[node]) << side;
  }
  for (open &= loop->sides; open; open &= open - 1) {
    const hc_spot face = hc_spot_of_place(hc_place_of_side(grid, cell, hc_trailing_zeros(open)));
    hc_cutter_look_across(cutter, &face, hc_trailing_zeros(open));
  }
  return true;
}
