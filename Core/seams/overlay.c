#include "seams/overlay.h"

#include "seams/aliases.h"
#include "spline/domain.h"
#include "spline/samplers.h"

enum { JOINTS_PER_TASK = 256 };

/* A break of one member, and so of all that it leads. */
typedef struct entry {
  double share;  /* of the way along the joint's first member */
  double rising; /* its parameter, as hc_ticks has it */
  hc_break at;
  int32_t member;
} entry;

/* The work on one axis of one joint after another. */
typedef struct merger {
  const hc_overlay *overlay;
  double grain;
  hc_sampler *geometry;
  const hc_joint *joint;
  int k;
  hc_break_list breaks;
  HC_LIST(entry) entries;
  HC_LIST(int64_t) first_entries; /* of each tick but the ends, and one more */
} merger;

/* A break of one member as another has it that the map glues to it. */
static hc_break break_in(const merger *self, hc_break at, int32_t from, int32_t to) {
  if (from == to)
    return at;
  const hc_tiling *tiling = &self->overlay->tiling;
  const hc_member *other = &self->overlay->members[to];
  const int axis = other->axis[self->k];
  if (self->overlay->members[from].reversed[self->k] != other->reversed[self->k])
    at.vertex = hc_grid_spans(tiling->grid, at.level, other->box.patch, axis) - at.vertex;
  at.u = hc_tiling_break(tiling, at.level, other->box.patch, axis, at.vertex);
  return at;
}

static int compare_parameters(const void *a, const void *b) {
  return HC_COMPARE(((const entry *)a)->rising, ((const entry *)b)->rising);
}

static int compare_entries(const void *first, const void *second) {
  const entry *a = first;
  const entry *b = second;
  return a->share != b->share     ? HC_COMPARE(a->share, b->share)
         : a->member != b->member ? HC_COMPARE(a->member, b->member)
                                  : compare_parameters(a, b);
}

static bool list_breaks(merger *self, int32_t leader) {
  const hc_member *members = self->overlay->members;
  const hc_member *own = &members[leader];
  for (int32_t m = leader; m < self->joint->first_member + self->joint->member_count; m++) {
    self->breaks.count = 0;
    /* What lies beside a panel has no part in it. */
    const hc_box box = own->dimension == 2 ? hc_box_interior(members[m].box) : members[m].box;
    if (members[m].leader == leader &&
        !(hc_tiling_add_breaks(&self->overlay->tiling, &box, members[m].axis[self->k],
                               &self->breaks) &&
          HC_RESERVE(&self->entries, self->breaks.count)))
      return false;
    for (int64_t i = 0; i < self->breaks.count; i++) {
      const hc_break at = break_in(self, self->breaks.items[i], m, leader);
      self->entries.items[self->entries.count++] =
          (entry){0, own->reversed[self->k] ? -at.u : at.u, at, leader};
    }
  }
  return true;
}

static bool add_entries(merger *self, int32_t leader) {
  const int64_t first = self->entries.count;
  if (!list_breaks(self, leader))
    return false;
  const int64_t end = self->entries.count;
  if (end > first)
    qsort(self->entries.items + first, (size_t)(end - first), sizeof(entry), compare_parameters);

  const hc_member *own = &self->overlay->members[leader];
  const hc_member *owner = &self->overlay->members[self->joint->first_member];
  entry last = {0, -INFINITY, {0, 0, 0}, 0};
  self->entries.count = first;
  for (int64_t i = first; i < end; i++) {
    entry next = self->entries.items[i];
    if (next.rising == last.rising)
      continue;
    const double u =
        own == owner ? next.at.u
                     : hc_member_carry(self->geometry, self->joint, own, owner, self->k, next.at.u);
    next.share = hc_max(last.share, hc_member_share(owner, self->k, u));
    self->entries.items[self->entries.count++] = last = next;
  }
  return true;
}

/* As a share of the joint. */
static double tolerance_of(const merger *self) {
  const hc_overlay *overlay = self->overlay;
  double tolerance = 0;
  for (int32_t m = 0; m < self->joint->member_count; m++) {
    const hc_member *member = &overlay->members[self->joint->first_member + m];
    const int axis = member->axis[self->k];
    const hc_box domain =
        hc_domain(overlay->tiling.tree->grid, overlay->tiling.breaks, member->box.patch);
    const double width = domain.high[axis] - domain.low[axis];
    const double grain = hc_clamp(self->grain / overlay->joints->speeds[member->box.patch][axis],
                                  HC_KNOT_TOLERANCE * width, 100 * HC_KNOT_TOLERANCE * width);
    tolerance = hc_max(tolerance, grain / (member->box.high[axis] - member->box.low[axis]));
  }
  return tolerance;
}

/* A tick has at most one break of each member. */
static bool group_entries(merger *self, bool *is_close_call) {
  const entry *entries = self->entries.items;
  const double tolerance = tolerance_of(self);
  *is_close_call |= self->overlay->joints->gap > self->grain;
  for (int64_t i = 0; i <= self->entries.count; i++) {
    const bool is_inner = i > 0 && i < self->entries.count;
    const double step =
        (i < self->entries.count ? entries[i].share : 1) - (i ? entries[i - 1].share : 0);
    *is_close_call |= step < 16 * tolerance &&
                      !(is_inner && step < 1e-9 && entries[i].member != entries[i - 1].member);
  }
  self->first_entries.count = 0;
  for (int64_t i = 0, first = 0; i < self->entries.count; i++) {
    bool joins = i > 0 && entries[i].share - entries[first].share <= tolerance;
    for (int64_t j = first; joins && j < i; j++)
      joins = entries[j].member != entries[i].member;
    first = joins ? first : i;
    if (!joins && !HC_PUSH(&self->first_entries, i))
      return false;
  }
  return HC_PUSH(&self->first_entries, self->entries.count);
}

/* Keeps the parameters between two of a member's own breaks strictly in order. */
static void put_in_order(double *row, int64_t before, int64_t after) {
  for (int64_t tick = before + 1; tick < after; tick++)
    if (!(row[tick] > row[tick - 1]))
      row[tick] = nextafter(row[tick - 1], INFINITY);
  for (int64_t tick = after - 1; tick > before; tick--)
    if (row[tick] >= row[tick + 1])
      row[tick] = nextafter(row[tick + 1], -INFINITY);
}

static void fill_row(const merger *self, int32_t m, double *row) {
  const hc_member *members = self->overlay->members;
  const int k = self->k;
  const double sign = members[m].reversed[k] ? -1 : 1;
  const int64_t last = self->first_entries.count;
  int64_t own = 0;
  row[0] = sign * hc_member_parameter(&members[m], k, 0);
  row[last] = sign * hc_member_parameter(&members[m], k, 1);
  for (int64_t tick = 1; tick < last; tick++) {
    const entry *first = &self->entries.items[self->first_entries.items[tick - 1]];
    const entry *end = &self->entries.items[self->first_entries.items[tick]];
    const entry *at = first;
    while (at < end && at->member != members[m].leader)
      at++;
    row[tick] =
        sign * (at < end ? break_in(self, at->at, at->member, m).u
                         : hc_member_carry(self->geometry, self->joint, &members[first->member],
                                           &members[m], k, first->at.u));
    if (at < end) {
      put_in_order(row, own, tick);
      own = tick;
    }
  }
  put_in_order(row, own, last);
}

static bool merge(merger *self, hc_ticks *ticks) {
  const int32_t first = self->joint->first_member;
  const int32_t members = self->joint->member_count;
  self->entries.count = 0;
  for (int32_t m = first; m < first + members; m++)
    if (self->overlay->members[m].leader == m && !add_entries(self, m))
      return false;
  HC_SORT(&self->entries, compare_entries);
  if (!group_entries(self, &ticks->is_close_call))
    return false;
  const int64_t count = self->first_entries.count + 1;
  double *rows = hc_allocate(members * count, sizeof *rows);
  for (int32_t m = 0; rows && m < members; m++)
    fill_row(self, first + m, rows + m * count);
  ticks->count[self->k] = (int32_t)count;
  ticks->parameters[self->k] = rows;
  return rows != NULL;
}

static void merge_some(void *context, int64_t begin, int64_t end, hc_sampler *geometry) {
  merger self = *(const merger *)context;
  const hc_overlay *overlay = self.overlay;
  self.geometry = geometry;
  for (int64_t j = begin; j < end; j++) {
    self.joint = &overlay->joints->items.items[j];
    hc_ticks *ticks = &overlay->ticks[j];
    ticks->count[0] = ticks->count[1] = 1;
    for (self.k = 0; self.k < overlay->members[self.joint->first_member].dimension; self.k++)
      if (!merge(&self, ticks))
        ticks->count[self.k] = 0;
  }
  free(self.breaks.items);
  free(self.entries.items);
  free(self.first_entries.items);
}

static hcmap_status number_keys(const hc_overlay *overlay, hcmap_error *error) {
  int64_t key = HC_FIRST_JOINT_KEY;
  for (int64_t j = 0; j < overlay->joints->items.count; j++) {
    hc_ticks *ticks = &overlay->ticks[j];
    if (!ticks->count[0] || !ticks->count[1])
      return HC_NO_MEMORY(error);
    const double keys = (2.0 * ticks->count[0] - 1) * (2.0 * ticks->count[1] - 1) * HC_OCTANTS *
                        overlay->joints->items.items[j].member_count;
    if (keys >= (double)(INT64_MAX - key))
      return HC_FAIL(error, HCMAP_ERROR_LIMIT, "the seams have too many knots to number");
    ticks->first_key = key;
    key += (int64_t)keys;
  }
  return HCMAP_OK;
}

/* A patch's members have few bounds between them, so the last ones are remembered. */
static void snap_members(const hc_overlay *overlay, int32_t patch, int axis) {
  enum { REMEMBERED = 8 };
  double given[REMEMBERED];
  double snapped[REMEMBERED];
  int count = 0;
  for (int32_t m = hc_first_member_in(overlay->joints, patch); m >= 0; m = overlay->members[m].next)
    for (int end = 0; end < 2; end++) {
      double *u = &(end ? overlay->members[m].box.high : overlay->members[m].box.low)[axis];
      int at = 0;
      while (at < count && at < REMEMBERED && given[at] != *u)
        at++;
      if (at == count || at == REMEMBERED) {
        at = count++ % REMEMBERED;
        given[at] = *u;
        snapped[at] = hc_tiling_snap(&overlay->tiling, patch, axis, *u);
      }
      *u = snapped[at];
    }
}

hcmap_status hc_overlay_build(hc_overlay *overlay, const hc_joints *joints, hc_tiling tiling,
                              double grain, hc_stage stage, hcmap_error *error) {
  *overlay = (hc_overlay){.joints = joints, .tiling = tiling};
  if (hc_overlay_is_empty(overlay))
    return HCMAP_OK;
  overlay->members = hc_copy(joints->members.items, joints->members.count, sizeof(hc_member));
  overlay->ticks = hc_allocate_zeros(joints->items.count, sizeof(hc_ticks));
  if (!overlay->members || !overlay->ticks)
    return HC_NO_MEMORY(error);
  for (int32_t patch = 0; patch < tiling.grid->patch_count; patch++)
    for (int axis = 0; axis < tiling.grid->dimension; axis++)
      snap_members(overlay, patch, axis);
  HC_TRY(hc_run_sampling(joints->geometry, joints->items.count, JOINTS_PER_TASK, merge_some,
                         &(merger){.overlay = overlay, .grain = grain}, stage, error));
  HC_TRY(number_keys(overlay, error));
  return hc_overlay_find_aliases(overlay) ? HCMAP_OK : HC_NO_MEMORY(error);
}

void hc_overlay_free(hc_overlay *overlay) {
  for (int64_t j = 0; overlay->ticks && j < overlay->joints->items.count; j++)
    for (int k = 0; k < 2; k++)
      free(overlay->ticks[j].parameters[k]);
  free(overlay->ticks);
  free(overlay->members);
  hc_table_free(&overlay->aliases);
  free(overlay->true_keys);
  *overlay = (hc_overlay){0};
}
