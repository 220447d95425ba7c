#include "cells/rings.h"

static bool leads_to(const hc_link *link, int32_t patch, int side) {
  return link->patch == patch && link->side == side;
}

bool hc_grid_has_doublets(const hcmap_grid *grid) {
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int side = 2; side < 2 * grid->dimension; side++) {
      const hc_link *out = hc_grid_link(grid, patch, side);
      for (int other = 0; out->patch >= 0 && other / 2 < side / 2; other++) {
        const int there = 2 * out->axis[other / 2] + (other % 2 != out->reversed[other / 2]);
        if (leads_to(hc_grid_link(grid, out->patch, there), patch, other))
          return true;
      }
    }
  return false;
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
