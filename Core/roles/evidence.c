#include "roles/evidence.h"

#include "seams/contacts.h"
#include "seams/samples.h"

enum { MOST_PATCHES = 64, SAMPLES_PER_AXIS = 5 };

/* A sound geometry may fold a little at a corner. */
static const double tolerated_share = 0.05;

/* The Jacobian as a vector: a curve's tangent, a surface's normal, or a volume's determinant along
 * x. Zero where that is only rounding. */
static hc_vector jacobian_of(const hc_frame *frame, int dimension) {
  const hc_vector normal = hc_cross(frame->tangent[0], frame->tangent[1]);
  const hc_vector jacobian = dimension == 1 ? frame->tangent[0]
                             : dimension == 2
                                 ? normal
                                 : (hc_vector){hc_dot(normal, frame->tangent[2]), 0, 0};
  double least = 1e-9;
  for (int axis = 0; axis < dimension; axis++) {
    const double length = hc_length(frame->tangent[axis]);
    least *= length > 1e-13 * hc_length(frame->position) ? length : INFINITY;
  }
  return hc_length(jacobian) > least ? jacobian : (hc_vector){0, 0, 0};
}

/* The share of a patch's samples at which the Jacobian vanishes or has the rarer sign. */
static double singular_share(const hc_spline *spline, hc_sampler *sampler, int32_t patch,
                             hc_extents *box) {
  const int dimension = hc_spline_hierarchy(spline)->grid->dimension;
  const hc_box domain = hc_spline_domain(spline, patch);
  const int count = (int)pow(SAMPLES_PER_AXIS, dimension);
  hc_vector first = {0, 0, 0};
  int along = 0;
  int against = 0;
  bool has_sign = true; /* a curve or surface that bends through space has none */
  for (int sample = 0; sample < count; sample++) {
    double fractions[3];
    for (int axis = 0, rest = sample; axis < 3; axis++, rest /= SAMPLES_PER_AXIS)
      fractions[axis] = (rest % SAMPLES_PER_AXIS + 0.47) / SAMPLES_PER_AXIS;
    const hc_frame frame = hc_frame_in_box(sampler, &domain, fractions);
    hc_enclose(box, frame.position);
    const hc_vector jacobian = jacobian_of(&frame, dimension);
    first = hc_length(first) > 0 ? first : jacobian;
    if (hc_length(jacobian) == 0)
      continue;
    ++*(hc_dot(first, jacobian) < 0 ? &against : &along);
    has_sign &=
        hc_length(hc_cross(first, jacobian)) <= 1e-6 * hc_length(first) * hc_length(jacobian);
  }
  const int regular = !has_sign ? along + against : along > against ? along : against;
  return 1 - (double)regular / count;
}

hcmap_status hc_sample_appearance(const hc_spline *spline, int32_t first, int32_t count,
                                  hc_appearance *appearance, hcmap_error *error) {
  hc_sampler *sampler = hc_sampler_create(spline);
  if (!sampler)
    return HC_NO_MEMORY(error);
  const int64_t sampled = count < MOST_PATCHES ? count : MOST_PATCHES;
  double share = 0;
  appearance->box = hc_no_extents();
  for (int64_t i = 0; i < sampled; i++)
    share +=
        singular_share(spline, sampler, first + (int32_t)(i * count / sampled), &appearance->box);
  appearance->is_singular = share > tolerated_share * (double)sampled;
  hc_sampler_destroy(&sampler);
  return HCMAP_OK;
}

static hcmap_status weigh(const hc_object *object, const hc_spline *spline, hc_sides *sides,
                          hc_contacts *contacts, int64_t evidence[HC_EVIDENCE_COUNT],
                          hcmap_error *error) {
  /* Without its lists, which a field need not repeat. */
  const hc_object patches = {.dimension = object->dimension, .patches = object->patches};
  hc_appearance appearance;
  HC_TRY(hc_sample_appearance(spline, 0, (int32_t)object->patches.count, &appearance, error));
  HC_TRY(hc_sides_measure(spline, (hc_stage){0}, sides, error));
  const hc_contact_options options = {HC_SEARCH_WHOLE_SIDES,
                                      hc_distance(appearance.box.low, appearance.box.high), 0};
  HC_TRY(hc_contacts_find(&patches, sides, options, (hc_stage){0}, contacts, NULL, error));
  evidence[0] = !appearance.is_singular;
  evidence[1] = 0;
  for (int64_t side = 0; side < 6 * object->patches.count; side++)
    evidence[1] -= sides->items[side].collapsed != 0;
  evidence[2] = 0;
  for (int64_t i = 0; i < contacts->count; i++)
    evidence[2] += contacts->items[i].obstacle != HC_MANY_SHEETS;
  return HCMAP_OK;
}

hcmap_status hc_weigh_as_shape(const hc_object *object, int64_t evidence[HC_EVIDENCE_COUNT],
                               hcmap_error *error) {
  hc_spline *spline = NULL;
  hc_sides sides = {0};
  hc_contacts contacts = {0};
  hcmap_status status = hc_spline_build(object, (hc_stage){0}, &spline, NULL, error);
  if (status == HCMAP_OK)
    status = weigh(object, spline, &sides, &contacts, evidence, error);
  free(contacts.items);
  hc_sides_free(&sides);
  hc_spline_destroy(&spline);
  return status;
}
