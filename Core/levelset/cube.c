/* The quick way for most cells of a volume: those without hanging vertices, cap or pole. */
#include "levelset/cutter.h"

#include <float.h>

static void find_values(hc_cutter *cutter, double values[8]) {
  const hc_neighbours *round = &cutter->outline.round;
  HC_UNROLL_SLOTS
  for (int corner = 0; corner < 8; corner++) {
    const int slot = HC_MIDDLE_SLOT + (corner & 1) + 3 * (corner >> 1 & 1) + 9 * (corner >> 2);
    if (round->present >> slot & 1 &&
        hc_points_recall(&cutter->points, hc_neighbour(round, slot), &values[corner]))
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

static int64_t crossing_on(hc_cutter *cutter, const hc_key_steps *keys, hc_cube_edge edge,
                           const double values[8]) {
  hc_points *points = &cutter->points;
  const int64_t key = hc_edge_key(keys, edge.corner, edge.axis);
  int64_t point = keys->first < 0 ? -1 : hc_table_find(&points->point_numbers, key);
  if (point < 0) {
    hc_spot spot = hc_spot_of_place(hc_place_of_corner(&cutter->job->cell, edge.corner));
    for (int axis = 0; axis < 3; axis++)
      spot.place.at[axis] += axis == edge.axis;
    const double low = values[edge.corner];
    const double high = values[edge.corner | 1 << edge.axis];
    if (keys->first < 0)
      return hc_points_crossing(points, &spot, NULL, low, high);
    point = hc_points_inner_crossing(points, key, &spot.place, low, high);
  }
  points->surface->cubes.items[point]++;
  return point;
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
  hc_corner corners[6];
  for (int i = 0; i < loop->size; i++)
    corners[i].point = crossing_on(cutter, &keys, loop->edges[i], values);
  const hc_polygon polygon = hc_cutter_polygon(cutter, corners, loop->size, HC_PLAIN_FACE);
  if (contour->triangulate && loop->size > 3)
    hc_polygon_add_convex(&polygon, cutter->points.surface);
  else
    hc_polygon_add_whole(&polygon, cutter->points.surface);

  unsigned open = 0;
  HC_UNROLL_SLOTS
  for (int side = 0; side < 6; side++) {
    const hc_node node = hc_neighbour(&cutter->outline.round, hc_slot_across[side]);
    open |= (unsigned)((node < 0) | !cutter->active->is_active.items[node < 0 ? 0 : node]) << side;
  }
  for (open &= loop->sides; open; open &= open - 1) {
    const hc_spot face = hc_spot_of_place(hc_place_of_side(grid, cell, hc_trailing_zeros(open)));
    hc_cutter_look_across(cutter, &face, hc_trailing_zeros(open));
  }
  return true;
}
