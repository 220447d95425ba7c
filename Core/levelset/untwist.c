/* Where the linear method's triangles cross in a cell, its loops are fanned about points instead.
 *
 * Any point inside a cell sees a loop on its outline without folds. With several loops the points
 * are drawn at random, by the cell's key, until the fans keep clear of each other. */
#include "levelset/cutter.h"
#include "spline/domain.h"

enum { MOST_DRAWS = 400, MOST_TRIANGLES = 256 };

static int count_crossings(const hc_cutter *cutter, int64_t first_corner) {
  const hc_surface *surface = cutter->points.surface;
  const double rounding = hc_rounding_of(hc_cutter_contour(cutter));
  int count = 0;
  for (int64_t i = first_corner + 3; i < surface->corners.count; i += 3) {
    const hc_triangle own = hc_triangle_on(surface, &surface->corners.items[i]);
    const hc_extents box = hc_triangle_extents(&own);
    for (int64_t j = first_corner; j < i; j += 3) {
      const hc_triangle other = hc_triangle_on(surface, &surface->corners.items[j]);
      const hc_extents other_box = hc_triangle_extents(&other);
      count += hc_extents_meet(&box, &other_box) && hc_triangles_cross(&own, &other, rounding);
    }
  }
  return count;
}

static double draw(uint64_t *state) {
  return (double)(hc_scramble(++*state) >> 11) * 0x1p-53;
}

/* By the keys of the points that they start at, so that the solids on both sides draw alike. */
static const hc_segment *draw_segment(const hc_cutter *cutter, uint64_t *state) {
  const hc_segment *best = cutter->segments.items;
  const uint64_t salt = hc_scramble(++*state);
  uint64_t least = UINT64_MAX;
  for (const hc_segment *own = best; own < cutter->segments.items + cutter->segments.count; own++) {
    const int64_t point = cutter->edges.items[own->entry].crossing;
    const uint64_t lot =
        hc_scramble(salt ^ (uint64_t)cutter->points.surface->points.items[point].key);
    best = lot < least ? own : best;
    least = lot < least ? lot : least;
  }
  return best;
}

/* Somewhere between a point of the cell and the start of one of the loop's segments. */
static void move_centre(hc_cutter *cutter, const hc_segment *segment, uint64_t *state) {
  const hcmap_model *model = hc_cutter_contour(cutter)->model;
  const hc_box cell = hc_cell_box(model->grid, &model->breaks, &cutter->job->cell);
  hc_site inner = {.patch = cell.patch};
  const hc_box edge =
      hc_spot_box(cutter->points.overlay, &cutter->spots.edges.items[segment->entry].spot);
  double shares[3];
  for (int axis = 0; axis < 3; axis++)
    shares[axis] = 0.02 + 0.96 * draw(state);
  hc_box_point(&cell, shares, inner.u);
  const hc_edge_values *values = &cutter->edges.items[segment->entry];
  const bool forward = cutter->spots.edges.items[segment->entry].forward;
  const hc_sample from = {hc_box_corner(&edge, !forward), values->tail};
  const hc_sample to = {hc_box_corner(&edge, forward), values->head};
  const hc_site outer =
      hc_site_within(hc_site_between(&from.site, &to.site,
                                     hc_share_to_isovalue(hc_cutter_contour(cutter), &from, &to)),
                     &cell);
  hc_point *centre = &cutter->points.surface->points.items[segment->centre];
  centre->site = hc_site_between(&outer, &inner, exp2(-6 * pow(draw(state), 2)));
  centre->position = hc_evaluator_frame(cutter->points.evaluator, &centre->site).position;
}

void hc_cutter_untwist(hc_cutter *cutter, int64_t first_corner) {
  hc_point *points = cutter->points.surface->points.items;
  const hcmap_grid *grid = hc_cutter_contour(cutter)->model->grid;
  const hc_place home = hc_place_of_cell(grid, &cutter->job->cell);
  uint64_t state = hc_scramble((uint64_t)hc_place_key(grid, &home));
  int least = count_crossings(cutter, first_corner);
  for (int trial = 0; trial < MOST_DRAWS && least > 0; trial++) {
    const hc_segment *segment = draw_segment(cutter, &state);
    const hc_point before = points[segment->centre];
    move_centre(cutter, segment, &state);
    const int count = count_crossings(cutter, first_corner);
    if (count > least)
      points[segment->centre] = before;
    else
      least = count;
  }
}

bool hc_cutter_is_twisted(const hc_cutter *cutter, int64_t first_corner) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  return !contour->exact && contour->triangulate && !cutter->outer.collapsed &&
         cutter->points.surface->corners.count - first_corner <= 3 * (int64_t)MOST_TRIANGLES &&
         count_crossings(cutter, first_corner) > 0;
}
