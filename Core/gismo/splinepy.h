/* splinepy's NAME.fields.xml: one MultiPatch whose coefficients are the columns of several fields,
 * and a Matrix that says which fields each patch has. */
#ifndef HC_GISMO_SPLINEPY_H
#define HC_GISMO_SPLINEPY_H

#include "gismo/document.h"

/* That Matrix, or null if the document is of another kind. */
const hc_xml_node *hc_splinepy_field_table(const hc_document *document);

/* Replaces the catalogue's last object by one for each field, which is 0 on patches that lack it.
 */
hcmap_status hc_splinepy_split_fields(const hc_xml_node *table, hc_catalogue *catalogue,
                                      hc_warnings *warnings, hcmap_error *error);

/* The file leaves out the last patches if they have no field. This takes them from the geometry. */
hcmap_status hc_splinepy_complete_fields(hc_catalogue *catalogue, hcmap_error *error);

#endif
