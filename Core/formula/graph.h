/* Formulas as one graph of operations on real numbers, in which each operation stands once.
 *
 * A term is the number of a node, and a node's operands come before it. Vectors, tensors and
 * derivatives with respect to position are all spelt out in these, so that only the few operations
 * below have to be evaluated, bounded and differentiated. */
#ifndef HC_FORMULA_GRAPH_H
#define HC_FORMULA_GRAPH_H

#include "spline/spline.h"
#include "support/table.h"

enum { HC_MOST_NODES = 1 << 17 };

typedef int32_t hc_term;
enum { HC_ZERO, HC_ONE };

typedef enum hc_operation {
  /* without operands */
  HC_CONSTANT,
  HC_SIGN_OF_PATCH,  /* -1 where it is flipped, else 1 */
  HC_SLOPE_OF_PATCH, /* of the component `index` of the graph's affine spline */
  HC_PARAMETER,      /* along the axis `index` */
  HC_PLANE, /* a derivative of a spline's numerator `index`; the one after the last is the weight */
  /* with one */
  HC_SQUARE,
  HC_POWER, /* to a constant `value` */
  HC_SQRT,
  HC_EXP,
  HC_LOG,
  HC_SIN,
  HC_COS,
  HC_ASIN,
  HC_ATAN,
  HC_TANH,
  HC_ABS,
  HC_FLOOR,
  HC_SIGN,
  /* with two */
  HC_ADD,
  HC_SUBTRACT,
  HC_MULTIPLY,
  HC_DIVIDE,
  HC_ATAN2,
  HC_MAX,
  /* with three: the second where the first is not 0, else the third */
  HC_CHOOSE
} hc_operation;

static inline int hc_operand_count(hc_operation operation) {
  return (operation >= HC_SQUARE) + (operation >= HC_ADD) + (operation >= HC_CHOOSE);
}

typedef struct hc_graph_node {
  const hc_spline *spline;
  double value;
  hc_operation operation;
  hc_term operands[3];
  int32_t index;
  uint8_t order[3]; /* of the derivative along each axis */
  bool is_never_negative;
  bool varies;       /* within a patch */
  hc_term slopes[3]; /* its derivatives, once they are known; else -1 */
} hc_graph_node;

typedef struct hc_graph {
  int dimension;
  const hc_spline *affine; /* one that is so on each patch, as a box is; may be null */
  HC_LIST(hc_graph_node) nodes;
  hc_table numbers; /* of the nodes' hashes */
  /* After either of these, all terms are HC_ZERO. */
  bool is_out_of_memory, is_too_large;
} hc_graph;

/* A copy of `original` or, if that is null, a new one. Free it also if memory ran out. */
hc_graph hc_graph_start(const hc_graph *original, int dimension);
void hc_graph_free(hc_graph *graph);

/* These fold constants, and drop sums with 0 and products with 1. */
hc_term hc_graph_add(hc_graph *graph, hc_graph_node node);
hc_term hc_constant(hc_graph *graph, double value);
hc_term hc_power(hc_graph *graph, hc_term base, hc_term exponent);
/* A component of a true spline; 0 beyond its last. */
hc_term hc_component_term(hc_graph *graph, const hc_spline *spline, int component);

static inline hc_term hc_apply(hc_graph *graph, hc_operation operation, hc_term a) {
  return hc_graph_add(graph, (hc_graph_node){.operation = operation, .operands = {a}});
}

static inline hc_term hc_combine(hc_graph *graph, hc_term a, hc_operation operation, hc_term b) {
  return hc_graph_add(graph, (hc_graph_node){.operation = operation, .operands = {a, b}});
}

static inline hc_term hc_choose(hc_graph *graph, hc_term condition, hc_term a, hc_term b) {
  return hc_graph_add(graph,
                      (hc_graph_node){.operation = HC_CHOOSE, .operands = {condition, a, b}});
}

static inline hc_term hc_times(hc_graph *graph, double factor, hc_term a) {
  return hc_combine(graph, hc_constant(graph, factor), HC_MULTIPLY, a);
}

/* 1 where a term is positive, else 0. */
static inline hc_term hc_is_positive(hc_graph *graph, hc_term a) {
  return hc_combine(graph, hc_apply(graph, HC_SIGN, a), HC_MAX, HC_ZERO);
}

/* Marks the nodes that some terms are made of. Null if memory is out. */
bool *hc_graph_mark(const hc_graph *graph, const hc_term *terms, int count);

/* Along an axis of the parameters. */
hc_term hc_differentiate(hc_graph *graph, hc_term term, int axis);

#endif
