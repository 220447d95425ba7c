/* The pairs of sides that coincide: those that a file lists rightly, and those that it leaves out.
 */
#ifndef HC_SEAMS_CONTACTS_H
#define HC_SEAMS_CONTACTS_H

#include "seams/sides.h"
#include "support/mentions.h"

/* Why sides that touch are not glued. */
typedef enum hc_obstacle {
  HC_KNOTS_DIFFER,
  HC_POINTS_DIFFER,
  HC_PARTS_MEET,
  HC_MANY_SHEETS,
  HC_FOLDED,
  HC_ONE_SIDED,
  HC_OBSTACLE_COUNT
} hc_obstacle;

/* The patches that each obstacle keeps apart. Starts as {0}. */
typedef struct hc_refusals {
  hc_mentions patches[HC_OBSTACLE_COUNT];
} hc_refusals;

/* Starts as {0}. */
typedef struct hc_contacts {
  HC_LIST(hcmap_interface) pairs; /* complete in all three axes; no side is in two */
  int64_t listed_count;           /* the first pairs are the file's */
  hc_refusals refusals;
} hc_contacts;

/* With `search` false, only checks what the object lists. */
hcmap_status hc_contacts_find(const hc_object *object, const hc_sides *sides, bool search,
                              hc_contacts *contacts, hc_warnings *warnings, hcmap_error *error);

#endif
