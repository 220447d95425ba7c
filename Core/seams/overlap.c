#include "seams/overlap.h"

#include "seams/samples.h"
#include "spline/projection.h"

enum { MOST_SAMPLES = 128, MOST_SAMPLES_ON_FACES = 16 };

/* The cosine of the widest angle between axes that run along each other. */
static const double parallel = 0.9;

/* A point of each side, in about the same place. */
typedef struct meeting {
  hc_projection at[2];
} meeting;

/* A contact in the making. */
typedef struct tracing {
  const hc_overlap *of;
  hcmap_interface interface;
  hc_box domains[2], boxes[2];
} tracing;

static hc_projection project(const hc_overlap *self, int end, const hc_box *box, hc_site start,
                             hc_vector target) {
  return hc_project(self->samplers[end], box, start, target, 1e-6 * self->reach.rounding);
}

static hc_projection look_at(const hc_overlap *self, int end, hc_site site) {
  return (hc_projection){site, hc_sampler_frame(self->samplers[end], &site), 0};
}

static double gap_of(const meeting *met) {
  return hc_distance(met->at[0].frame.position, met->at[1].frame.position);
}

/* Projects to and fro, from the middle of the smaller flake. */
static meeting meet(const hc_overlap *self) {
  meeting met = {{look_at(self, 0, hc_box_middle(&self->flakes[0]->box)),
                  {.site = hc_box_middle(&self->flakes[1]->box)}}};
  double last = INFINITY;
  for (int end = 1, turn = 0; turn < 32; end = !end, turn++) {
    met.at[end] =
        project(self, end, &self->flakes[end]->box, met.at[end].site, met.at[!end].frame.position);
    if (met.at[end].distance <= 1e-3 * self->reach.rounding || met.at[end].distance > 0.95 * last)
      break;
    last = met.at[end].distance;
  }
  return met;
}

static bool pair_axes(tracing *self, const meeting *met) {
  hcmap_interface *interface = &self->interface;
  const int count = self->of->sides->dimension - 1;
  unsigned taken = 0;
  for (int k = 0; k < count; k++) {
    const int axis = hc_tangent(interface->side[0], k);
    double best = parallel;
    for (int j = 0; j < count; j++) {
      const int other = hc_tangent(interface->side[1], j);
      const double cosine =
          hc_dot(hc_unit(met->at[0].frame.tangent[axis]), hc_unit(met->at[1].frame.tangent[other]));
      if (fabs(cosine) > best) {
        best = fabs(cosine);
        interface->axis[axis] = other;
        interface->reversed[axis] = cosine < 0;
      }
    }
    taken |= (unsigned)(best > parallel) << interface->axis[axis];
  }
  return hc_count_bits(taken) == count;
}

/* From a site along an axis, to a parameter. */
static hc_box line_from(const hc_site *site, int axis, double u) {
  hc_box line = hc_box_at(site);
  *(u > site->u[axis] ? &line.high[axis] : &line.low[axis]) = u;
  return line;
}

/* One way along both sides. */
typedef struct course {
  int axis[2];
  double end[2]; /* of each domain */
  double stride; /* on the first side */
  double hair;   /* on the second */
} course;

/* Takes a step along the first side, or less if the second ends before. */
static void advance(const hc_overlap *self, const course *way, meeting *met) {
  const hc_site from = met->at[0].site;
  hc_site to = from;
  double *u = &to.u[way->axis[0]];
  *u = hc_clamp(way->end[0], *u - way->stride, *u + way->stride);
  met->at[0] = look_at(self, 0, to);
  const hc_box ahead = line_from(&met->at[1].site, way->axis[1], way->end[1]);
  met->at[1] = project(self, 1, &ahead, met->at[1].site, met->at[0].frame.position);
  double *reached = &met->at[1].site.u[way->axis[1]];
  if (fabs(way->end[1] - *reached) <= way->hair) {
    *reached = way->end[1];
    const hc_box step = line_from(&from, way->axis[0], *u);
    met->at[0] = project(self, 0, &step, to, met->at[1].frame.position);
  }
}

/* Whether a side ends so soon after a point that the rest is no part of its own. */
static bool is_at_end(const tracing *self, const course *way, const meeting *met, int end) {
  const int axis = way->axis[end];
  hc_site last = met->at[end].site;
  const double rest = fabs(way->end[end] - last.u[axis]);
  last.u[axis] = way->end[end];
  return rest == 0 ||
         (rest < (self->domains[end].high[axis] - self->domains[end].low[axis]) / 4 &&
          hc_distance(look_at(self->of, end, last).frame.position, met->at[end].frame.position) <=
              hc_max(self->of->reach.glued, 2 * gap_of(met)));
}

/* Sets one bound of the boxes, and returns the length up to there; NaN if the sides part before. */
static double extend(tracing *self, meeting met, int k, bool up) {
  const int axis = hc_tangent(self->interface.side[0], k);
  const bool ups[2] = {up, up != self->interface.reversed[axis]};
  course way = {{axis, self->interface.axis[axis]}, .stride = self->of->flakes[0]->stride[k]};
  for (int end = 0; end < 2; end++)
    way.end[end] = hc_box_corner(&self->domains[end], ups[end]).u[way.axis[end]];

  way.hair = 1e-9 * (self->domains[1].high[way.axis[1]] - self->domains[1].low[way.axis[1]]);
  double length = 0;
  for (int steps = 0;
       met.at[0].site.u[axis] != way.end[0] && met.at[1].site.u[way.axis[1]] != way.end[1];
       steps++) {
    const hc_vector before = met.at[0].frame.position;
    advance(self->of, &way, &met);
    if (!(gap_of(&met) <= self->of->reach.near) || steps > 4096)
      return NAN;
    length += hc_distance(before, met.at[0].frame.position);
  }
  for (int end = 0; end < 2; end++)
    (ups[end] ? self->boxes[end].high : self->boxes[end].low)[way.axis[end]] =
        is_at_end(self, &way, &met, end) ? way.end[end] : met.at[end].site.u[way.axis[end]];
  return length;
}

/* Parameters along one axis of each side, at which the sides are compared. */
typedef struct stations {
  int count;
  double u[2][MOST_SAMPLES + 2];
} stations;

static void space_evenly(const tracing *self, int k, stations *row) {
  const hcmap_grid *grid = hc_spline_hierarchy(self->of->sides->geometry)->grid;
  const int first = hc_tangent(self->interface.side[0], k);
  const int axes[2] = {first, self->interface.axis[first]};
  double spans = 2;
  for (int end = 0; end < 2 && k < grid->dimension - 1; end++)
    spans =
        hc_max(spans, (double)hc_grid_spans(grid, 0, self->boxes[end].patch, axes[end]) *
                          (self->boxes[end].high[axes[end]] - self->boxes[end].low[axes[end]]) /
                          (self->domains[end].high[axes[end]] - self->domains[end].low[axes[end]]));
  const int inner = (int)(grid->dimension == 2 ? hc_min(4 * spans, MOST_SAMPLES)
                                               : hc_min(spans, MOST_SAMPLES_ON_FACES));
  row->count = k < grid->dimension - 1 ? inner + 2 : 1;
  for (int i = 0; i < row->count; i++)
    for (int end = 0; end < 2; end++) {
      const double share = hc_clamp((i - 0.57) / inner, 0, 1);
      const double t = end && self->interface.reversed[first] ? 1 - share : share;
      row->u[end][i] =
          (1 - t) * self->boxes[end].low[axes[end]] + t * self->boxes[end].high[axes[end]];
    }
}

/* Moves the second side's stations to the first's, along the middle of the contact. */
static void follow_speed(const tracing *self, int k, stations *row) {
  const int axis = hc_tangent(self->interface.side[0], k);
  const int other = self->interface.axis[axis];
  hc_site sites[2] = {hc_box_middle(&self->boxes[0]), hc_box_middle(&self->boxes[1])};
  sites[1].u[other] = row->u[1][0];
  for (int i = 1; i + 1 < row->count; i++) {
    sites[0].u[axis] = row->u[0][i];
    const hc_vector target = look_at(self->of, 0, sites[0]).frame.position;
    sites[1] = project(self->of, 1, &self->boxes[1], sites[1], target).site;
    row->u[1][i] = sites[1].u[other];
  }
}

/* Gives up at the first that is above `limit`. */
static double widest_gap(const tracing *self, const stations rows[2], double limit) {
  const int components = hc_spline_components(self->of->sides->geometry);
  double gap = 0;
  for (int at = 0; at < rows[0].count * rows[1].count && gap <= limit; at++) {
    const int index[2] = {at % rows[0].count, at / rows[0].count};
    hc_vector positions[2];
    for (int end = 0; end < 2; end++) {
      hc_site site = hc_box_corner(&self->boxes[end], false);
      for (int k = 0; k < self->of->sides->dimension - 1; k++) {
        const int axis = hc_tangent(self->interface.side[0], k);
        site.u[end ? self->interface.axis[axis] : axis] = rows[k].u[end][index[k]];
      }
      positions[end] =
          hc_to_vector(hc_sampler_value(self->of->samplers[end], site.patch, site.u), components);
    }
    gap = hc_max(gap, hc_distance(positions[0], positions[1]));
  }
  return gap;
}

static void measure_gap(const tracing *self, hc_contact *contact) {
  const hc_reach *reach = &self->of->reach;
  stations rows[2];
  for (int k = 0; k < 2; k++)
    space_evenly(self, k, &rows[k]);
  contact->gap = widest_gap(self, rows, reach->near);
  contact->is_even = true;
  if (contact->gap <= reach->rounding)
    return;
  for (int k = 0; k < self->of->sides->dimension - 1; k++)
    follow_speed(self, k, &rows[k]);
  const double least = widest_gap(self, rows, reach->near);
  contact->is_even = contact->gap <= hc_min(1.1 * least, reach->near) &&
                     (contact->gap <= reach->glued || least > reach->glued);
  contact->gap = contact->is_even ? contact->gap : least;
}

static bool find_box(tracing *self, const meeting *met, hc_contact *contact) {
  if (!pair_axes(self, met))
    return false;
  double shortest = INFINITY;
  for (int k = 0; k < self->of->sides->dimension - 1; k++) {
    const double length = extend(self, *met, k, false) + extend(self, *met, k, true);
    if (!(length > hc_min(2 * self->of->reach.glued, self->of->reach.near)))
      return false;
    shortest = hc_min(shortest, length);
  }
  measure_gap(self, contact);
  contact->has_gap = contact->gap > self->of->reach.rounding;
  contact->obstacle = contact->gap > self->of->reach.glued ? HC_GAP : HC_NO_OBSTACLE;
  /* Sides that only come near each other at a corner are not meant to meet. */
  return contact->gap <= self->of->reach.near &&
         shortest > (contact->obstacle ? 10 : 2) * contact->gap;
}

/* Whether two inner samples of a flake lie on the other flake, and not on its rim. One might where
 * they cross. */
static bool lies_on_other(const hc_overlap *self, int end) {
  const hc_box *host = &self->flakes[!end]->box;
  int count = 0;
  for (int sample = 0; sample < (self->sides->dimension == 3 ? 4 : 2); sample++) {
    const hc_projection found = project(self, !end, host, hc_box_middle(host),
                                        self->flakes[end]->samples[1 + sample / 2][1 + sample % 2]);
    int inside = 0;
    for (int axis = 0; axis < 3; axis++) {
      const double margin = 1e-3 * (host->high[axis] - host->low[axis]);
      inside += found.site.u[axis] > host->low[axis] + margin &&
                found.site.u[axis] < host->high[axis] - margin;
    }
    count += inside == self->sides->dimension - 1 && found.distance <= self->reach.rounding / 2;
  }
  return count >= 2;
}

bool hc_overlap_trace(const hc_overlap *overlap, hc_contact *contact) {
  const meeting met = meet(overlap);
  if (!(gap_of(&met) <= overlap->reach.near))
    return false;
  tracing self = {.of = overlap};
  for (int end = 0; end < 2; end++) {
    const hc_flake *flake = overlap->flakes[end];
    self.interface.patch[end] = flake->box.patch;
    self.interface.side[end] = (int32_t)(flake->side % 6);
    self.domains[end] = hc_spline_domain(overlap->sides->geometry, flake->box.patch);
    self.boxes[end] = flake->box;
  }
  hc_interface_complete(&self.interface, overlap->sides->dimension);

  *contact = (hc_contact){0};
  if (!find_box(&self, &met, contact)) {
    if (gap_of(&met) > overlap->reach.rounding || self.boxes[0].patch == self.boxes[1].patch ||
        !(lies_on_other(overlap, 0) || lies_on_other(overlap, 1)))
      return false;
    *contact = (hc_contact){.gap = gap_of(&met), .obstacle = HC_ASKEW};
    for (int end = 0; end < 2; end++)
      self.boxes[end] = overlap->flakes[end]->box;
    for (int k = 0; k < overlap->sides->dimension - 1; k++)
      self.interface.axis[hc_tangent(self.interface.side[0], k)] =
          hc_tangent(self.interface.side[1], k);
  }
  contact->interface = self.interface;
  for (int end = 0; end < 2; end++)
    contact->shares[end] = hc_shares_of(self.boxes[end], &self.domains[end]);
  return true;
}
