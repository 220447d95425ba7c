#include "mesh/jumps.h"

#include "spline/domain.h"

bool hc_viewpoint_move(hc_viewpoint *viewpoint, const hcmap_cell *element) {
  const hcmap_model *model = viewpoint->lattice->model;
  const hc_splines *splines = &viewpoint->lattice->splines;
  viewpoint->domain = hc_domain(model->grid, &model->breaks, element->patch);
  viewpoint->element = hc_cell_box(model->grid, &model->breaks, element);
  viewpoint->inside = hc_box_inset(viewpoint->element, &viewpoint->domain);
  int64_t count = 0;
  for (int i = 0; i < splines->count; i++)
    count += splines->items[i].components;
  return HC_RESERVE(&viewpoint->values, count);
}

/* Compares the fields that jump with the element's own, or with `keep` makes them those. */
static bool sample(const hc_viewpoint *viewpoint, hc_site site, bool keep) {
  const hc_splines *splines = &viewpoint->lattice->splines;
  double *own = viewpoint->values.items;
  for (const hc_sampled_spline *field = splines->items + 1; field < splines->items + splines->count;
       own += field++->components) {
    if (field->accuracy == 0)
      continue;
    const double *values = hc_sampler_value(field->samplers[viewpoint->thread], site.patch, site.u);
    for (int k = 0; k < field->components; k++)
      if (keep)
        own[k] = values[k];
      else if (fabs(values[k] - own[k]) > field->accuracy)
        return false;
  }
  return true;
}

static bool has_own_values(const hc_viewpoint *viewpoint, int64_t key) {
  return sample(viewpoint, hc_lattice_site(viewpoint->lattice, key), false);
}

typedef struct search {
  const hc_viewpoint *viewpoint;
  int64_t key;
} search;

static bool try_cell(void *context, const hcmap_cell *cell, const hc_place *place) {
  search *self = context;
  self->key = hc_place_number_in(self->viewpoint->lattice->grid, cell, place);
  return has_own_values(self->viewpoint, self->key);
}

static int64_t key_of_place(const hc_viewpoint *viewpoint, hc_place place, int64_t shared) {
  search self = {viewpoint, shared};
  hc_place_identify(viewpoint->lattice->grid, &place);
  return hc_place_visit_cells(viewpoint->lattice->grid, &place, try_cell, &self) ? self.key
                                                                                 : shared;
}

static int64_t key_on_joint(const hc_viewpoint *viewpoint, int64_t shared) {
  const hc_lattice *lattice = viewpoint->lattice;
  const hc_joint *joint =
      hc_joint_of(lattice->overlay, hc_spot_of_key(lattice->overlay, shared).member);
  const int octants =
      lattice->continuity == HC_JUMPS_BETWEEN_ELEMENTS ? 1 << lattice->grid->dimension : 1;
  for (int64_t member = 0; member < joint->member_count; member++)
    for (int octant = 0; octant < octants; octant++)
      if (has_own_values(viewpoint, shared + HC_OCTANTS * member + octant))
        return shared + HC_OCTANTS * member + octant;
  return shared;
}

int64_t hc_viewpoint_key(hc_viewpoint *viewpoint, const hc_spot *spot, int64_t shared) {
  const hc_lattice *lattice = viewpoint->lattice;
  const hc_box box = hc_spot_box(lattice->overlay, spot);
  const hc_box *zone =
      lattice->continuity == HC_JUMPS_BETWEEN_ELEMENTS ? &viewpoint->element : &viewpoint->domain;
  if (!(hc_sides_holding(zone, &box) & ((1U << 2 * lattice->grid->dimension) - 1)))
    return shared;
  /* A face of a joint has its point where its key says, which need not be its middle. */
  hc_site site = hc_box_middle(&box);
  if (spot->member >= 0)
    site = hc_lattice_site(lattice, hc_joint_key_of_member(lattice->overlay, spot));
  sample(viewpoint, hc_site_within(site, &viewpoint->inside), true);
  return has_own_values(viewpoint, shared) ? shared
         : spot->member < 0                ? key_of_place(viewpoint, spot->place, shared)
                                           : key_on_joint(viewpoint, shared);
}
