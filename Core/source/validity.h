/* What makes a source valid, whoever made it. Whether the counts of its coefficients and weights
 * fit is known only once its basis is built. */
#ifndef HC_SOURCE_VALIDITY_H
#define HC_SOURCE_VALIDITY_H

#include "source/fault.h"

/* Checks everything. No spline is built of an object that has not passed. */
hcmap_status hc_check_object(const hc_object *object, hcmap_error *error);

/* The rest are for a reader that checks as it goes, and so can name the line of a single number. */
typedef struct hc_number_finder {
  hc_origin (*origin_of)(const void *list, int64_t index);
  const void *list;
} hc_number_finder;

hcmap_status hc_check_degree(int64_t degree, hc_origin origin, hcmap_error *error);
hcmap_status hc_check_components(int64_t count, hc_origin origin, hcmap_error *error);
hcmap_status hc_check_knots(const hc_knot_vector *vector, hc_number_finder finder,
                            hcmap_error *error);
hcmap_status hc_check_weights(const hc_numbers *weights, hc_number_finder finder,
                              hcmap_error *error);

#endif
