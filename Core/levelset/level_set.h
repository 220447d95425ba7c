/* The level sets of any scalar function. */
#ifndef HC_LEVELSET_LEVEL_SET_H
#define HC_LEVELSET_LEVEL_SET_H

#include "field/scalar.h"

#include <hcmap/level_set.h>

/* As hcmap_level_set_extract. The options' `field` is the one that `scalar` is made of, or -1, and
 * their `component` is not read. */
hcmap_status hc_level_set_of(const hcmap_model *model, const hc_scalar *scalar,
                             const hcmap_level_set_options *options, hcmap_dataset **level_set,
                             hcmap_error *error);

#endif
