#include "gismo/writer.h"

#include "support/error.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_PIECE = 256 };

typedef struct writer {
  HC_LIST(char) text; /* a zero follows it */
  bool is_out_of_memory;
  int dimension;
} writer;

/* For short pieces that hold no text of the user's. */
HC_PRINTF(2) static void put(writer *w, const char *format, ...) {
  w->is_out_of_memory = w->is_out_of_memory || !HC_RESERVE(&w->text, LONGEST_PIECE);
  if (w->is_out_of_memory)
    return;
  va_list arguments;
  va_start(arguments, format);
  w->text.count += vsnprintf(w->text.items + w->text.count, LONGEST_PIECE, format, arguments);
  va_end(arguments);
}

static void put_text(writer *w, hc_slice text) {
  for (const char *c = text.text; c < hc_slice_end(text); c++)
    if (strchr("&<>\"\t\n\r", *c))
      put(w, "&#%d;", *c);
    else
      put(w, "%c", *c);
}

/* The locale may have another decimal point, even one of several bytes. */
static void put_real(writer *w, const char *before, double value) {
  char digits[64];
  (void)snprintf(digits, sizeof digits, "%.17g", value);
  const int whole = (int)strspn(digits, "+-e0123456789");
  const char *fraction = digits + whole + strcspn(digits + whole, "0123456789");
  put(w, "%s%.*s%s%s", before, whole, digits, *fraction ? "." : "", fraction);
}

static void put_rows(writer *w, const double *values, int64_t count, int width) {
  for (int64_t i = 0; i < count; i++)
    put_real(w, i % width ? " " : "\n", values[i]);
  put(w, "\n");
}

static void put_axis(writer *w, const hc_knot_vector *vector) {
  put(w, "<KnotVector degree=\"%d\"%s>", vector->degree, vector->periodic ? " periodic=\"1\"" : "");
  for (int64_t i = 0; i < vector->count; i++)
    put_real(w, i ? " " : "", vector->knots[i]);
  put(w, "</KnotVector>");
}

/* Starts a basis. Those of a line have shorter names. */
static void open_basis(writer *w, const char *tensor, const char *stem) {
  if (w->dimension == 1)
    put(w, "<Basis type=\"%sBasis\"", stem);
  else
    put(w, "<Basis type=\"%s%sBasis%d\"", tensor, stem, w->dimension);
}

/* `id` is an attribute or empty, here and below. */
static void put_tensor_basis(writer *w, const hc_patch_source *patch, int level, const char *id) {
  open_basis(w, "Tensor", "BSpline");
  if (patch->manual_levels)
    put(w, " level=\"%d\"", level);
  put(w, "%s>\n", id);
  for (int axis = 0; axis < w->dimension; axis++) {
    if (w->dimension > 1)
      put(w, "<Basis type=\"BSplineBasis\" index=\"%d\">", axis);
    put_axis(w, &patch->vectors[level * w->dimension + axis]);
    put(w, "%s\n", w->dimension > 1 ? "</Basis>" : "");
  }
  put(w, "</Basis>\n");
}

static const char *hierarchy_stem(const hc_patch_source *patch) {
  return patch->kind == HC_TRUNCATED ? "THBSpline" : "HBSpline";
}

static void put_polynomial_basis(writer *w, const hc_patch_source *patch, const char *id) {
  if (patch->kind == HC_TENSOR) {
    put_tensor_basis(w, patch, 0, id);
    return;
  }
  open_basis(w, "", hierarchy_stem(patch));
  put(w, " manualLevels=\"%s\"%s>\n", patch->manual_levels ? "true" : "false", id);
  for (int level = 0; level < patch->level_count; level++)
    put_tensor_basis(w, patch, level, "");
  for (int64_t i = 0; i < patch->boxes.count; i++) {
    const hc_refinement_box *box = &patch->boxes.items[i];
    put(w, "<box level=\"%" PRId64 "\">", box->level);
    for (int k = 0; k < 2 * w->dimension; k++)
      put(w, "%s%" PRId64, k ? " " : "",
          (k < w->dimension ? box->low : box->high)[k % w->dimension]);
    put(w, "</box>\n");
  }
  put(w, "</Basis>\n");
}

static void put_basis(writer *w, const hc_patch_source *patch, const char *id) {
  if (!patch->rational) {
    put_polynomial_basis(w, patch, id);
    return;
  }
  open_basis(w, patch->kind == HC_TENSOR ? "Tensor" : "",
             patch->kind == HC_TENSOR ? "Nurbs" : "RationalTHBSpline");
  put(w, "%s>\n", id);
  put_polynomial_basis(w, patch, "");
  put(w, "<weights>");
  put_rows(w, patch->weights.values, patch->weights.count, 1);
  put(w, "</weights>\n</Basis>\n");
}

static void put_patch(writer *w, const hc_patch_source *patch, int64_t number) {
  char id[32];
  (void)snprintf(id, sizeof id, " id=\"%" PRId64 "\"", number);
  if (!patch->components) {
    put_basis(w, patch, id);
    return;
  }
  const char *tensor = patch->rational ? "Nurbs" : "BSpline";
  put(w, "<Geometry type=\"");
  if (patch->kind != HC_TENSOR)
    put(w, "%s%s%d", patch->rational ? "Rational" : "", hierarchy_stem(patch), w->dimension);
  else if (w->dimension > 1)
    put(w, "Tensor%s%d", tensor, w->dimension);
  else
    put(w, "%s", tensor);
  put(w, "\"%s>\n", id);
  put_basis(w, patch, "");
  put(w, "<coefs geoDim=\"%d\">", patch->components);
  put_rows(w, patch->coefs.values, patch->coefs.count, patch->components);
  put(w, "</coefs>\n</Geometry>\n");
}

static void put_interfaces(writer *w, const char *type, const hc_interfaces *list, int64_t first) {
  if (!list->count)
    return;
  put(w, "<interfaces%s>\n", type);
  for (int64_t i = 0; i < list->count; i++) {
    const hcmap_interface *row = &list->items[i];
    for (int end = 0; end < 2; end++)
      put(w, "%" PRId64 " %d ", first + row->patch[end], row->side[end] + 1);
    for (int k = 0; k < w->dimension; k++)
      put(w, " %d", row->axis[k]);
    for (int k = 0; k < w->dimension; k++)
      put(w, " %d", !row->reversed[k]);
    put(w, "\n");
  }
  put(w, "</interfaces>\n");
}

static void put_boundary(writer *w, const char *name, const hc_patch_sides *sides, int64_t first) {
  if (!sides->count)
    return;
  put(w, "<boundary%s", name ? " name=\"" : "");
  put_text(w, hc_whole(name));
  put(w, "%s>\n", name ? "\"" : "");
  for (int64_t i = 0; i < sides->count; i++)
    put(w, "%" PRId64 " %d\n", first + sides->items[i].patch, sides->items[i].side + 1);
  put(w, "</boundary>\n");
}

/* `first` is the id of its first patch. */
static void put_object(writer *w, const hc_object *object, const hc_topology *topology, int64_t id,
                       int64_t first) {
  const char *tag = hc_object_components(object) ? "MultiPatch" : "MultiBasis";
  put(w, "<%s parDim=\"%d\" id=\"%" PRId64 "\" label=\"", tag, w->dimension, id);
  put_text(w, hc_whole(object->label));
  put(w, "\">\n<patches type=\"id_range\">%" PRId64 " %" PRId64 "</patches>\n", first,
      first + object->patches.count - 1);
  put_interfaces(w, "", &topology->interfaces, first);
  put_interfaces(w, " type=\"contact\"", &topology->contacts, first);
  for (int64_t i = 0; i < topology->named->count; i++)
    put_boundary(w, topology->named->items[i].name, &topology->named->items[i].sides, first);
  put_boundary(w, NULL, &topology->rest, first);
  put(w, "</%s>\n", tag);
  for (int64_t patch = 0; patch < object->patches.count; patch++)
    put_patch(w, &object->patches.items[patch], first + patch);
}

/* The reader has made vector(a, b) of the components. */
static void put_components(writer *w, hc_slice list) {
  int depth = 0;
  int index = 0;
  put(w, "<c index=\"0\">");
  for (const char *c = list.text; c < hc_slice_end(list); c++) {
    depth += (*c == '(') - (*c == ')');
    if (*c == ',' && depth == 0)
      put(w, "</c><c index=\"%d\">", ++index);
    else
      put_text(w, (hc_slice){c, 1});
  }
  put(w, "</c>");
}

static void put_function(writer *w, const hc_function_source *function, int variables) {
  const hc_slice text = hc_whole(function->text);
  const size_t head = strlen("vector(");
  put(w, "<Function type=\"FunctionExpr\" dim=\"%d\" label=\"", variables);
  put_text(w, hc_whole(function->name));
  put(w, "\">");
  if (function->has_components)
    put_components(w, (hc_slice){text.text + head, text.length - head - 1});
  else
    put_text(w, text);
  put(w, "</Function>\n");
}

hcmap_status hc_write_text(const hc_catalogue *catalogue, const hc_topology *topology,
                           const hc_function_sources *functions, hc_stage stage, char **text,
                           hcmap_error *error) {
  const hc_object *objects = catalogue->objects.items;
  const int64_t count = catalogue->objects.count;
  writer w = {.dimension = objects->dimension};
  put(&w, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml>\n");
  hcmap_status status = HCMAP_OK;
  for (int64_t i = 0; status == HCMAP_OK && i < count; i++) {
    put_object(&w, &objects[i], topology, i, count + i * objects->patches.count);
    status = hc_stage_report(hc_stage_share(stage, i, count), 1, error);
  }
  for (int64_t i = 0; i < functions->count; i++)
    put_function(&w, &functions->items[i], hc_object_components(objects));
  put(&w, "</xml>\n");
  if (status == HCMAP_OK && w.is_out_of_memory)
    status = HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    *text = w.text.items;
  else
    free(w.text.items);
  return status;
}
