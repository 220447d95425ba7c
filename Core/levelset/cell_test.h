/* Whether the facets that a cell's vertices give are true to the spline, or it must be split. */
#ifndef HC_LEVELSET_CELL_TEST_H
#define HC_LEVELSET_CELL_TEST_H

#include "levelset/evaluator.h"

typedef enum hc_verdict {
  HC_EMPTY,    /* has no part in the result */
  HC_GOOD,     /* its facets are true */
  HC_DOUBTFUL, /* within the tolerance, but splitting would settle its topology */
  HC_COARSE,   /* must be split */
  HC_UNCLEAR,  /* must be split, and the field has no slope there that promises an end to that */
  HC_STUCK     /* should be split, but is as small as a cell may be */
} hc_verdict;

hc_verdict hc_test_cell(hc_evaluator *evaluator, const hcmap_cell *cell);

#endif
