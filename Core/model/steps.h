/* The steps that build.c takes, in order: shape.c, bounding_box.c, glue.c, seams.c, jumps.c. */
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

/* The same for any geometry that has its ranges. */
hcmap_status hc_bounds_of(const hc_ranged *geometry, double bounds[6], hcmap_error *error);

/* Sets what follows from the model's bounds. False if they overflow. */
bool hc_model_take_measure(hcmap_model *model);

/* Sets the ranges and the continuity of a field that has its spline. */
hcmap_status hc_field_measure(const hcmap_model *model, hc_field *field, hc_stage stage,
                              hcmap_error *error);

/* Chooses the plan's hierarchies, and decides which of the model's contacts the map glues, which
 * are left to joints, and which cannot be glued. Sets `flipped` in the model's patches, from
 * `handedness` as hc_sides has it. */
hcmap_status hc_glue(const int8_t *handedness, hc_plan *plan, hc_gluing *gluing, hcmap_model *model,
                     hcmap_error *error);

void hc_gluing_free(hc_gluing *gluing);

/* Fills the model's `seams` and `joined`, and warns of gaps and of all that stays open. */
hcmap_status hc_describe_seams(hcmap_model *model, hc_origin origin, hcmap_error *error);

#endif
