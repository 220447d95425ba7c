/* The surfaces of all isovalues as one dataset. */
#ifndef HC_LEVELSET_OUTPUT_H
#define HC_LEVELSET_OUTPUT_H

#include "levelset/surface.h"
#include "support/dataset.h"

/* `surfaces` has one for each of the options' values, and `spent` is what finding them took. They
 * may lose their corners. */
hcmap_status hc_level_set_output(const hc_contour *contour, const hcmap_level_set_options *options,
                                 hc_surface *surfaces, hc_counts spent, hc_stage stage,
                                 hcmap_dataset *dataset, hcmap_error *error);

/* Warns if a solid would not survive a format such as STL. */
hcmap_status hc_check_single_precision(const hc_contour *contour, hcmap_dataset *dataset,
                                       hcmap_error *error);

#endif
