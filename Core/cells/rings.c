#include "cells/rings.h"

#include "spline/domain.h"

static bool leads_to(const hc_link *link, int32_t patch, int side) {
  return link->patch == patch && link->side == side;
}

/* Goes by the joints with two members that no boundary ends in. */
static bool joints_have_doublets(const hcmap_model *model) {
  for (int64_t j = 0; j < model->joints.items.count; j++) {
    const hc_joint *joint = &model->joints.items.items[j];
    bool is_doublet = joint->member_count == 2;
    for (int m = 0; m < 2 && is_doublet; m++) {
      const hc_member *member = &model->overlay.members[joint->first_member + m];
      const hc_box inside = hc_box_interior(member->box);
      const hc_box domain = hc_domain(model->grid, &model->breaks, inside.patch);
      const unsigned sides =
          hc_sides_holding(&domain, &inside) & ((1U << 2 * model->dimension) - 1);
      is_doublet = hc_count_bits(sides) == 2 && member->dimension == model->dimension - 2 &&
                   !hc_overlay_touches_boundary(&model->overlay, &inside);
      for (int side = 0; side < 6; side++)
        is_doublet &= !(sides >> side & 1) || model->patches[inside.patch].joined >> side & 1 ||
                      hc_grid_link(model->grid, inside.patch, side)->patch >= 0;
    }
    if (is_doublet)
      return true;
  }
  return false;
}

bool hc_has_doublets(const hcmap_model *model) {
  const hcmap_grid *grid = model->grid;
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int side = 2; side < 2 * grid->dimension; side++) {
      const hc_link *out = hc_grid_link(grid, patch, side);
      for (int other = 0; out->patch >= 0 && other / 2 < side / 2; other++) {
        const int there = 2 * out->axis[other / 2] + (other % 2 != out->reversed[other / 2]);
        if (leads_to(hc_grid_link(grid, out->patch, there), patch, other))
          return true;
      }
    }
  return joints_have_doublets(model);
}

int hc_parts_for_rings(const hcmap_grid *grid, int level, int32_t patch) {
  int64_t shortest = 3;
  for (int axis = 0; axis < grid->dimension; axis++) {
    int64_t cells = hc_grid_spans(grid, level, patch, axis);
    const hc_link *link = hc_grid_link(grid, patch, 2 * axis + 1);
    if (link->patch >= 0 && !leads_to(link, patch, 2 * axis)) {
      cells += hc_grid_spans(grid, level, link->patch, link->side / 2);
      link = hc_grid_link(grid, link->patch, link->side ^ 1);
    }
    if (cells < shortest && leads_to(link, patch, 2 * axis))
      shortest = cells;
  }
  return 4 - (int)shortest;
}
