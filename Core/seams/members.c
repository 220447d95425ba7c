/* Going from one member of a joint to another. */
#include "seams/joints.h"
#include "seams/samples.h"
#include "spline/projection.h"

enum { STARTS = 64 };

double hc_member_carry(hc_sampler *geometry, const hc_joint *joint, const hc_member *from,
                       const hc_member *to, int k, double u) {
  const double share = hc_member_share(from, k, u);
  const double guess = hc_member_parameter(to, k, share);
  if (joint->is_even || share <= 0 || share >= 1)
    return guess;

  hc_site here = hc_box_middle(&from->box);
  here.u[from->axis[k]] = u;
  const hc_vector target = hc_sampler_frame(geometry, &here).position;
  const int axis = to->axis[k];
  hc_site start = hc_box_middle(&to->box);
  const hc_box box = to->dimension == 2 ? to->box : hc_box_through(&start, &to->box, axis);
  const double precision = 1e-7 * joint->gap;
  start.u[axis] = guess;
  hc_projection best = hc_project(geometry, &box, start, target, precision);
  for (int i = 0; i < STARTS && best.distance > 2 * joint->gap; i++) {
    start.u[axis] = hc_member_parameter(to, k, (i + 0.5) / STARTS);
    const hc_projection other = hc_project(geometry, &box, start, target, precision);
    best = other.distance < best.distance ? other : best;
  }
  return best.site.u[axis];
}

void hc_members_of_contact(const hcmap_grid *grid, const hc_breaks *breaks,
                           const hc_contact *contact, hc_member members[2]) {
  const hcmap_interface *interface = &contact->interface;
  for (int end = 0; end < 2; end++) {
    const hc_box domain = hc_domain(grid, breaks, interface->patch[end]);
    members[end] = (hc_member){hc_part_of(&domain, &contact->shares[end]),
                               .dimension = (uint8_t)(grid->dimension - 1)};
    for (int k = 0; k < grid->dimension - 1; k++) {
      const int axis = hc_tangent(interface->side[0], k);
      members[end].axis[k] = (uint8_t)(end ? interface->axis[axis] : axis);
      members[end].reversed[k] = end && interface->reversed[axis];
    }
  }
}
