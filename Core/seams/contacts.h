/* All contacts of a geometry: those that its file lists rightly, and those that it leaves out. */
#ifndef HC_SEAMS_CONTACTS_H
#define HC_SEAMS_CONTACTS_H

#include "seams/contact.h"
#include "seams/sides.h"

/* What to look for besides what the file lists. */
typedef enum hc_search { HC_SEARCH_NOTHING, HC_SEARCH_WHOLE_SIDES, HC_SEARCH_ALL } hc_search;

typedef struct hc_contact_options {
  hc_search search;
  double diagonal;  /* of the model */
  double tolerance; /* the widest gap to glue, as a share of that */
} hc_contact_options;

/* Those that fit the map come in the order in which to glue them, and no side is in two. */
hcmap_status hc_contacts_find(const hc_object *object, const hc_sides *sides,
                              hc_contact_options options, hc_stage stage, hc_contacts *contacts,
                              hc_warnings *warnings, hcmap_error *error);

/* Where contacts lie on each other, keeps the one whose gap is far the narrowest, or else glues
 * none. Drops those that only come near. False if memory is out. */
bool hc_contacts_settle_crowds(hc_contacts *contacts, const hc_sides *sides);

#endif
