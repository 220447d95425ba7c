/* Cutting one face along the level set.
 *
 * The crossings divide the face's rim into arcs that are inside and outside by turns. The arcs with
 * the sign of the face's middle stay joined, and each of the others is cut off by a segment. */
#include "levelset/cutter.h"

typedef struct cutting {
  hc_cutter *cutter;
  const hc_spot_face *face;
  const hc_spot_edge *edges; /* the outline's */
  hc_edge_values *values;    /* likewise */
  bool is_collapsed;
  bool is_capped;     /* here and now */
  hc_face_role later; /* what hc_mend is to make of it */
} cutting;

static int64_t next_edge(const cutting *cut, int64_t edge) {
  return edge + 1 < cut->face->first_edge + cut->face->edge_count ? edge + 1
                                                                  : cut->face->first_edge;
}

static int64_t next_crossing(const cutting *cut, int64_t edge) {
  do
    edge = next_edge(cut, edge);
  while (cut->values[edge].crossing < 0);
  return edge;
}

static bool is_inside(const cutting *cut, double value) {
  return hc_is_inside(hc_cutter_contour(cut->cutter), value);
}

static int64_t key_of(const cutting *cut, const hc_spot *spot) {
  return hc_points_key(&cut->cutter->points, spot);
}

/* Returns their number, and gives an edge that enters the inside if there is one. */
static int64_t find_crossings(const cutting *cut, int64_t *entry) {
  int64_t count = 0;
  for (int64_t i = 0, edge = cut->face->first_edge; i < cut->face->edge_count; i++, edge++) {
    hc_edge_values *values = &cut->values[edge];
    const bool forward = cut->edges[edge].forward;
    values->crossing = -1;
    if (is_inside(cut, values->tail) == is_inside(cut, values->head))
      continue;
    const hc_spot *ends[2];
    ends[!forward] = &cut->edges[edge].tail;
    ends[forward] = &cut->edges[next_edge(cut, edge)].tail;
    values->crossing = hc_points_crossing(&cut->cutter->points, &cut->edges[edge].spot, ends,
                                          forward ? values->tail : values->head,
                                          forward ? values->head : values->tail);
    count++;
    if (is_inside(cut, values->head))
      *entry = edge;
  }
  return count;
}

/* A straight segment between two points on one rim would lie in the rim, where other faces may have
 * it too. At a doublet, faces share two rims, and so any segment may be another's. */
static bool must_bend(const cutting *cut, int64_t from, int64_t to) {
  return !cut->is_collapsed && (cut->edges[from].rim == cut->edges[to].rim ||
                                hc_cutter_contour(cut->cutter)->has_doublets);
}

/* Both sides of the face aim the bend round an arc at the arc's vertex with the least key. */
static const hc_spot *target_of_bend(const cutting *cut, int64_t from, int64_t to) {
  const hc_overlay *overlay = cut->cutter->points.overlay;
  const hc_spot *target = &cut->edges[to].tail;
  for (int64_t edge = next_edge(cut, from); edge != to; edge = next_edge(cut, edge))
    if (hc_spot_key(overlay, &cut->edges[edge].tail) < hc_spot_key(overlay, target))
      target = &cut->edges[edge].tail;
  return target;
}

static void add_weld(const cutting *cut, int64_t key, int64_t other) {
  hc_surface *surface = cut->cutter->points.surface;
  surface->welds.items[surface->welds.count++] = (hc_weld){{key, other}};
}

typedef struct arc {
  const cutting *cut;
  int64_t from, to; /* the edges that it starts and ends on */
} arc;

static hc_vector crossing_on(const cutting *cut, int64_t edge) {
  return cut->cutter->points.surface->points.items[cut->values[edge].crossing].position;
}

/* A straight segment may leave the face's middle on the wrong side, and a bend must not follow. */
static bool is_clear_of_segments(const void *context, hc_vector bend) {
  const arc *own = context;
  const cutting *cut = own->cut;
  for (int64_t from = next_crossing(cut, own->to), to = 0; from != own->from;
       from = next_crossing(cut, to)) {
    to = next_crossing(cut, from);
    const hc_vector start = crossing_on(cut, from);
    const hc_vector along = hc_subtract(crossing_on(cut, to), start);
    if (!must_bend(cut, from, to) &&
        hc_dot(hc_cross(along, hc_subtract(bend, start)),
               hc_cross(along, hc_subtract(crossing_on(cut, own->from), start))) <= 0)
      return false;
  }
  return true;
}

/* Adds the segment that cuts off the arc between two edges, and returns its bend. */
static int64_t cut_off(const cutting *cut, int64_t from, int64_t to) {
  hc_cutter *cutter = cut->cutter;
  const bool arc_is_inside = is_inside(cut, cut->values[from].head);
  const hc_spot *target = must_bend(cut, from, to) ? target_of_bend(cut, from, to) : NULL;
  const hc_segment segment = {
      (int32_t)(arc_is_inside ? from : to), (int32_t)(arc_is_inside ? to : from),
      target ? hc_points_bend(&cutter->points, &cut->face->spot, cut->face->side, target,
                              (hc_fence){is_clear_of_segments, &(arc){cut, from, to}})
             : -1,
      .side = cut->face->side};
  cutter->segments.items[cutter->segments.count++] = segment;
  if (cut->is_collapsed)
    add_weld(cut, key_of(cut, &cut->edges[from].spot), key_of(cut, &cut->edges[to].spot));
  if (cut->later != HC_PLAIN_FACE)
    hc_cutter_stroke_segment(cutter, cut->face, &segment, target, cut->later);
  return segment.bend;
}

/* Whether an edge has no length, because it runs round a pole. */
static bool stands_still(const cutting *cut, const hc_spot_edge *edge) {
  const hcmap_model *model = hc_cutter_contour(cut->cutter)->model;
  return cut->cutter->outer.collapsed && edge->spot.member < 0 &&
         hc_still_axes(model, &edge->spot.place) >> edge->axis & 1;
}

/* Welds the ends of the edges that are inside and have no length. */
static void weld_rim(const cutting *cut) {
  for (int64_t i = 0, edge = cut->face->first_edge; i < cut->face->edge_count; i++, edge++)
    if (cut->values[edge].crossing < 0 && is_inside(cut, cut->values[edge].tail) &&
        stands_still(cut, &cut->edges[edge]))
      add_weld(cut, key_of(cut, &cut->edges[edge].tail),
               key_of(cut, &cut->edges[next_edge(cut, edge)].tail));
}

static void add_crossing_to_cap(const cutting *cut, int64_t edge) {
  hc_cutter_add_corner(cut->cutter, cut->values[edge].crossing, 1U << cut->edges[edge].rim, edge);
}

/* Adds the vertices from the head of one edge to the tail of another. */
static void add_vertices_to_cap(const cutting *cut, int64_t from, int64_t to) {
  int64_t edge = from;
  do {
    const unsigned rim_before = 1U << cut->edges[edge].rim;
    edge = next_edge(cut, edge);
    if (cut->values[edge].crossing < 0 && stands_still(cut, &cut->edges[edge]))
      continue; /* its head stands for it */
    const int64_t point =
        hc_points_vertex(&cut->cutter->points, &cut->edges[edge].tail, cut->face->side);
    hc_cutter_add_corner(cut->cutter, point, rim_before | 1U << cut->edges[edge].rim, edge);
  } while (edge != to);
}

static void finish_cap(const cutting *cut) {
  if (cut->cutter->corners.count >= 3)
    hc_cutter_add_facet(cut->cutter, cut->face);
  cut->cutter->corners.count = 0;
}

static void cut_arcs(const cutting *cut, int64_t first_entry, bool middle_is_inside) {
  int64_t entry = first_entry;
  do {
    const int64_t exit = next_crossing(cut, entry);
    const int64_t next_entry = next_crossing(cut, exit);
    const int64_t bend =
        middle_is_inside ? cut_off(cut, exit, next_entry) : cut_off(cut, entry, exit);
    if (cut->is_capped) {
      add_crossing_to_cap(cut, entry);
      add_vertices_to_cap(cut, entry, exit);
      add_crossing_to_cap(cut, exit);
      if (bend >= 0)
        hc_cutter_add_corner(cut->cutter, bend, 0, -1);
      if (!middle_is_inside || next_entry == first_entry)
        finish_cap(cut);
    }
    entry = next_entry;
  } while (entry != first_entry);
}

void hc_cutter_cut_face(hc_cutter *cutter, const hc_spot_face *face, hc_face_role role) {
  const bool has_cap = hc_cutter_contour(cutter)->cap != HCMAP_CAP_NONE;
  const cutting cut = {cutter,
                       face,
                       cutter->spots.edges.items,
                       cutter->edges.items,
                       face->side >= 0 && cutter->outer.collapsed >> face->side & 1,
                       role == HC_CAP_FACE && !cutter->torn,

                       cutter->torn ? role : HC_PLAIN_FACE};
  int64_t entry = -1;
  const int64_t crossings = find_crossings(&cut, &entry);
  if (has_cap && cutter->outer.collapsed)
    weld_rim(&cut);
  for (int64_t i = 0; cut.later != HC_PLAIN_FACE && i < face->edge_count; i++)
    hc_cutter_stroke_edge(cutter, face, face->first_edge + i, role);

  if (crossings > 0) {
    /* One straight segment is the same whichever arc it is said to cut off. */
    const bool middle_matters = crossings > 2 || must_bend(&cut, entry, next_crossing(&cut, entry));
    cut_arcs(&cut, entry,
             middle_matters && is_inside(&cut, hc_points_value(&cutter->points, &face->spot)));
  } else if (cut.is_capped && is_inside(&cut, cut.values[face->first_edge].tail)) {
    add_vertices_to_cap(&cut, face->first_edge, face->first_edge);
    finish_cap(&cut);
  }
}
