/* From the text of a formula to terms. */
#ifndef HC_FORMULA_PARSER_H
#define HC_FORMULA_PARSER_H

#include "formula/functions.h"

/* docs/formulas.md states these. */
enum { HC_LONGEST_FORMULA = 16384, HC_DEEPEST_FORMULA = 64, HC_MOST_DERIVATIVES = 2 };

/* A value, and the order of the derivatives that have been taken in it. */
typedef struct hc_formula {
  hc_tensor value;
  int order;
} hc_formula;

/* What a name of the model stands for: a true spline, else a file's function, else `formula`. */
typedef struct hc_symbol {
  const char *name;
  const hc_spline *spline;
  const hc_function_source *function;
  hc_formula formula;
} hc_symbol;

typedef struct hc_scope {
  hc_space space;
  hc_space unwarped;          /* in which a file's functions are meant */
  HC_LIST(hc_symbol) symbols; /* of two with one name, the first counts */
} hc_scope;

/* The graph may fail, and that is left to the caller. */
hcmap_status hc_parse(const hc_scope *scope, const char *text, hc_formula *formula,
                      hcmap_error *error);

#endif
