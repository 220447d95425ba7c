/* Gathers the patches of a bundle into objects. */
#ifndef HC_GISMO_OBJECTS_H
#define HC_GISMO_OBJECTS_H

#include "gismo/bundle.h"
#include "support/table.h"

/* Adds each MultiPatch, then the loose Geometry elements, then the same for bases, and the
 * matrices. */
hcmap_status hc_objects_read(const hc_bundle *bundle, hc_stage stage, hc_catalogue *catalogue,
                             hc_warnings *warnings, hcmap_error *error);

/* Adds the interfaces and the boundary that an element lists to an object that has its patches.
 * `ids` gives the position of each patch's id. */
hcmap_status hc_interfaces_read(const hc_xml_node *node, const hc_table *ids, hc_object *object,
                                hc_warnings *warnings, hcmap_error *error);

/* Most matrices hold something else, so bad numbers are no error here: they are kept as `fault`. */
hcmap_status hc_matrix_read(const hc_xml_node *node, hc_matrix *matrix, hcmap_error *error);

/* Adds the functions among a root's children, each under its label and as function_ID. */
hcmap_status hc_functions_read(const hc_xml_node *root, hc_function_sources *functions,
                               hcmap_error *error);

#endif
