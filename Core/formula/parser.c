/* Recursive descent, which builds terms as it goes. The first fault is kept, and what follows it
 * comes to nothing. */
#include "formula/parser.h"

#include "source/fault.h"
#include "support/mentions.h"
#include "support/number.h"

#include <stdarg.h>
#include <stdio.h>

typedef struct parser {
  const hc_scope *scope;
  const hc_function_source *source; /* if the text is a file's, whose names are x, y and z */
  const hc_space *space;
  const char *text, *at;
  int depth;
  hcmap_status status;
  hcmap_error *error;
} parser;

static const hc_formula nothing = {{HC_SCALAR_SIZE, {HC_ZERO}}, 0};

HC_PRINTF(3) static hc_formula fail(parser *p, const char *place, const char *format, ...) {
  if (p->status != HCMAP_OK)
    return nothing;
  char cause[1536];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  int column = 1;
  for (const char *c = p->text; c < place; c++)
    column += (*c & 0xC0) != 0x80;
  p->status = p->source ? HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, p->source->origin,
                                     "at character %d of the function \"%s\", %s", column,
                                     HC_QUOTE(p->text), cause)
                        : HC_FAIL(p->error, HCMAP_ERROR_ARGUMENT,
                                  "at character %d of the formula \"%s\", %s", column,
                                  HC_QUOTE(p->text), cause);
  p->at = p->text + strlen(p->text);
  return nothing;
}

static const char *skip_spaces(parser *p) {
  while (hc_is_space(*p->at))
    p->at++;
  return p->at;
}

static bool is_letter(char c) {
  return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c & 0x80;
}

static bool accept(parser *p, const char *token) {
  const size_t length = strlen(token);
  const bool is_there =
      strncmp(skip_spaces(p), token, length) == 0 &&
      !(is_letter(*token) && (is_letter(p->at[length]) || hc_is_digit(p->at[length])));
  p->at += is_there ? length : 0;
  return is_there;
}

static void expect(parser *p, const char *token) {
  if (!accept(p, token))
    fail(p, p->at, "\"%s\" is missing", token);
}

static const char *kind_of(hc_tensor value) {
  return value.size == HC_SCALAR_SIZE   ? "a scalar"
         : value.size == HC_VECTOR_SIZE ? "a vector"
                                        : "a tensor";
}

static hc_formula parse_binary(parser *p, int rank);

static hc_formula parse_whole(parser p, hcmap_status *status) {
  hc_formula formula = strlen(p.text) > HC_LONGEST_FORMULA
                           ? fail(&p, p.text + HC_LONGEST_FORMULA,
                                  "the limit of %d bytes is passed", HC_LONGEST_FORMULA)
                           : parse_binary(&p, 0);
  if (*skip_spaces(&p))
    formula = fail(&p, p.at, "an operator is missing before \"%s\"", HC_QUOTE(p.at));
  *status = p.status;
  return formula;
}

/* Two components make a vector, and six a symmetric tensor in VTK's order. */
static hc_tensor tensor_of(hc_graph *graph, const hc_spline *spline) {
  static const int symmetric[HC_TENSOR_SIZE] = {0, 3, 5, 3, 1, 4, 5, 4, 2};
  const int count = hc_spline_components(spline);
  hc_tensor value = {.size = count == 1                 ? HC_SCALAR_SIZE
                             : count <= 3               ? HC_VECTOR_SIZE
                             : count == 6 || count == 9 ? HC_TENSOR_SIZE
                                                        : 0};
  for (int i = 0; i < value.size; i++)
    value.at[i] = hc_component_term(graph, spline, count == 6 ? symmetric[i] : i);
  return value;
}

/* False if nothing has the name. */
static bool look_up(parser *p, hc_slice name, hc_formula *found, const hc_spline **spline) {
  *found = nothing;
  *spline = NULL;
  if (p->source && name.length == 1 && strchr("xyz", *name.text)) {
    found->value.at[0] = p->space->position.at[*name.text - 'x'];
    return true;
  }
  for (int64_t i = 0; !p->source && i < p->scope->symbols.count; i++) {
    const hc_symbol *symbol = &p->scope->symbols.items[i];
    if (!hc_same(hc_whole(symbol->name), name))
      continue;
    *spline = symbol->spline;
    *found = symbol->formula;
    if (symbol->spline) {
      found->value = tensor_of(p->space->graph, symbol->spline);
    } else if (symbol->function) {
      const char *text = symbol->function->text;
      *found = parse_whole((parser){p->scope, symbol->function, &p->scope->unwarped, text, text, 0,
                                    p->status, p->error},
                           &p->status);
    }
    return true;
  }
  const hc_function *constant = hc_find_function(name);
  if (constant && !*constant->takes)
    found->value = hc_call(p->space, constant, NULL, 0);
  return constant && !*constant->takes;
}

/* From the end of a name: X, 0, XY. -1 if it names none. */
static int component_of(hc_slice end, int size) {
  int index = 0;
  size_t digits = 0;
  for (; digits < end.length && digits < 4 && hc_is_digit(end.text[digits]); digits++)
    index = 10 * index + end.text[digits] - '0';
  if (digits > 0)
    return digits == end.length ? index : -1;
  for (size_t i = 0; i < end.length && i < 2; i++)
    index =
        end.text[i] >= 'X' && end.text[i] <= 'Z' ? 3 * index + end.text[i] - 'X' : -HC_TENSOR_SIZE;
  return index >= 0 && end.length == (size == HC_TENSOR_SIZE ? 2U : 1U) ? index : -1;
}

/* As u_X, s_XY, u_0 and coordsX are. */
static bool look_up_component(parser *p, hc_slice name, hc_formula *found) {
  size_t end = name.length;
  while (end > 0 && name.text[end - 1] != '_')
    end--;
  size_t stem = end > 0 ? end - 1 : 0;
  if (name.length == 7 && strncmp(name.text, "coords", 6) == 0)
    stem = end = 6;
  const hc_spline *spline = NULL;
  if (stem == 0 || !look_up(p, (hc_slice){name.text, stem}, found, &spline))
    return false;
  const int index = component_of((hc_slice){name.text + end, name.length - end}, found->value.size);
  const bool is_stored = spline && hc_is_digit(name.text[end]);
  if (index < 0 || index >= (is_stored ? hc_spline_components(spline) : found->value.size))
    return false;
  found->value = hc_scalar_of(is_stored ? hc_component_term(p->space->graph, spline, index)
                                        : found->value.at[index]);
  return true;
}

static hc_formula refuse_name(parser *p, hc_slice name, bool is_called) {
  hc_mentions names = {0};
  char functions[1024] = "";
  for (int64_t i = 0; !p->source && i < p->scope->symbols.count; i++)
    hc_mention(&names, "\"%s\"", p->scope->symbols.items[i].name);
  for (const hc_function *function = hc_functions; function->name; function++) {
    const size_t used = strlen(functions);
    if (!*function->takes != is_called)
      (void)snprintf(functions + used, sizeof functions - used, "%s%s", used ? ", " : "",
                     function->name);
  }
  const char *own = is_called ? "" : p->source ? "x, y, z" : hc_mentions_finish(&names);
  return fail(p, name.text, "there is no %s \"%s\"; there are %s%s%s",
              is_called ? "function" : "name", hc_excerpt_of(name.text, name.length).text, own,
              *own ? ", " : "", functions);
}

static hc_formula parse_variable(parser *p, hc_slice name) {
  hc_formula found;
  const hc_spline *spline = NULL;
  if (!look_up(p, name, &found, &spline) && !look_up_component(p, name, &found))
    return refuse_name(p, name, false);
  if (found.value.size > 0)
    return found;
  const hc_excerpt own = hc_excerpt_of(name.text, name.length);
  return spline
             ? fail(p, name.text,
                    "\"%s\" has %d components and is no vector or tensor; name one, as in \"%s_0\"",
                    own.text, hc_spline_components(spline), own.text)
             : fail(p, name.text, "\"%s\" exists only on a surface", own.text);
}

static hc_formula refuse_arguments(parser *p, const char *place, const hc_function *function,
                                   const hc_tensor *arguments, int count) {
  static const char letters[] = "svtSVa=+";
  static const char *const words[] = {"a scalar",
                                      "a vector",
                                      "a tensor",
                                      "a scalar or a vector",
                                      "a vector or a tensor",
                                      "any value",
                                      "another like it",
                                      "any more scalars"};
  hc_mentions wanted = {0};
  hc_mentions given = {0};
  for (const char *kind = function->takes; *kind; kind++)
    hc_mention(&wanted, "%s", words[strchr(letters, *kind) - letters]);
  for (int i = 0; i < count; i++)
    hc_mention(&given, "%s", kind_of(arguments[i]));
  return fail(p, place, "%s takes (%s), not (%s)", function->name, wanted.text, given.text);
}

static hc_formula parse_call(parser *p, hc_slice name) {
  const hc_function *function = hc_find_function(name);
  if (!function)
    return refuse_name(p, name, true);
  hc_tensor arguments[HC_MOST_ARGUMENTS];
  hc_formula result = nothing;
  int count = 0;
  for (bool has_more = *skip_spaces(p) != ')'; has_more; has_more = accept(p, ",")) {
    if (count == HC_MOST_ARGUMENTS)
      return fail(p, p->at, "a function takes at most %d arguments", HC_MOST_ARGUMENTS);
    const hc_formula argument = parse_binary(p, 0);
    result.order = (int)hc_max(result.order, argument.order + (count ? 0 : function->derivatives));
    arguments[count++] = argument.value;
  }
  expect(p, ")");
  if (!hc_function_accepts(function, arguments, count))
    return refuse_arguments(p, name.text, function, arguments, count);
  if (result.order > HC_MOST_DERIVATIVES)
    return fail(p, name.text, "%s makes a derivative of order %d, and the limit is %d",
                function->name, result.order, HC_MOST_DERIVATIVES);
  result.value = hc_call(p->space, function, arguments, count);
  return result.value.size ? result
                           : fail(p, name.text, "%s has no meaning with %d arguments here",
                                  function->name, count);
}

static hc_formula parse_primary(parser *p) {
  const char *start = skip_spaces(p);
  if (accept(p, "(")) {
    const hc_formula inner = parse_binary(p, 0);
    expect(p, ")");
    return inner;
  }
  if (*start == '"') {
    const char *end = strchr(start + 1, '"');
    if (!end)
      return fail(p, start, "the quotation does not end");
    p->at = end + 1;
    return parse_variable(p, (hc_slice){start + 1, (size_t)(end - start - 1)});
  }
  if (is_letter(*start)) {
    while (is_letter(*p->at) || hc_is_digit(*p->at))
      p->at++;
    const hc_slice name = {start, (size_t)(p->at - start)};
    return accept(p, "(") ? parse_call(p, name) : parse_variable(p, name);
  }
  double number = 0;
  const char *end = hc_is_digit(*start) || *start == '.' ? hc_parse_real(start, &number) : NULL;
  if (!end)
    return fail(p, start, "a value is missing");
  p->at = end;
  return (hc_formula){hc_scalar_of(hc_constant(p->space->graph, number)), 0};
}

static hc_formula parse_indexed(parser *p) {
  hc_formula formula = parse_primary(p);
  while (accept(p, "[")) {
    const char digit = *skip_spaces(p);
    if (digit < '0' || digit > '2' || formula.value.size == HC_SCALAR_SIZE)
      return fail(p, p->at, "only vectors and tensors take an index, which is 0, 1 or 2");
    p->at++;
    formula.value = formula.value.size == HC_TENSOR_SIZE
                        ? hc_row(formula.value, digit - '0')
                        : hc_scalar_of(formula.value.at[digit - '0']);
    expect(p, "]");
  }
  return formula;
}

/* By rank: the higher ones bind more tightly. A longer token comes before its start. */
typedef struct infix {
  const char *token;
  int rank;
} infix;

enum { RANK_OF_PRODUCTS = 4, RANK_OF_POWERS = 5 };
static const infix infixes[] = {{"or", 0}, {"|", 0},  {"and", 1}, {"&", 1}, {"<=", 2}, {">=", 2},
                                {"==", 2}, {"!=", 2}, {"<", 2},   {">", 2}, {"=", 2},  {"+", 3},
                                {"-", 3},  {"*", 4},  {"/", 4},   {".", 4}, {"^", 5}};

static hc_term compare(hc_graph *graph, hc_term a, const char *token, hc_term b) {
  const hc_term below = hc_is_positive(graph, hc_combine(graph, b, HC_SUBTRACT, a));
  const hc_term above = hc_is_positive(graph, hc_combine(graph, a, HC_SUBTRACT, b));
  const hc_term differs = hc_combine(graph, below, HC_MAX, above);
  if (*token == '!')
    return differs;
  if (*token == '=' || token[1])
    return hc_combine(graph, HC_ONE, HC_SUBTRACT,
                      *token == '='   ? differs
                      : *token == '<' ? above
                                      : below);
  return *token == '<' ? below : above;
}

/* The size is 0 if the operands do not fit. */
static hc_tensor operate(hc_graph *graph, hc_tensor a, const infix *by, hc_tensor b) {
  const hc_tensor misfit = {0};
  switch (*by->token) {
  case '+':
  case '-':
    return a.size == b.size ? hc_each(graph, a, *by->token == '+' ? HC_ADD : HC_SUBTRACT, b)
                            : misfit;
  case '*':
    return hc_product(graph, a, b);
  case '/':
    return b.size == HC_SCALAR_SIZE ? hc_each(graph, a, HC_DIVIDE, b) : misfit;
  case '.':
    return a.size == b.size && a.size > HC_SCALAR_SIZE ? hc_scalar_of(hc_inner(graph, a, b))
                                                       : misfit;
  default:
    break;
  }
  if (a.size != HC_SCALAR_SIZE || b.size != HC_SCALAR_SIZE)
    return misfit;
  if (by->rank >= 2)
    return hc_scalar_of(by->rank == 2 ? compare(graph, a.at[0], by->token, b.at[0])
                                      : hc_power(graph, a.at[0], b.at[0]));
  return hc_scalar_of(hc_combine(graph, compare(graph, a.at[0], "!=", HC_ZERO),
                                 by->rank ? HC_MULTIPLY : HC_MAX,
                                 compare(graph, b.at[0], "!=", HC_ZERO)));
}

static const infix *accept_infix(parser *p, int rank) {
  /* As in 2x, which G+Smo's functions use. */
  static const infix implied = {"*", RANK_OF_PRODUCTS};
  if (rank <= RANK_OF_PRODUCTS && p->at > p->text && hc_is_digit(p->at[-1]) &&
      (is_letter(*p->at) || *p->at == '('))
    return &implied;
  const char *before = p->at;
  for (const infix *each = infixes; each < infixes + sizeof infixes / sizeof *infixes; each++)
    if (each->rank >= rank && accept(p, each->token))
      return each;
  p->at = before;
  return NULL;
}

/* What the operators of a rank or above hold together. -a^b is -(a^b), and a^b^c is a^(b^c). */
static hc_formula parse_binary(parser *p, int rank) {
  if (p->depth == HC_DEEPEST_FORMULA)
    return fail(p, p->at, "the limit of %d on nesting is passed", HC_DEEPEST_FORMULA);
  p->depth++;
  const bool is_negated = accept(p, "-");
  hc_formula left =
      is_negated || accept(p, "+") ? parse_binary(p, RANK_OF_POWERS) : parse_indexed(p);
  left.value = hc_scaled(p->space->graph, is_negated ? -1 : 1, left.value);
  for (const infix *next = accept_infix(p, rank); next && p->status == HCMAP_OK;
       next = accept_infix(p, rank)) {
    const char *place = p->at - strlen(next->token);
    const hc_formula right = parse_binary(p, next->rank + (next->rank < RANK_OF_POWERS));
    const hc_tensor result = operate(p->space->graph, left.value, next, right.value);
    left = result.size
               ? (hc_formula){result, (int)hc_max(left.order, right.order)}
               : fail(p, place, "\"%s\" cannot join %s and %s%s", next->token, kind_of(left.value),
                      kind_of(right.value), *next->token == '*' ? "; use dot, cross or outer" : "");
  }
  p->depth--;
  return left;
}

hcmap_status hc_parse(const hc_scope *scope, const char *text, hc_formula *formula,
                      hcmap_error *error) {
  hcmap_status status = HCMAP_OK;
  *formula =
      parse_whole((parser){scope, NULL, &scope->space, text, text, 0, HCMAP_OK, error}, &status);
  return status;
}
