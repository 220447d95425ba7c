#include "levelset/tidy/moves.h"

static unsigned sides_along(hc_web *web, int64_t a, int64_t b) {
  const hc_web_edge edge = hc_web_edge_between(web, a, b);
  return ~hc_mean_of(web->evaluator, hc_web_ground(web, edge.corners[0] / 3), web->surface,
                     edge.ends, 2)
              .sides_left;
}

static void add_neighbour(hc_web *web, hc_star *star, const hc_web_edge *edge, int64_t neighbour) {
  star->neighbours[star->neighbour_count++] = neighbour;
  if (hc_web_is_sharp(web, edge) && star->sharp_count++ < 2)
    star->sharp[star->sharp_count - 1] = neighbour;
}

bool hc_star_of(hc_web *web, int64_t point, hc_star *star) {
  star->point = point;
  star->corner_count = star->neighbour_count = star->sharp_count = 0;
  int64_t before[HC_MOST_AT_POINT];
  int64_t after[HC_MOST_AT_POINT];
  HC_FOR_CORNERS(corner, web, point) {
    if (star->corner_count == HC_MOST_AT_POINT)
      return false;
    before[star->corner_count] = hc_web_point(web, corner, 2);
    after[star->corner_count] = hc_web_point(web, corner, 1);
    star->corners[star->corner_count++] = corner;
  }
  int fan_ends = 0;
  for (int i = 0; i < star->corner_count; i++) {
    int32_t back = -1;
    bool ends_fan = true;
    for (int j = 0; j < star->corner_count; j++) {
      back = before[j] == after[i] ? star->corners[j] : back;
      ends_fan &= after[j] != before[i];
      if (j != i && after[j] == after[i])
        return false;
    }
    add_neighbour(web, star, &(hc_web_edge){.corners = {star->corners[i], back}}, after[i]);
    if (ends_fan && fan_ends++ > 0)
      return false;
    if (ends_fan)
      add_neighbour(web, star, &(hc_web_edge){.corners = {star->corners[i], -1}}, before[i]);
  }
  /* Nothing lies beyond an open rim to tell where it passes from one side to another. */
  if (fan_ends && star->sharp_count == 2 &&
      sides_along(web, point, star->sharp[0]) != sides_along(web, point, star->sharp[1]))
    star->sharp_count++;
  return star->corner_count > 0;
}

static bool are_joined(const hc_web *web, int64_t a, int64_t b) {
  return hc_web_corner(web, a, b) >= 0 || hc_web_corner(web, b, a) >= 0;
}

void hc_plan_replacement(const hc_web *web, const hc_star *star, int64_t point, hc_change *change) {
  change->old_count = change->new_count = 0;
  for (int i = 0; i < star->corner_count; i++) {
    const int32_t facet = change->old[change->old_count++] = star->corners[i] / 3;
    const int64_t after = hc_web_point(web, star->corners[i], 1);
    const int64_t before = hc_web_point(web, star->corners[i], 2);
    if (after != point && before != point)
      hc_change_add(change, web, facet, point, after, before);
  }
}

bool hc_plan_collapse(hc_web *web, const hc_star *star, int64_t into, hc_change *change) {
  if (!hc_star_may_join(star, into))
    return false;
  if (star->sharp_count > 0) {
    /* Two sharp lines must not become one. */
    const int64_t other = star->sharp[into == star->sharp[0]];
    if (are_joined(web, into, other)) {
      const hc_web_edge edge = hc_web_edge_between(web, into, other);
      if (hc_web_is_sharp(web, &edge))
        return false;
    }
  }
  hc_plan_replacement(web, star, into, change);
  /* A common neighbour that is in none of the facets that go would pinch the surface. */
  int common = 0;
  for (int i = 0; i < star->neighbour_count; i++)
    common += star->neighbours[i] != into && are_joined(web, into, star->neighbours[i]);
  return change->new_count > 0 && common == change->old_count - change->new_count;
}

bool hc_plan_move(hc_web *web, const hc_star *star, hc_change *change) {
  if (star->sharp_count != 0 && star->sharp_count != 2)
    return false;
  const bool is_on_rim = star->sharp_count == 2;
  const int32_t corner = is_on_rim
                             ? hc_web_edge_between(web, star->point, star->sharp[0]).corners[0]
                             : star->corners[0];
  hc_mean mean =
      hc_mean_of(web->evaluator, hc_web_ground(web, corner / 3), web->surface,
                 is_on_rim ? star->sharp : star->neighbours, is_on_rim ? 2 : star->neighbour_count);
  hc_mean_add(&mean, &web->surface->points.items[star->point], mean.weight / 3);
  if (!hc_mean_settle(&mean, is_on_rim, &change->point))
    return false;
  hc_plan_replacement(web, star, web->surface->points.count, change);
  return true;
}

bool hc_plan_flip(hc_web *web, const hc_web_edge *edge, hc_change *change) {
  if (hc_web_is_sharp(web, edge))
    return false;
  const int64_t apex[2] = {hc_web_point(web, edge->corners[0], 2),
                           hc_web_point(web, edge->corners[1], 2)};
  change->old_count = change->new_count = 0;
  for (int end = 0; end < 2; end++) {
    change->old[change->old_count++] = edge->corners[end] / 3;
    hc_change_add(change, web, edge->corners[end] / 3, apex[end], edge->ends[end], apex[!end]);
  }
  return apex[0] != apex[1] && !are_joined(web, apex[0], apex[1]);
}
