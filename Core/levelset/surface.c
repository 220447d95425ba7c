#include "levelset/surface.h"

#include "cells/merge.h"

void hc_surface_free(hc_surface *surface) {
  free(surface->points.items);
  free(surface->facets.items);
  free(surface->corners.items);
  free(surface->welds.items);
  free(surface->near_misses.items);
  free(surface->tears.marks.items);
  free(surface->tears.strokes.items);
  *surface = (hc_surface){0};
}

/* Such points are rare, and two of them share a key once in 2^63 pairs. */
int64_t hc_inner_key(int64_t place, int64_t beside) {
  return -1 - (int64_t)(hc_scramble(hc_scramble((uint64_t)place + 1) + (uint64_t)beside) >> 1);
}

/* There is room for its points, corners and facets. False if memory is out. */
static bool append(hc_surface *whole, const hc_surface *part, const hc_batch *points) {
  for (int32_t i = 0; i < points->count; i++)
    if (hc_batch_owns(points, i))
      whole->points.items[whole->points.count++] = part->points.items[i];
  for (int64_t i = 0; i < part->corners.count; i++)
    whole->corners.items[whole->corners.count++] = points->rows[part->corners.items[i]];
  return HC_APPEND(&whole->facets, &part->facets) && HC_APPEND(&whole->welds, &part->welds) &&
         HC_APPEND(&whole->near_misses, &part->near_misses) &&
         HC_APPEND(&whole->tears.marks, &part->tears.marks) &&
         HC_APPEND(&whole->tears.strokes, &part->tears.strokes);
}

static hcmap_status join(hc_surface *parts, hc_batch *batches, int32_t count, hc_stage stage,
                         hc_surface *whole, hcmap_error *error) {
  int64_t points = 0;
  int64_t facets = 0;
  int64_t corners = 0;
  for (int32_t i = 0; i < count; i++) {
    batches[i].count = (int32_t)parts[i].points.count;
    batches[i].keys = hc_allocate(batches[i].count, sizeof(int64_t));
    if (!batches[i].keys)
      return HC_NO_MEMORY(error);
    for (int32_t point = 0; point < batches[i].count; point++)
      batches[i].keys[point] = parts[i].points.items[point].key;
    facets += parts[i].facets.count;
    corners += parts[i].corners.count;
  }
  HC_TRY(hc_merge(batches, count, HC_FIRST_OWNS, stage, &points, error));
  if (!HC_RESERVE(&whole->points, points) || !HC_RESERVE(&whole->facets, facets) ||
      !HC_RESERVE(&whole->corners, corners))
    return HC_NO_MEMORY(error);
  for (int32_t i = 0; i < count; i++) {
    if (!append(whole, &parts[i], &batches[i]))
      return HC_NO_MEMORY(error);
    hc_surface_free(&parts[i]);
  }
  return HCMAP_OK;
}

hcmap_status hc_surface_join(hc_surface *parts, int32_t count, hc_stage stage, hc_surface *whole,
                             hcmap_error *error) {
  hc_batch *batches = hc_allocate_zeros(count, sizeof *batches);
  if (!batches)
    return HC_NO_MEMORY(error);
  const hcmap_status status = join(parts, batches, count, stage, whole, error);
  for (int32_t i = 0; i < count; i++)
    hc_batch_free(&batches[i]);
  free(batches);
  return status;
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
