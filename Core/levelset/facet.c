/* Turning a cutter's corners into facets, about a new point if diagonals will not do. */
#include "levelset/cutter.h"

/* What the corners on the outline say about where a polygon's centre is. */
typedef struct survey {
  hc_site middle;
  hc_sample lowest, highest; /* among the ends of the edges that they lie on */
  unsigned borders;          /* those that all lie on */
  int64_t least_key;
} survey;

static void note_end(survey *found, hc_sample end) {
  if (end.value < found->lowest.value)
    found->lowest = end;
  if (end.value > found->highest.value)
    found->highest = end;
}

/* Within the job's cell, and so on its side of any jump. */
static hc_site own_site(const hc_cutter *cutter, hc_site site) {
  const hcmap_model *model = hc_cutter_contour(cutter)->model;
  const hc_box cell = hc_cell_box(model->grid, &model->breaks, &cutter->job->cell);
  site = hc_site_within(site, &cell);
  return cutter->torn ? hc_site_within(site, &cutter->zone.inside) : site;
}

/* The points' own sites may be in other patches, so this works from the edges. */
static survey survey_corners(const hc_cutter *cutter) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hc_place cell = hc_place_of_cell(contour->model->grid, &cutter->job->cell);
  const hc_site centre = hc_middle_of(&contour->model->breaks, &cell);
  survey found = {centre, {centre, INFINITY}, {centre, -INFINITY}, ~0U, INT64_MAX};
  int count = 0;
  for (int64_t i = 0; i < cutter->corners.count; i++) {
    const hc_corner *corner = &cutter->corners.items[i];
    if (corner->edge < 0)
      continue;
    const hc_spot_edge *edge = &cutter->spots.edges.items[corner->edge];
    const hc_edge_values *values = &cutter->edges.items[corner->edge];
    const hc_box box = hc_spot_box(cutter->points.overlay, &edge->spot);
    const hc_sample from = {own_site(cutter, hc_box_corner(&box, !edge->forward)), values->tail};
    const hc_sample to = {own_site(cutter, hc_box_corner(&box, edge->forward)), values->head};
    note_end(&found, from);
    note_end(&found, to);

    /* A crossing may be at a vertex, and so may all the others; their middle must not be. */
    const double t = corner->point == values->crossing
                         ? hc_min(hc_max(hc_share_to_isovalue(contour, &from, &to), 1e-3), 1 - 1e-3)
                         : 0;
    const hc_site site = hc_site_between(&from.site, &to.site, t);
    found.middle = count++ ? hc_site_between(&found.middle, &site, 1.0 / count) : site;
    found.borders &= corner->borders;
    const int64_t key = cutter->points.surface->points.items[corner->point].key;
    found.least_key = key < found.least_key ? key : found.least_key;
  }
  return found;
}

static int64_t add_centre(hc_cutter *cutter, const hc_spot_face *cap) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  survey found = survey_corners(cutter);
  const hc_spot home =
      cap ? cap->spot
          : hc_spot_of_place(hc_place_of_cell(contour->model->grid, &cutter->job->cell));

  /* A polygon along one border must not be filled there. The exact method finds its way back to the
   * level set, and starts well inside so as not to come out where a neighbour does. */
  const double pull = contour->exact && !cap ? 1.0 / 4 : found.borders ? 1.0 / 16 : 0;
  const hc_box box = hc_spot_box(cutter->points.overlay, &home);
  const hc_site inward = hc_box_middle(&box);
  found.middle = hc_site_between(&found.middle, &inward, pull);

  /* The complement tells this key from a bend's in the same face. */
  const int64_t key = hc_inner_key(~hc_spot_key(cutter->points.overlay, &home), found.least_key);
  return cap ? hc_points_cap_centre(&cutter->points, key, &found.middle, cap->side)
             : hc_points_loop_centre(&cutter->points, key, &found.middle, &found.lowest,
                                     &found.highest);
}

static hc_polygon polygon_of(const hc_cutter *cutter, hc_face_role role) {
  hc_polygon polygon = {hc_cutter_facet(cutter, role), cutter->corners.items,
                        cutter->blank.reversed};
  polygon.facet.size = (int32_t)cutter->corners.count;
  return polygon;
}

int64_t hc_cutter_add_fan(hc_cutter *cutter) {
  const hc_polygon polygon = polygon_of(cutter, HC_PLAIN_FACE);
  const int64_t centre = add_centre(cutter, NULL);
  hc_polygon_add_fan(&polygon, centre, cutter->points.surface);
  cutter->corners.count = 0;
  return centre;
}

void hc_cutter_add_facet(hc_cutter *cutter, const hc_spot_face *cap) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  hc_surface *surface = cutter->points.surface;
  const hc_polygon polygon = polygon_of(cutter, cap ? HC_CAP_FACE : HC_PLAIN_FACE);
  /* At poles and doublets, cells share more than the corners' borders tell. */
  const bool trusts_diagonals = !cutter->outer.collapsed && !contour->has_doublets;

  if (!contour->triangulate || polygon.facet.size <= 3)
    hc_polygon_add_whole(&polygon, surface);
  else if (!trusts_diagonals || !hc_polygon_add_triangles(&polygon, surface))
    hc_polygon_add_fan(&polygon, add_centre(cutter, cap), surface);
  cutter->corners.count = 0;
}
