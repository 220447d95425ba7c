/* Gathers the patches of a bundle into objects. */
#ifndef HC_GISMO_OBJECTS_H
#define HC_GISMO_OBJECTS_H

#include "gismo/bundle.h"

/* Adds each MultiPatch, then the loose Geometry elements, then the same for bases, and the
 * matrices. */
hcmap_status hc_objects_read(const hc_bundle *bundle, hc_stage stage, hc_catalogue *catalogue,
                             hc_warnings *warnings, hcmap_error *error);

#endif
