#include "levelset/surface.h"

void hc_surface_free(hc_surface *surface) {
  free(surface->points.items);
  free(surface->facets.items);
  free(surface->corners.items);
  free(surface->welds.items);
  free(surface->near_misses.items);
  free(surface->tears.marks.items);
  free(surface->tears.strokes.items);
  free(surface->cubes.items);
  *surface = (hc_surface){0};
}

/* Such points are rare, and two of them share a key once in 2^63 pairs. */
int64_t hc_inner_key(int64_t place, int64_t beside) {
  return -1 - (int64_t)(hc_scramble(hc_scramble((uint64_t)place + 1) + (uint64_t)beside) >> 1);
}

static bool join_points(hc_surface *whole, const hc_surface *part, hc_joining *joining) {
  const int64_t count = part->points.count;
  if (!HC_RESERVE(&whole->points, count) || !HC_RESERVE(&joining->by_point, count) ||
      !HC_RESERVE(&joining->by_number, count))
    return false;
  for (int64_t i = 0; i < count; i++) {
    /* Most are on an edge whose four cubes are all in this part. */
    if (part->cubes.items[i] < 4) {
      const int64_t number = hc_table_number(&joining->numbers, part->points.items[i].key);
      if (number < 0)
        return false;
      if (number < joining->by_number.count) {
        joining->by_point.items[i] = joining->by_number.items[number];
        continue;
      }
      joining->by_number.items[joining->by_number.count++] = whole->points.count;
    }
    joining->by_point.items[i] = whole->points.count;
    whole->points.items[whole->points.count++] = part->points.items[i];
  }
  return true;
}

bool hc_surface_join(hc_surface *whole, const hc_surface *part, hc_joining *joining) {
  const int64_t count = part->corners.count;
  if (!join_points(whole, part, joining) || !HC_RESERVE(&whole->corners, count))
    return false;
  const int64_t first = whole->corners.count;
  for (int64_t i = 0; i < count; i++)
    whole->corners.items[first + i] = joining->by_point.items[part->corners.items[i]];
  whole->corners.count += count;
  return HC_APPEND(&whole->facets, &part->facets) && HC_APPEND(&whole->welds, &part->welds) &&
         HC_APPEND(&whole->near_misses, &part->near_misses) &&
         HC_APPEND(&whole->tears.marks, &part->tears.marks) &&
         HC_APPEND(&whole->tears.strokes, &part->tears.strokes);
}

void hc_joining_free(hc_joining *joining) {
  hc_table_free(&joining->numbers);
  free(joining->by_number.items);
  free(joining->by_point.items);
}

int64_t hc_surface_add_between(hc_surface *surface, int64_t from, int64_t to, double t,
                               int64_t key) {
  hc_point point = surface->points.items[from];
  const hc_point *other = &surface->points.items[to];
  point.key = key;
  point.site = point.site.patch == other->site.patch ? hc_site_between(&point.site, &other->site, t)
               : t < 0.5                             ? point.site
                                                     : other->site;
  point.position = hc_between(point.position, other->position, t);
  point.normal = hc_unit(hc_between(point.normal, other->normal, t));
  point.value += t * (other->value - point.value);
  return HC_PUSH(&surface->points, point) ? surface->points.count - 1 : -1;
}

static bool add_facet(hc_surface *surface, hc_output_cell facet, const int64_t *corners,
                      const int64_t *inserted) {
  for (int32_t i = 0, size = facet.size; i < size; i++) {
    if (!HC_PUSH(&surface->corners, corners[i]) ||
        (inserted[i] >= 0 && !HC_PUSH(&surface->corners, inserted[i])))
      return false;
    facet.size += inserted[i] >= 0;
  }
  return HC_PUSH(&surface->facets, facet);
}

static bool split_triangle(hc_surface *surface, hc_output_cell facet, const int64_t corners[3],
                           const int64_t inserted[3]) {
  for (int i = 0; i < 3; i++) {
    const int next = (i + 1) % 3;
    const int last = (i + 2) % 3;
    if (inserted[i] >= 0)
      return split_triangle(surface, facet, (int64_t[]){corners[i], inserted[i], corners[last]},
                            (int64_t[]){-1, -1, inserted[last]}) &&
             split_triangle(surface, facet, (int64_t[]){inserted[i], corners[next], corners[last]},
                            (int64_t[]){-1, inserted[next], -1});
  }
  facet.size = 3;
  return add_facet(surface, facet, corners, inserted);
}

bool hc_surface_split_edges(hc_surface *surface, const int64_t *inserted, bool triangulate) {
  hc_surface split = {0};
  bool fits = true;
  for (int64_t i = 0, at = 0; fits && i < surface->facets.count;
       at += surface->facets.items[i++].size)
    fits = (triangulate ? split_triangle : add_facet)(&split, surface->facets.items[i],
                                                      surface->corners.items + at, inserted + at);
  free(surface->facets.items);
  free(surface->corners.items);
  surface->facets = split.facets;
  surface->corners = split.corners;
  return fits;
}
