/* Fields that differ on the two sides of an interface. */
#ifndef HC_MODEL_JUMPS_H
#define HC_MODEL_JUMPS_H

#include "model/model.h"

/* Sets `jumps` in a field that has its ranges, and warns if the jump is more than rounding. */
hcmap_status hc_field_find_jumps(hcmap_model *model, hc_field *field, hc_origin origin,
                                 hc_stage stage, hcmap_error *error);

#endif
