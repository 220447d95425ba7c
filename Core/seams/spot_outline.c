#include "seams/spot_outline.h"

void hc_spot_outline_free(hc_spot_outline *outline) {
  free(outline->faces.items);
  free(outline->edges.items);
  free(outline->nearby.items);
  free(outline->beyond.items);
  free(outline->breaks.items);
}

bool hc_spot_outline_focus(hc_spot_outline *outline, const hcmap_cell *element) {
  const hc_tiling *tiling = &outline->overlay->tiling;
  outline->nearby.count = 0;
  if (hc_first_member_in(outline->overlay->joints, element->patch) < 0)
    return false;
  hc_box box = hc_cell_box(tiling->tree->grid, tiling->breaks, element);
  outline->failed |= !hc_overlay_find_nearby(outline->overlay, &box, &outline->nearby);
  /* A vertex with aliases may lie just beyond the element, on the rim of one of its panels. */
  if (outline->overlay->aliases.count > 0) {
    for (int64_t i = 0; i < outline->nearby.count; i++)
      for (int axis = 0; axis < 3; axis++) {
        const hc_box *part = &outline->overlay->members[outline->nearby.items[i]].box;
        box.low[axis] = hc_min(box.low[axis], part->low[axis]);
        box.high[axis] = hc_max(box.high[axis], part->high[axis]);
      }
    outline->failed |= !hc_overlay_find_nearby(outline->overlay, &box, &outline->nearby);
  }
  return outline->nearby.count > 0;
}

hc_spot hc_spot_outline_vertex(const hc_spot_outline *outline, const hc_place *vertex) {
  const hc_tiling *tiling = &outline->overlay->tiling;
  if (outline->nearby.count == 0 || !hc_place_sides(tiling->grid, vertex))
    return hc_spot_of_place(*vertex);
  const hc_box box = hc_tiling_box(tiling, vertex);
  const hc_site site = hc_box_corner(&box, false);
  const hc_spot spot = hc_spot_at(outline->overlay, &outline->nearby, &site);
  return spot.member < 0 ? hc_spot_of_place(*vertex) : spot;
}

/* The least member that goes on from a site along an axis; -1 if none does. */
static int32_t member_ahead(const hc_spot_outline *outline, const hc_site *site, int axis,
                            bool forward) {
  const hc_member *members = outline->overlay->members;
  const hc_box point = hc_box_at(site);
  int32_t least = -1;
  for (int64_t i = 0; i < outline->nearby.count; i++) {
    const hc_member *member = &members[outline->nearby.items[i]];
    if ((least < 0 || member->dimension < members[least].dimension) &&
        (forward ? member->box.high : member->box.low)[axis] != site->u[axis] &&
        hc_box_holds(&member->box, &point))
      least = outline->nearby.items[i];
  }
  return least;
}

static int compare_ticks(const void *a, const void *b) {
  return HC_COMPARE(((const hc_break *)a)->vertex, ((const hc_break *)b)->vertex);
}

/* Fills `breaks` with the vertices inside an edge of a panel, whose `vertex` is their tick. */
static void list_vertices(hc_spot_outline *outline, hc_spot edge, int k) {
  const hc_overlay *overlay = outline->overlay;
  const hc_joint *joint = hc_joint_of(overlay, edge.member);
  hc_break_list *breaks = &outline->breaks;
  for (int32_t i = 0; i < joint->member_count; i++) {
    edge.member = joint->first_member + i;
    const hc_box box = hc_spot_box(overlay, &edge);
    const int64_t first = breaks->count;
    outline->failed |= !hc_tiling_add_breaks(&overlay->tiling, &box,
                                             overlay->members[edge.member].axis[k], breaks);
    for (int64_t j = first; j < breaks->count; j++)
      breaks->items[j].vertex = hc_tick_at(overlay, edge.member, k, breaks->items[j].u);
  }
  HC_SORT(breaks, compare_ticks);
}

/* Adds the edges from a vertex of a member to a tick along its axis k. `edge` is the first one. */
static void add_run(hc_spot_outline *outline, hc_spot at, int k, int32_t last, hc_spot_edge edge) {
  const int step = last > at.low[k] ? 1 : -1;
  const bool has_every_tick = outline->overlay->members[at.member].dimension == 1;
  const hc_break_list *inner = &outline->breaks;
  outline->breaks.count = 0;
  if (!has_every_tick && abs(last - at.low[k]) > 1) {
    hc_spot whole = at;
    (step > 0 ? whole.high : whole.low)[k] = last;
    list_vertices(outline, whole, k);
  }
  for (int64_t i = 0; at.low[k] != last; i++) {
    const int32_t next = has_every_tick ? at.low[k] + step
                         : i < inner->count
                             ? (int32_t)inner->items[step > 0 ? i : inner->count - 1 - i].vertex
                             : last;
    if (next == at.low[k])
      continue;
    edge.spot = at;
    (step > 0 ? edge.spot.high : edge.spot.low)[k] = next;
    outline->failed |= !HC_PUSH(&outline->edges, edge);
    at.low[k] = at.high[k] = next;
    edge.tail = at;
  }
}

bool hc_spot_outline_add_line(hc_spot_outline *outline, hc_site from, int axis, double to,
                              int rim) {
  const hc_overlay *overlay = outline->overlay;
  const bool forward = to > from.u[axis];
  while (from.u[axis] != to) {
    const int32_t m = member_ahead(outline, &from, axis, forward);
    if (m < 0)
      return false;
    const hc_member *member = &overlay->members[m];
    const double stop = hc_clamp(to, member->box.low[axis], member->box.high[axis]);
    for (int k = 0; k < member->dimension; k++)
      if (member->axis[k] == axis)
        add_run(outline, hc_spot_in(overlay, m, &from), k, hc_tick_at(overlay, m, k, stop),
                (hc_spot_edge){.tail = hc_spot_at(overlay, &outline->nearby, &from),
                               (uint8_t)axis,
                               forward,
                               (uint8_t)rim});
    from.u[axis] = stop;
  }
  return true;
}

void hc_spot_outline_add_edge(hc_spot_outline *outline, const hc_outline_edge *edge) {
  const hc_tiling *tiling = &outline->overlay->tiling;
  if (outline->nearby.count > 0 && hc_place_sides(tiling->grid, &edge->place)) {
    const hc_box box = hc_tiling_box(tiling, &edge->place);
    if (hc_spot_outline_add_line(outline, hc_box_corner(&box, !edge->forward), edge->axis,
                                 hc_box_corner(&box, edge->forward).u[edge->axis], edge->rim))
      return;
  }
  outline->failed |= !HC_RESERVE(&outline->edges, 1);
  if (outline->failed)
    return;
  /* Filled in place: to read back a struct that was written piecemeal stalls the processor. */
  hc_spot_edge *own = &outline->edges.items[outline->edges.count++];
  own->spot.member = own->tail.member = -1;
  own->spot.place = own->tail.place = edge->place;
  own->tail.place.at[edge->axis] += edge->forward ? -1 : 1;
  own->axis = edge->axis;
  own->forward = edge->forward;
  own->rim = edge->rim;
  if (outline->nearby.count > 0)
    own->tail = hc_spot_outline_vertex(outline, &own->tail.place);
}

static hc_site site_of(const hc_overlay *overlay, const hc_spot *vertex) {
  const hc_box box = hc_spot_box(overlay, vertex);
  return hc_box_corner(&box, false);
}

bool hc_spot_outline_rim_site(const hc_spot_outline *outline, const hc_spot *vertex, int k,
                              bool by_beyond, hc_site *site) {
  const hc_overlay *overlay = outline->overlay;
  hc_spot seen = *vertex;
  seen.member = by_beyond ? hc_other_member(vertex->member) : vertex->member;
  const hc_site there = site_of(overlay, &seen);
  hc_spot found = hc_spot_at(overlay, by_beyond ? &outline->beyond : &outline->nearby, &there);
  const int along = overlay->members[seen.member].axis[k];
  *site = site_of(overlay, vertex);
  if (found.member < 0 || site_of(overlay, &found).u[along] != there.u[along])
    return false;
  if (!by_beyond)
    return true;

  const hc_member *panel = &overlay->members[vertex->member];
  const hc_box rim = hc_box_through(site, &panel->box, panel->axis[k]);
  const hc_joint *joint = hc_joint_of(overlay, found.member);
  for (int32_t i = 0; i < joint->member_count; i++) {
    found.member = joint->first_member + i;
    const hc_box *box = &overlay->members[found.member].box;
    const hc_box common = hc_box_within(*box, &rim);
    if (box->patch == rim.patch && hc_boxes_touch(box, &rim) &&
        hc_box_dimension(&common) == overlay->members[found.member].dimension) {
      site->u[panel->axis[k]] = site_of(overlay, &found).u[panel->axis[k]];
      return true;
    }
  }
  return false;
}

/* Ends a face whose edges have been added, without those whose ends are one. */
static void finish_face(hc_spot_outline *outline, hc_spot_face face) {
  const hc_overlay *overlay = outline->overlay;
  hc_spot_edge *edges = outline->edges.items + face.first_edge;
  const int64_t count = outline->edges.count - face.first_edge;
  face.edge_count = count;
  if (overlay->aliases.count > 0 && count > 0) {
    const int64_t first_key = hc_spot_key(overlay, &edges[0].tail);
    face.edge_count = 0;
    for (int64_t i = 0; i < count; i++)
      if (hc_spot_key(overlay, &edges[i].tail) !=
          (i + 1 < count ? hc_spot_key(overlay, &edges[i + 1].tail) : first_key))
        edges[face.edge_count++] = edges[i];
  }
  outline->edges.count = face.first_edge + face.edge_count;
  outline->failed |= face.edge_count > 0 && !HC_PUSH(&outline->faces, face);
}

/* Cutting the part of one face that lies on a panel. */
typedef struct cutting {
  hc_spot_outline *outline;
  hc_spot part;
  hc_box beyond; /* that part in the other member */
  int side;
  int axes[2]; /* of the patch, round which the face runs anticlockwise */
} cutting;

/* The spot of a member that is a box between its ticks. */
static hc_spot spot_of_box(const hc_overlay *overlay, int32_t member, const hc_box *box) {
  const hc_site ends[2] = {hc_box_corner(box, false), hc_box_corner(box, true)};
  hc_spot spot = hc_spot_in(overlay, member, &ends[0]);
  const hc_spot other = hc_spot_in(overlay, member, &ends[1]);
  for (int k = 0; k < 2; k++)
    (overlay->members[member].reversed[k] ? spot.low : spot.high)[k] = other.low[k];
  return spot;
}

static bool ends_panel(const hc_overlay *overlay, const hc_spot *vertex, int k) {
  return vertex->low[k] == 0 ||
         vertex->high[k] + 1 == overlay->ticks[overlay->members[vertex->member].joint].count[k];
}

static void add_rectangle(const cutting *cut, hc_spot rectangle) {
  hc_spot_outline *outline = cut->outline;
  const hc_overlay *overlay = outline->overlay;
  const hc_member *panel = &overlay->members[rectangle.member];
  hc_spot corners[4];
  hc_site on_rim[4];
  for (int corner = 0; corner < 4; corner++) {
    hc_spot *vertex = &corners[corner];
    *vertex = rectangle;
    for (int k = 0; k < 2; k++) {
      const bool is_up = panel->axis[k] == cut->axes[0] ? corner == 1 || corner == 2 : corner >= 2;
      vertex->low[k] = vertex->high[k] =
          (is_up != panel->reversed[k] ? rectangle.high : rectangle.low)[k];
    }
    on_rim[corner] = site_of(overlay, vertex);
    for (int k = 0; k < 2 && !hc_spot_is_open(overlay, vertex); k++)
      if (ends_panel(overlay, vertex, !k) && !ends_panel(overlay, vertex, k) &&
          !hc_spot_outline_rim_site(outline, vertex, k, false, &on_rim[corner]))
        hc_spot_outline_rim_site(outline, vertex, k, true, &on_rim[corner]);
  }

  const hc_spot_face face = {rectangle, cut->side, outline->edges.count, 0};
  for (int rim = 0; rim < 4; rim++) {
    const int axis = cut->axes[rim % 2];
    const int k = panel->axis[1] == axis;
    if (ends_panel(overlay, &corners[rim], !k)) {
      hc_spot_outline_add_line(outline, on_rim[rim], axis, on_rim[(rim + 1) % 4].u[axis], rim);
      continue;
    }
    const hc_spot tail = ends_panel(overlay, &corners[rim], k)
                             ? hc_spot_at(overlay, &outline->nearby, &on_rim[rim])
                             : corners[rim];
    add_run(outline, corners[rim], k, corners[(rim + 1) % 4].low[k],
            (hc_spot_edge){.tail = tail, (uint8_t)axis, rim < 2, (uint8_t)rim});
  }
  finish_face(outline, face);
}

static bool add_common_part(void *context, const hc_tile *tile) {
  const cutting *cut = context;
  const hc_box common = hc_box_within(tile->box, &cut->beyond);
  if (hc_box_dimension(&common) < 2)
    return false;
  hc_spot rectangle =
      spot_of_box(cut->outline->overlay, hc_other_member(cut->part.member), &common);
  rectangle.member = cut->part.member;
  add_rectangle(cut, rectangle);
  return false;
}

static void cut_on_panel(cutting *cut) {
  const hc_overlay *overlay = cut->outline->overlay;
  if (hc_spot_is_open(overlay, &cut->part)) {
    add_rectangle(cut, cut->part);
    return;
  }
  hc_spot other = cut->part;
  other.member = hc_other_member(other.member);
  cut->beyond = hc_spot_box(overlay, &other);
  cut->outline->beyond.count = 0;
  if (ends_panel(overlay, &other, 0) || ends_panel(overlay, &other, 1))
    cut->outline->failed |= !hc_overlay_find_nearby(overlay, &cut->beyond, &cut->outline->beyond);
  const hc_box inside = hc_box_interior(cut->beyond);
  hc_tiling_visit(&overlay->tiling, &inside, add_common_part, cut);
}

/* False, having done nothing, if the face lies in no joint. */
static bool cut_on_joints(hc_spot_outline *outline, const hc_face *face, const hc_traced *traced) {
  const hc_overlay *overlay = outline->overlay;
  if (outline->nearby.count == 0 || !hc_place_sides(overlay->tiling.grid, &face->place))
    return false;
  const hc_outline_edge *edges = &traced->edges.items[face->first_edge];
  const hc_box box = hc_tiling_box(&overlay->tiling, &face->place);
  cutting cut = {outline, .side = face->side,
                 .axes = {edges[0].axis, edges[face->edge_count - 1].axis}};
  bool is_on_joint = false;
  for (int64_t i = 0; i < outline->nearby.count; i++) {
    const hc_member *member = &overlay->members[outline->nearby.items[i]];
    const hc_box common = hc_box_within(box, &member->box);
    if (!hc_boxes_touch(&box, &member->box) || hc_box_dimension(&common) < 2)
      continue;
    is_on_joint = true;
    if (member->dimension < 2)
      continue;
    cut.part = spot_of_box(overlay, outline->nearby.items[i], &common);
    cut_on_panel(&cut);
  }
  return is_on_joint;
}

void hc_spot_outline_take(hc_spot_outline *outline, const hc_traced *traced) {
  outline->faces.count = outline->edges.count = 0;
  for (int64_t f = 0; f < traced->faces.count; f++) {
    const hc_face *face = &traced->faces.items[f];
    if (cut_on_joints(outline, face, traced))
      continue;
    const hc_spot_face whole = {hc_spot_of_place(face->place), face->side, outline->edges.count, 0};
    for (int64_t i = 0; i < face->edge_count; i++)
      hc_spot_outline_add_edge(outline, &traced->edges.items[face->first_edge + i]);
    finish_face(outline, whole);
  }
}
