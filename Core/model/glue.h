/* Which of the sides that coincide can be glued in one oriented, conforming grid. */
#ifndef HC_MODEL_GLUE_H
#define HC_MODEL_GLUE_H

#include "model/plan.h"
#include "seams/contacts.h"

/* Chooses the plan's hierarchies, glues what they allow, and warns once of all that stays open.
 * Sets `flipped` in the model's patches, from `handedness` as hc_sides has it. */
hcmap_status hc_glue(const hc_contacts *contacts, const int8_t *handedness, hc_origin origin,
                     hc_plan *plan, hc_gluing *gluing, hcmap_model *model, hcmap_error *error);

void hc_gluing_free(hc_gluing *gluing);

#endif
