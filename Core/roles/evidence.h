/* What tells a shape from a vector field, when no name does. */
#ifndef HC_ROLES_EVIDENCE_H
#define HC_ROLES_EVIDENCE_H

#include "spline/spline.h"
#include "support/vector.h"

/* What samples show of some patches. */
typedef struct hc_appearance {
  bool is_singular; /* the Jacobian vanishes or changes sign in a good part of them */
  hc_extents box;
} hc_appearance;

hcmap_status hc_sample_appearance(const hc_spline *spline, int32_t first, int32_t count,
                                  hc_appearance *appearance, hcmap_error *error);

enum { HC_EVIDENCE_COUNT = 3 };

/* How an object would do as the shape, the weightiest first and more being better: whether it is
 * regular, minus the sides that collapse, and the sides that meet. A field collapses and meets
 * wherever its geometry does, so only differences count. */
hcmap_status hc_weigh_as_shape(const hc_object *object, int64_t evidence[HC_EVIDENCE_COUNT],
                               hcmap_error *error);

#endif
