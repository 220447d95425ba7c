/* The splines that matrices make with bases.
 *
 * A Matrix with a row for each function of a basis holds its coefficients. With a SparseMatrix that
 * has such rows, and a column for each row of the Matrix, their product does: a mapped spline. */
#ifndef HC_READ_MATRICES_H
#define HC_READ_MATRICES_H

#include "source/source.h"
#include "support/error.h"

/* Adds an object for each Matrix that fits a basis of its own file or, if that has none, of any. */
hcmap_status hc_matrices_make_objects(hc_catalogue *catalogue, hc_warnings *warnings,
                                      hcmap_error *error);

#endif
