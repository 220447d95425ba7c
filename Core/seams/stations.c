#include "seams/stations.h"

#include "spline/domain.h"

bool hc_stations_start(hc_station_list *stations, const hc_joints *joints, const hcmap_grid *grid,
                       const hc_breaks *breaks) {
  stations->slack = hc_allocate(grid->patch_count, sizeof *stations->slack);
  if (!stations->slack || !HC_RESERVE(&stations->items, 6 * (int64_t)grid->patch_count))
    return false;
  for (int32_t patch = 0; patch < grid->patch_count; patch++) {
    const hc_box domain = hc_domain(grid, breaks, patch);
    for (int axis = 0; axis < 3; axis++) {
      const double width = domain.high[axis] - domain.low[axis];
      stations->slack[patch][axis] = hc_clamp(2 * joints->gap / joints->speeds[patch][axis],
                                              4 * HC_KNOT_TOLERANCE * width, width / 16);
      hc_station *ends = &stations->items.items[stations->items.count];
      stations->items.count += 2;
      ends[0] = (hc_station){domain.low[axis], (int32_t)stations->items.count - 1};
      ends[1] = (hc_station){domain.high[axis], 0};
    }
  }
  return true;
}

void hc_stations_free(hc_station_list *stations) {
  free(stations->items.items);
  free(stations->slack);
}

static double snap(hc_station_list *stations, int32_t patch, int axis, double u) {
  int64_t at = 6 * (int64_t)patch + 2 * (int64_t)axis;
  for (;; at = stations->items.items[at].next) {
    if (fabs(stations->items.items[at].u - u) <= stations->slack[patch][axis])
      return stations->items.items[at].u;
    if (!stations->items.items[at].next)
      break;
  }
  if (HC_PUSH(&stations->items, (hc_station){u, 0}))
    stations->items.items[at].next = (int32_t)stations->items.count - 1;
  else
    stations->failed = true;
  return u;
}

void hc_stations_snap(hc_station_list *stations, hc_box *box) {
  for (int axis = 0; axis < 3; axis++) {
    const bool is_flat = box->low[axis] == box->high[axis];
    box->low[axis] = snap(stations, box->patch, axis, box->low[axis]);
    box->high[axis] = is_flat ? box->low[axis] : snap(stations, box->patch, axis, box->high[axis]);
  }
}
