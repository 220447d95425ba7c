#include "seams/contacts.h"

#include "seams/overlaps.h"
#include "support/mentions.h"
#include "support/table.h"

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
  hc_contact_options options;
  hc_contacts *contacts;
  side_state *states; /* by side number */
  HC_LIST(entry) entries;
  HC_LIST(int64_t) group;
  hc_table traced; /* the pairs of sides whose contacts are known, by pair_key */
} finder;

static int64_t pair_key(const hcmap_interface *interface) {
  const int64_t first = hc_side_number(interface, 0);
  const int64_t second = hc_side_number(interface, 1);
  return first < second ? first << 32 | second : second << 32 | first;
}

static double tolerance_between(const finder *self, int64_t first, int64_t second) {
  return hc_min(self->sides->items[first].tolerance, self->sides->items[second].tolerance);
}

static hc_contact whole_contact(const finder *self, const hcmap_interface *interface,
                                hc_obstacle obstacle) {
  hc_contact contact = hc_whole_contact(interface, self->sides->dimension);
  contact.gap = hc_sides_gap(self->sides, interface, INFINITY);
  contact.obstacle = obstacle;
  return contact;
}

/* Adds whatever contacts two sides have. False if memory is out. */
static bool trace_pair(finder *self, const hcmap_interface *interface, bool is_listed) {
  const int64_t numbers[2] = {hc_side_number(interface, 0), hc_side_number(interface, 1)};
  const hc_overlap_search search = {
      self->sides, numbers, 2, self->options.diagonal, self->options.tolerance, is_listed};
  const int64_t before = self->contacts->count;
  return hc_find_overlaps(&search, (hc_stage){0}, self->contacts, NULL) == HCMAP_OK &&
         (self->contacts->count == before ||
          hc_table_number(&self->traced, pair_key(interface)) >= 0);
}

/* Takes a pair whose samples meet. False if memory is out. */
static bool add_pair(finder *self, const hcmap_interface *interface, double tolerance,
                     bool is_listed) {
  const int64_t ends[2] = {hc_side_number(interface, 0), hc_side_number(interface, 1)};
  side_state *states[2] = {&self->states[ends[0]], &self->states[ends[1]]};
  if (states[0]->partner == ends[1])
    return true;
  const bool crowded = states[0]->partner >= 0 || states[1]->partner >= 0;
  for (int end = 0; end < 2; end++) {
    states[end]->crowded = crowded;
    if (states[end]->partner < 0)
      states[end]->partner = ends[1 - end];
  }
  hc_contact contact = whole_contact(self, interface, HC_NO_OBSTACLE);
  contact.gap = hc_max(contact.gap, hc_sides_gap_between_samples(self->sides, interface));
  contact.has_gap = contact.gap > 2 * tolerance_between(self, ends[0], ends[1]);
  contact.is_listed = is_listed;
  if (contact.gap > tolerance) {
    const int64_t before = self->contacts->count;
    if (!trace_pair(self, interface, is_listed))
      return false;
    if (self->contacts->count > before)
      return true;
    contact.obstacle = HC_GAP;
    contact.fits_map = false;
  }
  return HC_PUSH(self->contacts, contact);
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

static bool check_listed(finder *self, const hc_listed_interface *listed, mistakes *found) {
  const hc_sides *sides = self->sides;
  hcmap_interface interface = listed->interface;
  hc_interface_complete(&interface, sides->dimension);
  const int64_t first = hc_side_number(&interface, 0);
  const int64_t second = hc_side_number(&interface, 1);
  if ((sides->items[first].collapsed && sides->items[second].collapsed) ||
      (self->states[first].contact && self->states[second].contact))
    return true;
  const double leeway = hc_min(sides->items[first].leeway, sides->items[second].leeway);
  const bool distinct = first != second;

  if (distinct && listed->has_orientation && is_permutation(&interface) &&
      hc_sides_gap(sides, &interface, leeway) <= leeway)
    return add_pair(self, &interface, leeway, true);
  if (distinct && hc_sides_match(sides, first, second, HC_ALL_SAMPLES, leeway, &interface)) {
    if (listed->has_orientation)
      note_mistake(found, &found->turned, listed);
    return add_pair(self, &interface, leeway, true);
  }
  const int64_t key = pair_key(&interface);
  if (distinct && hc_table_find(&self->traced, key) < 0 && !trace_pair(self, &interface, true))
    return false;
  if (hc_table_find(&self->traced, key) < 0) {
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
static bool add_periodic_seams(finder *self, const hc_object *object) {
  for (int32_t patch = 0; patch < self->sides->patch_count; patch++)
    for (int axis = 0; axis < object->dimension; axis++) {
      const hcmap_interface seam = {{patch, patch}, {2 * axis, 2 * axis + 1}, {0, 1, 2}, {false}};
      const hc_side *side = &self->sides->items[hc_side_number(&seam, 0)];
      if (object->patches.items[patch].vectors[axis].periodic && !side->collapsed &&
          hc_sides_gap(self->sides, &seam, side->leeway) <= side->leeway &&
          !add_pair(self, &seam, side->leeway, true))
        return false;
    }
  return true;
}

static void refuse_crowded_pairs(const finder *self) {
  for (int64_t i = 0; i < self->contacts->count; i++) {
    hc_contact *pair = &self->contacts->items[i];
    if (self->states[hc_side_number(&pair->interface, 0)].crowded ||
        self->states[hc_side_number(&pair->interface, 1)].crowded)
      pair->obstacle = HC_MANY_SHEETS;
  }
}

/* Notes a contact between each two sides of the group that the file does not pair; in a large
 * group, between the first and each other. */
static bool refuse_group(const finder *self, hc_obstacle obstacle) {
  const int64_t *sides = self->group.items;
  for (int64_t i = 0; i < (self->group.count > 8 ? 1 : self->group.count); i++)
    for (int64_t j = i + 1; j < self->group.count; j++) {
      hcmap_interface interface;
      if (self->states[sides[i]].partner != sides[j] &&
          self->states[sides[j]].partner != sides[i] &&
          hc_sides_match(self->sides, sides[i], sides[j], HC_ALL_SAMPLES, INFINITY, &interface) &&
          !HC_PUSH(self->contacts, whole_contact(self, &interface, obstacle)))
        return false;
    }
  return true;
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
  if (!open)
    return paired || refuse_group(self, HC_CRACK);
  const double tolerance = 2 * tolerance_between(self, pair[0], pair[1]);
  hcmap_interface interface;
  if (!paired && (self->group.count == 2 || open == 2) &&
      hc_sides_match(self->sides, pair[0], pair[1], HC_ALL_SAMPLES, tolerance, &interface))
    return add_pair(self, &interface, tolerance, false);
  return refuse_group(self, HC_MANY_SHEETS);
}

static int compare_entries(const void *first, const void *second) {
  const entry *a = first;
  const entry *b = second;
  return a->signature != b->signature ? HC_COMPARE(a->signature, b->signature)
                                      : HC_COMPARE(a->side, b->side);
}

static int compare_sides(const void *first, const void *second) {
  return HC_COMPARE(*(const int64_t *)first, *(const int64_t *)second);
}

static int compare_pairs(const void *first, const void *second) {
  const hcmap_interface *a = &((const hc_contact *)first)->interface;
  const hcmap_interface *b = &((const hc_contact *)second)->interface;
  return HC_COMPARE(pair_key(a), pair_key(b));
}

static bool has_extent(const finder *self, int64_t side) {
  return side % 6 < 2 * (int64_t)self->sides->dimension && !self->sides->items[side].collapsed;
}

static bool sort_sides(finder *self) {
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++) {
    if (!has_extent(self, side) || self->states[side].contact)
      continue;
    entry item = {.side = side};
    item.signature = hc_side_signature(self->sides, side, &item.mean);
    if (isfinite(item.signature) && !HC_PUSH(&self->entries, item))
      return false;
  }
  HC_SORT(&self->entries, compare_entries);
  return true;
}

/* Gathers the sides that coincide with one entry's, from among those after it. */
static bool gather_group(finder *self, int64_t index) {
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
        !hc_sides_match(self->sides, leader->side, other->side, HC_ALL_SAMPLES,
                        tolerance_between(self, leader->side, other->side), &interface))
      continue;
    self->states[leader->side].grouped = self->states[other->side].grouped = true;
    if (!HC_PUSH(&self->group, other->side))
      return false;
  }
  HC_SORT(&self->group, compare_sides);
  return true;
}

/* Sorted by signature, sides that coincide are near neighbours. Unlike a spatial hash, this needs
 * no cell size, which patches of very different sizes would not agree on. */
static bool sweep(finder *self) {
  const int64_t first = self->contacts->count;
  if (!sort_sides(self))
    return false;
  for (int64_t i = 0; i < self->entries.count; i++)
    if (!self->states[self->entries.items[i].side].grouped &&
        !(gather_group(self, i) && (self->group.count == 1 || settle_group(self))))
      return false;
  /* In the order of the patches, so that a Moebius strip stays open at its last seam. */
  if (self->contacts->count > first)
    qsort(self->contacts->items + first, (size_t)(self->contacts->count - first),
          sizeof(hc_contact), compare_pairs);
  return true;
}

static hcmap_status search_loose_sides(finder *self, hc_stage stage, hcmap_error *error) {
  self->group.count = 0;
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++)
    if (has_extent(self, side) && !self->states[side].grouped && self->states[side].partner < 0 &&
        !HC_PUSH(&self->group, side))
      return HC_NO_MEMORY(error);
  const hc_overlap_search search = {self->sides,
                                    self->group.items,
                                    self->group.count,
                                    self->options.diagonal,
                                    self->options.tolerance,
                                    false};
  hc_contacts *contacts = self->contacts;
  int64_t kept = contacts->count;
  HC_TRY(hc_find_overlaps(&search, stage, contacts, error));
  for (int64_t i = kept; i < contacts->count; i++) {
    hc_contact contact = contacts->items[i];
    const bool is_meant = self->states[hc_side_number(&contact.interface, 0)].contact ||
                          self->states[hc_side_number(&contact.interface, 1)].contact;
    contact.obstacle = is_meant ? HC_MEANT_CONTACT : contact.obstacle;
    if (hc_table_find(&self->traced, pair_key(&contact.interface)) < 0)
      contacts->items[kept++] = contact;
  }
  contacts->count = kept;
  return HCMAP_OK;
}

/* Patches on the same side of a contact overlap. If they only come near, it is no contact. */
static void refuse_folds(const finder *self) {
  const int8_t *handedness = self->sides->handedness;
  int64_t kept = 0;
  for (int64_t i = 0; i < self->contacts->count; i++) {
    hc_contact contact = self->contacts->items[i];
    const hcmap_interface *interface = &contact.interface;
    const int hands = handedness[interface->patch[0]] * handedness[interface->patch[1]];
    const bool folds = !contact.is_listed && hands == (hc_interface_mirrors(interface) ? 1 : -1);
    if (folds && contact.obstacle == HC_NO_OBSTACLE)
      contact.obstacle = HC_FOLDED;
    if (!folds || !contact.has_gap)
      self->contacts->items[kept++] = contact;
  }
  self->contacts->count = kept;
}

static side_state *state_of(const finder *self, hc_patch_side side) {
  return &self->states[6 * (int64_t)side.patch + side.side];
}

/* Whether each side that has an extent is in one of the file's lists. */
static bool lists_are_complete(const finder *self) {
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++)
    if (has_extent(self, side) && !self->states[side].is_listed)
      return false;
  return true;
}

static void mark_listed_sides(const finder *self, const hc_object *object) {
  for (int64_t side = 0; side < 6 * (int64_t)self->sides->patch_count; side++)
    self->states[side] = (side_state){.partner = -1};
  for (int64_t i = 0; i < 2 * object->interfaces.count; i++)
    self->states[hc_side_number(&object->interfaces.items[i / 2].interface, (int)(i % 2))]
        .is_listed = true;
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

static hcmap_status warn_of_cracks(const finder *self, const hc_object *object,
                                   hc_warnings *warnings, hcmap_error *error) {
  hc_mentions cracks = {0};
  for (int64_t i = 0; i < self->contacts->count; i++) {
    const hc_contact *contact = &self->contacts->items[i];
    if (contact->obstacle == HC_CRACK)
      hc_mention_patches(&cracks, contact->interface.patch[0], contact->interface.patch[1]);
  }
  if (!cracks.count || lists_are_complete(self))
    return HCMAP_OK;
  return hc_warn(warnings, error,
                 "%s:%ld: sides that coincide are listed as boundary, so a crack is kept between "
                 "%s, though the lists leave other sides out; list the two as an interface to glue "
                 "them, or with type=\"contact\" if the crack is meant",
                 object->origin.file, object->origin.line, hc_mentions_finish(&cracks));
}

static hcmap_status find_contacts(finder *self, const hc_object *object, hc_stage stage,
                                  hc_warnings *warnings, hcmap_error *error) {
  mistakes found = {0};
  mark_listed_sides(self, object);
  bool fits = add_periodic_seams(self, object);
  for (int64_t i = 0; fits && i < object->interfaces.count; i++)
    fits = check_listed(self, &object->interfaces.items[i], &found);
  refuse_crowded_pairs(self);
  /* Lists that are so wrong were made for other patches, and mean no crack. */
  if (found.apart.count > 2 && 4 * found.apart.count > object->interfaces.count)
    for (int64_t i = 0; i < object->boundary.count; i++)
      state_of(self, object->boundary.items[i])->boundary = false;
  if (!fits || (self->options.search != HC_SEARCH_NOTHING && !sweep(self)))
    return HC_NO_MEMORY(error);
  const int64_t whole = self->contacts->count;
  if (self->options.search == HC_SEARCH_ALL)
    HC_TRY(search_loose_sides(self, stage, error));
  const bool may_crowd = self->contacts->count > whole || self->traced.count > 0;
  refuse_folds(self);
  if (may_crowd && !hc_contacts_settle_crowds(self->contacts, self->sides))
    return HC_NO_MEMORY(error);
  HC_TRY(warn_of_mistakes(object, &found, warnings, error));
  return warn_of_cracks(self, object, warnings, error);
}

hcmap_status hc_contacts_find(const hc_object *object, const hc_sides *sides,
                              hc_contact_options options, hc_stage stage, hc_contacts *contacts,
                              hc_warnings *warnings, hcmap_error *error) {
  finder self = {.sides = sides,
                 .options = options,
                 .contacts = contacts,
                 .states = hc_allocate(6 * (int64_t)sides->patch_count, sizeof(side_state))};
  const hcmap_status status =
      self.states ? find_contacts(&self, object, stage, warnings, error) : HC_NO_MEMORY(error);
  free(self.states);
  free(self.entries.items);
  free(self.group.items);
  hc_table_free(&self.traced);
  return status;
}
