/* A function that is computed from splines, and stands wherever one can. It has values, slopes and
 * bounds, but no pieces and no control net. formula/ makes them. */
#ifndef HC_SPLINE_DERIVATION_H
#define HC_SPLINE_DERIVATION_H

#include "bernstein/affine.h"
#include "spline/spline.h"

typedef struct hc_derivation hc_derivation;

/* A kind of derivation is a struct that starts with this. */
struct hc_derivation {
  void (*destroy)(hc_derivation *derivation);
  /* One thread's state, which the rest take. Null if memory is out. */
  void *(*open)(const hc_derivation *derivation);
  void (*close)(void *state);
  /* As their namesakes in sampler.h. */
  const double *(*value)(void *state, const hc_site *site);
  const double *(*derivatives)(void *state, const hc_site *site);
  const hc_affine *(*enclose)(void *state, const hc_box *box);

  int components;
  int degree[3];      /* the highest among its splines */
  bool is_polynomial; /* of no more than that degree, on each element of those */
  bool may_jump;      /* inside a patch */
};

/* Takes over the derivation, also if it gives null as memory is out, and borrows the mesh. */
hc_spline *hc_spline_derive(hc_derivation *derivation, const hc_hierarchy *mesh);

/* Null for a true spline. */
const hc_derivation *hc_spline_derivation(const hc_spline *spline);

#endif
