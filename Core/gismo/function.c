/* Functions of type FunctionExpr, which are kept as text until a formula uses them. */
#include "gismo/objects.h"
#include "gismo/values.h"

#include <inttypes.h>
#include <stdio.h>

static bool has_components(const char *text) {
  return strchr(text, '\f') != strrchr(text, '\f');
}

/* Components become the arguments of vector(). Null if memory is out. */
static char *formula_of(const char *text) {
  const char *first = strchr(text, '\f');
  const bool is_vector = has_components(text);
  const size_t size = strlen(text) + sizeof "vector()";
  char *formula = hc_allocate((int64_t)size, 1);
  if (!formula)
    return NULL;
  (void)snprintf(formula, size, "%s%s%s", is_vector ? "vector(" : "", first ? first + 1 : text,
                 is_vector ? ")" : "");
  for (char *feed = strchr(formula, '\f'); feed; feed = strchr(feed, '\f'))
    *feed = ',';
  return formula;
}

hcmap_status hc_functions_read(const hc_xml_node *root, hc_function_sources *functions,
                               hcmap_error *error) {
  HC_FOR_CHILDREN(node, root, HC_TAG_FUNCTION) {
    int64_t id = 0;
    char by_id[32] = "";
    if (hc_find_integer(node, "id", &id))
      (void)snprintf(by_id, sizeof by_id, "function_%" PRId64, id);
    const char *const names[2] = {hc_attribute(node, "label", ""), by_id};
    for (int i = 0; i < 2; i++) {
      if (!*names[i] || strcmp(hc_attribute(node, "type", ""), "FunctionExpr") != 0)
        continue;
      if (!HC_RESERVE(functions, 1))
        return HC_NO_MEMORY(error);
      const hc_function_source function = {hc_node_origin(node), hc_copy_string(names[i]),
                                           formula_of(hc_node_text(node)),
                                           has_components(hc_node_text(node))};
      functions->items[functions->count++] = function;
      if (!function.name || !function.text)
        return HC_NO_MEMORY(error);
    }
  }
  return HCMAP_OK;
}
