/* Builds a document from libxml2's SAX events.
 *
 * libxml2 runs in recovery mode, because G+Smo accepts files that are not well-formed. It reports
 * each fault here, and all but a few harmless kinds end the reading. */
#include "io/bounds.h"
#include "io/document.h"
#include "io/stream.h"
#include "io/text.h"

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
  int64_t file_size;
  size_t unreported_bytes;

  int depth;
  int64_t open[HC_MAX_NESTING]; /* the node of each open element, or SKIPPED */
  bool input_has_ended;
  bool root_has_ended;
  long first_mismatch; /* the line of an end tag with the wrong name */
  bool root_is_mismatched;
  long trailing_line; /* where text follows the root */

  bool probing; /* then the first sign of a spline is enough */
  bool has_found;

  hcmap_error stream_error; /* outranks what the parser makes of the sudden end */
  hcmap_status status;
  hcmap_error *error;
} parser;

/* Stopping libxml2 from within a callback frees buffers that it still uses. So it is left to run
 * out of input, and its remaining events are ignored. */
static bool has_stopped(const parser *p) {
  return p->status != HCMAP_OK || p->has_found;
}

static hc_origin here(const parser *p) {
  return (hc_origin){p->document->file, p->xml ? xmlSAX2GetLineNumber(p->xml) : 0};
}

static bool is_in_unfinished_markup(const parser *p) {
  const xmlParserInput *input = p->xml->input;
  return p->input_has_ended &&
         (input->cur >= input->end || !memchr(input->cur, '>', (size_t)(input->end - input->cur)));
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
         node->tag == HC_TAG_INCLUDE || node->tag == HC_TAG_TRIMMED;
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  (void)prefix, (void)uri, (void)namespace_count, (void)namespaces;
  parser *p = context;
  if (has_stopped(p))
    return;
  const hc_tag tag = tag_named((const char *)name);
  if (p->depth == 0 && tag != HC_TAG_ROOT && !is_in_unfinished_markup(p)) {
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
    append(p, " ", 1);
  p->open[p->depth++] = kept ? p->document->nodes.count : SKIPPED;
  if (kept)
    add_node(p, tag, attribute_count - defaulted_count, attributes);
  if (p->probing && kept && p->depth == 2 && !has_stopped(p))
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
  if (!has_stopped(p) && !p->probing && is_in_text(p))
    append(p, text, (size_t)size);
}

static void on_comment(void *context, const xmlChar *text) {
  parser *p = context;
  if (has_stopped(p) || !is_in_text(p))
    return;
  append(p, " ", 1);
  for (; text && *text; text++)
    if (*text == '\n')
      append(p, "\n", 1);
}

static bool is_harmless(xml_fault *fault) {
  return fault->level == XML_ERR_WARNING || fault->domain == XML_FROM_NAMESPACE ||
         fault->code == XML_ERR_RESERVED_XML_NAME || fault->code == XML_ERR_HYPHEN_IN_COMMENT ||
         fault->code == XML_ERR_ATTRIBUTE_REDEFINED;
}

static hcmap_status fail_as_cut_short(const parser *p) {
  if (p->first_mismatch)
    return HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, here(p),
                      "the file is cut short, or an end tag is missing before line %ld",
                      p->first_mismatch);
  return HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, here(p), "the file is %s",
                    p->document->nodes.count ? "cut short" : "empty or cut short");
}

static hcmap_status fail_with(const parser *p, xml_fault *fault) {
  if (p->root_has_ended)
    return HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT,
                      ((hc_origin){p->document->file, p->first_mismatch}),
                      "an end tag matches no start tag, so that <xml> ends early");
  if (fault->code == XML_ERR_DOCUMENT_EMPTY && *p->xml->input->cur)
    return HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, here(p), "not an XML file");
  if (is_in_unfinished_markup(p))
    return fail_as_cut_short(p);
  return HC_FAIL_AT(p->error, HCMAP_ERROR_FORMAT, here(p), "malformed XML: %s",
                    HC_QUOTE(fault->message));
}

static void on_fault(void *context, xml_fault *fault) {
  parser *p = context;
  if (has_stopped(p))
    return;
  if (fault->code == XML_ERR_NO_MEMORY || !fault->message) {
    p->status = HC_NO_MEMORY(p->error);
  } else if (fault->code == XML_ERR_TAG_NAME_MISMATCH) {
    p->first_mismatch = p->first_mismatch ? p->first_mismatch : here(p).line;
    p->root_is_mismatched = p->depth == 1;
  } else if (is_harmless(fault)) {
    return;
  } else if (p->root_has_ended && !p->root_is_mismatched) {
    p->trailing_line = p->trailing_line ? p->trailing_line : here(p).line;
  } else {
    p->status = fail_with(p, fault);
  }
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
                                 .cdataBlock = on_text,
                                 .comment = on_comment,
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
  const int options = XML_PARSE_RECOVER | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC;
  /* A DOCTYPE with entities makes a tree even under SAX. */
  xmlFreeDoc(xmlCtxtReadIO(p->xml, on_read, NULL, p, NULL, NULL, options));
  if (!has_stopped(p) && !p->root_has_ended)
    p->status = p->input_has_ended ? fail_as_cut_short(p) : HC_NO_MEMORY(p->error);
  /* gzip's checksum comes last. */
  char rest[4096];
  while (on_read(p, rest, sizeof rest) > 0) {
  }
}

static hcmap_status run(parser *p) {
  if (hc_stream_open(p->document->file, &p->stream, &p->stream_error) == HCMAP_OK) {
    parse(p);
    p->document->has_guessed_encoding = hc_stream_has_guessed(p->stream);
  }
  if (p->stream_error.status != HCMAP_OK)
    p->status =
        HC_FAIL_AT(p->error, p->stream_error.status, here(p), "%s", p->stream_error.message);
  xmlFreeParserCtxt(p->xml);
  hc_stream_close(&p->stream);
  return p->status;
}

hcmap_status hc_document_read(const char *path, int64_t file_size, hc_stage stage,
                              hc_document *document, hc_warnings *warnings, hcmap_error *error) {
  document->file = path;
  parser p = {.document = document, .stage = stage, .file_size = file_size, .error = error};
  HC_TRY(run(&p));
  if (p.trailing_line)
    return hc_warn(warnings, error, "%s:%ld: what follows </xml> is ignored", path,
                   p.trailing_line);
  return HCMAP_OK;
}

bool hc_document_probe(const char *path) {
  hc_document document = {.file = path};
  parser p = {.document = &document, .probing = true};
  (void)run(&p);
  hc_document_free(&document);
  return p.has_found;
}
