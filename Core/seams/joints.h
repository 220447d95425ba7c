/* Where patches are glued by contacts that the map cannot hold: the panels, lines and corners that
 * those cut their sides into, each with the box that it is in every patch that has it.
 *
 *   +-------a-----+      Three patches and two contacts. In 2D the joints are the corners a, b, c
 *   |       |  1  |      and d, the lines ab and bc with two members each, and the line cd, which
 *   |   0   b-----+      is boundary, with one. Corner b has a member in all three patches.
 *   |       |  2  |
 *   |       c-----+      In a volume the contacts are panels, their rims are cut into lines at
 *   +-------d            every corner, and a line has a member in each patch round it.
 *
 * On a collapsed side, a member is as wide as that side along the axes that stand still. */
#ifndef HC_SEAMS_JOINTS_H
#define HC_SEAMS_JOINTS_H

#include "seams/contact.h"
#include "seams/sides.h"

typedef struct hc_member {
  hc_box box;
  int32_t joint;
  int32_t next;      /* in its patch; -1 at the end */
  int32_t leader;    /* the first member of its joint to which the map glues it, or itself */
  uint8_t dimension; /* the joint's */
  uint8_t axis[2];   /* of the patch, for each of the joint's */
  bool reversed[2];
} hc_member;

typedef struct hc_joint {
  int32_t first_member, member_count; /* the first member owns the points */
  bool is_even;                       /* its members run at proportional speeds */
  double gap;                         /* how far apart they may be, rounding included */
} hc_joint;

/* Starts as {0}, which is what a model without such contacts has. */
typedef struct hc_joints {
  const hc_spline *geometry;
  HC_LIST(hc_joint) items;
  HC_LIST(hc_member) members;
  double gap; /* the widest that was measured */
  int32_t *first_in_patch;
  double (*speeds)[3]; /* for each patch, roughly, the length of a unit of each parameter */
} hc_joints;

/* Gives the obstacle HC_ENTANGLED to contacts that contradict each other. */
hcmap_status hc_joints_build(hc_joints *joints, hc_contacts *contacts, const hc_sides *sides,
                             const hcmap_grid *grid, const hc_breaks *breaks, hcmap_error *error);
void hc_joints_free(hc_joints *joints);

static inline int32_t hc_first_member_in(const hc_joints *joints, int32_t patch) {
  return joints->first_in_patch ? joints->first_in_patch[patch] : -1;
}

/* How far along axis k of its joint a parameter of a member is, from 0 to 1, and the inverse. */
static inline double hc_member_share(const hc_member *member, int k, double u) {
  const double low = member->box.low[member->axis[k]];
  const double share = (u - low) / (member->box.high[member->axis[k]] - low);
  return member->reversed[k] ? 1 - share : share;
}

static inline double hc_member_parameter(const hc_member *member, int k, double share) {
  const double t = member->reversed[k] ? 1 - share : share;
  return (1 - t) * member->box.low[member->axis[k]] + t * member->box.high[member->axis[k]];
}

/* The parameter in one member of a joint that is where `u` is in another, along axis k. */
double hc_member_carry(hc_sampler *geometry, const hc_joint *joint, const hc_member *from,
                       const hc_member *to, int k, double u);

/* The two sides of a contact, as members of a joint that is yet to be made. */
void hc_members_of_contact(const hcmap_grid *grid, const hc_breaks *breaks,
                           const hc_contact *contact, hc_member members[2]);

#endif
