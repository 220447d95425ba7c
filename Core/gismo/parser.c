/* Builds a document from libxml2's SAX events. The stream has tidied the markup, so the first fault
 * ends the reading. Its words are ours, as libxml2's differ between versions. */
#include "gismo/document.h"
#include "gismo/limits.h"
#include "gismo/stream.h"
#include "support/text.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError xml_fault;
#else
typedef xmlError xml_fault;
#endif

enum { SKIPPED = -1, BYTES_BETWEEN_REPORTS = 1 << 18 };

typedef struct parser {
  xmlParserCtxt *xml;
  hc_stream *stream;
  hc_document *document;
  hc_stage stage;
  hc_slice content;
  int64_t file_size;
  size_t unreported_bytes;

  int depth;
  int64_t open[HC_MAX_NESTING]; /* the node of each open element, or SKIPPED */
  bool input_has_ended;
  bool root_has_ended;

  bool peeking; /* then the first sign of a spline is enough */
  bool has_found;

  hcmap_error stream_error;
  hcmap_status status;
  hcmap_error *error;
} parser;

/* Stopping libxml2 from within a callback frees buffers that it still uses. So it is left to run
 * out of input, and its remaining events are ignored. */
static bool has_stopped(const parser *p) {
  return p->status != HCMAP_OK || p->has_found;
}

static hc_origin here(const parser *p) {
  return (hc_origin){p->document->file, xmlSAX2GetLineNumber(p->xml)};
}

static void append(parser *p, const void *text, size_t size) {
  hc_document *document = p->document;
  if (!HC_RESERVE(&document->strings, (int64_t)size)) {
    p->status = HC_NO_MEMORY(p->error);
  } else if (size > 0) {
    memcpy(document->strings.items + document->strings.count, text, size);
    document->strings.count += (int64_t)size;
  }
}

/* libxml2 resolves the references in a value, but spells an ampersand as "&#38;". */
static void append_value(parser *p, const xmlChar *value, const xmlChar *end) {
  const xmlChar *ampersand = NULL;
  while ((ampersand = memchr(value, '&', (size_t)(end - value)))) {
    append(p, value, (size_t)(ampersand + 1 - value));
    const bool spelled = end - ampersand >= 5 && memcmp(ampersand, "&#38;", 5) == 0;
    value = ampersand + (spelled ? 5 : 1);
  }
  append(p, value, (size_t)(end - value));
  append(p, "", 1);
}

static hc_tag tag_named(const char *name) {
  for (hc_tag tag = HC_TAG_ROOT; tag < HC_TAG_UNKNOWN; tag++)
    if (*name == *hc_tag_name(tag) && strcmp(name, hc_tag_name(tag)) == 0)
      return tag;
  const bool trimmed = strcmp(name, "PlanarDomain") == 0 || strcmp(name, "Solid") == 0;
  return trimmed ? HC_TAG_TRIMMED : HC_TAG_UNKNOWN;
}

/* The node of the innermost open element, unless that is skipped. */
static hc_xml_node *open_node(const parser *p) {
  const int64_t index = p->depth > 0 ? p->open[p->depth - 1] : SKIPPED;
  return index == SKIPPED ? NULL : &p->document->nodes.items[index];
}

static bool is_in_text(const parser *p) {
  const hc_xml_node *node = open_node(p);
  if (!node && p->depth > 1 && p->open[p->depth - 2] != SKIPPED) /* in a function's component? */
    return p->document->nodes.items[p->open[p->depth - 2]].tag == HC_TAG_FUNCTION;
  return node && node->tag >= HC_TAG_KNOTS;
}

/* Each attribute is five pointers: name, prefix, namespace, and the two ends of the value. */
static void add_node(parser *p, hc_tag tag, int attribute_count, const xmlChar **attributes) {
  hc_document *document = p->document;
  hc_xml_node node = {document, tag, here(p).line, .size = 1,
                      .attributes = document->strings.count};
  for (int i = 0; i < attribute_count; i++, attributes += 5) {
    append(p, attributes[0], strlen((const char *)attributes[0]) + 1);
    append_value(p, attributes[3], attributes[4]);
  }
  node.text = document->strings.count + 1;
  append(p, "", 1);
  if (!HC_PUSH(&document->nodes, node))
    p->status = HC_NO_MEMORY(p->error);
}

static bool is_sign_of_splines(const hc_xml_node *node) {
  if (node->tag == HC_TAG_GEOMETRY || node->tag == HC_TAG_BASIS) {
    const char *type = hc_attribute(node, "type", "");
    return strstr(type, "Spline") || strstr(type, "Nurbs") || strstr(type, "TrimSurface") ||
           strstr(type, "Composed");
  }
  return node->tag == HC_TAG_MULTI_PATCH || node->tag == HC_TAG_MULTI_BASIS ||
         node->tag == HC_TAG_INCLUDE || node->tag == HC_TAG_TRIMMED ||
         (node->tag == HC_TAG_MATRIX && hc_attribute(node, "rows", NULL));
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  (void)prefix, (void)uri, (void)namespace_count, (void)namespaces;
  parser *p = context;
  if (has_stopped(p))
    return;
  const hc_tag tag = tag_named((const char *)name);
  if (p->depth == 0 && tag != HC_TAG_ROOT) {
    p->status = HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, here(p),
                           "not a G+Smo file: the root element is <%s>, not <xml>",
                           HC_QUOTE((const char *)name));
    return;
  }
  if (p->depth == HC_MAX_NESTING) {
    p->status = HC_FAIL_AT(p->error, HCMAP_ERROR_LIMIT, here(p),
                           "elements are nested beyond the limit of %d deep", HC_MAX_NESTING);
    return;
  }
  const hc_xml_node *parent = open_node(p);
  const bool kept =
      p->depth == 0 || (parent && parent->tag < HC_TAG_TRIMMED && tag != HC_TAG_UNKNOWN);
  if (is_in_text(p))
    append(p, parent && parent->tag == HC_TAG_FUNCTION ? "\f" : " ", 1);
  p->open[p->depth++] = kept ? p->document->nodes.count : SKIPPED;
  if (kept)
    add_node(p, tag, attribute_count - defaulted_count, attributes);
  if (p->peeking && kept && p->depth == 2 && !has_stopped(p))
    p->has_found = is_sign_of_splines(open_node(p));
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  (void)name, (void)prefix, (void)uri;
  parser *p = context;
  if (has_stopped(p) || p->depth == 0)
    return;
  hc_xml_node *node = open_node(p);
  if (node) {
    node->size = p->document->nodes.count - p->open[p->depth - 1];
    append(p, "", 1);
  }
  p->root_has_ended = --p->depth == 0;
}

static void on_text(void *context, const xmlChar *text, int size) {
  parser *p = context;
  if (!has_stopped(p) && !p->peeking && is_in_text(p))
    append(p, text, (size_t)size);
}

static void on_fault(void *context, xml_fault *fault) {
  parser *p = context;
  /* A stream that ends with a fault of its own leaves elements open. */
  const bool is_consequence =
      p->stream_error.status != HCMAP_OK &&
      (fault->code == XML_ERR_TAG_NOT_FINISHED || fault->code == XML_ERR_DOCUMENT_EMPTY);
  if (has_stopped(p) || fault->level == XML_ERR_WARNING)
    return;
  if (fault->code == XML_ERR_NO_MEMORY || !fault->message)
    p->status = HC_NO_MEMORY(p->error);
  else if (!is_consequence)
    p->status =
        HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, here(p),
                   "malformed XML: a name, a character reference or a \"]]>\" is not allowed");
}

static hcmap_status report_progress(parser *p, size_t bytes) {
  p->unreported_bytes += bytes;
  if (p->unreported_bytes < BYTES_BETWEEN_REPORTS)
    return HCMAP_OK;
  p->unreported_bytes = 0;
  const int64_t position = hc_stream_position(p->stream);
  const bool known = position >= 0 && position <= p->file_size && p->file_size > 0;
  return hc_stage_report(p->stage, known ? (double)position / (double)p->file_size : 0, p->error);
}

static int on_read(void *context, char *buffer, int capacity) {
  parser *p = context;
  if (has_stopped(p) || p->input_has_ended)
    return 0;
  size_t size = (size_t)capacity;
  if (hc_stream_read(p->stream, buffer, &size, &p->stream_error) != HCMAP_OK)
    size = 0;
  p->input_has_ended = size == 0;
  p->status = report_progress(p, size);
  return (int)size;
}

/* Unlike xmlCreateIOParserCtxt, this way does not leak when memory runs out. */
static xmlParserCtxt *create_context(parser *p) {
  const xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                                 .startElementNs = on_start,
                                 .endElementNs = on_end,
                                 .characters = on_text,
                                 .ignorableWhitespace = on_text,
                                 .serror = on_fault};
  xmlInitParser();
#if LIBXML_VERSION >= 21100
  return xmlNewSAXParserCtxt(&handler, p);
#else
  xmlParserCtxt *xml = xmlNewParserCtxt();
  if (xml) {
    *xml->sax = handler;
    xml->userData = p;
  }
  return xml;
#endif
}

static void parse(parser *p) {
  p->xml = create_context(p);
  if (!p->xml) {
    p->status = HC_NO_MEMORY(p->error);
    return;
  }
  const int options = XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC;
  xmlFreeDoc(xmlCtxtReadIO(p->xml, on_read, NULL, p, NULL, NULL, options));
  xmlFreeParserCtxt(p->xml);
}

static hcmap_status run(parser *p) {
  hc_document *document = p->document;
  if (hc_stream_open(document->file, p->content, &p->stream, &p->stream_error) == HCMAP_OK) {
    parse(p);
    document->has_guessed_encoding = hc_stream_has_guessed(p->stream);
    document->trailing_line = hc_stream_trailing_line(p->stream);
  }
  if (!has_stopped(p) && p->stream_error.status != HCMAP_OK) {
    const hc_origin origin = {document->file, hc_stream_fault_line(p->stream)};
    p->status = HC_FAIL_AT(p->error, p->stream_error.status, origin, "%s", p->stream_error.message);
  } else if (!has_stopped(p) && !p->root_has_ended) {
    p->status = HC_NO_MEMORY(p->error);
  }
  hc_stream_close(&p->stream);
  return p->status;
}

hcmap_status hc_document_read(const char *path, hc_slice content, int64_t file_size, hc_stage stage,
                              hc_document *document, hcmap_error *error) {
  document->file = path;
  parser p = {.document = document,
              .content = content,
              .stage = stage,
              .file_size = file_size,
              .error = error};
  return run(&p);
}

bool hc_document_has_splines(const char *path) {
  hc_document document = {.file = path};
  parser p = {.document = &document, .peeking = true};
  (void)run(&p);
  hc_document_free(&document);
  return p.has_found;
}
