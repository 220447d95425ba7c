/* Matrices, and the splines that they make with bases.
 *
 * A Matrix with a row for each function of a basis holds its coefficients. With a SparseMatrix that
 * has such rows, and a column for each row of the Matrix, their product does: a mapped spline. */
#ifndef HC_IO_MATRICES_H
#define HC_IO_MATRICES_H

#include "io/document.h"

/* Most matrices hold something else, so bad numbers are no error here: they are kept as `fault`. */
hcmap_status hc_matrix_read(const hc_xml_node *node, hc_matrix *matrix, hcmap_error *error);

/* Adds an object for each Matrix that fits a basis of its own file or, if that has none, of any. */
hcmap_status hc_matrices_make_objects(hc_catalogue *catalogue, hc_warnings *warnings,
                                      hcmap_error *error);

#endif
