/* The quick way for most cells of a volume: those without cap, pole or joint, whose hanging
 * vertices the level set passes by. */
#include "levelset/cutter.h"

#include <float.h>

/* `node` is the cell whose lowest corner this is, or -1. */
static double make_value(hc_cutter *cutter, int corner, hc_node node) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hc_spot vertex = hc_spot_of_place(hc_place_of_corner(&cutter->job->cell, corner));
  return (uint32_t)node < contour->kept.count && hc_tree_is_leaf(&contour->model->tree, node)
             ? hc_points_keep_corner(&cutter->points, node, &vertex.place)
             : hc_points_value(&cutter->points, &vertex);
}

static void find_values(hc_cutter *cutter, double values[8]) {
  const hc_neighbours *round = &cutter->outline.round;
  const hc_corner_values kept = hc_cutter_contour(cutter)->kept;
  const uint32_t present = round->present;
  HC_UNROLL_ALL
  for (int corner = 0; corner < 8; corner++) {
    const int slot = HC_MIDDLE_SLOT + (corner & 1) + 3 * (corner >> 1 & 1) + 9 * (corner >> 2);
    const hc_node node = present >> slot & 1 ? hc_neighbour(round, slot) : -1;
    if (!hc_recall_corner(kept, node, &values[corner]))
      values[corner] = make_value(cutter, corner, node);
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

/* The corners of a cell's side or edge, a bit for each. */
static int corners_in_slot(int slot) {
  static const int at[3][3] = {{0x55, 0xFF, 0xAA}, {0x33, 0xFF, 0xCC}, {0x0F, 0xFF, 0xF0}};
  return at[0][slot % 3] & at[1][slot / 3 % 3] & at[2][slot / 9];
}

/* Whether each side and edge that is divided has one sign throughout. */
static bool passes_by(hc_cutter *cutter, int inside) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hc_outline *outline = &cutter->outline;
  const int level = outline->element.level + 1;
  if (outline->finest_level > level || level < contour->model->grid->listed_levels)
    return false;
  for (uint32_t rest = outline->divided; rest; rest &= rest - 1) {
    const int corners = corners_in_slot(hc_trailing_zeros(rest));
    if (inside & corners && ~inside & corners)
      return false;
  }
  for (uint32_t rest = outline->divided; rest; rest &= rest - 1) {
    const int slot = hc_trailing_zeros(rest);
    const hc_place part = hc_place_in_slot(outline->element, slot);
    const hc_spot middle = hc_spot_of_place(
        (hc_place){level, part.patch, {2 * part.at[0], 2 * part.at[1], 2 * part.at[2]}});
    if (hc_is_inside(contour, hc_points_value(&cutter->points, &middle)) !=
        !!(inside & corners_in_slot(slot)))
      return false;
  }
  return true;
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
  if (cutter->outline.divided && !passes_by(cutter, inside))
    return false;
  if (loop->size == 0)
    return inside == 0 || inside == 255;

  const hc_key_steps keys = hc_key_steps_of(grid, cell);
  int64_t points[6];
  if (keys.first >= 0)
    find_inner_points(cutter, &keys, loop, values, points);
  else
    find_points(cutter, loop, values, points);
  hc_polygon_add_convex(&cutter->blank, points, loop->size, contour->triangulate,
                        cutter->points.surface);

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
