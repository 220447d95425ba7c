#include "formula/functions.h"

static const double pi = 3.14159265358979323846;

/* The codes below these are operations of the graph. */
enum {
  ACOS = HC_CHOOSE + 1,
  CEIL,
  COSH,
  LOG10,
  POW,
  SINH,
  TAN,
  MIN,
  MAX,
  SUM,
  MEAN,
  IF,
  VECTOR,
  MAG,
  NORM,
  DOT,
  CROSS,
  OUTER,
  TRANSPOSE,
  TRACE,
  DET,
  INVERSE,
  EIGENVALUES,
  VON_MISES,
  GRAD,
  DIV,
  CURL,
  LAPLACIAN,
  HESSIAN,
  STRAIN,
  STRESS,
  PLANE_STRESS,
  PI,
  I_HAT,
  J_HAT,
  K_HAT,
  IDENTITY,
  COORDS,
  PARAMETERS,
  NORMAL,
  JACOBIAN,
  SCALED_JACOBIAN
};

const hc_function hc_functions[] = {{"abs", "s", 0, HC_ABS},
                                    {"acos", "s", 0, ACOS},
                                    {"asin", "s", 0, HC_ASIN},
                                    {"atan", "s", 0, HC_ATAN},
                                    {"atan2", "ss", 0, HC_ATAN2},
                                    {"ceil", "s", 0, CEIL},
                                    {"cos", "s", 0, HC_COS},
                                    {"cosh", "s", 0, COSH},
                                    {"exp", "s", 0, HC_EXP},
                                    {"floor", "s", 0, HC_FLOOR},
                                    {"ln", "s", 0, HC_LOG},
                                    {"log", "s", 0, HC_LOG},
                                    {"log10", "s", 0, LOG10},
                                    {"pow", "ss", 0, POW},
                                    {"sgn", "s", 0, HC_SIGN},
                                    {"sign", "s", 0, HC_SIGN},
                                    {"sin", "s", 0, HC_SIN},
                                    {"sinh", "s", 0, SINH},
                                    {"sqrt", "s", 0, HC_SQRT},
                                    {"tan", "s", 0, TAN},
                                    {"tanh", "s", 0, HC_TANH},
                                    {"min", "s+", 0, MIN},
                                    {"max", "s+", 0, MAX},
                                    {"sum", "s+", 0, SUM},
                                    {"avg", "s+", 0, MEAN},
                                    {"if", "sa=", 0, IF},
                                    {"vector", "s+", 0, VECTOR},
                                    {"mag", "a", 0, MAG},
                                    {"norm", "v", 0, NORM},
                                    {"dot", "V=", 0, DOT},
                                    {"cross", "vv", 0, CROSS},
                                    {"outer", "vv", 0, OUTER},
                                    {"transpose", "t", 0, TRANSPOSE},
                                    {"trace", "t", 0, TRACE},
                                    {"det", "t", 0, DET},
                                    {"inverse", "t", 0, INVERSE},
                                    {"eigenvalues", "t", 0, EIGENVALUES},
                                    {"von_mises", "t", 0, VON_MISES},
                                    {"grad", "S", 1, GRAD},
                                    {"div", "V", 1, DIV},
                                    {"curl", "v", 1, CURL},
                                    {"laplacian", "S", 2, LAPLACIAN},
                                    {"hessian", "s", 2, HESSIAN},
                                    {"strain", "v", 1, STRAIN},
                                    {"stress", "vss", 1, STRESS},
                                    {"plane_stress", "vss", 1, PLANE_STRESS},
                                    {"pi", "", 0, PI},
                                    {"iHat", "", 0, I_HAT},
                                    {"jHat", "", 0, J_HAT},
                                    {"kHat", "", 0, K_HAT},
                                    {"identity", "", 0, IDENTITY},
                                    {"coords", "", 0, COORDS},
                                    {"parameters", "", 0, PARAMETERS},
                                    {"normal", "", 0, NORMAL},
                                    {"jacobian", "", 0, JACOBIAN},
                                    {"scaled_jacobian", "", 0, SCALED_JACOBIAN},
                                    {NULL, NULL, 0, 0}};

const hc_function *hc_find_function(hc_slice name) {
  for (const hc_function *function = hc_functions; function->name; function++)
    if (hc_same(hc_whole(function->name), name))
      return function;
  return NULL;
}

bool hc_function_accepts(const hc_function *function, const hc_tensor *arguments, int count) {
  const char *kind = function->takes;
  for (int i = 0; i < count; kind += *kind != '+', i++) {
    const int size = arguments[i].size;
    const char *fitting = size == HC_SCALAR_SIZE ? "sSa+" : size == HC_VECTOR_SIZE ? "vSVa" : "tVa";
    if (!*kind || (*kind == '=' ? size != arguments[i - 1].size : !strchr(fitting, *kind)))
      return false;
  }
  return !*kind || *kind == '+';
}

static hc_term fold(hc_graph *graph, int code, const hc_tensor *arguments, int count) {
  const double sign = code == MIN ? -1 : 1;
  hc_term result = hc_times(graph, sign, arguments[0].at[0]);
  for (int i = 1; i < count; i++)
    result = hc_combine(graph, result, code == MIN || code == MAX ? HC_MAX : HC_ADD,
                        hc_times(graph, sign, arguments[i].at[0]));
  return hc_times(graph, code == MEAN ? 1.0 / count : sign, result);
}

static hc_term call_on_numbers(hc_graph *graph, int code, hc_term a, hc_term b) {
  switch (code) {
  case ACOS:
    return hc_combine(graph, hc_constant(graph, pi / 2), HC_SUBTRACT, hc_apply(graph, HC_ASIN, a));
  case CEIL:
    return hc_times(graph, -1, hc_apply(graph, HC_FLOOR, hc_times(graph, -1, a)));
  case COSH:
  case SINH:
    return hc_times(graph, 0.5,
                    hc_combine(graph, hc_apply(graph, HC_EXP, a),
                               code == COSH ? HC_ADD : HC_SUBTRACT,
                               hc_apply(graph, HC_EXP, hc_times(graph, -1, a))));
  case LOG10:
    return hc_combine(graph, hc_apply(graph, HC_LOG, a), HC_DIVIDE, hc_constant(graph, log(10)));
  case POW:
    return hc_power(graph, a, b);
  case TAN:
    return hc_combine(graph, hc_apply(graph, HC_SIN, a), HC_DIVIDE, hc_apply(graph, HC_COS, a));
  default:
    return hc_combine(graph, a, (hc_operation)code, b);
  }
}

/* Four numbers are a tensor in the plane. */
static hc_tensor gather(const hc_tensor *arguments, int count) {
  hc_tensor result = {.size = count <= 3                 ? HC_VECTOR_SIZE
                              : count == 4 || count == 9 ? HC_TENSOR_SIZE
                                                         : 0};
  for (int i = 0; i < count; i++)
    result.at[count == 4 ? i + i / 2 : i] = arguments[i].at[0];
  return result;
}

static hc_tensor constant_of(const hc_space *space, int code) {
  hc_graph *graph = space->graph;
  hc_tensor vector = {.size = HC_VECTOR_SIZE};
  switch (code) {
  case PI:
    return hc_scalar_of(hc_constant(graph, pi));
  case IDENTITY:
    return hc_identity();
  case COORDS:
    return space->position;
  case NORMAL:
    return graph->dimension == 2 ? hc_normal(space) : (hc_tensor){0};
  case JACOBIAN:
  case SCALED_JACOBIAN:
    return hc_scalar_of(hc_jacobian(space, code == SCALED_JACOBIAN));
  case PARAMETERS:
    for (int axis = 0; axis < graph->dimension; axis++)
      vector.at[axis] =
          hc_graph_add(graph, (hc_graph_node){.operation = HC_PARAMETER, .index = axis});
    return vector;
  default:
    return hc_row(hc_identity(), code - I_HAT);
  }
}

hc_tensor hc_call(const hc_space *space, const hc_function *function, const hc_tensor *arguments,
                  int count) {
  hc_graph *graph = space->graph;
  if (count == 0)
    return constant_of(space, function->code);
  hc_tensor a = arguments[0];
  const hc_tensor b = count > 1 ? arguments[1] : hc_scalar_of(HC_ZERO);
  const hc_tensor c = count > 2 ? arguments[2] : b;
  switch (function->code) {
  case MIN:
  case MAX:
  case SUM:
  case MEAN:
    return hc_scalar_of(fold(graph, function->code, arguments, count));
  case IF:
    for (int i = b.size; i-- > 0;)
      a.at[i] = hc_choose(graph, a.at[0], b.at[i], c.at[i]);
    a.size = b.size;
    return a;
  case VECTOR:
    return gather(arguments, count);
  case MAG:
    return hc_scalar_of(hc_magnitude(graph, a));
  case NORM:
    return hc_normalised(graph, a);
  case DOT:
    return hc_scalar_of(hc_inner(graph, a, b));
  case CROSS:
    return hc_cross_product(graph, a, b);
  case OUTER:
    return hc_outer(graph, a, b);
  case TRANSPOSE:
    return hc_transpose(a);
  case TRACE:
    return hc_scalar_of(hc_trace(graph, a));
  case DET:
    return hc_scalar_of(hc_determinant(graph, a));
  case INVERSE:
    return hc_inverse(graph, a);
  case EIGENVALUES:
    return hc_eigenvalues(graph, a);
  case VON_MISES:
    return hc_scalar_of(hc_times(graph, sqrt(1.5), hc_magnitude(graph, hc_deviator(graph, a))));
  case GRAD:
    return hc_gradient(space, a);
  case DIV:
    return hc_divergence(space, a);
  case CURL:
    return hc_curl(space, a);
  case LAPLACIAN:
    return hc_divergence(space, hc_gradient(space, a));
  case HESSIAN:
    return hc_gradient(space, hc_gradient(space, a));
  case STRAIN:
    return hc_strain(space, a);
  case STRESS:
    return hc_stress(space, a, b.at[0], c.at[0]);
  case PLANE_STRESS:
    return hc_plane_stress(space, a, b.at[0], c.at[0]);
  default:
    return hc_scalar_of(call_on_numbers(graph, function->code, a.at[0], b.at[0]));
  }
}
