#include "levelset/zone.h"

#include "spline/domain.h"

hc_zone hc_zone_in(const hcmap_model *model, hc_continuity continuity, const hcmap_cell *cell) {
  const hc_patch *patch = &model->patches[cell->patch];
  hc_zone zone = {.domain = hc_domain(model->grid, &model->breaks, cell->patch),
                  .number = cell->patch};
  zone.box = zone.domain;
  if (continuity == HC_JUMPS_BETWEEN_ELEMENTS) {
    hcmap_cell element = *cell;
    zone.number = hc_tree_find(&model->tree, &element);
    zone.box = hc_cell_box(model->grid, &model->breaks, &element);
  }
  const unsigned outer = hc_sides_reached(&zone.domain, &zone.box);
  for (int side = 0; side < 2 * model->dimension; side++)
    if (!(outer >> side & 1) || patch->joined >> side & 1 || patch->collapsed[side] ||
        hc_grid_link(model->grid, cell->patch, side)->patch >= 0)
      zone.torn |= 1U << side;
  zone.inside = hc_box_inset(zone.box, &zone.domain);
  return zone;
}

unsigned hc_torn_sides(const hc_contour *contour, const hcmap_cell *cell) {
  if (!hc_contour_jumps(contour))
    return 0;
  const hc_zone zone = hc_zone_of(contour, cell);
  const hc_box box = hc_cell_box(contour->model->grid, &contour->model->breaks, cell);
  return zone.torn & hc_sides_reached(&zone.box, &box);
}

bool hc_is_deep_inside(hc_evaluator *evaluator, hcmap_cell cell) {
  const hc_contour *contour = evaluator->contour;
  const hc_node node = hc_tree_find(&contour->model->tree, &cell);
  const hc_interval range = hc_evaluator_bounds(evaluator, node, &cell);
  return hc_is_inside(contour, range.low - contour->slack) &&
         hc_is_inside(contour, range.high + contour->slack);
}
