/* Taking facets and points out of a surface. */
#include "levelset/surface.h"

#include "support/sets.h"

static bool drop_unused_points(hc_surface *surface) {
  int64_t *ordinal = hc_allocate_zeros(surface->points.count, sizeof *ordinal);
  if (!ordinal)
    return false;
  for (int64_t i = 0; i < surface->corners.count; i++)
    ordinal[surface->corners.items[i]] = 1;
  int64_t kept = 0;
  for (int64_t i = 0; i < surface->points.count; i++)
    if (ordinal[i]) {
      surface->points.items[kept] = surface->points.items[i];
      ordinal[i] = ++kept;
    }
  surface->points.count = kept;
  for (int64_t i = 0; i < surface->corners.count; i++)
    surface->corners.items[i] = ordinal[surface->corners.items[i]] - 1;
  free(ordinal);
  return true;
}

/* Returns how many of a facet's corners stay, having moved those to the front; 0 drops it. */
typedef int32_t facet_filter(const void *context, const hc_output_cell *facet, int64_t *corners);

static HC_ALWAYS_INLINE bool filter_facets(hc_surface *surface, facet_filter *filter,
                                           const void *context) {
  const int64_t count = surface->facets.count;
  int64_t *corners = surface->corners.items;
  int64_t kept = 0;
  int64_t kept_corners = 0;
  for (int64_t i = 0; i < count; i++) {
    const int32_t given = surface->facets.items[i].size;
    const int32_t size = filter(context, &surface->facets.items[i], corners);
    for (int32_t corner = 0; corner < size; corner++)
      surface->corners.items[kept_corners++] = corners[corner];
    corners += given;
    surface->facets.items[kept] = surface->facets.items[i];
    surface->facets.items[kept].size = size;
    kept += size > 0;
  }
  surface->facets.count = kept;
  surface->corners.count = kept_corners;
  return drop_unused_points(surface);
}

static int32_t without_repeats(const void *context, const hc_output_cell *facet, int64_t *corners) {
  (void)context;
  if (facet->size == 3)
    return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0] ? 0 : 3;
  const int32_t size = (int32_t)hc_drop_repeats(corners, facet->size);
  return size == facet->size || size >= 3 ? size : 0;
}

bool hc_welding_start(hc_welding *welding, const hc_surface *surface) {
  /* A weld may pass through vertices that are no points, so their keys get numbers too. */
  const int64_t most = surface->points.count + 2 * surface->welds.count;
  hc_table *numbers = &welding->numbers;
  welding->sets = hc_sets_create(most);
  if (!welding->sets || !hc_table_reserve(numbers, most + 1))
    return false;
  for (int64_t i = 0; i < surface->points.count; i++)
    hc_table_number(numbers, surface->points.items[i].key);
  for (int64_t i = 0; i < surface->welds.count; i++) {
    const int64_t first = hc_table_number(numbers, surface->welds.items[i].keys[0]);
    hc_sets_join(welding->sets, first, hc_table_number(numbers, surface->welds.items[i].keys[1]));
  }
  return true;
}

void hc_welding_apply(const hc_welding *welding, hc_surface *surface) {
  for (int64_t i = 0; i < surface->corners.count; i++)
    surface->corners.items[i] = hc_sets_find(welding->sets, surface->corners.items[i]);
}

void hc_welding_free(hc_welding *welding) {
  free(welding->sets);
  hc_table_free(&welding->numbers);
}

bool hc_surface_drop_collapsed(hc_surface *surface) {
  return filter_facets(surface, without_repeats, NULL);
}

/* Points and lines count as triangles whose last corners coincide. */
static double distance_to_facet(const hc_surface *surface, const int64_t *corners, int32_t size,
                                hc_vector point) {
  const hc_point *points = surface->points.items;
  double distance = INFINITY;
  for (int32_t last = size < 3 ? size - 1 : 2; last < size; last++) {
    const hc_triangle triangle = {.at = {points[corners[0]].position,
                                         points[corners[last > 0 ? last - 1 : 0]].position,
                                         points[corners[last]].position}};
    distance = hc_min(distance, hc_triangle_distance(&triangle, point));
  }
  return distance;
}

typedef struct component {
  int64_t *sets;
  int64_t name;
} component;

static int32_t in_component(const void *context, const hc_output_cell *facet, int64_t *corners) {
  const component *wanted = context;
  return hc_sets_find(wanted->sets, corners[0]) == wanted->name ? facet->size : 0;
}

static double square_to(const hc_point *point, hc_vector other) {
  const hc_vector way = hc_subtract(point->position, other);
  return hc_dot(way, way);
}

/* Sets the distance, and returns any point of the nearest component. */
static int64_t find_nearest(hc_surface *surface, hc_vector seed) {
  const hc_point *points = surface->points.items;
  int64_t nearest = 0;
  surface->distance = INFINITY;
  const int64_t *corners = surface->corners.items;
  for (int64_t i = 0; i < surface->facets.count; corners += surface->facets.items[i++].size) {
    const int32_t size = surface->facets.items[i].size;
    /* Most are further by more than their own size. */
    double reach = 0;
    for (int32_t corner = 1; corner < size; corner++)
      reach = hc_max(reach, square_to(&points[corners[corner]], points[corners[0]].position));
    const double limit = surface->distance + sqrt(reach);
    if (square_to(&points[corners[0]], seed) > limit * limit)
      continue;
    const double distance = distance_to_facet(surface, corners, size, seed);
    if (distance < surface->distance) {
      surface->distance = distance;
      nearest = corners[0];
    }
  }
  return nearest;
}

bool hc_surface_keep_nearest(hc_surface *surface, hc_vector seed) {
  component wanted = {hc_sets_create(surface->points.count), -1};
  if (!wanted.sets)
    return false;
  const int64_t *corners = surface->corners.items;
  for (int64_t i = 0; i < surface->facets.count; corners += surface->facets.items[i++].size)
    for (int32_t corner = 1; corner < surface->facets.items[i].size; corner++)
      hc_sets_join(wanted.sets, corners[0], corners[corner]);

  bool is_connected = true;
  for (int64_t i = 0; i < surface->points.count && is_connected; i++)
    is_connected = hc_sets_find(wanted.sets, i) == 0;
  const int64_t nearest = find_nearest(surface, seed);
  if (!is_connected)
    wanted.name = hc_sets_find(wanted.sets, nearest);
  const bool fits = is_connected || filter_facets(surface, in_component, &wanted);
  free(wanted.sets);
  return fits;
}

// NOLINTNEXTLINE(readability-non-const-parameter): other filters change the corners
static int32_t in_elements(const void *context, const hc_output_cell *facet, int64_t *corners) {
  (void)corners;
  const int64_t *range = context;
  return facet->element >= range[0] && facet->element < range[1] ? facet->size : 0;
}

bool hc_surface_keep_elements(hc_surface *surface, int64_t begin, int64_t end) {
  const int64_t range[2] = {begin, end};
  return filter_facets(surface, in_elements, range);
}
