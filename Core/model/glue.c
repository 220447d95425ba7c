#include "model/steps.h"

/* A union-find node that also knows whether it runs against its parent. Paths are not compressed,
 * so that a union can be undone. */
typedef struct member {
  int64_t parent; /* itself at a root */
  int64_t size;
  bool opposed;
  bool symmetric; /* at the root of axes: one of them is glued to itself end for end */
} member;

typedef struct rooted {
  int64_t root;
  bool opposed;
} rooted;

static void start_members(member *members, int64_t count) {
  for (int64_t i = 0; i < count; i++)
    members[i] = (member){.parent = i, .size = 1};
}

static rooted find_root(const member *members, int64_t index) {
  bool opposed = false;
  for (; members[index].parent != index; index = members[index].parent)
    opposed ^= members[index].opposed;
  return (rooted){index, opposed};
}

/* Joins two different roots, and returns the one that remains. */
static int64_t unite(member *members, int64_t a, int64_t b, bool opposed) {
  const int64_t root = members[a].size >= members[b].size ? a : b;
  member *child = &members[root == a ? b : a];
  child->parent = root;
  child->opposed = opposed;
  members[root].size += child->size;
  members[root].symmetric |= child->symmetric;
  return root;
}

typedef enum outcome { IN_MAP, BY_JOINT, ONE_SIDED } outcome;

typedef struct gluer {
  const hc_contacts *contacts;
  outcome *outcomes; /* for each of those */
  const int8_t *handedness;
  hc_plan *plan;
  hc_gluing *gluing; /* until the end, only the guides of roots hold */
  member *patches;   /* opposed: of the other orientation */
  member *axes;      /* [patch_count][3]; opposed: running the other way */
} gluer;

/* Gives two axes the same levels, if they can have them. If not, their roots are left spoilt. */
static bool tie_axes(const gluer *self, rooted a, rooted b, bool reversed) {
  hc_axis_levels *guides = self->gluing->guides;
  const bool opposed = a.opposed ^ b.opposed ^ reversed;
  int64_t root = a.root;
  if (a.root == b.root) {
    self->axes[root].symmetric |= opposed;
  } else {
    const hc_axis_levels own = guides[a.root];
    const hc_axis_levels other = hc_axis_levels_turned(guides[b.root], opposed);
    if (!hc_axis_levels_agree(&own, &other))
      return false;
    root = unite(self->axes, a.root, b.root, opposed);
    guides[root] =
        hc_axis_levels_turned(own.depth >= other.depth ? own : other, root != a.root && opposed);
  }
  const hc_axis_levels mirror_image = hc_axis_levels_turned(guides[root], true);
  return !self->axes[root].symmetric || hc_axis_levels_agree(&guides[root], &mirror_image);
}

/* Ties all the axes along an interface, or none. */
static bool tie_interface(const gluer *self, const hcmap_interface *interface) {
  struct {
    int64_t root;
    member node;
    hc_axis_levels guide;
  } saved[6];
  int count = 0;
  bool tied = true;
  for (int axis = 0; axis < self->plan->dimension && tied; axis++) {
    if (axis == interface->side[0] / 2)
      continue;
    const rooted ends[2] = {
        find_root(self->axes, 3 * (int64_t)interface->patch[0] + axis),
        find_root(self->axes, 3 * (int64_t)interface->patch[1] + interface->axis[axis])};
    for (int end = 0; end < 2; end++, count++) {
      saved[count].root = ends[end].root;
      saved[count].node = self->axes[ends[end].root];
      saved[count].guide = self->gluing->guides[ends[end].root];
    }
    tied = tie_axes(self, ends[0], ends[1], interface->reversed[axis]);
  }
  while (!tied && count-- > 0) {
    self->axes[saved[count].root] = saved[count].node;
    self->gluing->guides[saved[count].root] = saved[count].guide;
  }
  return tied;
}

/* With `by_map`, gives BY_JOINT and does nothing if the knots differ. */
static outcome glue_pair(const gluer *self, const hcmap_interface *interface, bool by_map) {
  const rooted a = find_root(self->patches, interface->patch[0]);
  const rooted b = find_root(self->patches, interface->patch[1]);
  const bool opposed = a.opposed ^ b.opposed ^ hc_interface_mirrors(interface);
  if (a.root == b.root && opposed)
    return ONE_SIDED;
  if (by_map && !tie_interface(self, interface))
    return BY_JOINT;
  if (a.root != b.root)
    unite(self->patches, a.root, b.root, opposed);
  return by_map ? IN_MAP : BY_JOINT;
}

/* Starts afresh, and returns how many pairs the knots keep out of the map. */
static int64_t glue_all(gluer *self, bool patch_by_patch) {
  hc_plan *plan = self->plan;
  hc_gluing *gluing = self->gluing;
  const int64_t axis_count = 3 * (int64_t)plan->patch_count;
  hc_plan_choose(plan, patch_by_patch);
  start_members(self->patches, plan->patch_count);
  start_members(self->axes, axis_count);
  for (int64_t i = 0; i < axis_count; i++)
    gluing->guides[i] = hc_plan_levels(plan, (int32_t)(i / 3), (int)(i % 3));
  gluing->interfaces.count = 0;

  int64_t apart = 0;
  for (int64_t i = 0; i < self->contacts->count; i++) {
    const hc_contact *contact = &self->contacts->items[i];
    const bool is_candidate = contact->fits_map && contact->obstacle == HC_NO_OBSTACLE;
    self->outcomes[i] = is_candidate ? glue_pair(self, &contact->interface, true) : BY_JOINT;
    apart += is_candidate && self->outcomes[i] == BY_JOINT;
    if (self->outcomes[i] == IN_MAP)
      gluing->interfaces.items[gluing->interfaces.count++] = contact->interface;
  }
  for (int64_t i = 0; i < axis_count; i++) {
    const rooted axis = find_root(self->axes, i);
    gluing->guides[i] = hc_axis_levels_turned(gluing->guides[axis.root], axis.opposed);
  }
  return apart;
}

static void glue_the_rest(const gluer *self) {
  for (int64_t i = 0; i < self->contacts->count; i++) {
    hc_contact *contact = &self->contacts->items[i];
    if (contact->obstacle != HC_NO_OBSTACLE)
      continue;
    contact->has_other_knots = contact->fits_map && self->outcomes[i] == BY_JOINT;
    contact->fits_map = self->outcomes[i] == IN_MAP;
    if (!contact->fits_map && glue_pair(self, &contact->interface, false) == ONE_SIDED)
      contact->obstacle = HC_ONE_SIDED;
  }
}

/* Glued patches are flipped as one. Most of them decide, or else the first is left as it is. */
static bool orient_patches(const gluer *self, hc_patch *patches) {
  const int32_t count = self->plan->patch_count;
  int64_t *votes = hc_allocate_zeros(count, sizeof *votes); /* for flipping each root */
  if (!votes)
    return false;
  for (int32_t patch = 0; patch < count; patch++) {
    const rooted set = find_root(self->patches, patch);
    const bool is_first = votes[set.root] == 0; /* its odd vote keeps the sum from 0 ever after */
    const int wish = -2 * self->handedness[patch] - is_first;
    votes[set.root] += set.opposed ? -wish : wish;
  }
  for (int32_t patch = 0; patch < count; patch++) {
    const rooted set = find_root(self->patches, patch);
    patches[patch].flipped = (votes[set.root] > 0) != set.opposed;
  }
  free(votes);
  return true;
}

hcmap_status hc_glue(const int8_t *handedness, hc_plan *plan, hc_gluing *gluing, hcmap_model *model,
                     hcmap_error *error) {
  const int64_t count = plan->patch_count;
  gluer self = {.contacts = &model->contacts,
                .outcomes = hc_allocate(model->contacts.count, sizeof(outcome)),
                .handedness = handedness,
                .plan = plan,
                .gluing = gluing,
                .patches = hc_allocate(count, sizeof(member)),
                .axes = hc_allocate(3 * count, sizeof(member))};
  gluing->guides = hc_allocate(3 * count, sizeof *gluing->guides);
  bool done = self.outcomes && self.patches && self.axes && gluing->guides &&
              HC_RESERVE(&gluing->interfaces, model->contacts.count);
  if (done) {
    /* Neighbours that each take their finest spline may fail to conform where one spline would. */
    const int64_t apart = glue_all(&self, true);
    if (apart && glue_all(&self, false) >= apart)
      glue_all(&self, true);
    glue_the_rest(&self);
    done = orient_patches(&self, model->patches);
  }
  free(self.outcomes);
  free(self.patches);
  free(self.axes);
  return done ? HCMAP_OK : HC_NO_MEMORY(error);
}

void hc_gluing_free(hc_gluing *gluing) {
  free(gluing->interfaces.items);
  free(gluing->guides);
  *gluing = (hc_gluing){0};
}
