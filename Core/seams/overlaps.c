#include "seams/overlaps.h"

#include "seams/overlap.h"
#include "spline/domain.h"
#include "spline/samplers.h"
#include "support/box_tree.h"

enum {
  SIDES_PER_TASK = 64,
  /* The larger flakes that one is compared with. It keeps the search near-linear in a heap. */
  MOST_CANDIDATES = 512
};

/* Of the diagonal: sides that are further apart are not meant to meet. */
static const double far_apart = 1e-2;

typedef struct searcher {
  const hc_overlap_search *asked;
  hc_flakes flakes;     /* side by side */
  int64_t *first_flake; /* for each side that is compared, and one more */
  hc_box_tree tree;
  hc_sampler **samplers[2];
  hc_contacts *found; /* for each task */
} searcher;

static hc_reach reach_of(const hc_overlap_search *asked, int64_t first, int64_t second) {
  const hc_side *a = &asked->sides->items[first];
  const hc_side *b = &asked->sides->items[second];
  const double near = hc_min(hc_min(a->nearness, b->nearness), far_apart * asked->diagonal);
  const double allowed =
      hc_min(asked->tolerance * asked->diagonal, hc_min(a->clearance, b->clearance));
  hc_reach reach = {.rounding = 2 * hc_min(a->tolerance, b->tolerance)};
  reach.glued = hc_max(reach.rounding, hc_max(allowed, asked->is_listed ? near : 0));
  reach.near = hc_max(reach.glued, near);
  return reach;
}

/* One flake's look at those round it. */
typedef struct inquiry {
  const searcher *of;
  const hc_flake *flake;
  int thread;
  hc_contacts *found;
  int64_t first_of_side; /* among those */
  int candidates;
  bool failed;
} inquiry;

static double size_of(const hc_flake *flake) {
  return hc_distance(flake->extents.low, flake->extents.high);
}

/* Whether a contact has a part of both flakes. */
static bool is_known(const inquiry *self, const hc_flake *const flakes[2]) {
  const hc_sides *sides = self->of->asked->sides;
  for (int64_t i = self->first_of_side; i < self->found->count; i++) {
    const hc_contact *contact = &self->found->items[i];
    bool has_both = hc_side_number(&contact->interface, 1) == flakes[1]->side;
    for (int end = 0; end < 2 && has_both && contact->obstacle != HC_ASKEW; end++) {
      const hc_box domain = hc_spline_domain(sides->geometry, flakes[end]->box.patch);
      const hc_box common =
          hc_box_within(hc_shares_of(flakes[end]->box, &domain), &contact->shares[end]);
      has_both = hc_box_dimension(&common) == sides->dimension - 1;
    }
    if (has_both)
      return true;
  }
  return false;
}

static bool try_flake(void *context, int64_t index) {
  inquiry *self = context;
  const searcher *of = self->of;
  const hc_flake *own = self->flake;
  const hc_flake *other = &of->flakes.items[index];
  const int order = HC_COMPARE(size_of(own), size_of(other));
  if (other->side == own->side || order > 0 || (order == 0 && other < own))
    return false;
  const hc_overlap overlap = {of->asked->sides,
                              {of->samplers[0][self->thread], of->samplers[1][self->thread]},
                              {own, other},
                              reach_of(of->asked, own->side, other->side)};
  hc_contact contact;
  if (hc_flakes_may_overlap(own, other, overlap.sides->dimension, overlap.reach.near,
                            overlap.reach.rounding) &&
      !is_known(self, overlap.flakes) && hc_overlap_trace(&overlap, &contact))
    self->failed = !HC_PUSH(self->found, contact);
  return self->failed || ++self->candidates == MOST_CANDIDATES;
}

static hcmap_status search_some(void *context, int64_t task, int thread, hcmap_error *error) {
  const searcher *self = context;
  inquiry asking = {.of = self, .thread = thread, .found = &self->found[task]};
  const int64_t end = (task + 1) * SIDES_PER_TASK;
  for (int64_t i = task * SIDES_PER_TASK; i < end && i < self->asked->count; i++) {
    const int64_t side = self->asked->numbers[i];
    asking.first_of_side = asking.found->count;
    for (int64_t f = self->first_flake[i]; f < self->first_flake[i + 1] && !asking.failed; f++) {
      asking.flake = &self->flakes.items[f];
      asking.candidates = 0;
      const hc_extents round =
          hc_inflate(asking.flake->extents, reach_of(self->asked, side, side).near);
      hc_box_tree_visit(&self->tree, &round, try_flake, &asking);
    }
  }
  return asking.failed ? HC_NO_MEMORY(error) : HCMAP_OK;
}

/* With the lesser side first. */
static hc_contact in_order(hc_contact given) {
  if (hc_side_number(&given.interface, 0) < hc_side_number(&given.interface, 1))
    return given;
  hc_contact turned = given;
  for (int end = 0; end < 2; end++) {
    turned.interface.patch[end] = given.interface.patch[!end];
    turned.interface.side[end] = given.interface.side[!end];
    turned.shares[end] = given.shares[!end];
  }
  for (int axis = 0; axis < 3; axis++) {
    turned.interface.axis[given.interface.axis[axis]] = axis;
    turned.interface.reversed[given.interface.axis[axis]] = given.interface.reversed[axis];
  }
  return turned;
}

static int compare_sides(const hc_contact *a, const hc_contact *b) {
  const int order = HC_COMPARE(hc_side_number(&a->interface, 0), hc_side_number(&b->interface, 0));
  return order ? order
               : HC_COMPARE(hc_side_number(&a->interface, 1), hc_side_number(&b->interface, 1));
}

/* Of the contacts between two sides, the best come first. */
static int compare_contacts(const void *first, const void *second) {
  const hc_contact *a = first;
  const hc_contact *b = second;
  int order = compare_sides(a, b);
  order = order ? order : HC_COMPARE(a->obstacle, b->obstacle);
  for (int axis = 0; axis < 3 && !order; axis++)
    order = HC_COMPARE(a->shares[0].low[axis], b->shares[0].low[axis]);
  return order;
}

/* Either side may have found a contact, and so both may have. */
static bool repeats(const hc_contact *contact, const hc_contact *earlier) {
  const hc_site middle = hc_box_middle(&contact->shares[0]);
  const hc_box there = hc_box_at(&middle);
  return contact->obstacle == HC_ASKEW || hc_box_holds(&earlier->shares[0], &there);
}

static bool gather(const searcher *self, int64_t tasks, hc_contacts *contacts) {
  hc_contacts all = {0};
  bool fits = true;
  for (int64_t task = 0; task < tasks; task++)
    for (int64_t i = 0; fits && i < self->found[task].count; i++)
      fits = HC_PUSH(&all, in_order(self->found[task].items[i]));
  HC_SORT(&all, compare_contacts);
  for (int64_t i = 0; fits && i < all.count; i++) {
    bool is_new = true;
    for (int64_t j = i - 1; is_new && j >= 0 && !compare_sides(&all.items[i], &all.items[j]); j--)
      is_new = !repeats(&all.items[i], &all.items[j]);
    all.items[i].is_listed = self->asked->is_listed;
    fits = !is_new || HC_PUSH(contacts, all.items[i]);
  }
  free(all.items);
  return fits;
}

static bool prepare(searcher *self) {
  const hc_overlap_search *asked = self->asked;
  for (int64_t i = 0; i < asked->count; i++) {
    if (!hc_flakes_add(&self->flakes, asked->sides, asked->numbers[i]))
      return false;
    self->first_flake[i + 1] = self->flakes.count;
  }
  for (int64_t i = 0; i < self->flakes.count; i++)
    if (!HC_PUSH(&self->tree.leaves, (hc_boxed){self->flakes.items[i].extents, i}))
      return false;
  return hc_box_tree_build(&self->tree);
}

hcmap_status hc_find_overlaps(const hc_overlap_search *asked, hc_stage stage, hc_contacts *contacts,
                              hcmap_error *error) {
  const hc_spline *geometry = asked->sides->geometry;
  const int64_t tasks = hc_task_count(asked->count, SIDES_PER_TASK);
  searcher self = {.asked = asked,
                   .first_flake = hc_allocate_zeros(asked->count + 1, sizeof(int64_t)),
                   .samplers = {hc_samplers_create(geometry), hc_samplers_create(geometry)},
                   .found = hc_allocate_zeros(tasks, sizeof(hc_contacts))};
  hcmap_status status =
      self.first_flake && self.samplers[0] && self.samplers[1] && self.found && prepare(&self)
          ? hc_run_tasks(tasks, search_some, &self, stage, error)
          : HC_NO_MEMORY(error);
  if (status == HCMAP_OK && !gather(&self, tasks, contacts))
    status = HC_NO_MEMORY(error);
  for (int64_t task = 0; self.found && task < tasks; task++)
    free(self.found[task].items);
  free(self.found);
  free(self.first_flake);
  free(self.flakes.items);
  hc_box_tree_free(&self.tree);
  hc_samplers_destroy(self.samplers[0]);
  hc_samplers_destroy(self.samplers[1]);
  return status;
}
