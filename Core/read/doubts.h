/* Warnings that a model may not show what its files mean. */
#ifndef HC_READ_DOUBTS_H
#define HC_READ_DOUBTS_H

#include "model/model.h"

/* Warns of guesses at the shape, and of what is left out. `lacking` gets the start of a sentence if
 * the files seem to hold no geometry at all, which the caller may help to find; else null. */
hcmap_status hc_warn_of_doubts(const hc_catalogue *catalogue, const hc_roles *roles,
                               hcmap_model *model, const char **lacking, hcmap_error *error);

#endif
