#include "levelset/cutter.h"

enum { CUBES_AT_ONCE = 32 };

/* Room for the facets of a cell with so many crossings and cap vertices. Each may bring a bend and
 * a centre, and be a corner in the cap and in a loop. */
static bool make_room(hc_cutter *cutter, int64_t stops, int64_t faces) {
  hc_surface *surface = cutter->points.surface;
  return hc_points_reserve(&cutter->points, faces, 3 * stops) &&
         HC_RESERVE(&surface->facets, 4 * stops) && HC_RESERVE(&surface->corners, 12 * stops) &&
         HC_RESERVE(&surface->welds, cutter->outer.collapsed ? stops : 0) &&
         HC_RESERVE(&cutter->segments, stops) && HC_RESERVE(&cutter->corners, 2 * stops) &&
         HC_RESERVE(&cutter->found, faces);
}

/* Finds the leaf beyond a face, or in 2D an edge, on one side of the job. False on the boundary. */
static bool find_beyond(const hc_cutter *cutter, hc_spot face, int side, hc_job *job) {
  const hc_overlay *overlay = cutter->points.overlay;
  const hcmap_model *model = hc_cutter_contour(cutter)->model;
  if (face.member >= 0) {
    if (hc_spot_is_open(overlay, &face))
      return false;
    face.member = hc_other_member(face.member);
    const hc_tile tile =
        hc_tiling_first(&overlay->tiling, hc_box_interior(hc_spot_box(overlay, &face)));
    *job = (hc_job){.cell = tile.cell, .node = tile.node};
    return true;
  }
  hcmap_cell inner = {face.place.level, face.place.patch, {0, 0, 0}};
  for (int axis = 0; axis < 3; axis++)
    inner.index[axis] = (face.place.at[axis] - (side == 2 * axis + 1)) >> 1;
  if (!hc_cell_across(model->grid, &inner, side, &job->cell, NULL))
    return false;
  job->node = hc_tree_find(cutter->active->tree, &job->cell);
  return true;
}

void hc_cutter_look_across(hc_cutter *cutter, const hc_spot *face, int side) {
  const hc_tree *tree = &hc_cutter_contour(cutter)->model->tree;
  hc_job job = {0};
  if (cutter->torn >> side & 1 || !find_beyond(cutter, *face, side, &job) ||
      cutter->active->is_active.items[job.node])
    return;
  hcmap_cell element = job.cell;
  job.element = tree->first_element[hc_tree_find(tree, &element)];
  job.element_level = element.level;
  cutter->found.items[cutter->found.count++] = job;
}

/* Whether the two sides of a face, or in 2D an edge, may differ in what is inside. */
static bool may_be_wall(const hc_cutter *cutter, const hc_spot *face, int side) {
  hc_evaluator *evaluator = cutter->points.evaluator;
  hc_job beyond;
  return cutter->torn >> side & 1 && (cutter->outer.collapsed >> side & 1 ||
                                      (find_beyond(cutter, *face, side, &beyond) &&
                                       !(hc_is_deep_inside(evaluator, cutter->job->cell) &&
                                         hc_is_deep_inside(evaluator, beyond.cell))));
}

static hc_face_role role_of(const hc_cutter *cutter, const hc_spot_face *face) {
  if (hc_cutter_contour(cutter)->cap != HCMAP_CAP_NONE &&
      hc_face_is_open(cutter->points.overlay, face, cutter->outer))
    return HC_CAP_FACE;
  return face->side >= 0 && may_be_wall(cutter, &face->spot, face->side) ? HC_WALL_FACE
                                                                         : HC_PLAIN_FACE;
}

static bool side_is_active(const hc_cutter *cutter, int side) {
  const hc_node node = hc_neighbour(&cutter->outline.round, hc_slot_across[side]);
  return node >= 0 && hc_tree_is_leaf(cutter->active->tree, node) &&
         cutter->active->is_active.items[node];
}

/* Fills `edges` but for the crossings' points. Returns the number of stops, as make_room counts. */
static int64_t evaluate_edges(hc_cutter *cutter) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hc_spot_outline *outline = &cutter->spots;
  const bool capped = cutter->torn || hc_bears_cap(contour, &cutter->job->cell);
  int64_t stops = 0;
  for (int64_t f = 0; f < outline->faces.count; f++) {
    const hc_spot_face *face = &outline->faces.items[f];
    hc_edge_values *edges = &cutter->edges.items[face->first_edge];
    for (int64_t i = 0; i < face->edge_count; i++)
      edges[i].tail =
          hc_points_value(&cutter->points, &outline->edges.items[face->first_edge + i].tail);
    for (int64_t i = 0; i < face->edge_count; i++) {
      edges[i].head = edges[i + 1 < face->edge_count ? i + 1 : 0].tail;
      const bool inside = hc_is_inside(contour, edges[i].tail);
      stops += (inside != hc_is_inside(contour, edges[i].head)) + (inside && capped);
    }
  }
  return stops;
}

static int64_t start_of(const hc_cutter *cutter, const hc_segment *segment) {
  return cutter->edges.items[segment->entry].crossing;
}

/* The free segment that starts where one ends; null when the loop is closed. The search starts
 * beside it, where the next one is likeliest to be on a side of many faces. */
static hc_segment *segment_after(hc_cutter *cutter, hc_segment *segment) {
  const int64_t point = cutter->edges.items[segment->exit].crossing;
  hc_segment *all = cutter->segments.items;
  const int64_t at = segment - all;
  for (int64_t step = 1; step < cutter->segments.count; step++)
    for (int64_t i = at - step; i <= at + step; i += 2 * step)
      if (i >= 0 && i < cutter->segments.count && !all[i].is_taken &&
          start_of(cutter, &all[i]) == point)
        return &all[i];
  return NULL;
}

static void list_corners(hc_cutter *cutter, hc_segment *segment) {
  unsigned borders = 0;
  for (; segment; segment = segment_after(cutter, segment)) {
    const unsigned border = 1U << segment->side;
    segment->is_taken = true;
    borders |= border;
    if (border & cutter->outer.collapsed)
      continue; /* its ends are welded, and the next segment's start stands for both */
    hc_cutter_add_corner(cutter, start_of(cutter, segment), borders, segment->entry);
    if (segment->bend >= 0)
      hc_cutter_add_corner(cutter, segment->bend, border, -1);
    borders = border;
  }
  if (cutter->corners.count >= 3)
    cutter->corners.items[0].borders |= borders;
  else
    cutter->corners.count = 0;
}

static void add_loops(hc_cutter *cutter, bool as_fans) {
  hc_segment *all = cutter->segments.items;
  for (int64_t i = 0; i < cutter->segments.count; i++) {
    all[i].is_taken = false;
    all[i].centre = -1;
  }
  for (int64_t i = 0; i < cutter->segments.count; i++) {
    if (all[i].is_taken)
      continue;
    list_corners(cutter, &all[i]);
    if (!as_fans && cutter->corners.count > 0)
      hc_cutter_add_facet(cutter, NULL);
    const int64_t centre = as_fans ? hc_cutter_add_fan(cutter) : -1;
    for (int64_t j = i; as_fans && j < cutter->segments.count; j++)
      all[j].centre = all[j].is_taken && all[j].centre < 0 ? centre : all[j].centre;
  }
}

static void add_polygons(hc_cutter *cutter) {
  hc_surface *surface = cutter->points.surface;
  const int64_t facets = surface->facets.count;
  const int64_t corners = surface->corners.count;
  add_loops(cutter, false);
  if (!hc_cutter_is_twisted(cutter, corners))
    return;
  surface->facets.count = facets;
  surface->corners.count = corners;
  add_loops(cutter, true);
  hc_cutter_untwist(cutter, corners);
}

/* In 2D the cell is the face, and its segments are the result. */
static void add_lines(hc_cutter *cutter) {
  for (int64_t i = 0; i < cutter->segments.count; i++) {
    const hc_segment *segment = &cutter->segments.items[i];
    int64_t from = start_of(cutter, segment);
    const int64_t stops[2] = {segment->bend, cutter->edges.items[segment->exit].crossing};
    for (int stop = segment->bend < 0; stop < 2; from = stops[stop++]) {
      hc_cutter_add_corner(cutter, from, 0, -1);
      hc_cutter_add_corner(cutter, stops[stop], 0, -1);
      hc_cutter_add_facet(cutter, NULL);
    }
  }
}

static void look_across_edges(hc_cutter *cutter) {
  static const int side_of_rim[4] = {2, 1, 3, 0};
  const bool has_lines = hc_cutter_contour(cutter)->cap == HCMAP_CAP_NONE;
  for (int64_t i = 0; i < cutter->spots.edges.count; i++) {
    const hc_spot_edge *edge = &cutter->spots.edges.items[i];
    const int side = side_of_rim[edge->rim];
    if (cutter->edges.items[i].crossing >= 0 && !side_is_active(cutter, side))
      hc_cutter_look_across(cutter, &edge->spot, side);
    if (has_lines && may_be_wall(cutter, &edge->spot, side))
      hc_cutter_stroke_edge(cutter, cutter->spots.faces.items, i, HC_WALL_FACE);
  }
}

static bool trace_outline(hc_cutter *cutter) {
  hc_spot_outline *outline = &cutter->spots;
  cutter->room_for_cubes = 0;
  if (!hc_outline_trace(&cutter->outline))
    return false;
  hc_spot_outline_take(outline, &cutter->outline.traced);
  if (outline->failed || !HC_RESERVE(&cutter->edges, outline->edges.count) ||
      !hc_points_reserve(&cutter->points, outline->edges.count, 0))
    return false;
  const int64_t stops = evaluate_edges(cutter);
  if (stops == 0)
    return true;
  if (!make_room(cutter, stops, stops))
    return false;

  const bool is_volume = hc_cutter_contour(cutter)->model->dimension == 3;
  for (int64_t f = 0; f < outline->faces.count; f++) {
    const hc_spot_face *face = &outline->faces.items[f];
    const int64_t before = cutter->segments.count;
    hc_cutter_cut_face(cutter, face, role_of(cutter, face));
    if (is_volume && cutter->segments.count > before && !side_is_active(cutter, face->side))
      hc_cutter_look_across(cutter, &face->spot, face->side);
  }
  if (is_volume) {
    add_polygons(cutter);
  } else {
    if (hc_cutter_contour(cutter)->cap == HCMAP_CAP_NONE)
      add_lines(cutter);
    look_across_edges(cutter);
  }
  cutter->segments.count = 0;
  return true;
}

/* In 1D the result is the crossing, or with a cap the part of the cell that is inside. */
static void trace_edge(hc_cutter *cutter) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hcmap_cell *cell = &cutter->job->cell;
  const hc_spot_face whole = {hc_spot_of_place(hc_place_of_cell(contour->model->grid, cell)), -1, 0,
                              0};
  const bool capped = contour->cap != HCMAP_CAP_NONE;
  hc_spot ends[2];
  double values[2];
  for (int end = 0; end < 2; end++) {
    const hc_place vertex = hc_place_of_corner(cell, end);
    ends[end] = hc_spot_outline_vertex(&cutter->spots, &vertex);
    values[end] = hc_points_value(&cutter->points, &ends[end]);
  }
  for (int end = 0; end < 2; end++) {
    if (end && hc_is_inside(contour, values[0]) != hc_is_inside(contour, values[1]))
      hc_cutter_add_corner(
          cutter, hc_points_crossing(&cutter->points, &whole.spot, NULL, values[0], values[1]), 0,
          -1);
    const bool is_wall = !capped && may_be_wall(cutter, &ends[end], end);
    if (!hc_is_inside(contour, values[end]) || !(capped || is_wall))
      continue;
    const int64_t point = hc_points_vertex(&cutter->points, &ends[end], -1);
    if (capped)
      hc_cutter_add_corner(cutter, point, 0, -1);
    if (cutter->torn >> end & 1)
      hc_cutter_stroke_end(cutter, &ends[end], point, is_wall ? HC_WALL_FACE : HC_CAP_FACE);
  }
  if (cutter->corners.count > 0)
    hc_cutter_add_facet(cutter, capped ? &whole : NULL);
}

static void turn_to(hc_cutter *cutter, const hc_job *job) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  cutter->job = job;
  cutter->blank.facet.element = job->element;
  cutter->blank.facet.patch = job->cell.patch;
  cutter->blank.facet.level = (uint8_t)job->element_level;
  cutter->blank.reversed = contour->model->patches[job->cell.patch].flipped;
  if (contour->cap != HCMAP_CAP_NONE || contour->model->has_poles)
    cutter->outer = hc_outer_sides_of(contour->model, &job->cell);
  if (!hc_contour_jumps(contour))
    return;
  const hc_box box = hc_cell_box(contour->model->grid, &contour->model->breaks, &job->cell);
  cutter->zone = hc_zone_of(contour, &job->cell);
  cutter->torn = cutter->zone.torn & hc_sides_reached(&cutter->zone.box, &box);
  cutter->points.zone = cutter->torn ? &cutter->zone : NULL;
}

bool hc_cutter_cut(hc_cutter *cutter, const hc_job *job) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const int dimension = contour->model->dimension;
  turn_to(cutter, job);
  const bool is_at_joint = !hc_overlay_is_empty(cutter->points.overlay) &&
                           hc_spot_outline_focus(&cutter->spots, &job->cell);
  if (cutter->spots.failed)
    return false;
  /* Room is made for many cubes at once. */
  if (cutter->room_for_cubes-- == 0) {
    cutter->room_for_cubes = CUBES_AT_ONCE - 1;
    if (!make_room(cutter, 6 * CUBES_AT_ONCE, HC_SLOT_COUNT * CUBES_AT_ONCE))
      return false;
  }
  if (dimension == 1) {
    trace_edge(cutter);
    return !cutter->failed;
  }
  hc_outline_focus(&cutter->outline, &job->cell);
  const bool is_cube = dimension == 3 && !cutter->outer.open && !cutter->outer.collapsed &&
                       !is_at_joint && !cutter->torn && !contour->has_doublets;
  return (is_cube && hc_cutter_cut_cube(cutter)) || (trace_outline(cutter) && !cutter->failed);
}

void hc_cutter_free(hc_cutter *cutter) {
  hc_points_free(&cutter->points);
  hc_traced_free(&cutter->outline.traced);
  hc_spot_outline_free(&cutter->spots);
  hc_pole_search_free(&cutter->poles);
  free(cutter->found.items);
  free(cutter->edges.items);
  free(cutter->segments.items);
  free(cutter->corners.items);
}
