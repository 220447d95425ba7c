#include "seams/contacts.h"

#include "seams/overlaps.h"

typedef struct side_state {
  int64_t partner; /* in the first pair that names it; -1 if none does */
  bool is_listed;  /* as anything */
  bool boundary;   /* the file says so, and means it */
  bool contact;    /* the file says that it touches another and is not joined to it */
  bool crowded;    /* the file gives it several partners */
  bool grouped;    /* the search has found it in the same place as another */
} side_state;

typedef struct entry {
  double signature;
  hc_vector mean;
  int64_t side;
} entry;

typedef struct finder {
  const hc_sides *sides;
  hc_contacts *contacts;
  side_state *states; /* by side number */
  HC_LIST(entry) entries;
  HC_LIST(int64_t) group;
  hc_mentions cracks;
} finder;

static int64_t side_number(const hcmap_interface *interface, int end) {
  return 6 * (int64_t)interface->patch[end] + interface->side[end];
}

static double tolerance_between(const finder *self, int64_t first, int64_t second) {
  return hc_min(self->sides->items[first].tolerance, self->sides->items[second].tolerance);
}

static void refuse(const finder *self, hc_obstacle obstacle, const hcmap_interface *interface) {
  hc_mention_patches(&self->contacts->refusals.patches[obstacle], interface->patch[0],
                     interface->patch[1]);
}

/* Takes a pair whose samples meet. False if memory is out. */
static bool add_pair(const finder *self, const hcmap_interface *interface, double tolerance) {
  const int64_t ends[2] = {side_number(interface, 0), side_number(interface, 1)};
  side_state *states[2] = {&self->states[ends[0]], &self->states[ends[1]]};
  if (states[0]->partner == ends[1])
    return true;
  const bool crowded = states[0]->partner >= 0 || states[1]->partner >= 0;
  for (int end = 0; end < 2; end++) {
    states[end]->crowded = crowded;
    if (states[end]->partner < 0)
      states[end]->partner = ends[1 - end];
  }
  if (hc_sides_meet_throughout(self->sides, interface, tolerance))
    return HC_PUSH(&self->contacts->pairs, *interface);
  refuse(self, HC_POINTS_DIFFER, interface);
  return true;
}

/* The listed interfaces that are not as the geometry has them. */
typedef struct mistakes {
  long first_line;
  hc_mentions apart, turned;
} mistakes;

static void note_mistake(mistakes *found, hc_mentions *kind, const hc_listed_interface *listed) {
  if (!found->apart.count && !found->turned.count)
    found->first_line = listed->line;
  hc_mention_patches(kind, listed->interface.patch[0], listed->interface.patch[1]);
}

static bool is_permutation(const hcmap_interface *interface) {
  unsigned seen = 0;
  for (int axis = 0; axis < 3; axis++)
    if (interface->axis[axis] >= 0 && interface->axis[axis] < 3)
      seen |= 1U << interface->axis[axis];
  return seen == 7;
}

/* Whoever names the wrong sides of two patches lists the right ones as boundary. */
static void reopen_shared_sides(const finder *self, const hcmap_interface *wrong) {
  const int64_t count = 2 * (int64_t)self->sides->dimension;
  for (int64_t pair = 0; pair < count * count; pair++) {
    const int64_t first = 6 * (int64_t)wrong->patch[0] + pair % count;
    const int64_t second = 6 * (int64_t)wrong->patch[1] + pair / count;
    hcmap_interface right;
    if (first != second && hc_sides_match(self->sides, first, second, HC_CORNERS_ONLY,
                                          tolerance_between(self, first, second), &right))
      self->states[first].boundary = self->states[second].boundary = false;
  }
}

static bool check_listed(const finder *self, const hc_listed_interface *listed, mistakes *found) {
  const hc_sides *sides = self->sides;
  hcmap_interface interface = listed->interface;
  hc_interface_complete(&interface, sides->dimension);
  const int64_t first = side_number(&interface, 0);
  const int64_t second = side_number(&interface, 1);
  if ((sides->items[first].collapsed && sides->items[second].collapsed) ||
      (self->states[first].contact && self->states[second].contact))
    return true;
  const double leeway = hc_min(sides->items[first].leeway, sides->items[second].leeway);
  const bool distinct = first != second;

  if (distinct && listed->has_orientation && is_permutation(&interface) &&
      hc_sides_meet(sides, &interface, HC_ALL_SAMPLES, leeway))
    return add_pair(self, &interface, leeway);
  if (distinct && hc_sides_match(sides, first, second, HC_ALL_SAMPLES, leeway, &interface)) {
    if (listed->has_orientation)
      note_mistake(found, &found->turned, listed);
    return add_pair(self, &interface, leeway);
  }
  if (distinct && hc_sides_match(sides, first, second, HC_CORNERS_ONLY, leeway, &interface) &&
      hc_sides_overlap(sides, &interface, leeway)) {
    refuse(self, HC_POINTS_DIFFER, &interface);
    self->states[first].grouped = self->states[second].grouped = true;
  } else {
    note_mistake(found, &found->apart, listed);
    reopen_shared_sides(self, &listed->interface);
  }
  return true;
}

static hcmap_status warn_of_mistakes(const hc_object *object, mistakes *found,
                                     hc_warnings *warnings, hcmap_error *error) {
  const bool apart = found->apart.count > 0;
  const bool turned = found->turned.count > 0;
  if (!apart && !turned)
    return HCMAP_OK;
  return hc_warn(
      warnings, error,
      "%s:%ld: listed interfaces do not fit the geometry%s%s%s%s; correct or delete those rows",
      object->origin.file, found->first_line,
      apart ? "; dropped, as the sides lie apart, between " : "", hc_mentions_finish(&found->apart),
      turned ? "; given the right orientation between " : "", hc_mentions_finish(&found->turned));
}

/* Periodic knots are as good as a listed interface. */
static bool add_periodic_seams(const finder *self, const hc_object *object) {
  for (int32_t patch = 0; patch < self->sides->patch_count; patch++)
    for (int axis = 0; axis < object->dimension; axis++) {
      const hcmap_interface seam = {{patch, patch}, {2 * axis, 2 * axis + 1}, {0, 1, 2}, {false}};
      const hc_side *side = &self->sides->items[side_number(&seam, 0)];
      if (object->patches.items[patch].vectors[axis].periodic && !side->collapsed &&
          hc_sides_meet(self->sides, &seam, HC_ALL_SAMPLES, side->leeway) &&
          !add_pair(self, &seam, side->leeway))
        return false;
    }
  return true;
}

static void drop_crowded_pairs(const finder *self) {
  hc_contacts *contacts = self->contacts;
  int64_t kept = 0;
  for (int64_t i = 0; i < contacts->pairs.count; i++) {
    const hcmap_interface *pair = &contacts->pairs.items[i];
    if (self->states[side_number(pair, 0)].crowded || self->states[side_number(pair, 1)].crowded)
      refuse(self, HC_MANY_SHEETS, pair);
    else
      contacts->pairs.items[kept++] = *pair;
  }
  contacts->listed_count = contacts->pairs.count = kept;
}

static void refuse_group(const finder *self) {
  enum { MOST_NAMED = 8 };
  const int64_t count = self->group.count;
  hc_mentions patches = {0};
  for (int64_t i = 0; i < count - 1 && i < MOST_NAMED; i++)
    hc_mention(&patches, "%d", (int32_t)(self->group.items[i] / 6));
  hc_mention(&self->contacts->refusals.patches[HC_MANY_SHEETS], "patches %s%s and %d", patches.text,
             count - 1 > MOST_NAMED ? ", ..." : "", (int32_t)(self->group.items[count - 1] / 6));
}

/* Decides on a group of sides that coincide. False if memory is out. */
static bool settle_group(finder *self) {
  int64_t pair[2] = {self->group.items[0], self->group.items[1]};
  int64_t paired = 0;
  int64_t open = 0;
  for (int64_t i = 0; i < self->group.count; i++) {
    const side_state *state = &self->states[self->group.items[i]];
    if (state->partner >= 0)
      paired++;
    else if (!state->boundary && open++ < 2 && self->group.count > 2)
      pair[open - 1] = self->group.items[i];
  }
  if (!open && !paired)
    hc_mention_patches(&self->cracks, (int32_t)(pair[0] / 6), (int32_t)(pair[1] / 6));
  if (!open)
    return true;
  const double tolerance = 2 * tolerance_between(self, pair[0], pair[1]);
  hcmap_interface interface;
  if (!paired && (self->group.count == 2 || open == 2) &&
      hc_sides_match(self->sides, pair[0], pair[1], HC_ALL_SAMPLES, tolerance, &interface))
    return add_pair(self, &interface, tolerance);
  refuse_group(self);
  return true;
}

/* Sides with nothing but their corners in common may yet be one curve or surface. */
static void settle_lookalikes(const finder *self) {
  const int64_t first = self->group.items[0];
  for (int64_t i = 1; i < self->group.count; i++) {
    const int64_t second = self->group.items[i];
    const double tolerance = tolerance_between(self, first, second);
    hcmap_interface interface;
    if (!(self->states[first].boundary && self->states[second].boundary) &&
        hc_sides_match(self->sides, first, second, HC_CORNERS_ONLY, tolerance, &interface) &&
        hc_sides_overlap(self->sides, &interface, tolerance))
      refuse(self, HC_POINTS_DIFFER, &interface);
  }
}

static int compare_numbers(int64_t a, int64_t b) {
  return (a > b) - (a < b);
}

static int compare_entries(const void *first, const void *second) {
  const entry *a = first;
  const entry *b = second;
  if (a->signature != b->signature)
    return a->signature < b->signature ? -1 : 1;
  return compare_numbers(a->side, b->side);
}

static int compare_sides(const void *first, const void *second) {
  return compare_numbers(*(const int64_t *)first, *(const int64_t *)second);
}

static int compare_pairs(const void *first, const void *second) {
  return compare_numbers(side_number(first, 0), side_number(second, 0));
}

static bool sort_sides(finder *self, hc_detail detail) {
  self->entries.count = 0;
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++) {
    const side_state *state = &self->states[side];
    if (side % 6 >= 2 * (int64_t)self->sides->dimension || self->sides->items[side].collapsed ||
        state->grouped || state->contact || (detail == HC_CORNERS_ONLY && state->partner >= 0))
      continue;
    entry item = {.side = side};
    item.signature = hc_side_signature(self->sides, side, detail, &item.mean);
    if (isfinite(item.signature) && !HC_PUSH(&self->entries, item))
      return false;
  }
  if (self->entries.count)
    qsort(self->entries.items, (size_t)self->entries.count, sizeof(entry), compare_entries);
  return true;
}

/* Gathers the sides that coincide with one entry's, from among those after it. */
static bool gather_group(finder *self, int64_t index, hc_detail detail) {
  const entry *leader = &self->entries.items[index];
  const entry *end = self->entries.items + self->entries.count;
  const double tolerance = self->sides->items[leader->side].tolerance;
  const double reach = leader->signature + 3 * tolerance;
  self->group.count = 0;
  if (!HC_PUSH(&self->group, leader->side))
    return false;
  for (const entry *other = leader + 1; other < end && other->signature <= reach; other++) {
    hcmap_interface interface;
    if (hc_distance(leader->mean, other->mean) > 2 * tolerance ||
        self->states[other->side].grouped ||
        !hc_sides_match(self->sides, leader->side, other->side, detail,
                        tolerance_between(self, leader->side, other->side), &interface))
      continue;
    self->states[leader->side].grouped = self->states[other->side].grouped = true;
    if (!HC_PUSH(&self->group, other->side))
      return false;
  }
  qsort(self->group.items, (size_t)self->group.count, sizeof(int64_t), compare_sides);
  return true;
}

/* Sorted by signature, sides that coincide are near neighbours. Unlike a spatial hash, this needs
 * no cell size, which patches of very different sizes would not agree on. */
static bool sweep(finder *self, hc_detail detail) {
  if (!sort_sides(self, detail))
    return false;
  for (int64_t i = 0; i < self->entries.count; i++) {
    if (self->states[self->entries.items[i].side].grouped)
      continue;
    if (!gather_group(self, i, detail))
      return false;
    if (self->group.count > 1 && detail == HC_CORNERS_ONLY)
      settle_lookalikes(self);
    else if (self->group.count > 1 && !settle_group(self))
      return false;
  }
  return true;
}

/* Takes the entries of the last sweep, which has only the sides without a partner. */
static bool refuse_overlaps(const finder *self) {
  hc_loose_side *loose = hc_allocate(self->entries.count, sizeof *loose);
  int64_t count = 0;
  for (int64_t i = 0; loose && i < self->entries.count; i++) {
    const int64_t side = self->entries.items[i].side;
    if (!self->states[side].grouped)
      loose[count++] = (hc_loose_side){side, self->states[side].boundary};
  }
  const bool done = loose && hc_find_overlaps(self->sides, loose, count,
                                              &self->contacts->refusals.patches[HC_PARTS_MEET]);
  free(loose);
  return done;
}

static side_state *state_of(const finder *self, hc_patch_side side) {
  return &self->states[6 * (int64_t)side.patch + side.side];
}

/* Whether each side that has an extent is in one of the file's lists. */
static bool lists_are_complete(const finder *self) {
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++)
    if (side % 6 < 2 * (int64_t)self->sides->dimension && !self->sides->items[side].collapsed &&
        !self->states[side].is_listed)
      return false;
  return true;
}

static void mark_listed_sides(const finder *self, const hc_object *object) {
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++)
    self->states[side] = (side_state){.partner = -1};
  for (int64_t i = 0; i < 2 * object->interfaces.count; i++)
    self->states[side_number(&object->interfaces.items[i / 2].interface, (int)(i % 2))].is_listed =
        true;
  for (int64_t i = 0; i < object->contact.count; i++) {
    side_state *state = state_of(self, object->contact.items[i]);
    state->is_listed = state->contact = true;
  }
  for (int64_t i = 0; i < object->boundary.count; i++)
    state_of(self, object->boundary.items[i])->is_listed = true;
  /* G+Smo calls every side a boundary until it is asked to find the interfaces. */
  if (object->interfaces.count > 0 || !lists_are_complete(self))
    for (int64_t i = 0; i < object->boundary.count; i++)
      state_of(self, object->boundary.items[i])->boundary = true;
}

static hcmap_status warn_of_cracks(finder *self, const hc_object *object, hc_warnings *warnings,
                                   hcmap_error *error) {
  if (!self->cracks.count || lists_are_complete(self))
    return HCMAP_OK;
  return hc_warn(warnings, error,
                 "%s:%ld: sides that coincide are listed as boundary, so a crack is kept between "
                 "%s, though the lists leave other sides out; list the two as an interface to glue "
                 "them, or with type=\"contact\" if the crack is meant",
                 object->origin.file, object->origin.line, hc_mentions_finish(&self->cracks));
}

static bool find_pairs(finder *self, const hc_object *object, bool search, mistakes *found) {
  mark_listed_sides(self, object);
  if (!add_periodic_seams(self, object))
    return false;
  for (int64_t i = 0; i < object->interfaces.count; i++)
    if (!check_listed(self, &object->interfaces.items[i], found))
      return false;
  drop_crowded_pairs(self);
  if (search &&
      !(sweep(self, HC_ALL_SAMPLES) && sweep(self, HC_CORNERS_ONLY) && refuse_overlaps(self)))
    return false;

  /* In the order of the patches, so that a Moebius strip stays open at its last seam. */
  hc_contacts *contacts = self->contacts;
  if (contacts->pairs.count > contacts->listed_count)
    qsort(contacts->pairs.items + contacts->listed_count,
          (size_t)(contacts->pairs.count - contacts->listed_count), sizeof(hcmap_interface),
          compare_pairs);
  return true;
}

hcmap_status hc_contacts_find(const hc_object *object, const hc_sides *sides, bool search,
                              hc_contacts *contacts, hc_warnings *warnings, hcmap_error *error) {
  finder self = {.sides = sides,
                 .contacts = contacts,
                 .states = hc_allocate(6 * (int64_t)sides->patch_count, sizeof(side_state))};
  mistakes found = {0};
  hcmap_status status = self.states && find_pairs(&self, object, search, &found)
                            ? warn_of_mistakes(object, &found, warnings, error)
                            : HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = warn_of_cracks(&self, object, warnings, error);
  free(self.states);
  free(self.entries.items);
  free(self.group.items);
  return status;
}
