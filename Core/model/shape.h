/* The spline that gives a model its shape. */
#ifndef HC_MODEL_SHAPE_H
#define HC_MODEL_SHAPE_H

#include "spline/spline.h"

/* The object itself, or its first three components if it has more. */
hcmap_status hc_shape_of_object(const hc_object *object, hc_stage stage, hc_spline **shape,
                                hc_warnings *warnings, hcmap_error *error);

/* The object's parameter domains: the first where it is, and the others in rows beside it. */
hcmap_status hc_shape_of_domains(const hc_object *object, hc_stage stage, hc_spline **shape,
                                 hc_warnings *warnings, hcmap_error *error);

#endif
