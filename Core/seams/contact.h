/* A place where two sides lie on each other, or nearly do. */
#ifndef HC_SEAMS_CONTACT_H
#define HC_SEAMS_CONTACT_H

#include "spline/breaks.h"
#include "support/memory.h"

/* Why sides that touch are not glued. */
typedef enum hc_obstacle {
  HC_NO_OBSTACLE,
  HC_CRACK,
  HC_MEANT_CONTACT,
  HC_GAP,
  HC_ASKEW,
  HC_MANY_SHEETS,
  HC_FOLDED,
  HC_ONE_SIDED,
  HC_ENTANGLED,
  HC_OBSTACLE_COUNT
} hc_obstacle;

/* A box on each of two sides, whose axes run along each other. */
typedef struct hc_contact {
  hcmap_interface interface; /* complete in all three axes */
  hc_box shares[2];          /* of each patch's domain, from 0 to 1 */
  double gap;                /* the widest */
  hc_obstacle obstacle;
  bool has_gap;         /* wider than rounding explains */
  bool is_even;         /* the sides run at proportional speeds */
  bool has_other_knots; /* and so does not fit the map after all */
  bool is_listed;       /* by the file, as an interface */
  bool fits_map;        /* whole sides that meet point for point */
} hc_contact;

typedef HC_LIST(hc_contact) hc_contacts;

/* 6 * patch + side. */
static inline int64_t hc_side_number(const hcmap_interface *interface, int end) {
  return 6 * (int64_t)interface->patch[end] + interface->side[end];
}

/* Whether it takes one of the two patches to be mirrored for them to have one orientation. */
static inline bool hc_interface_mirrors(const hcmap_interface *interface) {
  return hc_changes_hand(interface->axis[0], interface->axis[1], interface->reversed);
}

static inline hc_contact hc_whole_contact(const hcmap_interface *interface, int dimension) {
  hc_contact contact = {.interface = *interface, .is_even = true, .fits_map = true};
  for (int end = 0; end < 2; end++)
    contact.shares[end] =
        hc_box_side((hc_box){interface->patch[end], {0, 0, 0}, {1, dimension > 1, dimension > 2}},
                    interface->side[end]);
  return contact;
}

static inline bool hc_contact_is_whole(const hc_contact *contact) {
  bool is_whole = true;
  for (int end = 0; end < 2; end++)
    for (int axis = 0; axis < 3; axis++) {
      const double share = contact->shares[end].high[axis] - contact->shares[end].low[axis];
      is_whole &= share == 0 || share == 1;
    }
  return is_whole;
}

/* Whether it is glued, and not by the map. */
static inline bool hc_contact_needs_joint(const hc_contact *contact) {
  return contact->obstacle == HC_NO_OBSTACLE && !contact->fits_map;
}

#endif
