/* The search for sides that lie on each other in any way: in part, at other speeds, with a gap. */
#ifndef HC_SEAMS_OVERLAPS_H
#define HC_SEAMS_OVERLAPS_H

#include "seams/contact.h"
#include "seams/sides.h"

typedef struct hc_overlap_search {
  const hc_sides *sides;
  const int64_t *numbers; /* of the sides to compare */
  int64_t count;
  double diagonal;  /* of the model */
  double tolerance; /* the widest gap to glue, as a share of that */
  bool is_listed;   /* the file says that the sides meet, so any that nearly do are glued */
} hc_overlap_search;

/* Adds the contacts, in the order of their sides. */
hcmap_status hc_find_overlaps(const hc_overlap_search *asked, hc_stage stage, hc_contacts *contacts,
                              hcmap_error *error);

#endif
