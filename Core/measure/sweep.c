#include "measure/sweep.h"

/* On the faces a failed proof costs only order, which shows when two rules are compared. */
enum { MOST_HALVINGS = 4, COST_OF_BOUNDS = 20 };
/* The share of the gradient that must surely lie along an axis, for a height that is smooth. */
static const double steep_enough = 0.15;

/* The function on a face or an edge of the box: -1, or the end that is taken, for each axis. */
typedef struct trace {
  int8_t end[3];
} trace;

/* One of the nested integrals: along an axis, broken where any of some traces is 0. */
typedef struct pass {
  int axis, count;
  trace traces[4];
} pass;

typedef struct sweep {
  hc_sweeper *by;
  const hc_gauss_rule *rule;
  pass passes[3]; /* the innermost first */
  bool is_unproved;
  hc_sum sum;
} sweep;

static void add_point(sweep *self, const hc_site *site, double weight) {
  const double *values = hc_sampler_value(self->by->integrand, site->patch, site->u);
  double size = 0;
  for (int k = 0; k < self->by->components; k++) {
    self->sum.values[k] += weight * values[k];
    size = hc_max(size, fabs(values[k]));
  }
  self->sum.size += weight * size;
  self->sum.error += self->is_unproved ? weight * size : 0;
  self->by->work_left--;
}

typedef struct crossing {
  double at; /* NaN if there is none */
  double slope;
  bool starts_above;
} crossing;

/* Newton's method, kept within a bracket. */
static crossing cross(sweep *self, const hc_box *box, trace on, hc_site site, int axis) {
  for (int k = 0; k < 3; k++)
    site.u[k] = on.end[k] < 0 ? site.u[k] : on.end[k] ? box->high[k] : box->low[k];
  double ends[2] = {box->low[axis], box->high[axis]};
  double values[2];
  for (int end = 0; end < 2; end++) {
    site.u[axis] = ends[end];
    values[end] = *hc_sampler_value(self->by->excess, site.patch, site.u);
  }
  crossing found = {NAN, 0, values[0] >= 0};
  if (found.starts_above == (values[1] >= 0))
    return found;
  const double width = ends[1] - ends[0];
  found.at = ends[0] + width * values[0] / (values[0] - values[1]);
  for (int step = 0; step < 60; step++) {
    site.u[axis] =
        found.at >= ends[0] && found.at <= ends[1] ? found.at : ends[0] / 2 + ends[1] / 2;
    const double *rows = hc_sampler_derivatives(self->by->excess, site.patch, site.u);
    ends[(rows[0] >= 0) != found.starts_above] = site.u[axis];
    found.slope = rows[1 + axis];
    found.at = site.u[axis] - rows[0] / found.slope;
    self->by->work_left--;
    if (fabs(found.at - site.u[axis]) <= 1e-11 * width || ends[1] - ends[0] <= 1e-13 * width)
      break;
  }
  found.at = hc_clamp(found.at, ends[0], ends[1]);
  return found;
}

static void add_line(sweep *self, const hc_box *box, int depth, hc_site site, double weight) {
  if (depth < 0) {
    add_point(self, &site, weight);
    return;
  }
  const pass *own = &self->passes[depth];
  const int axis = own->axis;
  double cuts[6] = {box->low[axis]};
  int count = 1;
  crossing last = {NAN, 0, false};
  for (int i = 0; i < own->count; i++) {
    last = cross(self, box, own->traces[i], site, axis);
    if (isnan(last.at))
      continue;
    int at = count++;
    for (; at > 1 && cuts[at - 1] > last.at; at--)
      cuts[at] = cuts[at - 1];
    cuts[at] = last.at;
  }
  cuts[count] = box->high[axis];

  const bool is_cut = depth == 0 && own->count > 0;
  if (is_cut && self->by->region == HCMAP_REGION_LEVEL_SET) {
    site.u[axis] = last.at;
    if (count > 1 && fabs(last.slope) > 0)
      add_point(self, &site, weight / fabs(last.slope));
    return;
  }
  for (int i = 0; i < count; i++) {
    const double length = cuts[i + 1] - cuts[i];
    const bool is_above = last.starts_above == (i == 0);
    if (is_cut && is_above != (self->by->region == HCMAP_REGION_ABOVE))
      continue;
    for (int node = 0; node < self->rule->count && length > 0; node++) {
      site.u[axis] = cuts[i] + length * self->rule->nodes[node];
      add_line(self, box, depth - 1, site, weight * length * self->rule->weights[node]);
    }
  }
}

/* Bounds on a trace, and in `slopes` on its derivatives. They come from a thin box, since a formula
 * may need the derivative across it. */
static hc_interval bound(sweep *self, hc_box box, trace on, hc_interval slopes[3]) {
  for (int axis = 0; axis < 3; axis++) {
    const double thickness = 1e-4 * (box.high[axis] - box.low[axis]);
    if (on.end[axis] == 0)
      box.high[axis] = box.low[axis] + thickness;
    else if (on.end[axis] == 1)
      box.low[axis] = box.high[axis] - thickness;
  }
  const hc_affine *all = hc_sampler_enclose(self->by->slopes, &box);
  self->by->work_left -= COST_OF_BOUNDS;
  double centre = all->centre;
  double radius = all->error;
  for (int axis = 0; axis < 3; axis++) {
    slopes[axis] = all[1 + axis].range;
    centre += on.end[axis] < 0 ? 0 : (2 * on.end[axis] - 1) * all->slope[axis];
    radius += on.end[axis] < 0 ? fabs(all->slope[axis]) : 0;
  }
  return (hc_interval){hc_max(all->range.low, centre - radius),
                       hc_min(all->range.high, centre + radius)};
}

/* Lowers each axis' share to what is surely its part of a gradient. */
static void limit_shares(const hc_box *box, unsigned axes, const hc_interval slopes[3],
                         double shares[3]) {
  double whole = 0;
  for (int axis = 0; axis < 3; axis++)
    if (axes >> axis & 1)
      whole += hc_max(-slopes[axis].low, slopes[axis].high) * (box->high[axis] - box->low[axis]);
  for (int axis = 0; axis < 3; axis++) {
    const double least =
        hc_max(slopes[axis].low, -slopes[axis].high) * (box->high[axis] - box->low[axis]);
    shares[axis] = hc_min(shares[axis], least > 0 ? least / whole : 0);
  }
}

/* Chooses the pass at `depth`, among `axes`, and then those outside it. */
static void plan(sweep *self, const hc_box *box, unsigned axes, pass given, int depth,
                 int halvings) {
  if (!axes) {
    add_line(self, box, depth - 1, hc_box_corner(box, false), 1);
    return;
  }
  pass own = {.axis = -1};
  double shares[3] = {1, 1, 1};
  for (int i = 0; i < given.count; i++) {
    hc_interval slopes[3];
    const hc_interval range = bound(self, *box, given.traces[i], slopes);
    if (range.low < 0 && range.high >= 0) {
      own.traces[own.count++] = given.traces[i];
      limit_shares(box, axes, slopes, shares);
    } else if (depth == 0 &&
               self->by->region != (range.low >= 0 ? HCMAP_REGION_ABOVE : HCMAP_REGION_BELOW)) {
      return;
    }
  }
  for (int axis = 0; axis < 3; axis++)
    if (axes >> axis & 1 && (own.axis < 0 || shares[axis] > shares[own.axis]))
      own.axis = axis;
  if (own.axis < 0)
    return;
  const bool is_doubtful = shares[own.axis] < steep_enough && self->by->work_left > 0;
  if (is_doubtful && depth == 0) {
    self->sum.error = INFINITY;
    return;
  }
  if (is_doubtful && halvings < MOST_HALVINGS) {
    for (unsigned part = 0; part < 8; part++)
      if (!(part & ~axes)) {
        const hc_box half = hc_half_of(*box, axes, part);
        plan(self, &half, axes, own, depth, halvings + 1);
      }
    return;
  }

  self->is_unproved = depth == 0 ? !(shares[own.axis] > 0) : self->is_unproved;
  self->passes[depth] = own;
  pass faces = {0};
  for (int i = 0; depth < 2 && i < 2 * own.count; i++) {
    faces.traces[faces.count] = own.traces[i / 2];
    faces.traces[faces.count++].end[own.axis] = (int8_t)(i % 2);
  }
  plan(self, box, axes & ~(1U << own.axis), faces, depth + 1, halvings);
}

hc_sum hc_sweep(hc_sweeper *sweeper, const hc_box *box, const hc_gauss_rule *rule) {
  sweep self = {sweeper, .rule = rule};
  const pass whole = {.count = sweeper->excess != NULL, .traces = {{{-1, -1, -1}}}};
  plan(&self, box, hc_axes_of(box), whole, 0, 0);
  return self.sum;
}
