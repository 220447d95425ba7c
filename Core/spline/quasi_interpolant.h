/* The THB coefficients of a function. */
#ifndef HC_SPLINE_QUASI_INTERPOLANT_H
#define HC_SPLINE_QUASI_INTERPOLANT_H

#include "spline/spline.h"

#include <hcmap/builder.h>

/* Fills [functions][components] for the space of one patch of a spline, without its weights. */
hcmap_status hc_quasi_interpolate(const hc_spline *space, int32_t patch, hcmap_function function,
                                  int components, double *coefs, hcmap_error *error);

#endif
