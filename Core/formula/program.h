/* Some terms of a graph as steps to take in order, and one thread's means of taking them. */
#ifndef HC_FORMULA_PROGRAM_H
#define HC_FORMULA_PROGRAM_H

#include "formula/operations.h"
#include "spline/sampler.h"

/* A spline that a program reads, and the run of its steps that do. */
typedef struct hc_reading {
  const hc_spline *spline;
  int32_t begin, end;
  int order; /* the highest of those derivatives */
} hc_reading;

/* Starts as {0}. Its steps are nodes whose operands are steps: first those
 * that do not vary within a patch, then the parameters, the readings and the rest. */
typedef struct hc_program {
  HC_LIST(hc_graph_node) steps;
  const hc_spline *affine; /* the graph's */
  int32_t fixed_end, leaves_end, readings_end;
  HC_LIST(hc_reading) readings;
  HC_LIST(int32_t) results; /* the step of each term */
} hc_program;

/* False if memory is out; free it even then. */
bool hc_program_compile(hc_program *program, const hc_graph *graph, const hc_term *terms,
                        int count);
void hc_program_free(hc_program *program);

/* A spline's piece on the element that was last asked for a higher derivative. */
typedef struct hc_reader {
  hc_sampler *sampler;
  hc_box element;
  hc_bezier piece;
} hc_reader;

/* Starts as {0}. */
typedef struct hc_machine {
  const hc_program *program;
  hc_reader *readers; /* for each reading */
  double *values;     /* for each step */
  hc_enclosure *enclosures;
  double *scratch;
  hc_sampler *affine;
  int32_t patch, enclosed_patch; /* those whose fixed steps the two arrays hold */
  /* The values for the one before, since points on a seam are asked from each side in turn. */
  int32_t last_patch;
  double *last_values;
} hc_machine;

/* False if memory is out; close it even then. */
bool hc_machine_open(hc_machine *machine, const hc_program *program);
void hc_machine_close(hc_machine *machine);

/* These fill `values` and `enclosures`. `sign` is what HC_SIGN_OF_PATCH gives. */
void hc_machine_evaluate(hc_machine *machine, const hc_site *site, double sign);
void hc_machine_enclose(hc_machine *machine, const hc_box *box, double sign);

#endif
