/* The contacts come first, and then the boundary that is left on their sides. Each corner of those,
 * and each line between two corners, is then followed through every patch round it. */
#include "seams/joints.h"

#include "seams/samples.h"
#include "seams/stations.h"

enum { MOST_TRIALS = 16 };

typedef struct joiner {
  hc_joints *joints;
  const hc_sides *sides;
  const hcmap_grid *grid;
  const hc_breaks *breaks;
  hc_station_list stations;
  HC_LIST(int64_t) contacts; /* of the first joints */
  HC_LIST(double) cuts;
  HC_LIST(hc_interval) covered;
  int64_t suspect; /* the contact that was last gone through */
  bool is_entangled;
  bool failed; /* memory ran out */
} joiner;

static bool goes_on(const joiner *self) {
  return !self->is_entangled && !self->failed && !self->stations.failed;
}

static hc_member *member_at(const joiner *self, int64_t index) {
  return &self->joints->members.items[index];
}

static hc_joint *last_joint(const joiner *self) {
  return &self->joints->items.items[self->joints->items.count - 1];
}

static bool start_joint(joiner *self, bool is_even, double gap) {
  const hc_joint joint = {(int32_t)self->joints->members.count, 0, is_even, gap};
  self->failed |= !HC_PUSH(&self->joints->items, joint);
  return !self->failed;
}

static void add_member(joiner *self, hc_member member) {
  hc_joints *joints = self->joints;
  member.joint = (int32_t)joints->items.count - 1;
  member.leader = (int32_t)joints->members.count;
  member.next = joints->first_in_patch[member.box.patch];
  self->failed |= !HC_PUSH(&joints->members, member);
  if (self->failed)
    return;
  joints->first_in_patch[member.box.patch] = member.leader;
  last_joint(self)->member_count++;
}

static void add_contact(joiner *self, const hc_contact *contact, int64_t index) {
  hc_member ends[2];
  hc_members_of_contact(self->grid, self->breaks, contact, ends);
  const double rounding = self->sides->items[hc_side_number(&contact->interface, 0)].tolerance;
  self->suspect = index;
  self->failed |= !HC_PUSH(&self->contacts, index);
  if (!start_joint(self, contact->is_even, contact->gap + rounding))
    return;
  for (int end = 0; end < 2; end++) {
    hc_stations_snap(&self->stations, &ends[end].box);
    self->is_entangled |= hc_box_dimension(&ends[end].box) != ends[end].dimension;
    add_member(self, ends[end]);
  }
}

static int compare_cuts(const void *a, const void *b) {
  return HC_COMPARE(*(const double *)a, *(const double *)b);
}

/* Lists, rising, the bounds along an axis of a box and of the members of one dimension on it. */
static void list_cuts(joiner *self, const hc_box *box, int axis, int dimension) {
  self->cuts.count = 0;
  self->failed |= !HC_PUSH(&self->cuts, box->low[axis]) || !HC_PUSH(&self->cuts, box->high[axis]);
  for (int32_t m = self->joints->first_in_patch[box->patch]; m >= 0; m = member_at(self, m)->next) {
    if (member_at(self, m)->dimension != dimension ||
        !hc_boxes_touch(&member_at(self, m)->box, box))
      continue;
    const hc_box common = hc_box_within(member_at(self, m)->box, box);
    if (hc_box_dimension(&common) >= dimension)
      self->failed |=
          !HC_PUSH(&self->cuts, common.low[axis]) || !HC_PUSH(&self->cuts, common.high[axis]);
  }
  HC_SORT(&self->cuts, compare_cuts);
}

static void add_boundary(joiner *self, const hc_box *box, int side) {
  if (start_joint(self, true, 0))
    add_member(self, (hc_member){*box, .dimension = (uint8_t)(self->grid->dimension - 1),
                                 .axis = {hc_tangent(side, 0), hc_tangent(side, 1)}});
}

/* A strip lies between two cuts along the side's first axis, so contacts cross it or miss it. */
static void fill_strip(joiner *self, hc_box strip, int side) {
  const int axis = hc_tangent(side, 1);
  const hc_box inside = hc_box_interior(strip);
  self->covered.count = 0;
  for (int32_t m = self->joints->first_in_patch[strip.patch]; m >= 0;
       m = member_at(self, m)->next) {
    const hc_box *box = &member_at(self, m)->box;
    if (hc_boxes_touch(box, &inside))
      self->failed |= !HC_PUSH(&self->covered, (hc_interval){box->low[axis], box->high[axis]});
  }
  if (self->covered.count == 0) {
    add_boundary(self, &strip, side);
    return;
  }
  self->is_entangled |= self->grid->dimension == 2 && self->covered.count > 1;
  self->failed |= !HC_PUSH(&self->covered, (hc_interval){strip.high[axis], strip.high[axis]});
  HC_SORT(&self->covered, compare_cuts);
  for (int64_t i = 0; i < self->covered.count; i++) {
    strip.high[axis] = self->covered.items[i].low;
    self->is_entangled |= strip.high[axis] < strip.low[axis];
    if (strip.low[axis] < strip.high[axis])
      add_boundary(self, &strip, side);
    strip.low[axis] = self->covered.items[i].high;
  }
}

static void fill_side(joiner *self, int32_t patch, int side) {
  const int axis = hc_tangent(side, 0);
  hc_box strip = hc_box_side(hc_domain(self->grid, self->breaks, patch), side);
  list_cuts(self, &strip, axis, self->grid->dimension - 1);
  for (int64_t i = 1; i < self->cuts.count; i++) {
    strip.low[axis] = self->cuts.items[i - 1];
    strip.high[axis] = self->cuts.items[i];
    if (strip.low[axis] < strip.high[axis])
      fill_strip(self, strip, side);
  }
}

/* Returns false for a line that has no length, as it goes round a pole. */
static bool widen(const joiner *self, hc_member *member) {
  const hc_side *sides = &self->sides->items[6 * (int64_t)member->box.patch];
  unsigned still = 0;
  for (int side = 0; side < 6; side++) {
    if (!sides[side].collapsed)
      continue;
    const hc_box domain = hc_domain(self->grid, self->breaks, member->box.patch);
    const hc_box pole = hc_box_side(domain, side);
    for (int axis = 0; axis < 3; axis++)
      if (sides[side].collapsed >> axis & 1 && hc_box_holds(&pole, &member->box)) {
        member->box.low[axis] = domain.low[axis];
        member->box.high[axis] = domain.high[axis];
        still |= 1U << axis;
      }
  }
  return member->dimension == 0 || !(still >> member->axis[0] & 1);
}

/* The member that has the same box, or -1. */
static int32_t find_member(const joiner *self, const hc_member *like) {
  int32_t m = self->joints->first_in_patch[like->box.patch];
  while (m >= 0 && !(member_at(self, m)->dimension == like->dimension &&
                     hc_box_holds(&member_at(self, m)->box, &like->box) &&
                     hc_box_holds(&like->box, &member_at(self, m)->box)))
    m = member_at(self, m)->next;
  return m;
}

/* Whether a new member contradicts the rest: a corner that has come round to almost where it was,
 * or a line that does not run from one corner to the next. */
static bool is_astray(const joiner *self, const hc_member *member) {
  hc_box round = member->box;
  for (int axis = 0; axis < 3 && member->dimension == 0; axis++) {
    round.low[axis] -= 8 * self->stations.slack[round.patch][axis];
    round.high[axis] += 8 * self->stations.slack[round.patch][axis];
  }
  int corners = 0;
  for (int32_t m = self->joints->first_in_patch[round.patch]; m >= 0; m = member_at(self, m)->next)
    corners += member_at(self, m)->dimension == 0 &&
               (member->dimension || m >= last_joint(self)->first_member) &&
               hc_boxes_touch(&member_at(self, m)->box, &round);
  return corners != 2 * member->dimension;
}

static int32_t leader_of(const joiner *self, int32_t m) {
  while (member_at(self, m)->leader != m)
    m = member_at(self, m)->leader;
  return m;
}

/* Adds a member's image beyond a contact or an interface, and returns it; -1 if it has none. */
static int32_t go_through(joiner *self, int32_t index, hc_joint door, hc_member from,
                          hc_member to) {
  const hc_member own = *member_at(self, index);
  const hc_box part = hc_box_within(own.box, &from.box);
  if (!hc_boxes_touch(&own.box, &from.box) ||
      (own.dimension && part.low[own.axis[0]] == part.high[own.axis[0]]))
    return -1;
  hc_member image = {to.box, .dimension = own.dimension};
  for (int k = 0; k < from.dimension; k++) {
    hc_sampler *geometry = self->sides->samplers[0];
    const int axis = from.axis[k];
    const double a = hc_member_carry(geometry, &door, &from, &to, k, part.low[axis]);
    const double b = hc_member_carry(geometry, &door, &from, &to, k, part.high[axis]);
    image.box.low[to.axis[k]] = hc_min(a, b);
    image.box.high[to.axis[k]] = hc_max(a, b);
    if (own.dimension && axis == own.axis[0]) {
      image.axis[0] = to.axis[k];
      image.reversed[0] = own.reversed[0] ^ from.reversed[k] ^ to.reversed[k];
    }
  }
  hc_stations_snap(&self->stations, &image.box);
  if (!widen(self, &image))
    return -1;
  last_joint(self)->is_even &= door.is_even;
  last_joint(self)->gap = hc_max(last_joint(self)->gap, 2 * door.gap);

  const int32_t known = find_member(self, &image);
  self->is_entangled |= known < 0 ? is_astray(self, &image)
                                  : known < last_joint(self)->first_member ||
                                        member_at(self, known)->reversed[0] != image.reversed[0];
  if (known < 0)
    add_member(self, image);
  return !goes_on(self) ? -1 : known < 0 ? (int32_t)self->joints->members.count - 1 : known;
}

static void go_through_interfaces(joiner *self, int32_t index) {
  const int32_t patch = member_at(self, index)->box.patch;
  for (int side = 0; side < 2 * self->grid->dimension; side++) {
    if (hc_grid_link(self->grid, patch, side)->patch < 0)
      continue;
    const hcmap_interface interface = hc_grid_interface(self->grid, patch, side);
    const hc_contact whole = hc_whole_contact(&interface, self->grid->dimension);
    hc_member ends[2];
    hc_members_of_contact(self->grid, self->breaks, &whole, ends);
    const int32_t image = go_through(self, index, (hc_joint){.is_even = true}, ends[0], ends[1]);
    if (image < 0)
      continue;
    const int32_t a = leader_of(self, index);
    const int32_t b = leader_of(self, image);
    member_at(self, a > b ? a : b)->leader = a > b ? b : a;
  }
}

static void go_through_contacts(joiner *self, int32_t index) {
  const int32_t patch = member_at(self, index)->box.patch;
  for (int32_t m = self->joints->first_in_patch[patch]; m >= 0 && goes_on(self);
       m = member_at(self, m)->next) {
    const int32_t door = member_at(self, m)->joint;
    if (door >= self->contacts.count ||
        !hc_boxes_touch(&member_at(self, m)->box, &member_at(self, index)->box))
      continue;
    self->suspect = self->contacts.items[door];
    go_through(self, index, self->joints->items.items[door], *member_at(self, m),
               *member_at(self, m ^ 1));
  }
}

/* Makes a joint of a corner or a line, unless it is in one. */
static void follow(joiner *self, hc_member seed) {
  if (!goes_on(self) || !widen(self, &seed) || find_member(self, &seed) >= 0 ||
      !start_joint(self, true, 0))
    return;
  add_member(self, seed);
  const int32_t first = last_joint(self)->first_member;
  for (int32_t m = first; m < self->joints->members.count && goes_on(self); m++) {
    go_through_contacts(self, m);
    go_through_interfaces(self, m);
  }
  for (int32_t m = first; m < self->joints->members.count; m++)
    member_at(self, m)->leader = leader_of(self, m);
}

static void follow_corners(joiner *self, hc_member panel) {
  for (int corner = 0; corner < 1 << panel.dimension; corner++) {
    hc_box box = panel.box;
    for (int k = 0; k < panel.dimension; k++)
      box = hc_box_side(box, 2 * panel.axis[k] + (corner >> k & 1));
    follow(self, (hc_member){.box = box});
  }
}

static void follow_rims(joiner *self, hc_member panel) {
  for (int rim = 0; rim < 4; rim++) {
    const uint8_t axis = panel.axis[rim / 2];
    hc_member line = {hc_box_side(panel.box, 2 * panel.axis[!(rim / 2)] + rim % 2), .dimension = 1,
                      .axis = {axis}};
    list_cuts(self, &line.box, axis, 0);
    for (int64_t i = 1; i < self->cuts.count; i++) {
      line.box.low[axis] = self->cuts.items[i - 1];
      line.box.high[axis] = self->cuts.items[i];
      if (line.box.low[axis] < line.box.high[axis])
        follow(self, line);
    }
  }
}

static void join(joiner *self, const hc_contacts *contacts, uint8_t *filled) {
  for (int64_t i = 0; i < contacts->count && goes_on(self); i++)
    if (hc_contact_needs_joint(&contacts->items[i]))
      add_contact(self, &contacts->items[i], i);
  if (self->grid->dimension == 1)
    return;
  for (int64_t i = 0; i < 2 * self->contacts.count && goes_on(self); i++) {
    self->suspect = self->contacts.items[i / 2];
    const hcmap_interface *interface = &contacts->items[self->suspect].interface;
    const int32_t patch = interface->patch[i % 2];
    if (!(filled[patch] >> interface->side[i % 2] & 1))
      fill_side(self, patch, interface->side[i % 2]);
    filled[patch] |= 1U << interface->side[i % 2];
  }
  const int64_t panels = self->joints->members.count;
  for (int64_t m = 0; m < panels; m++)
    follow_corners(self, *member_at(self, m));
  for (int64_t m = 0; m < panels && self->grid->dimension == 3; m++)
    follow_rims(self, *member_at(self, m));
}

/* False if memory is out. `culprit` gets a contact that contradicts others, or -1. */
static bool try_to_join(joiner self, const hc_contacts *contacts, int64_t *culprit) {
  double gap = 0;
  for (int64_t i = 0; i < contacts->count; i++)
    if (hc_contact_needs_joint(&contacts->items[i]))
      gap = hc_max(gap, contacts->items[i].gap);
  self.joints->gap = gap;
  self.joints->items.count = self.joints->members.count = 0;
  memset(self.joints->first_in_patch, -1, (size_t)self.grid->patch_count * sizeof(int32_t));
  uint8_t *filled = hc_allocate_zeros(self.grid->patch_count, sizeof *filled);
  self.failed = !filled || !hc_stations_start(&self.stations, self.joints, self.grid, self.breaks);
  if (!self.failed)
    join(&self, contacts, filled);
  *culprit = self.is_entangled ? self.suspect : -1;
  hc_stations_free(&self.stations);
  free(filled);
  free(self.contacts.items);
  free(self.cuts.items);
  free(self.covered.items);
  return !self.failed && !self.stations.failed;
}

hcmap_status hc_joints_build(hc_joints *joints, hc_contacts *contacts, const hc_sides *sides,
                             const hcmap_grid *grid, const hc_breaks *breaks, hcmap_error *error) {
  bool are_needed = false;
  for (int64_t i = 0; i < contacts->count; i++)
    are_needed |= hc_contact_needs_joint(&contacts->items[i]);
  if (!are_needed)
    return HCMAP_OK;
  joints->geometry = sides->geometry;
  joints->first_in_patch = hc_allocate(grid->patch_count, sizeof *joints->first_in_patch);
  joints->speeds = hc_allocate(grid->patch_count, sizeof *joints->speeds);
  if (!joints->first_in_patch || !joints->speeds)
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < grid->patch_count; patch++) {
    const hc_box domain = hc_domain(grid, breaks, patch);
    for (int axis = 0; axis < 3; axis++)
      joints->speeds[patch][axis] =
          axis < grid->dimension
              ? hc_sides_length(sides, patch, axis) / (domain.high[axis] - domain.low[axis])
              : 1;
  }

  const joiner start = {.joints = joints, .sides = sides, .grid = grid, .breaks = breaks};
  for (int64_t trial = 0, culprit = 0; culprit >= 0; trial++) {
    if (!try_to_join(start, contacts, &culprit))
      return HC_NO_MEMORY(error);
    for (int64_t i = 0; culprit >= 0 && i < contacts->count; i++)
      if (i == culprit || (trial == MOST_TRIALS && hc_contact_needs_joint(&contacts->items[i])))
        contacts->items[i].obstacle = HC_ENTANGLED;
  }
  return HCMAP_OK;
}

void hc_joints_free(hc_joints *joints) {
  free(joints->items.items);
  free(joints->members.items);
  free(joints->first_in_patch);
  free(joints->speeds);
  *joints = (hc_joints){0};
}
