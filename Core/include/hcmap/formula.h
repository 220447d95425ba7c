/** Derived fields and warped shapes. docs/formulas.md describes the language.
 *
 *  Each call gives a new model, which shares the data of the old one and leaves that as it was.
 *  Destroy both, in any order. The new model's warnings are those of the call alone. */
#ifndef HCMAP_FORMULA_H
#define HCMAP_FORMULA_H

#include <hcmap/model.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Adds a field of 1, 3 or 9 components, or replaces the one of that name. It is NaN where the
 *  formula has no value. `progress` may be null. */
HCMAP_API hcmap_status hcmap_model_calculate(const hcmap_model *model, const char *name,
                                             const char *function, const hcmap_progress *progress,
                                             hcmap_model **result, hcmap_error *error);

/** Moves each point by `scale` times `vectors`, which is a field's name or a formula. A scalar
 * moves a surface along its normal. All fields keep their values. */
HCMAP_API hcmap_status hcmap_model_warp(const hcmap_model *model, const char *vectors, double scale,
                                        const hcmap_progress *progress, hcmap_model **result,
                                        hcmap_error *error);

/** The names by which formulas can use the files' functions. Null beyond the count. */
HCMAP_API int hcmap_model_function_count(const hcmap_model *model);
HCMAP_API const char *hcmap_model_function_name(const hcmap_model *model, int index);

#ifdef __cplusplus
}
#endif

#endif
