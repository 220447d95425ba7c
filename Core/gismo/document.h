/* The elements of one XML file that bear on splines, as a tree. */
#ifndef HC_GISMO_DOCUMENT_H
#define HC_GISMO_DOCUMENT_H

#include "source/fault.h"
#include "support/text.h"
#include "support/work.h"

typedef enum hc_tag {
  HC_TAG_ROOT,
  HC_TAG_MULTI_PATCH,
  HC_TAG_MULTI_BASIS,
  HC_TAG_GEOMETRY,
  HC_TAG_BASIS,
  HC_TAG_TRIMMED, /* kept without its content, like the next */
  HC_TAG_TRANSFORM,
  HC_TAG_KNOTS, /* from here on, elements hold text */
  HC_TAG_WEIGHTS,
  HC_TAG_COEFS,
  HC_TAG_BOX,
  HC_TAG_PATCHES,
  HC_TAG_INTERFACES,
  HC_TAG_BOUNDARY,
  HC_TAG_MATRIX,
  HC_TAG_SPARSE_MATRIX,
  HC_TAG_FUNCTION, /* whose text has a form feed where each component starts */
  HC_TAG_INCLUDE,
  HC_TAG_UNKNOWN
} hc_tag;

typedef struct hc_xml_node hc_xml_node;

/* Starts as {0}. */
typedef struct hc_document {
  const char *file;
  HC_LIST(hc_xml_node) nodes; /* in the order of their start tags */
  HC_LIST(char) strings;
  bool has_guessed_encoding;
  long trailing_line; /* where text follows the root; 0 if none does */
} hc_document;

struct hc_xml_node {
  const hc_document *document;
  hc_tag tag;
  long line;          /* where the start tag ends, and so the text begins */
  int64_t size;       /* the nodes of its subtree, itself included */
  int64_t attributes; /* in `strings`: names and values in turn, up to an empty name */
  int64_t text;       /* in `strings` */
};

/* `path` must outlast the document, which must not move. Free it after a failure too.
 * Unless its text is null, `content` stands for the file. Progress is measured against `file_size`,
 * if that is not 0. */
hcmap_status hc_document_read(const char *path, hc_slice content, int64_t file_size, hc_stage stage,
                              hc_document *document, hcmap_error *error);
void hc_document_free(hc_document *document);

/* Whether a file has G+Smo's root, and in it an element that holds splines or leads to them. */
bool hc_document_has_splines(const char *path);

const char *hc_tag_name(hc_tag tag);

static inline const hc_xml_node *hc_document_root(const hc_document *document) {
  return document->nodes.items;
}

/* The first child with a tag after the child `previous`, which may be null. Null if there is none.
 */
const hc_xml_node *hc_next_child(const hc_xml_node *parent, hc_tag tag,
                                 const hc_xml_node *previous);

static inline const hc_xml_node *hc_child(const hc_xml_node *parent, hc_tag tag) {
  return hc_next_child(parent, tag, NULL);
}

#define HC_FOR_CHILDREN(child, parent, tag)                                                        \
  for (const hc_xml_node *(child) = hc_child(parent, tag); (child);                                \
       (child) = hc_next_child(parent, tag, child))

/* An attribute's value, or `absent`. */
const char *hc_attribute(const hc_xml_node *node, const char *name, const char *absent);

/* An element's text, in which comments have left white space with their line breaks. */
static inline const char *hc_node_text(const hc_xml_node *node) {
  return node->document->strings.items + node->text;
}

static inline hc_origin hc_node_origin(const hc_xml_node *node) {
  return (hc_origin){node->document->file, node->line};
}

#define HC_BAD_NODE(error, node, ...)                                                              \
  HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, hc_node_origin(node), __VA_ARGS__)

#endif
