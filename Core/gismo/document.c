#include "gismo/document.h"

void hc_document_free(hc_document *document) {
  free(document->nodes.items);
  free(document->strings.items);
  *document = (hc_document){0};
}

const char *hc_tag_name(hc_tag tag) {
  static const char *const names[] = {
      [HC_TAG_ROOT] = "xml",
      [HC_TAG_MULTI_PATCH] = "MultiPatch",
      [HC_TAG_MULTI_BASIS] = "MultiBasis",
      [HC_TAG_GEOMETRY] = "Geometry",
      [HC_TAG_BASIS] = "Basis",
      [HC_TAG_TRIMMED] = "TrimSurface",
      [HC_TAG_TRANSFORM] = "transform",
      [HC_TAG_KNOTS] = "KnotVector",
      [HC_TAG_WEIGHTS] = "weights",
      [HC_TAG_COEFS] = "coefs",
      [HC_TAG_BOX] = "box",
      [HC_TAG_PATCHES] = "patches",
      [HC_TAG_INTERFACES] = "interfaces",
      [HC_TAG_BOUNDARY] = "boundary",
      [HC_TAG_FUNCTION] = "Function",
      [HC_TAG_MATRIX] = "Matrix",
      [HC_TAG_SPARSE_MATRIX] = "SparseMatrix",
      [HC_TAG_INCLUDE] = "xmlfile",
      [HC_TAG_UNKNOWN] = "",
  };
  return names[tag];
}

const hc_xml_node *hc_next_child(const hc_xml_node *parent, hc_tag tag,
                                 const hc_xml_node *previous) {
  const hc_xml_node *child = previous ? previous + previous->size : parent + 1;
  for (; child < parent + parent->size; child += child->size)
    if (child->tag == tag)
      return child;
  return NULL;
}

const char *hc_attribute(const hc_xml_node *node, const char *name, const char *absent) {
  for (const char *key = node->document->strings.items + node->attributes; *key;) {
    const char *value = key + strlen(key) + 1;
    if (strcmp(key, name) == 0)
      return value;
    key = value + strlen(value) + 1;
  }
  return absent;
}
