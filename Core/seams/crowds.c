/* Contacts that claim the same part of a side. */
#include "seams/contacts.h"

typedef struct claim {
  int64_t side;
  int64_t contact;
  int end;
} claim;

typedef enum fate { KEPT, CROWDED, DROPPED } fate;

static int compare_claims(const void *first, const void *second) {
  return HC_COMPARE(((const claim *)first)->side, ((const claim *)second)->side);
}

static bool collide(const hc_contact *contacts, const claim *a, const claim *b,
                    const hc_sides *sides) {
  const hc_box common =
      hc_box_within(contacts[a->contact].shares[a->end], &contacts[b->contact].shares[b->end]);
  const double blur =
      2 * (contacts[a->contact].gap + contacts[b->contact].gap + sides->items[a->side].tolerance);
  for (int axis = 0; axis < sides->dimension; axis++)
    if (axis != a->side % 6 / 2 &&
        (common.high[axis] - common.low[axis]) * hc_sides_length(sides, common.patch, axis) <= blur)
      return false;
  return true;
}

static fate fate_beside(const hc_contact *own, const hc_contact *rival) {
  if (own->fits_map)
    return KEPT;
  if (own->has_gap && (!rival->has_gap || own->gap > 2 * rival->gap))
    return DROPPED;
  const bool prevails = rival->has_gap && (!own->has_gap || rival->gap > 2 * own->gap);
  return prevails && !rival->fits_map ? KEPT : own->obstacle == HC_GAP ? DROPPED : CROWDED;
}

static bool stakes_claim(const hc_contact *contact) {
  return contact->obstacle == HC_NO_OBSTACLE || contact->obstacle == HC_GAP;
}

bool hc_contacts_settle_crowds(hc_contacts *contacts, const hc_sides *sides) {
  HC_LIST(claim) claims = {0};
  uint8_t *fates = hc_allocate_zeros(contacts->count, sizeof *fates);
  bool fits = fates;
  for (int64_t i = 0; fits && i < contacts->count; i++)
    for (int end = 0; fits && end < 2 && stakes_claim(&contacts->items[i]); end++)
      fits = HC_PUSH(&claims, (claim){hc_side_number(&contacts->items[i].interface, end), i, end});
  HC_SORT(&claims, compare_claims);

  for (int64_t i = 0; fits && i < claims.count; i++)
    for (int64_t j = i + 1; j < claims.count && claims.items[j].side == claims.items[i].side; j++) {
      const int64_t pair[2] = {claims.items[i].contact, claims.items[j].contact};
      const bool clash = collide(contacts->items, &claims.items[i], &claims.items[j], sides);
      for (int k = 0; clash && k < 2; k++) {
        const fate met = fate_beside(&contacts->items[pair[k]], &contacts->items[pair[!k]]);
        fates[pair[k]] = met > fates[pair[k]] ? (uint8_t)met : fates[pair[k]];
      }
    }

  int64_t kept = 0;
  for (int64_t i = 0; fits && i < contacts->count; i++) {
    if (fates[i] == CROWDED)
      contacts->items[i].obstacle = HC_MANY_SHEETS;
    if (fates[i] != DROPPED)
      contacts->items[kept++] = contacts->items[i];
  }
  contacts->count = fits ? kept : contacts->count;
  free(claims.items);
  free(fates);
  return fits;
}
