/* Whether a geometry has no curvature. Then derivatives cost far less, and facets stay in their
 * cells.
 */
#include "model/model.h"
#include "spline/domain.h"

static bool is_affine(const hc_spline *geometry, hc_sampler *sampler) {
  const hc_hierarchy *own = hc_spline_hierarchy(geometry);
  double corners[4][3] = {{0}};
  int32_t patch = -1;
  hc_walk walk;
  for (hc_walk_start_at(&walk, &own->tree, 0); !walk.done; hc_walk_next_element(&walk)) {
    const hc_box box = hc_cell_box(own->grid, &own->breaks, &walk.cell);
    const hc_box domain = hc_spline_domain(geometry, box.patch);
    const hc_box part = hc_shares_of(box, &domain);
    for (int i = 0; i < 4 && box.patch != patch; i++)
      memcpy(corners[i], hc_value_in_box(sampler, &domain, (double[]){i == 1, i == 2, i == 3}),
             (size_t)hc_spline_components(geometry) * sizeof(double));
    patch = box.patch;
    hc_bezier piece;
    hc_sampler_restrict(sampler, &box, &piece);
    for (int k = 0; k < piece.components; k++) {
      const hc_polynomial plane = hc_polynomial_after(piece.first, k);
      hc_affine rest = hc_affine_of(&plane);
      double size = fabs(corners[0][k]);
      rest.centre -= corners[0][k];
      for (int axis = 0; axis < own->grid->dimension; axis++) {
        const double rise = (corners[axis + 1][k] - corners[0][k]) / 2;
        rest.centre -= rise * (part.high[axis] + part.low[axis]);
        rest.error += fabs(rest.slope[axis] - rise * (part.high[axis] - part.low[axis]));
        size += fabs(rise);
      }
      if (piece.weights || !(fabs(rest.centre) + rest.error <= 1e-14 * size))
        return false;
    }
  }
  return true;
}

bool hc_model_is_affine(const hcmap_model *model, bool *answer) {
  atomic_int *kept = &((hcmap_model *)model)->curvature;
  if (atomic_load(kept) == HC_CURVATURE_UNKNOWN) {
    hc_sampler *sampler = hc_sampler_create(model->geometry);
    if (!sampler)
      return false;
    hc_sampler_set_passing(sampler, true);
    const bool is_warped = hc_spline_derivation(model->geometry);
    atomic_store(kept, !is_warped && is_affine(model->geometry, sampler) ? HC_AFFINE : HC_CURVED);
    hc_sampler_destroy(&sampler);
  }
  *answer = atomic_load(kept) == HC_AFFINE;
  return true;
}

static hc_affine_patch patch_of(const hcmap_model *model, hc_sampler *sampler, int32_t patch) {
  hc_affine_patch own = {.domain = hc_spline_domain(model->geometry, patch)};
  for (int corner = 0; corner < 8; corner++) {
    hc_site site = hc_box_corner(&own.domain, false);
    for (int axis = 0; axis < 3; axis++)
      site.u[axis] = corner >> axis & 1 ? own.domain.high[axis] : site.u[axis];
    own.corners[corner] = hc_sampler_frame(sampler, &site).position;
  }
  for (int axis = 0; axis < model->dimension; axis++)
    own.tangent[axis] = hc_scale(1 / (own.domain.high[axis] - own.domain.low[axis]),
                                 hc_subtract(own.corners[1 << axis], own.corners[0]));
  return own;
}

bool hc_model_affine_patches(const hcmap_model *model, const hc_affine_patch **patches) {
  _Atomic(void *) *kept = &((hcmap_model *)model)->affine_patches;
  bool is_affine = false;
  if (!hc_model_is_affine(model, &is_affine))
    return false;
  *patches = atomic_load(kept);
  if (*patches || !is_affine)
    return true;
  hc_sampler *sampler = hc_sampler_create(model->geometry);
  hc_affine_patch *made = sampler ? hc_allocate(model->grid->patch_count, sizeof *made) : NULL;
  for (int32_t patch = 0; made && patch < model->grid->patch_count; patch++)
    made[patch] = patch_of(model, sampler, patch);
  hc_sampler_destroy(&sampler);
  *patches = hc_keep_first(kept, made);
  return *patches;
}
