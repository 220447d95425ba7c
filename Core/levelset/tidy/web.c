#include "levelset/tidy/web.h"

/* The cosine of the angle beyond which two facets of a cap meet in a crease. */
static const double crease = 0.8;

static void link_corners(hc_web *web, int32_t facet) {
  for (int32_t corner = 3 * facet; corner < 3 * facet + 3; corner++) {
    int32_t *first = &web->first_corner.items[web->surface->corners.items[corner]];
    web->next_corner.items[corner] = *first;
    *first = corner;
  }
}

static void remove_facet(hc_web *web, int32_t facet) {
  int64_t *points = web->surface->corners.items;
  for (int32_t corner = 3 * facet; corner < 3 * facet + 3; corner++) {
    int32_t *link = &web->first_corner.items[points[corner]];
    while (*link != corner)
      link = &web->next_corner.items[*link];
    *link = web->next_corner.items[corner];
    points[corner] = 0;
  }
}

bool hc_web_open(hc_web *web, hc_evaluator *evaluator, hc_surface *surface) {
  *web = (hc_web){evaluator, .surface = surface};
  if (!HC_RESERVE(&web->first_corner, surface->points.count) ||
      !HC_RESERVE(&web->next_corner, surface->corners.count) ||
      !HC_RESERVE(&web->grounds, surface->facets.count))
    return false;
  while (web->first_corner.count < surface->points.count)
    web->first_corner.items[web->first_corner.count++] = -1;
  web->next_corner.count = surface->corners.count;
  for (int32_t facet = 0; facet < surface->facets.count; facet++) {
    link_corners(web, facet);
    web->grounds.items[web->grounds.count++].zone.patch = -1;
  }
  return true;
}

void hc_web_free(hc_web *web) {
  free(web->first_corner.items);
  free(web->next_corner.items);
  free(web->grounds.items);
}

const hc_ground *hc_web_ground(hc_web *web, int32_t facet) {
  if (web->grounds.items[facet].zone.patch < 0)
    web->grounds.items[facet] = hc_ground_of(web->evaluator, web->surface, facet);
  return &web->grounds.items[facet];
}

int32_t hc_web_corner(const hc_web *web, int64_t from, int64_t to) {
  HC_FOR_CORNERS(corner, web, from)
    if (hc_web_point(web, corner, 1) == to)
      return corner;
  return -1;
}

hc_web_edge hc_web_edge_between(hc_web *web, int64_t a, int64_t b) {
  const int32_t there = hc_web_corner(web, a, b);
  const int32_t back = hc_web_corner(web, b, a);
  return there < 0 || (back >= 0 && !hc_web_ground(web, there / 3)->is_level &&
                       hc_web_ground(web, back / 3)->is_level)
             ? (hc_web_edge){{b, a}, {back, there}}
             : (hc_web_edge){{a, b}, {there, back}};
}

bool hc_web_is_sharp(hc_web *web, const hc_web_edge *edge) {
  if (edge->corners[1] < 0)
    return true;
  const hc_ground *ground = hc_web_ground(web, edge->corners[0] / 3);
  if (!hc_same_ground(ground, hc_web_ground(web, edge->corners[1] / 3)))
    return true;
  if (ground->is_level)
    return false;
  const hc_triangle sides[2] = {hc_web_triangle(web, edge->corners[0] / 3),
                                hc_web_triangle(web, edge->corners[1] / 3)};
  /* A sliver's normal says little. */
  return hc_dot(hc_unit(hc_triangle_normal(&sides[0])), hc_unit(hc_triangle_normal(&sides[1]))) <
             crease &&
         hc_min(hc_triangle_least_sine(&sides[0]), hc_triangle_least_sine(&sides[1])) > 0.05;
}

void hc_change_add(hc_change *change, const hc_web *web, int32_t like, int64_t a, int64_t b,
                   int64_t c) {
  hc_triangle *triangle = &change->fresh[change->new_count];
  *triangle = (hc_triangle){.point = {a, b, c}};
  for (int i = 0; i < 3; i++)
    triangle->at[i] = triangle->point[i] == web->surface->points.count
                          ? change->point.position
                          : hc_web_position(web, triangle->point[i]);
  change->like[change->new_count++] = like;
}

bool hc_web_plan_split(hc_web *web, const hc_web_edge *edge, hc_change *change) {
  const hc_mean mean = hc_mean_of(web->evaluator, hc_web_ground(web, edge->corners[0] / 3),
                                  web->surface, edge->ends, 2);
  if (!hc_mean_settle(&mean, hc_web_is_sharp(web, edge), &change->point))
    return false;
  const hc_vector ends[2] = {hc_web_position(web, edge->ends[0]),
                             hc_web_position(web, edge->ends[1])};
  const double length = hc_distance(ends[0], ends[1]);
  for (int end = 0; end < 2; end++) {
    const double part = hc_distance(change->point.position, ends[end]);
    if (part < web->evaluator->contour->gap || part > 0.95 * length)
      return false;
  }
  const int64_t middle = web->surface->points.count;
  change->old_count = change->new_count = 0;
  for (int end = 0; end < 2 && edge->corners[end] >= 0; end++) {
    const int32_t facet = change->old[change->old_count++] = edge->corners[end] / 3;
    const int64_t apex = hc_web_point(web, edge->corners[end], 2);
    hc_change_add(change, web, facet, middle, apex, edge->ends[end]);
    hc_change_add(change, web, facet, middle, edge->ends[!end], apex);
  }
  return true;
}

static bool add_point(hc_web *web, hc_change *change) {
  hc_surface *surface = web->surface;
  const int64_t beside = surface->points.items[change->fresh[0].point[1]].key;
  change->point.key = hc_inner_key(beside, surface->points.count);
  return HC_PUSH(&web->first_corner, -1) && HC_PUSH(&surface->points, change->point);
}

/* Of the old one that a triangle is like, unless an earlier one has that. -1 if memory is out. */
static int32_t number_for(hc_web *web, const hc_change *change, int index) {
  const int32_t like = change->like[index];
  bool is_free = true;
  for (int i = 0; i < index; i++)
    is_free &= change->like[i] != like;
  if (is_free)
    return like;
  hc_surface *surface = web->surface;
  const hc_output_cell facet = surface->facets.items[like];
  const hc_ground ground = web->grounds.items[like];
  if (surface->facets.count >= INT32_MAX / 3 || !HC_RESERVE(&surface->corners, 3) ||
      !HC_RESERVE(&web->next_corner, 3) || !HC_PUSH(&web->grounds, ground) ||
      !HC_PUSH(&surface->facets, facet))
    return -1;
  web->next_corner.count = surface->corners.count += 3;
  return (int32_t)surface->facets.count - 1;
}

bool hc_web_make(hc_web *web, hc_change *change) {
  hc_surface *surface = web->surface;
  if (change->fresh[0].point[0] == surface->points.count && !add_point(web, change))
    return false;
  for (int i = 0; i < change->old_count; i++) {
    hc_web_ground(web, change->old[i]);
    remove_facet(web, change->old[i]);
  }
  for (int i = 0; i < change->new_count; i++) {
    const int32_t facet = change->made[i] = number_for(web, change, i);
    if (facet < 0)
      return false;
    const int64_t *points = change->fresh[i].point;
    memcpy(&surface->corners.items[3 * (int64_t)facet], points, 3 * sizeof *points);
    link_corners(web, facet);
    hc_ground *ground = &web->grounds.items[facet];
    ground->middle = hc_mean_of(web->evaluator, ground, surface, points, 3).site;
  }
  return true;
}
