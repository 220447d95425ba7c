/* Formulas on a model. */
#ifndef HC_MODEL_DERIVE_H
#define HC_MODEL_DERIVE_H

#include "model/model.h"

/* A model like its parent, with a graph of its own to add to. Null if memory is out. */
hcmap_model *hc_model_share(const hcmap_model *parent);

hc_space hc_model_space(hcmap_model *model);
hc_term hc_field_term(hcmap_model *model, const hc_field *field, int component);

/* `normal`, unless it is null, is what that name stands for. A field's name alone needs no quotes.
 */
hcmap_status hc_model_parse(hcmap_model *model, const char *text, const hc_tensor *normal,
                            hc_formula *formula, hcmap_error *error);

/* Of at most HC_TENSOR_SIZE terms. */
hcmap_status hc_model_compile(hcmap_model *model, const hc_term *terms, int count,
                              hc_spline **spline, hcmap_error *error);

#endif
