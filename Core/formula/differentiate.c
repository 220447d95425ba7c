/* The rules of calculus. */
#include "formula/graph.h"

/* The derivative of a function of one operand, which is the node `own`, by that operand. */
static hc_term outer_slope(hc_graph *graph, const hc_graph_node *node, hc_term own) {
  const hc_term a = node->operands[0];
  switch (node->operation) {
  case HC_SQUARE:
    return hc_times(graph, 2, a);
  case HC_POWER:
    return hc_times(graph, node->value, hc_power(graph, a, hc_constant(graph, node->value - 1)));
  case HC_SQRT:
    return hc_combine(graph, hc_constant(graph, 0.5), HC_DIVIDE, own);
  case HC_EXP:
    return own;
  case HC_LOG:
    return hc_combine(graph, HC_ONE, HC_DIVIDE, a);
  case HC_SIN:
    return hc_apply(graph, HC_COS, a);
  case HC_COS:
    return hc_times(graph, -1, hc_apply(graph, HC_SIN, a));
  case HC_ASIN:
    return hc_power(graph, hc_combine(graph, HC_ONE, HC_SUBTRACT, hc_apply(graph, HC_SQUARE, a)),
                    hc_constant(graph, -0.5));
  case HC_ATAN:
    return hc_combine(graph, HC_ONE, HC_DIVIDE,
                      hc_combine(graph, HC_ONE, HC_ADD, hc_apply(graph, HC_SQUARE, a)));
  case HC_TANH:
    return hc_combine(graph, HC_ONE, HC_SUBTRACT, hc_apply(graph, HC_SQUARE, own));
  case HC_ABS:
    return hc_apply(graph, HC_SIGN, a);
  default:
    return HC_ZERO;
  }
}

static hc_term product(hc_graph *graph, hc_term a, hc_term b) {
  return hc_combine(graph, a, HC_MULTIPLY, b);
}

/* The operands have theirs already. */
static hc_term slope_of(hc_graph *graph, hc_term own, int axis) {
  hc_graph_node node = graph->nodes.items[own];
  const hc_term a = node.operands[0];
  const hc_term b = node.operands[1];
  const hc_term da = graph->nodes.items[a].slopes[axis];
  const hc_term db = graph->nodes.items[b].slopes[axis];
  const hc_term dc = graph->nodes.items[node.operands[2]].slopes[axis];
  switch (node.operation) {
  case HC_CONSTANT:
  case HC_SIGN_OF_PATCH:
  case HC_SLOPE_OF_PATCH:
    return HC_ZERO;
  case HC_PARAMETER:
    return node.index == axis ? HC_ONE : HC_ZERO;
  case HC_PLANE:
    if (node.spline == graph->affine)
      return hc_graph_add(graph, (hc_graph_node){.operation = HC_SLOPE_OF_PATCH,
                                                 .index = node.index,
                                                 .order = {axis == 0, axis == 1, axis == 2}});
    return ++node.order[axis] > hc_spline_highest_degrees(node.spline)[axis]
               ? HC_ZERO
               : hc_graph_add(graph, node);
  case HC_ADD:
  case HC_SUBTRACT:
    return hc_combine(graph, da, node.operation, db);
  case HC_MULTIPLY:
    return hc_combine(graph, product(graph, da, b), HC_ADD, product(graph, a, db));
  case HC_DIVIDE:
    return hc_combine(graph, hc_combine(graph, da, HC_SUBTRACT, product(graph, own, db)), HC_DIVIDE,
                      b);
  case HC_ATAN2:
    return hc_combine(
        graph, hc_combine(graph, product(graph, b, da), HC_SUBTRACT, product(graph, a, db)),
        HC_DIVIDE, hc_combine(graph, product(graph, a, a), HC_ADD, product(graph, b, b)));
  case HC_MAX:
    return hc_choose(graph, hc_is_positive(graph, hc_combine(graph, a, HC_SUBTRACT, b)), da, db);
  case HC_CHOOSE:
    return hc_choose(graph, a, db, dc);
  default:
    return da == HC_ZERO ? HC_ZERO : product(graph, outer_slope(graph, &node, own), da);
  }
}

hc_term hc_differentiate(hc_graph *graph, hc_term term, int axis) {
  if (axis >= graph->dimension || graph->is_out_of_memory || graph->is_too_large)
    return HC_ZERO;
  if (graph->nodes.items[term].slopes[axis] >= 0)
    return graph->nodes.items[term].slopes[axis];
  bool *is_used = hc_graph_mark(graph, &term, 1);
  graph->is_out_of_memory = !is_used;
  for (hc_term i = 0; is_used && i <= term; i++)
    if (is_used[i] && graph->nodes.items[i].slopes[axis] < 0) {
      const hc_term slope = slope_of(graph, i, axis);
      graph->nodes.items[i].slopes[axis] = slope;
    }
  free(is_used);
  return graph->is_out_of_memory ? HC_ZERO : graph->nodes.items[term].slopes[axis];
}
