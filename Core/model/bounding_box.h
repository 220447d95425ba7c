/* The box round a geometry. */
#ifndef HC_MODEL_BOUNDING_BOX_H
#define HC_MODEL_BOUNDING_BOX_H

#include "seams/sides.h"

/* Tight bounds on the geometry of `sides`, which was built from `object`; 0 beyond its components.
 */
hcmap_status hc_bounding_box(const hc_object *object, const hc_sides *sides, hc_stage stage,
                             double bounds[6], hcmap_error *error);

#endif
