#include "seams/aliases.h"

#include "support/sets.h"

typedef struct search {
  hc_spot_outline outline;
  hc_table keys;
  HC_LIST(int64_t) sets; /* of the keys' numbers */
} search;

/* -1 if memory is out. */
static int64_t number_of(search *self, const hc_spot *vertex) {
  const int64_t number = hc_table_number(&self->keys, hc_joint_key(self->outline.overlay, vertex));
  return number == self->sets.count && !HC_PUSH(&self->sets, number) ? -1 : number;
}

/* Makes one of all the vertices on a rim from a site to a parameter. */
static void join_up_to(search *self, hc_site from, int axis, double to) {
  hc_spot_outline *outline = &self->outline;
  outline->edges.count = 0;
  hc_spot_outline_add_line(outline, from, axis, to, 0);
  from.u[axis] = to;
  const hc_spot last = hc_spot_at(outline->overlay, &outline->nearby, &from);
  for (int64_t i = 0; i < outline->edges.count; i++) {
    const int64_t a = number_of(self, &last);
    const int64_t b = number_of(self, &outline->edges.items[i].tail);
    outline->failed |= a < 0 || b < 0;
    if (!outline->failed)
      hc_sets_join(self->sets.items, a, b);
  }
}

/* Goes along a rim of a panel's first member, which is never reversed. */
static void check_rim(search *self, hc_spot rim, int k) {
  hc_spot_outline *outline = &self->outline;
  const hc_overlay *overlay = outline->overlay;
  const int axis = overlay->members[rim.member].axis[k];
  hc_spot vertex = rim;
  const hc_box own = hc_spot_box(overlay, &rim);
  rim.member = hc_other_member(rim.member);
  const hc_box other = hc_spot_box(overlay, &rim);
  outline->failed |= !hc_overlay_find_nearby(overlay, &own, &outline->nearby) ||
                     !hc_overlay_find_nearby(overlay, &other, &outline->beyond);

  double reached = -INFINITY;
  for (int32_t tick = 1; tick < rim.high[k] && !outline->failed; tick++) {
    vertex.low[k] = vertex.high[k] = tick;
    bool is_found = false;
    for (int by_beyond = 0; by_beyond < 2; by_beyond++) {
      hc_site site;
      if (!hc_spot_outline_rim_site(outline, &vertex, k, by_beyond, &site))
        continue;
      if (site.u[axis] < reached || (is_found && site.u[axis] > reached))
        join_up_to(self, site, axis, reached);
      reached = hc_max(reached, site.u[axis]);
      is_found = true;
    }
  }
}

bool hc_overlay_find_aliases(hc_overlay *overlay) {
  const hc_member *members = overlay->members;
  search self = {.outline.overlay = overlay};
  bool *has_close_call = hc_allocate_zeros(overlay->tiling.grid->patch_count, sizeof(bool));
  self.outline.failed = !has_close_call;
  for (int64_t m = 0; has_close_call && m < overlay->joints->members.count; m++)
    has_close_call[members[m].box.patch] |= overlay->ticks[members[m].joint].is_close_call;
  for (int64_t j = 0; has_close_call && j < overlay->joints->items.count; j++) {
    const hc_joint *joint = &overlay->joints->items.items[j];
    const int32_t *count = overlay->ticks[j].count;
    if (overlay->members[joint->first_member].dimension < 2 || joint->member_count < 2)
      break; /* the contacts come first */
    for (int rim = 0; rim < 4 && has_close_call[members[joint->first_member].box.patch]; rim++) {
      const int k = rim / 2;
      hc_spot edge = {.member = joint->first_member, .low = {0, 0}, .high = {0, 0}};
      edge.high[k] = count[k] - 1;
      edge.low[!k] = edge.high[!k] = rim % 2 * (count[!k] - 1);
      check_rim(&self, edge, k);
    }
  }
  overlay->aliases = self.keys;
  overlay->true_keys = hc_allocate(self.sets.count, sizeof *overlay->true_keys);
  for (int64_t i = 0; overlay->true_keys && i < self.sets.count; i++)
    overlay->true_keys[i] = self.keys.keys[hc_sets_find(self.sets.items, i)];
  free(has_close_call);
  free(self.sets.items);
  hc_spot_outline_free(&self.outline);
  return overlay->true_keys && !self.outline.failed;
}
