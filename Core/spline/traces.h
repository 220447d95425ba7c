/* Comparing a spline's two sides of an interface by their coefficients alone. */
#ifndef HC_SPLINE_TRACES_H
#define HC_SPLINE_TRACES_H

#include "spline/spline.h"

/* Whether both sides have the same functions, with coefficients that differ by at most `gap`. The
 * parameters must run at proportional speeds. False proves nothing. */
bool hc_spline_traces_agree(const hc_spline *spline, const hcmap_interface *interface, double gap);

#endif
