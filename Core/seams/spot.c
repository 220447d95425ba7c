#include "seams/spot.h"

int64_t hc_joint_key_of_member(const hc_overlay *overlay, const hc_spot *spot) {
  const hc_joint *joint = hc_joint_of(overlay, spot->member);
  const hc_ticks *ticks = &overlay->ticks[overlay->members[spot->member].joint];
  const int64_t middle = spot->low[0] + spot->high[0] +
                         (2 * (int64_t)ticks->count[0] - 1) * (spot->low[1] + spot->high[1]);
  return ticks->first_key +
         (middle * joint->member_count + spot->member - joint->first_member) * HC_OCTANTS;
}

int64_t hc_joint_key(const hc_overlay *overlay, const hc_spot *spot) {
  hc_spot shared = *spot;
  shared.member = hc_joint_of(overlay, spot->member)->first_member;
  const int64_t key = hc_joint_key_of_member(overlay, &shared);
  const int64_t alias = hc_table_find(&overlay->aliases, key);
  return alias < 0 ? key : overlay->true_keys[alias];
}

hc_spot hc_spot_of_key(const hc_overlay *overlay, int64_t key) {
  int64_t j = 0;
  for (int64_t count = overlay->joints->items.count; count > 1; count -= count / 2)
    j += overlay->ticks[j + count / 2].first_key <= key ? count / 2 : 0;
  const hc_joint *joint = &overlay->joints->items.items[j];
  const int64_t view = (key - overlay->ticks[j].first_key) / HC_OCTANTS;
  const int64_t row = 2 * (int64_t)overlay->ticks[j].count[0] - 1;
  const int32_t halves[2] = {(int32_t)(view / joint->member_count % row),
                             (int32_t)(view / joint->member_count / row)};
  return (hc_spot){.member = joint->first_member + (int32_t)(view % joint->member_count),
                   .low = {halves[0] / 2, halves[1] / 2},
                   .high = {(halves[0] + 1) / 2, (halves[1] + 1) / 2}};
}

hc_box hc_spot_box(const hc_overlay *overlay, const hc_spot *spot) {
  if (spot->member < 0)
    return hc_tiling_box(&overlay->tiling, &spot->place);
  const hc_member *member = &overlay->members[spot->member];
  const hc_site corner = hc_box_corner(&member->box, false);
  hc_box box = hc_box_at(&corner);
  for (int k = 0; k < member->dimension; k++) {
    const double a = hc_tick_parameter(overlay, spot->member, k, spot->low[k]);
    const double b = hc_tick_parameter(overlay, spot->member, k, spot->high[k]);
    box.low[member->axis[k]] = hc_min(a, b);
    box.high[member->axis[k]] = hc_max(a, b);
  }
  return box;
}

hc_spot hc_spot_shared(const hc_overlay *overlay, const hc_spot *spot) {
  hc_spot shared = *spot;
  /* Inside a patch there is one form, and a vertex has the same parameters at every level. */
  if (spot->member < 0 && hc_place_sides(overlay->tiling.grid, &spot->place))
    hc_place_identify(overlay->tiling.grid, &shared.place);
  if (spot->member < 0)
    return shared;
  if (overlay->aliases.count && spot->low[0] == spot->high[0] && spot->low[1] == spot->high[1])
    return hc_spot_of_key(overlay, hc_joint_key(overlay, spot));
  shared.member = hc_joint_of(overlay, spot->member)->first_member;
  return shared;
}

static int64_t key_of_lower_end(const hcmap_grid *grid, hc_place edge) {
  for (int axis = 0; axis < 3; axis++)
    edge.at[axis] &= ~(int64_t)1;
  return hc_place_key(grid, &edge);
}

bool hc_spots_are_opposed(const hc_overlay *overlay, const hc_spot *a, const hc_spot *b) {
  const hcmap_grid *grid = overlay->tiling.grid;
  if (a->member < 0)
    return !hc_place_same_form(&a->place, &b->place) &&
           key_of_lower_end(grid, a->place) != key_of_lower_end(grid, b->place);
  const int k = a->low[0] == a->high[0];
  return overlay->members[a->member].reversed[k] != overlay->members[b->member].reversed[k];
}

hc_site hc_spot_site_on(const hc_overlay *overlay, const hc_spot *vertex, const hc_box *box) {
  hc_spot form = hc_spot_shared(overlay, vertex);
  const hc_joint *joint = hc_joint_of(overlay, form.member);
  hc_site nearest = hc_box_corner(box, false);
  double least = INFINITY;
  for (; form.member < joint->first_member + joint->member_count; form.member++) {
    const hc_box own = hc_spot_box(overlay, &form);
    const hc_site site = hc_site_within(hc_box_corner(&own, false), box);
    const double distance = hc_distance(hc_to_vector(site.u, 3), hc_to_vector(own.low, 3));
    if (own.patch == box->patch && distance < least) {
      least = distance;
      nearest = site;
    }
  }
  return nearest;
}

/* The first member from one on, in its patch, that touches a box; -1 if none does. */
static int32_t next_touching(const hc_overlay *overlay, int32_t member, const hc_box *box) {
  while (member >= 0 && !hc_boxes_touch(&overlay->members[member].box, box))
    member = overlay->members[member].next;
  return member;
}

static int32_t first_touching(const hc_overlay *overlay, const hc_box *box) {
  return next_touching(overlay, hc_first_member_in(overlay->joints, box->patch), box);
}

bool hc_overlay_find_nearby(const hc_overlay *overlay, const hc_box *box, hc_nearby *nearby) {
  nearby->count = 0;
  for (int32_t m = first_touching(overlay, box); m >= 0;
       m = next_touching(overlay, overlay->members[m].next, box))
    if (!HC_PUSH(nearby, m))
      return false;
  return true;
}

bool hc_overlay_touches(const hc_overlay *overlay, const hc_box *box) {
  return first_touching(overlay, box) >= 0;
}

bool hc_overlay_touches_boundary(const hc_overlay *overlay, const hc_box *side) {
  for (int32_t m = first_touching(overlay, side); m >= 0;
       m = next_touching(overlay, overlay->members[m].next, side))
    if (overlay->members[m].dimension == overlay->tiling.grid->dimension - 1 &&
        hc_joint_of(overlay, m)->member_count == 1)
      return true;
  return false;
}

hc_spot hc_spot_in(const hc_overlay *overlay, int32_t member, const hc_site *site) {
  hc_spot vertex = {.member = member, .low = {0, 0}, .high = {0, 0}};
  for (int k = 0; k < overlay->members[member].dimension; k++)
    vertex.low[k] = vertex.high[k] =
        hc_tick_at(overlay, member, k, site->u[overlay->members[member].axis[k]]);
  return vertex;
}

hc_spot hc_spot_at(const hc_overlay *overlay, const hc_nearby *nearby, const hc_site *site) {
  const hc_box point = hc_box_at(site);
  int32_t least = -1;
  for (int64_t i = 0; i < nearby->count; i++) {
    const hc_member *member = &overlay->members[nearby->items[i]];
    if ((least < 0 || member->dimension < overlay->members[least].dimension) &&
        hc_box_holds(&member->box, &point))
      least = nearby->items[i];
  }
  return least < 0 ? (hc_spot){.member = -1} : hc_spot_in(overlay, least, site);
}

/* The least spot of a member that holds its part of a box. */
static hc_spot spot_round(const hc_overlay *overlay, int32_t m, const hc_box *box) {
  const hc_member *member = &overlay->members[m];
  const hc_box part = hc_box_within(*box, &member->box);
  hc_spot spot = {.member = m, .low = {0, 0}, .high = {0, 0}};
  for (int k = 0; k < member->dimension; k++) {
    const double first = hc_box_corner(&part, member->reversed[k]).u[member->axis[k]];
    const double last = hc_box_corner(&part, !member->reversed[k]).u[member->axis[k]];
    spot.low[k] = hc_tick_at(overlay, m, k, first);
    spot.low[k] -= spot.low[k] > 0 && hc_tick_parameter(overlay, m, k, spot.low[k]) != first;
    spot.high[k] = hc_tick_at(overlay, m, k, last);
  }
  return spot;
}

bool hc_overlay_visit_across(const hc_overlay *overlay, const hc_box *box, bool by_sides,
                             hc_tile_visitor *visit, void *context) {
  const int dimension = overlay->tiling.grid->dimension;
  for (int32_t m = first_touching(overlay, box); m >= 0;
       m = next_touching(overlay, overlay->members[m].next, box)) {
    const hc_box part = hc_box_within(*box, &overlay->members[m].box);
    if (by_sides &&
        (overlay->members[m].dimension < dimension - 1 || hc_box_dimension(&part) < dimension - 1))
      continue;
    const hc_joint *joint = hc_joint_of(overlay, m);
    hc_spot spot = spot_round(overlay, m, box);
    for (int32_t i = 0; i < joint->member_count; i++) {
      spot.member = joint->first_member + i;
      const hc_box there = hc_spot_box(overlay, &spot);
      const hc_box wanted = by_sides ? hc_box_interior(there) : there;
      if (spot.member != m && hc_tiling_visit(&overlay->tiling, &wanted, visit, context))
        return true;
    }
  }
  return false;
}
