#include "levelset/surface.h"

#include "cells/merge.h"

void hc_surface_free(hc_surface *surface) {
  free(surface->points.items);
  free(surface->facets.items);
  free(surface->corners.items);
  free(surface->welds.items);
  *surface = (hc_surface){0};
}

/* SplitMix64's finaliser. */
static uint64_t scramble(uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

/* Such points are rare, and two of them share a key once in 2^63 pairs. */
int64_t hc_inner_key(int64_t place, int64_t beside) {
  return -1 - (int64_t)(scramble(scramble((uint64_t)place + 1) + (uint64_t)beside) >> 1);
}

/* There is room for all of `part`. */
static void append(hc_surface *whole, const hc_surface *part, const hc_batch *points) {
  for (int32_t i = 0; i < points->count; i++)
    if (hc_batch_owns(points, i))
      whole->points.items[whole->points.count++] = part->points.items[i];
  for (int64_t i = 0; i < part->corners.count; i++)
    whole->corners.items[whole->corners.count++] = points->rows[part->corners.items[i]];
  for (int64_t i = 0; i < part->facets.count; i++)
    whole->facets.items[whole->facets.count++] = part->facets.items[i];
  for (int64_t i = 0; i < part->welds.count; i++)
    whole->welds.items[whole->welds.count++] = part->welds.items[i];
}

static hcmap_status join(hc_surface *parts, hc_batch *batches, int32_t count, hc_stage stage,
                         hc_surface *whole, hcmap_error *error) {
  int64_t points = 0;
  int64_t facets = 0;
  int64_t corners = 0;
  int64_t welds = 0;
  for (int32_t i = 0; i < count; i++) {
    batches[i].count = (int32_t)parts[i].points.count;
    batches[i].keys = hc_allocate(batches[i].count, sizeof(int64_t));
    if (!batches[i].keys)
      return HC_NO_MEMORY(error);
    for (int32_t point = 0; point < batches[i].count; point++)
      batches[i].keys[point] = parts[i].points.items[point].key;
    facets += parts[i].facets.count;
    corners += parts[i].corners.count;
    welds += parts[i].welds.count;
  }
  HC_TRY(hc_merge(batches, count, HC_FIRST_OWNS, stage, &points, error));
  if (!HC_RESERVE(&whole->points, points) || !HC_RESERVE(&whole->facets, facets) ||
      !HC_RESERVE(&whole->corners, corners) || !HC_RESERVE(&whole->welds, welds))
    return HC_NO_MEMORY(error);
  for (int32_t i = 0; i < count; i++) {
    append(whole, &parts[i], &batches[i]);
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
