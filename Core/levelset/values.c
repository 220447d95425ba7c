/* The values at vertices: kept by the scalar, remembered for a run of cells, or a zone's own. */
#include "levelset/points.h"

static double evaluate(hc_points *points, const hc_spot *spot) {
  const hc_spot shared = hc_spot_shared(points->overlay, spot);
  const hc_site site = hc_points_middle(points, &shared);
  return hc_evaluator_value(points->evaluator, &site);
}

double hc_points_keep_corner(hc_points *points, hc_node element, const hc_place *vertex) {
  const hc_contour *contour = points->evaluator->contour;
  const hcmap_model *model = contour->model;
  hc_place shared = *vertex;
  if (!(vertex->at[0] && vertex->at[1] && vertex->at[2]))
    hc_place_identify(model->grid, &shared);
  hc_site site = {.patch = shared.patch};
  for (int axis = 0; axis < model->dimension; axis++)
    site.u[axis] =
        hc_breaks_at(&model->breaks, shared.level, shared.patch, axis, shared.at[axis] / 2);
  /* It counts as used, and not as evaluated, so that the count does not depend on earlier calls. */
  const double value = contour->scalar->value(points->evaluator->state, &site);
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  atomic_store_explicit(&contour->kept.values[element], ~bits, memory_order_relaxed);
  atomic_store_explicit(&contour->kept.is_used[element], true, memory_order_relaxed);
  return value;
}

/* The element of the model whose lowest corner a spot is; -1 if there is none. */
static hc_node element_at(const hcmap_model *model, const hc_spot *spot) {
  const unsigned upper_sides = 052;
  const int64_t *at = spot->place.at;
  if (spot->member >= 0 || (at[0] | at[1] | at[2]) & 1 ||
      hc_place_sides(model->grid, &spot->place) & upper_sides)
    return -1;
  hcmap_cell cell = {spot->place.level, spot->place.patch, {at[0] / 2, at[1] / 2, at[2] / 2}};
  hc_node node = hc_tree_find(&model->tree, &cell);
  for (; cell.level < spot->place.level; cell = hc_grid_children(model->grid, &cell).first)
    continue;
  if (2 * cell.index[0] != at[0] || 2 * cell.index[1] != at[1] || 2 * cell.index[2] != at[2])
    return -1;
  while (!hc_tree_is_leaf(&model->tree, node))
    node = model->tree.first_child.items[node];
  return node;
}

static double shared_value(hc_points *points, int64_t key, const hc_spot *spot) {
  const int64_t number = hc_table_number(&points->value_numbers, key);
  double *value = &points->values.items[number];
  if (number < points->values.count)
    return *value;
  points->values.count++;
  const hc_contour *contour = points->evaluator->contour;
  const hc_node element = contour->kept.count ? element_at(contour->model, spot) : -1;
  if (!hc_recall_corner(contour->kept, element, value))
    *value =
        element < 0 ? evaluate(points, spot) : hc_points_keep_corner(points, element, &spot->place);
  return *value;
}

int64_t hc_points_key(const hc_points *points, const hc_spot *spot) {
  int64_t key = hc_spot_key(points->overlay, spot);
  hc_box box;
  hc_points_is_torn(points, spot, &key, &box);
  return key;
}

/* Where the jump from the shared value is too small to be seen, this takes that one's side of the
 * isovalue. The zones then cross the same edges, and their points can be joined. */
static double own_value(hc_points *points, const hc_spot *spot, const hc_site *site) {
  const hc_contour *contour = points->evaluator->contour;
  const double own = hc_evaluator_value(points->evaluator, site);
  if (!(fabs(own - contour->threshold) <= contour->slack))
    return own;
  const double shared = shared_value(points, hc_spot_key(points->overlay, spot), spot);
  const double jump = fabs(own - shared);
  if (hc_is_inside(contour, own) == hc_is_inside(contour, shared) || jump > contour->slack ||
      jump > contour->unseen * hc_contour_steepness(points->evaluator, site, own))
    return own;
  return shared < own ? nextafter(contour->threshold, -INFINITY) : contour->threshold;
}

double hc_points_value(hc_points *points, const hc_spot *spot) {
  int64_t key = hc_spot_key(points->overlay, spot);
  hc_box box;
  if (!hc_points_is_torn(points, spot, &key, &box))
    return shared_value(points, key, spot);
  if (hc_table_find(&points->value_numbers, key) < 0) {
    const hc_site site = hc_box_middle(&box);
    const double value = own_value(points, spot, &site);
    points->values.items[points->values.count++] = value;
  }
  return points->values.items[hc_table_number(&points->value_numbers, key)];
}
