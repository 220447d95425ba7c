/* The control values of one element as a Bezier cell.
 *
 * VTK gives a cell one degree and one set of weights W, and interpolates every point array
 * rationally with those. So the coefficients of a polynomial f are those of f * W, divided by the
 * weights. W comes from the first spline that is rational in the patch. */
#ifndef HC_MESH_BEZIER_CELL_H
#define HC_MESH_BEZIER_CELL_H

#include "cells/splines.h"

/* What the cells of one patch have in common. */
typedef struct hc_cell_form {
  int degree[3];
  int weighted; /* -1 if all are polynomial */
} hc_cell_form;

/* Why a spline had to be interpolated. */
enum {
  HC_KNOTS_DO_NOT_NEST = 1,
  HC_OTHER_WEIGHTS = 2,
  HC_DEGREE_TOO_HIGH = 4,
  HC_NO_POLYNOMIAL = 8
};

/* Scratch space for one thread. */
typedef struct hc_bezier_cell {
  const hc_splines *splines;
  int thread;
  int size; /* the number of control points */
  double *weights;
  double *values;  /* [component of all splines][size] */
  uint8_t *faults; /* for each spline, over all elements so far */

  hc_polynomial own_weights; /* at their spline's degree */
  double *scratch;
} hc_bezier_cell;

hc_cell_form hc_cell_form_of(const hc_splines *splines, int dimension, int32_t patch);

/* Makes room for cells of up to `size` points; false if memory is out. Free it in either case. */
bool hc_bezier_cell_init(hc_bezier_cell *cell, const hc_splines *splines, int thread, int size);
void hc_bezier_cell_free(hc_bezier_cell *cell);

void hc_bezier_cell_compute(hc_bezier_cell *cell, const hc_cell_form *form, const hc_box *element);

#endif
