/* Whether new triangles stay as near the true surface, and the fields, as was asked. */
#ifndef HC_LEVELSET_TIDY_FIDELITY_H
#define HC_LEVELSET_TIDY_FIDELITY_H

#include "levelset/tidy/web.h"

/* Samples could miss a crease or a bump. So each point that the surface had at first, and has lost,
 * stays with the nearest facet as a witness. Starts as {0}. */
typedef struct hc_fidelity {
  hc_web *web;
  int64_t first_new_point;
  HC_LIST(int32_t) first_witness; /* for each facet, or -1 */
  int32_t *next_witness;          /* for each of the first points, or -1 */
  double *values;                 /* room for any field */
} hc_fidelity;

/* False if memory is out; free it in either case. */
bool hc_fidelity_open(hc_fidelity *fidelity, hc_web *web);
void hc_fidelity_free(hc_fidelity *fidelity);

/* `lost` is a point that the change takes away, or -1. */
bool hc_fidelity_allows(const hc_fidelity *fidelity, const hc_change *change, int64_t lost);

/* Follows a change that has been made. False if memory is out. */
bool hc_fidelity_follow(hc_fidelity *fidelity, const hc_change *change, int64_t lost);

#endif
