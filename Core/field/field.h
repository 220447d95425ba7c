/* A spline on a model's mesh. */
#ifndef HC_FIELD_FIELD_H
#define HC_FIELD_FIELD_H

#include "field/ranges.h"
#include "field/scalar.h"
#include "formula/parser.h"

typedef struct hc_field {
  char *name;
  char *name_in_space; /* of its copy with three components, if it has two; else null */
  hc_spline *spline;
  int components;
  hc_ranged ranged; /* on the model's tree; with bends if its spline is a derivation */
  /* For each component and then the magnitude: as in hc_scalar, or null until they are wanted. */
  _Atomic(void *) *corner_values;
  hc_interval span; /* roughly, of all its components */
  hc_continuity continuity;
  hc_formula formula; /* if its spline is a derivation: its terms in the model's graph */
  bool fits_mesh;     /* each of its knots is one of the mesh's */
} hc_field;

/* Frees its spline, and what is kept about that. */
void hc_field_free(hc_field *field);

#endif
