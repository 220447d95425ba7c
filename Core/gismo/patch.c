#include "gismo/patch.h"

#include "gismo/limits.h"
#include "gismo/values.h"
#include "source/validity.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>

typedef enum family { TENSOR, NURBS, HB, THB, RATIONAL_THB, UNKNOWN_FAMILY } family;

typedef struct spline_type {
  family family;
  int dimension; /* 0 if the name does not say */
} spline_type;

/* A type's name is a stem, "Basis" for a basis, and the dimension. */
static spline_type type_of(const hc_xml_node *node) {
  static const struct {
    const char *stem;
    family family;
  } stems[] = {{"BSpline", TENSOR},
               {"TensorBSpline", TENSOR},
               {"Nurbs", NURBS},
               {"TensorNurbs", NURBS},
               {"HBSpline", HB},
               {"THBSpline", THB},
               {"RationalTHBSpline", RATIONAL_THB}};
  const char *name = hc_attribute(node, "type", "");
  name += strspn(name, " ");
  /* G+Smo does not look at the type of a tensor basis. */
  if (!*name && node->tag == HC_TAG_BASIS && node->size > 1 && !hc_child(node, HC_TAG_BOX) &&
      !hc_child(node, HC_TAG_WEIGHTS))
    return (spline_type){TENSOR, 0};
  for (size_t i = 0; i < sizeof stems / sizeof *stems; i++) {
    if (!hc_starts_like(name, stems[i].stem))
      continue;
    const char *rest = name + strlen(stems[i].stem);
    rest += hc_starts_like(rest, "Basis") ? strlen("Basis") : 0;
    const int dimension = hc_is_digit(*rest) ? *rest++ - '0' : 0;
    if (!rest[strspn(rest, " ")])
      return (spline_type){stems[i].family, dimension};
  }
  return (spline_type){UNKNOWN_FAMILY, 0};
}

static bool is_hierarchical(family f) {
  return f == HB || f == THB;
}

bool hc_patch_is_supported(const hc_xml_node *node) {
  const spline_type type = type_of(node);
  return type.family != UNKNOWN_FAMILY && type.dimension <= 3;
}

hcmap_status hc_patch_check_supported(const hc_xml_node *node, hcmap_error *error) {
  if (hc_patch_is_supported(node))
    return HCMAP_OK;
  return HC_BAD_NODE(error, node,
                     "<%s type=\"%s\"> is not supported: only untrimmed B-spline, NURBS, HB and "
                     "THB patches of 1 to 3 parameters are",
                     hc_tag_name(node->tag), HC_QUOTE(hc_attribute(node, "type", "")));
}

static hcmap_status require_child(const hc_xml_node *parent, hc_tag tag, const hc_xml_node **child,
                                  hcmap_error *error) {
  *child = hc_child(parent, tag);
  if (!*child)
    return HC_BAD_NODE(error, parent, "<%s> has no <%s>", hc_tag_name(parent->tag),
                       hc_tag_name(tag));
  return tag == HC_TAG_BASIS ? hc_patch_check_supported(*child, error) : HCMAP_OK;
}

static int64_t count_children(const hc_xml_node *parent, hc_tag tag) {
  int64_t count = 0;
  HC_FOR_CHILDREN(child, parent, tag)
    count++;
  return count;
}

static bool is_set(const hc_xml_node *node, const char *name) {
  const char *value = hc_attribute(node, name, "");
  int64_t number = 0;
  return hc_reads_like(value, "true") || (hc_find_integer(node, name, &number) && number != 0);
}

static hcmap_status make_uniform_knots(hc_patch_reader *reader, const hc_xml_node *node,
                                       hc_knot_vector *vector, hcmap_error *error) {
  const int degree = vector->degree;
  int64_t functions = 0;
  HC_TRY(hc_require_integer(node, "csize", degree + 1, &functions, error));
  const int64_t count = functions + degree + 1;
  if (count > HC_MAX_UNIFORM_KNOTS - reader->uniform_knots)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, vector->origin,
                      "csize=\"%s\" asks for too many elements: the limit is %d uniform knots in a "
                      "file",
                      HC_QUOTE(hc_attribute(node, "csize", "")), HC_MAX_UNIFORM_KNOTS);
  reader->uniform_knots += count;
  vector->knots = hc_allocate(count, sizeof *vector->knots);
  if (!vector->knots)
    return HC_NO_MEMORY(error);
  vector->count = count;
  for (int64_t i = 0; i < count; i++)
    vector->knots[i] = fmin(fmax((double)(i - degree) / (double)(functions - degree), 0), 1);
  return HCMAP_OK;
}

static hc_origin origin_of_number(const void *node, int64_t index) {
  return hc_origin_of_real(node, index);
}

static hcmap_status read_knots(hc_patch_reader *reader, const hc_xml_node *basis,
                               hc_knot_vector *vector, hcmap_error *error) {
  const hc_xml_node *node = NULL;
  int64_t degree = 0;
  HC_TRY(require_child(basis, HC_TAG_KNOTS, &node, error));
  HC_TRY(hc_require_integer(node, "degree", 0, &degree, error));
  vector->origin = hc_node_origin(node);
  HC_TRY(hc_check_degree(degree, vector->origin, error));
  vector->degree = (int)degree;
  vector->periodic = is_set(node, "periodic");
  if (strcmp(hc_attribute(node, "mode", ""), "uniform") == 0)
    return make_uniform_knots(reader, node, vector, error);

  hc_numbers numbers = {0};
  const hcmap_status status = hc_read_reals(node, &numbers, error);
  vector->knots = numbers.values;
  vector->count = numbers.count;
  return status == HCMAP_OK
             ? hc_check_knots(vector, (hc_number_finder){origin_of_number, node}, error)
             : status;
}

/* A tensor basis holds one basis for each axis, or is itself that of a line. */
static int64_t axis_count(const hc_xml_node *tensor) {
  const int64_t count = count_children(tensor, HC_TAG_BASIS);
  return count ? count : 1;
}

static hcmap_status check_dimension(const hc_xml_node *node, int64_t dimension,
                                    hcmap_error *error) {
  const int named = type_of(node).dimension;
  if (dimension > 3 || (named && named != dimension))
    return HC_BAD_NODE(error, node, "<%s type=\"%s\"> has knot vectors for %" PRId64 " direction%s",
                       hc_tag_name(node->tag), HC_QUOTE(hc_attribute(node, "type", "")), dimension,
                       dimension == 1 ? "" : "s");
  return HCMAP_OK;
}

static hcmap_status read_level(hc_patch_reader *reader, const hc_xml_node *tensor, int dimension,
                               hc_knot_vector *vectors, hcmap_error *error) {
  if (type_of(tensor).family != TENSOR || axis_count(tensor) != dimension)
    return HC_BAD_NODE(error, tensor, "a B-spline basis of dimension %d is expected here",
                       dimension);
  HC_TRY(check_dimension(tensor, dimension, error));
  if (!hc_child(tensor, HC_TAG_BASIS))
    return read_knots(reader, tensor, vectors, error);
  HC_FOR_CHILDREN(axis, tensor, HC_TAG_BASIS)
    HC_TRY(read_knots(reader, axis, vectors++, error));
  return HCMAP_OK;
}

/* Reads `first` and, if the levels are manual, the bases that follow it in `parent`. */
static hcmap_status read_levels(hc_patch_reader *reader, const hc_xml_node *parent,
                                const hc_xml_node *first, hc_patch_source *patch, int *dimension,
                                hcmap_error *error) {
  HC_TRY(check_dimension(first, axis_count(first), error));
  *dimension = (int)axis_count(first);
  const int64_t count = patch->manual_levels ? count_children(parent, HC_TAG_BASIS) : 1;
  patch->vectors = hc_allocate_zeros(count * *dimension, sizeof *patch->vectors);
  if (!patch->vectors)
    return HC_NO_MEMORY(error);
  patch->level_count = (int)count;
  const hc_xml_node *tensor = first;
  for (int64_t level = 0; level < count; level++) {
    if (level > 0)
      tensor = hc_next_child(parent, HC_TAG_BASIS, tensor);
    int64_t stated = 0;
    if (patch->manual_levels && hc_find_integer(tensor, "level", &stated) && stated != level)
      return HC_BAD_NODE(error, tensor, "level %" PRId64 " stands where level %" PRId64 " belongs",
                         stated, level);
    HC_TRY(read_level(reader, tensor, *dimension, &patch->vectors[level * *dimension], error));
  }
  return HCMAP_OK;
}

static hcmap_status read_box(const hc_xml_node *node, int dimension, hc_integers *indices,
                             hc_patch_source *patch, hcmap_error *error) {
  hc_refinement_box box = {.line = node->line};
  HC_TRY(hc_require_integer(node, "level", 0, &box.level, error));
  HC_TRY(hc_read_integers(node, indices, error));
  if (indices->count / 2 < dimension)
    return HC_BAD_NODE(error, node, "<box> has too few indices: %" PRId64 " of %d", indices->count,
                       2 * dimension);
  for (int axis = 0; axis < dimension; axis++) {
    box.low[axis] = indices->items[axis].value;
    box.high[axis] = indices->items[dimension + axis].value;
  }
  return HC_PUSH(&patch->boxes, box) ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status read_boxes(const hc_xml_node *basis, int dimension, hc_patch_source *patch,
                               hcmap_error *error) {
  hc_integers indices = {0};
  hcmap_status status = HCMAP_OK;
  HC_FOR_CHILDREN(node, basis, HC_TAG_BOX)
    if (status == HCMAP_OK)
      status = read_box(node, dimension, &indices, patch, error);
  free(indices.items);
  return status;
}

static hcmap_status read_weights(const hc_xml_node *basis, hc_patch_source *patch,
                                 hcmap_error *error) {
  const hc_xml_node *node = NULL;
  HC_TRY(require_child(basis, HC_TAG_WEIGHTS, &node, error));
  HC_TRY(hc_read_reals(node, &patch->weights, error));
  return hc_check_weights(&patch->weights, (hc_number_finder){origin_of_number, node}, error);
}

/* Bases wrap one another: rational round hierarchical round tensor. */
static hcmap_status read_basis(hc_patch_reader *reader, const hc_xml_node *outermost,
                               hc_patch_source *patch, int *dimension, hcmap_error *error) {
  const hc_xml_node *basis = outermost;
  const family outer = type_of(basis).family;
  patch->rational = outer == NURBS || outer == RATIONAL_THB;
  if (patch->rational) {
    HC_TRY(read_weights(basis, patch, error));
    HC_TRY(require_child(outermost, HC_TAG_BASIS, &basis, error));
  }
  const family inner = type_of(basis).family;
  const hc_xml_node *tensor = basis;
  if (is_hierarchical(inner)) {
    patch->kind = inner == HB ? HC_HIERARCHICAL : HC_TRUNCATED;
    patch->manual_levels = strcmp(hc_attribute(basis, "manualLevels", ""), "true") == 0;
    HC_TRY(require_child(basis, HC_TAG_BASIS, &tensor, error));
  }
  HC_TRY(read_levels(reader, basis, tensor, patch, dimension, error));
  HC_TRY(check_dimension(basis, *dimension, error));
  HC_TRY(check_dimension(outermost, *dimension, error));
  return patch->kind == HC_TENSOR ? HCMAP_OK : read_boxes(basis, *dimension, patch, error);
}

static hcmap_status read_coefs(const hc_xml_node *geometry, hc_patch_source *patch,
                               hcmap_error *error) {
  const hc_xml_node *node = NULL;
  int64_t components = 0;
  HC_TRY(require_child(geometry, HC_TAG_COEFS, &node, error));
  HC_TRY(hc_require_integer(node, "geoDim", 1, &components, error));
  HC_TRY(hc_check_components(components, hc_node_origin(node), error));
  patch->components = (int)components;
  patch->by_coordinate = strcmp(hc_attribute(node, "order", ""), "coordinates") == 0;
  return hc_read_reals(node, &patch->coefs, error);
}

hcmap_status hc_patch_read(hc_patch_reader *reader, const hc_xml_node *node, hc_patch_source *patch,
                           int *dimension, hcmap_error *error) {
  *patch = (hc_patch_source){.origin = hc_node_origin(node)};
  HC_TRY(hc_patch_check_supported(node, error));
  if (node->tag == HC_TAG_BASIS)
    return read_basis(reader, node, patch, dimension, error);

  const hc_xml_node *basis = NULL;
  HC_TRY(require_child(node, HC_TAG_BASIS, &basis, error));
  const family named = type_of(node).family;
  const family given = type_of(basis).family;
  if (given != named && !(is_hierarchical(given) && is_hierarchical(named)))
    return HC_BAD_NODE(error, basis, "a basis of type %s does not suit a Geometry of type %s",
                       HC_QUOTE(hc_attribute(basis, "type", "")),
                       HC_QUOTE(hc_attribute(node, "type", "")));
  HC_TRY(read_basis(reader, basis, patch, dimension, error));
  if (is_hierarchical(named)) /* the two bases are written alike, and the Geometry's type decides */
    patch->kind = named == HB ? HC_HIERARCHICAL : HC_TRUNCATED;
  HC_TRY(check_dimension(node, *dimension, error));
  HC_TRY(read_coefs(node, patch, error));
  const hc_xml_node *transform = hc_child(node, HC_TAG_TRANSFORM);
  if (transform)
    return hc_warn(reader->warnings, error,
                   "%s: <transform> is not applied; use ParaView's Transform on the result",
                   patch->origin.file);
  return HCMAP_OK;
}
