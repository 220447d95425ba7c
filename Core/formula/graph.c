#include "formula/graph.h"

#include "formula/operations.h"

/* Whole powers up to this are products, which negative numbers have too. */
enum { MOST_FACTORS = 1 << 20 };

static int64_t hash_of(const hc_graph_node *node) {
  uint64_t parts[5] = {(uint64_t)(uintptr_t)node->spline, 0,
                       (uint64_t)node->operands[0] << 32 | (uint64_t)node->operands[1],
                       (uint64_t)node->operands[2] << 32 | (uint64_t)node->index,
                       (uint64_t)node->operation << 24 | (uint64_t)node->order[0] << 16 |
                           (uint64_t)node->order[1] << 8 | node->order[2]};
  memcpy(&parts[1], &node->value, sizeof node->value);
  uint64_t hash = 0;
  for (int i = 0; i < 5; i++)
    hash = hc_scramble(hash + parts[i] + 1);
  return (int64_t)hash;
}

static bool is_never_negative(const hc_graph *graph, const hc_graph_node *node) {
  if (hc_operand_count(node->operation) == 0)
    return node->operation == HC_CONSTANT && node->value >= 0;
  const bool a = graph->nodes.items[node->operands[0]].is_never_negative;
  const bool b = graph->nodes.items[node->operands[1]].is_never_negative;
  switch (node->operation) {
  case HC_SQUARE:
  case HC_POWER:
  case HC_SQRT:
  case HC_EXP:
  case HC_ABS:
    return true;
  case HC_ADD:
  case HC_MULTIPLY:
  case HC_DIVIDE:
    return a && b;
  case HC_MAX:
    return a || b;
  default:
    return false;
  }
}

/* Two nodes have one hash once in 2^64 pairs. */
static hc_term find_or_add(hc_graph *graph, hc_graph_node node) {
  graph->is_too_large |= graph->nodes.count == HC_MOST_NODES;
  graph->is_out_of_memory |=
      !HC_RESERVE(&graph->nodes, 1) || !hc_table_reserve(&graph->numbers, graph->nodes.count + 2);
  if (graph->is_too_large || graph->is_out_of_memory)
    return HC_ZERO;
  const int64_t number = hc_table_number(&graph->numbers, hash_of(&node));
  if (number == graph->nodes.count) {
    node.is_never_negative = is_never_negative(graph, &node);
    node.varies = node.operation == HC_PARAMETER || node.operation == HC_PLANE;
    for (int k = 0; k < hc_operand_count(node.operation); k++)
      node.varies |= graph->nodes.items[node.operands[k]].varies;
    node.slopes[0] = node.slopes[1] = node.slopes[2] = -1;
    graph->nodes.items[graph->nodes.count++] = node;
  }
  return (hc_term)number;
}

hc_term hc_constant(hc_graph *graph, double value) {
  return find_or_add(graph, (hc_graph_node){.operation = HC_CONSTANT, .value = value + 0.0});
}

hc_graph hc_graph_start(const hc_graph *original, int dimension) {
  hc_graph graph = {dimension, .affine = original ? original->affine : NULL};
  hc_constant(&graph, 0);
  hc_constant(&graph, 1);
  for (int64_t i = graph.nodes.count; original && i < original->nodes.count; i++)
    find_or_add(&graph, original->nodes.items[i]);
  return graph;
}

void hc_graph_free(hc_graph *graph) {
  free(graph->nodes.items);
  hc_table_free(&graph->numbers);
}

/* The term that a node with two operands comes to, or -1 if it is one of its own. */
static hc_term simplify(hc_operation operation, hc_term a, hc_term b) {
  switch (operation) {
  case HC_ADD:
    return a == HC_ZERO ? b : b == HC_ZERO ? a : -1;
  case HC_SUBTRACT:
    return b == HC_ZERO ? a : a == b ? HC_ZERO : -1;
  case HC_MULTIPLY:
    return a == HC_ZERO || b == HC_ONE ? a : b == HC_ZERO || a == HC_ONE ? b : -1;
  case HC_DIVIDE:
    return (a == HC_ZERO && b != HC_ZERO) || b == HC_ONE ? a : -1;
  default:
    return -1;
  }
}

hc_term hc_graph_add(hc_graph *graph, hc_graph_node node) {
  if (graph->is_too_large || graph->is_out_of_memory)
    return HC_ZERO;
  hc_term *operands = node.operands;
  const hc_graph_node *a = &graph->nodes.items[operands[0]];
  const hc_graph_node *b = &graph->nodes.items[operands[1]];
  const hc_graph_node *c = &graph->nodes.items[operands[2]];
  if (hc_operand_count(node.operation) > 0 && a->operation == HC_CONSTANT &&
      b->operation == HC_CONSTANT && c->operation == HC_CONSTANT)
    return hc_constant(graph, hc_operate(node.operation, node.value, a->value, b->value, c->value));
  const hc_term simpler = simplify(node.operation, operands[0], operands[1]);
  if (simpler >= 0)
    return simpler;
  if (node.operation == HC_MULTIPLY && a == b)
    return hc_apply(graph, HC_SQUARE, operands[0]);
  if ((node.operation == HC_ADD || node.operation == HC_MULTIPLY) && a > b)
    return hc_combine(graph, operands[1], node.operation, operands[0]);
  return find_or_add(graph, node);
}

hc_term hc_power(hc_graph *graph, hc_term base, hc_term exponent) {
  if (graph->is_out_of_memory)
    return HC_ZERO;
  if (graph->nodes.items[exponent].operation != HC_CONSTANT)
    return hc_apply(graph, HC_EXP,
                    hc_combine(graph, exponent, HC_MULTIPLY, hc_apply(graph, HC_LOG, base)));
  const double power = graph->nodes.items[exponent].value;
  if (power == 0.5)
    return hc_apply(graph, HC_SQRT, base);
  if (power != floor(power) || fabs(power) > MOST_FACTORS)
    return hc_graph_add(graph,
                        (hc_graph_node){.operation = HC_POWER, .operands = {base}, .value = power});
  hc_term product = HC_ONE;
  for (int rest = (int)fabs(power); rest > 0; rest /= 2) {
    product = rest % 2 ? hc_combine(graph, product, HC_MULTIPLY, base) : product;
    base = rest > 1 ? hc_apply(graph, HC_SQUARE, base) : base;
  }
  return power < 0 ? hc_combine(graph, HC_ONE, HC_DIVIDE, product) : product;
}

hc_term hc_component_term(hc_graph *graph, const hc_spline *spline, int component) {
  const int count = hc_spline_components(spline);
  if (component >= count)
    return HC_ZERO;
  bool is_rational = false;
  for (int32_t patch = 0; patch < hc_spline_hierarchy(spline)->grid->patch_count; patch++)
    is_rational |= hc_spline_is_rational(spline, patch);
  hc_graph_node plane = {spline, .operation = HC_PLANE, .index = component};
  const hc_term numerator = hc_graph_add(graph, plane);
  plane.index = count;
  return is_rational ? hc_combine(graph, numerator, HC_DIVIDE, hc_graph_add(graph, plane))
                     : numerator;
}

bool *hc_graph_mark(const hc_graph *graph, const hc_term *terms, int count) {
  bool *is_used = hc_allocate_zeros(graph->nodes.count + 1, sizeof *is_used);
  for (int i = 0; is_used && i < count; i++)
    is_used[terms[i]] = true;
  for (int64_t i = graph->nodes.count; is_used && i-- > 0;)
    for (int k = 0; k < 3 && is_used[i]; k++)
      is_used[graph->nodes.items[i].operands[k]] = true;
  return is_used;
}
