#include "spline/descent.h"

enum { MOST_STEPS = 60, MOST_HALVINGS = 8 };

/* Least squares along the axes that are free, by Gram-Schmidt, which thin shells do not upset. A
 * tangent that adds nothing to those before it, as at a pole, is left out. */
static void solve(const hc_frame *frame, hc_vector miss, const bool is_free[3], double step[3]) {
  hc_vector apart[3] = {{0, 0, 0}};
  double over_square[3] = {0};
  double shadow[3][3] = {{0}};
  for (int axis = 0; axis < 3; axis++) {
    apart[axis] = frame->tangent[axis];
    for (int before = 0; before < axis; before++) {
      shadow[before][axis] = hc_dot(apart[axis], apart[before]) * over_square[before];
      apart[axis] = hc_subtract(apart[axis], hc_scale(shadow[before][axis], apart[before]));
    }
    const double square = hc_dot(apart[axis], apart[axis]);
    if (is_free[axis] &&
        square > 1e-26 * hc_dot(frame->tangent[axis], frame->tangent[axis]) + 1e-290)
      over_square[axis] = 1 / square;
    step[axis] = hc_dot(miss, apart[axis]) * over_square[axis];
    miss = hc_subtract(miss, hc_scale(step[axis], apart[axis]));
  }
  step[1] -= shadow[1][2] * step[2];
  step[0] -= shadow[0][1] * step[1] + shadow[0][2] * step[2];
}

static bool leaves(const hc_box *box, const hc_site *site, int axis, double way) {
  return way < 0 ? site->u[axis] <= box->low[axis] : way > 0 && site->u[axis] >= box->high[axis];
}

/* An axis is held at a side if the point lies beyond that, or the step would lead there. */
static void find_step(const hc_frame *frame, const hc_box *box, const hc_approach *at,
                      double step[3]) {
  bool is_free[3];
  for (int axis = 0; axis < 3; axis++)
    is_free[axis] = !leaves(box, &at->site, axis, hc_dot(frame->tangent[axis], at->miss));
  for (bool is_settled = false; !is_settled;) {
    solve(frame, at->miss, is_free, step);
    is_settled = true;
    for (int axis = 0; axis < 3 && is_settled; axis++)
      if (is_free[axis] && leaves(box, &at->site, axis, step[axis]))
        is_free[axis] = is_settled = false;
  }
}

static hc_approach approach_at(hc_sampler *geometry, hc_site site, hc_vector point,
                               hc_frame *frame) {
  *frame = hc_sampler_frame(geometry, &site);
  const hc_vector miss = hc_subtract(point, frame->position);
  return (hc_approach){site, miss, hc_length(miss)};
}

hc_approach hc_descend(hc_sampler *geometry, const hc_box *box, hc_site start, hc_vector point,
                       double rounding) {
  hc_frame frame;
  hc_approach best = approach_at(geometry, start, point, &frame);
  for (int steps = 0; steps < MOST_STEPS && best.distance > rounding; steps++) {
    double step[3];
    find_step(&frame, box, &best, step);
    double length = 0;
    for (int axis = 0; axis < 3; axis++)
      length += fabs(step[axis]) * hc_length(frame.tangent[axis]);
    hc_approach next = {.distance = INFINITY};
    /* Near a minimum the distance no longer shows progress, though the steps still make some. */
    for (int halvings = 0; !(next.distance <= best.distance + rounding); halvings++) {
      if (halvings == MOST_HALVINGS || !(length > rounding))
        return best;
      hc_site site = best.site;
      for (int axis = 0; axis < 3; axis++)
        site.u[axis] =
            hc_clamp(site.u[axis] + step[axis] / (1 << halvings), box->low[axis], box->high[axis]);
      next = approach_at(geometry, site, point, &frame);
    }
    best = next;
  }
  return best;
}
