#include "spline/projection.h"

enum { MOST_STEPS = 40, MOST_HALVINGS = 12 };

static hc_projection look_from(hc_sampler *geometry, hc_site site, hc_vector target) {
  const hc_frame frame = hc_sampler_frame(geometry, &site);
  return (hc_projection){site, frame, hc_distance(frame.position, target)};
}

/* Gauss-Newton's step along the axes that are not at a bound which holds them back. */
static hc_site next_site(const hc_projection *at, const hc_box *box, hc_vector target) {
  const hc_vector miss = hc_subtract(target, at->frame.position);
  int axes[3];
  int count = 0;
  for (int axis = 0; axis < 3; axis++) {
    const double pull = hc_dot(at->frame.tangent[axis], miss);
    const double u = at->site.u[axis];
    if (hc_length(at->frame.tangent[axis]) > 0 &&
        (pull > 0 ? u < box->high[axis] : u > box->low[axis]))
      axes[count++] = axis;
  }
  hc_site next = at->site;
  if (count == 0)
    return next;
  const hc_vector a = at->frame.tangent[axes[0]];
  const hc_vector b = at->frame.tangent[axes[count - 1]];
  const double aa = hc_dot(a, a);
  const double ab = hc_dot(a, b);
  const double bb = hc_dot(b, b);
  const double determinant = aa * bb - ab * ab;
  if (count > 1 && determinant > 1e-14 * aa * bb) {
    next.u[axes[0]] += (bb * hc_dot(a, miss) - ab * hc_dot(b, miss)) / determinant;
    next.u[axes[1]] += (aa * hc_dot(b, miss) - ab * hc_dot(a, miss)) / determinant;
  } else {
    next.u[axes[0]] += hc_dot(a, miss) / aa;
  }
  return hc_site_within(next, box);
}

static double length_of_step(const hc_projection *at, const hc_site *next) {
  hc_vector step = {0, 0, 0};
  for (int axis = 0; axis < 3; axis++)
    step = hc_add(step, hc_scale(next->u[axis] - at->site.u[axis], at->frame.tangent[axis]));
  return hc_length(step);
}

static bool stands_still(const hc_projection *at, const hc_box *box, double precision) {
  for (int axis = 0; axis < 3; axis++)
    if (box->low[axis] < box->high[axis] &&
        (box->high[axis] - box->low[axis]) * hc_length(at->frame.tangent[axis]) <= precision)
      return true;
  return false;
}

hc_projection hc_project(hc_sampler *geometry, const hc_box *box, hc_site start, hc_vector target,
                         double precision) {
  hc_projection best = look_from(geometry, hc_site_within(start, box), target);
  /* Where the geometry stands still, its slopes show no way down. */
  if (best.distance > precision && stands_still(&best, box, precision)) {
    const hc_site middle = hc_box_middle(box);
    best = look_from(geometry, hc_site_between(&best.site, &middle, 1.0 / 64), target);
  }
  for (int step = 0; step < MOST_STEPS && best.distance > precision; step++) {
    const hc_site next = next_site(&best, box, target);
    if (!(length_of_step(&best, &next) > precision))
      break;
    hc_projection trial = look_from(geometry, next, target);
    for (int i = 0; i < MOST_HALVINGS && !(trial.distance < best.distance); i++)
      trial = look_from(geometry, hc_site_between(&best.site, &trial.site, 0.5), target);
    if (!(trial.distance < best.distance))
      break;
    best = trial;
  }
  return best;
}
