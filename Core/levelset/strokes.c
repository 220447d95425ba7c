/* Noting the outline of what is inside on a torn cell's faces. */
#include "levelset/cutter.h"

static hc_tears *tears_of(const hc_cutter *cutter) {
  return &cutter->points.surface->tears;
}

static const hc_point *point_at(const hc_cutter *cutter, int64_t number) {
  return &cutter->points.surface->points.items[number];
}

/* The same for all spots that a pole makes one. */
static int64_t anchor_of(hc_cutter *cutter, const hc_spot *spot) {
  const hcmap_model *model = hc_cutter_contour(cutter)->model;
  const int64_t pole = model->has_poles && spot->member < 0
                           ? hc_pole_key(&cutter->poles, model->grid, &spot->place)
                           : HC_NO_POLE;
  cutter->failed |= cutter->poles.failed;
  return pole != HC_NO_POLE ? pole : hc_spot_key(cutter->points.overlay, spot);
}

/* Returns the point's key. */
static int64_t add_mark(hc_cutter *cutter, int64_t point, hc_mark mark) {
  mark.point = point_at(cutter, point)->key;
  cutter->failed |= !HC_PUSH(&tears_of(cutter)->marks, mark);
  return mark.point;
}

static void add_stroke(hc_cutter *cutter, hc_stroke stroke, hc_face_role role) {
  const hcmap_model *model = hc_cutter_contour(cutter)->model;
  /* A level curve runs against the outline of the region within it. */
  const bool is_line = model->dimension == 2 && role == HC_WALL_FACE;
  if (model->patches[cutter->job->cell.patch].flipped != is_line) {
    const int64_t from = stroke.from;
    stroke.from = stroke.to;
    stroke.to = from;
    stroke.rises = !stroke.rises;
  }
  stroke.facet = hc_cutter_facet(cutter, role);
  cutter->failed |= !HC_PUSH(&tears_of(cutter)->strokes, stroke);
}

static int64_t edge_after(const hc_spot_face *face, int64_t edge) {
  return edge + 1 < face->first_edge + face->edge_count ? edge + 1 : face->first_edge;
}

/* From the anchors of the rim's two ends. */
static int64_t rim_of(hc_cutter *cutter, const hc_spot_face *face, int64_t edge) {
  const hc_spot_edge *edges = cutter->spots.edges.items;
  const int64_t end = face->first_edge + face->edge_count;
  int64_t first = edge;
  int64_t last = edge;
  while (first > face->first_edge && edges[first - 1].rim == edges[edge].rim)
    first--;
  while (last + 1 < end && edges[last + 1].rim == edges[edge].rim)
    last++;
  const int64_t a = anchor_of(cutter, &edges[first].tail);
  const int64_t b = anchor_of(cutter, &edges[edge_after(face, last)].tail);
  return hc_inner_key(a < b ? a : b, a < b ? b : a);
}

/* From its tail. */
static double share_of_crossing(const hc_cutter *cutter, const hc_spot_edge *edge, int64_t point) {
  const hc_box box = hc_spot_box(cutter->points.overlay, &edge->spot);
  const double share = (point_at(cutter, point)->site.u[edge->axis] - box.low[edge->axis]) /
                       (box.high[edge->axis] - box.low[edge->axis]);
  return hc_clamp(edge->forward ? share : 1 - share, 0, 1);
}

void hc_cutter_stroke_edge(hc_cutter *cutter, const hc_spot_face *face, int64_t index,
                           hc_face_role role) {
  const hc_contour *contour = hc_cutter_contour(cutter);
  const hc_spot_edge *edge = &cutter->spots.edges.items[index];
  const hc_edge_values *values = &cutter->edges.items[index];
  const bool inside[2] = {hc_is_inside(contour, values->tail), hc_is_inside(contour, values->head)};
  if (!inside[0] && !inside[1])
    return;
  const hc_spot *ends[2] = {&edge->tail, &cutter->spots.edges.items[edge_after(face, index)].tail};
  const int64_t anchors[2] = {anchor_of(cutter, ends[0]), anchor_of(cutter, ends[1])};
  hc_stroke stroke = {.edge = anchor_of(cutter, &edge->spot),
                      .rim = rim_of(cutter, face, index),
                      .is_on_edge = true,
                      .rises = anchors[0] < anchors[1]};
  const bool is_line = contour->model->dimension == 2 && role == HC_WALL_FACE;
  stroke.face = is_line ? stroke.edge : hc_spot_key(cutter->points.overlay, &face->spot);

  for (int end = 0; end < 2; end++) {
    hc_mark mark = {.anchor = anchors[end], .is_vertex = true};
    if (!inside[end] && anchors[0] != anchors[1]) {
      const double share = share_of_crossing(cutter, edge, values->crossing);
      mark = (hc_mark){.anchor = stroke.edge,
                       .share = stroke.rises ? share : 1 - share,
                       .enters = inside[stroke.rises]};
    }
    const int64_t point =
        inside[end] ? hc_points_vertex(&cutter->points, ends[end], face->side) : values->crossing;
    *(end ? &stroke.to : &stroke.from) = add_mark(cutter, point, mark);
  }
  add_stroke(cutter, stroke, role);
}

void hc_cutter_stroke_segment(hc_cutter *cutter, const hc_spot_face *face,
                              const hc_segment *segment, const hc_spot *target, hc_face_role role) {
  const hc_overlay *overlay = cutter->points.overlay;
  hc_stroke stroke = {hc_spot_key(overlay, &face->spot),
                      .from = point_at(cutter, cutter->edges.items[segment->exit].crossing)->key};
  if (segment->bend >= 0) {
    const hc_mark mark = {.anchor = hc_inner_key(stroke.face, hc_spot_key(overlay, target))};
    stroke.to = add_mark(cutter, segment->bend, mark);
    add_stroke(cutter, stroke, role);
    stroke.from = stroke.to;
  }
  stroke.to = point_at(cutter, cutter->edges.items[segment->entry].crossing)->key;
  add_stroke(cutter, stroke, role);
}

void hc_cutter_stroke_end(hc_cutter *cutter, const hc_spot *end, int64_t point, hc_face_role role) {
  const int64_t anchor = anchor_of(cutter, end);
  const int64_t key = add_mark(cutter, point, (hc_mark){.anchor = anchor, .is_vertex = true});
  if (role == HC_WALL_FACE)
    add_stroke(cutter, (hc_stroke){anchor, key, .to = key}, role);
}
