/* The steps that build.c takes, in order: shape.c, bounding_box.c, glue.c and jumps.c. */
#ifndef HC_MODEL_STEPS_H
#define HC_MODEL_STEPS_H

#include "model/plan.h"
#include "seams/contacts.h"

/* The object itself, or its first three components if it has more. */
hcmap_status hc_shape_of_object(const hc_object *object, hc_stage stage, hc_spline **shape,
                                hc_warnings *warnings, hcmap_error *error);

/* The object's parameter domains: the first where it is, and the others in rows beside it. */
hcmap_status hc_shape_of_domains(const hc_object *object, hc_stage stage, hc_spline **shape,
                                 hc_warnings *warnings, hcmap_error *error);

/* Tight bounds on the geometry of `sides`, which was built from `object`; 0 beyond its components.
 */
hcmap_status hc_bounding_box(const hc_object *object, const hc_sides *sides, hc_stage stage,
                             double bounds[6], hcmap_error *error);

/* Chooses the plan's hierarchies, glues what they allow, and warns once of all that stays open.
 * Sets `flipped` in the model's patches, from `handedness` as hc_sides has it. */
hcmap_status hc_glue(const hc_contacts *contacts, const int8_t *handedness, hc_origin origin,
                     hc_plan *plan, hc_gluing *gluing, hcmap_model *model, hcmap_error *error);

void hc_gluing_free(hc_gluing *gluing);

/* Sets `jumps` in a field that has its ranges, and warns if the jump is more than rounding. */
hcmap_status hc_field_find_jumps(hcmap_model *model, hc_field *field, hc_origin origin,
                                 hc_stage stage, hcmap_error *error);

#endif
