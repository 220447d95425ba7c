/* A Matrix or SparseMatrix element. */
#ifndef HC_GISMO_MATRIX_H
#define HC_GISMO_MATRIX_H

#include "gismo/document.h"

/* Most matrices hold something else, so bad numbers are no error here: they are kept as `fault`. */
hcmap_status hc_matrix_read(const hc_xml_node *node, hc_matrix *matrix, hcmap_error *error);

#endif
