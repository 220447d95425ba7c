/* The steps that read.c takes round the building of a model: matrices.c, doubts.c and beside.c. */
#ifndef HC_READ_STEPS_H
#define HC_READ_STEPS_H

#include "model/model.h"
#include "support/mentions.h"

/* Adds an object for each Matrix that fits a basis of its own file or, if that has none, of any. */
hcmap_status hc_matrices_make_objects(hc_catalogue *catalogue, hc_warnings *warnings,
                                      hcmap_error *error);

/* Warns of guesses at the shape, and of what is left out. `lacking` gets the start of a sentence if
 * the files seem to hold no geometry at all, which the caller may help to find; else null. */
hcmap_status hc_warn_of_doubts(const hc_catalogue *catalogue, const hc_roles *roles,
                               hcmap_model *model, const char **lacking, hcmap_error *error);

/* Mentions the likeliest of them whose shape the field would fit, if the few that are tried have
 * one. Fails only if memory is out. */
hcmap_status hc_find_geometry_beside(const hc_catalogue *catalogue, const hc_object *field,
                                     hc_mentions *fitting, hcmap_error *error);

#endif
