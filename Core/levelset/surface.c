#include "levelset/surface.h"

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

/* There is room for all of `part`. Its points' keys are overwritten by their new numbers. */
static void append(hc_surface *whole, hc_table *numbers, hc_surface *part) {
  for (int64_t i = 0; i < part->points.count; i++) {
    hc_point *point = &part->points.items[i];
    const int64_t number = hc_table_number(numbers, point->key);
    if (number == whole->points.count)
      whole->points.items[whole->points.count++] = *point;
    point->key = number;
  }
  for (int64_t i = 0; i < part->corners.count; i++)
    whole->corners.items[whole->corners.count++] = part->points.items[part->corners.items[i]].key;
  for (int64_t i = 0; i < part->facets.count; i++)
    whole->facets.items[whole->facets.count++] = part->facets.items[i];
  for (int64_t i = 0; i < part->welds.count; i++)
    whole->welds.items[whole->welds.count++] = part->welds.items[i];
}

bool hc_surface_join(hc_surface *parts, int64_t count, hc_surface *whole) {
  int64_t points = 0;
  int64_t facets = 0;
  int64_t corners = 0;
  int64_t welds = 0;
  for (const hc_surface *part = parts; part < parts + count; part++) {
    points += part->points.count;
    facets += part->facets.count;
    corners += part->corners.count;
    welds += part->welds.count;
  }
  hc_table numbers = {0};
  const bool fits = hc_table_reserve(&numbers, points) && HC_RESERVE(&whole->points, points) &&
                    HC_RESERVE(&whole->facets, facets) && HC_RESERVE(&whole->corners, corners) &&
                    HC_RESERVE(&whole->welds, welds);
  for (int64_t i = 0; fits && i < count; i++) {
    append(whole, &numbers, &parts[i]);
    hc_surface_free(&parts[i]);
  }
  hc_table_free(&numbers);
  return fits;
}
