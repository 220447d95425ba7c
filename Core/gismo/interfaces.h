/* The interfaces and the boundary that a MultiPatch or MultiBasis lists. */
#ifndef HC_GISMO_INTERFACES_H
#define HC_GISMO_INTERFACES_H

#include "gismo/document.h"
#include "support/table.h"

/* Adds them to an object that has its patches. `ids` gives the position of each patch's id. */
hcmap_status hc_interfaces_read(const hc_xml_node *node, const hc_table *ids, hc_object *object,
                                hc_warnings *warnings, hcmap_error *error);

#endif
