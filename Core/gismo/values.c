#include "gismo/values.h"

#include "support/number.h"
#include "support/text.h"
#include "support/work.h"

#include <inttypes.h>
#include <math.h>

typedef struct cursor {
  const char *at;
  hc_origin origin;
} cursor;

static cursor start_of(const hc_xml_node *node) {
  return (cursor){hc_node_text(node), hc_node_origin(node)};
}

/* Moves on to the next token; false if there is none. */
static bool find_token(cursor *c) {
  for (; hc_is_space(*c->at); c->at++)
    c->origin.line += *c->at == '\n';
  return *c->at != '\0';
}

static size_t token_length(const cursor *c) {
  return strcspn(c->at, " \t\n\r");
}

/* Moves past a token if a number that ends at `end` is all of it, but for a list's punctuation. */
static bool take_token(cursor *c, const char *end) {
  if (!end)
    return false;
  end += *end == ',' || *end == ';';
  if (*end && !hc_is_space(*end))
    return false;
  c->at = end;
  return true;
}

static hcmap_status refuse_token(const hc_xml_node *node, const cursor *c, const char *expected,
                                 hcmap_error *error) {
  return HC_FAIL_AT(error, HCMAP_ERROR_FORMAT, c->origin, "\"%s\" in <%s> is not %s",
                    hc_excerpt_of(c->at, token_length(c)).text, hc_tag_name(node->tag), expected);
}

static const char *parse_fraction(const char *text, double *value) {
  text = hc_parse_real(text, value);
  if (!text || *text != '/')
    return text;
  double denominator = 0;
  text = hc_parse_real(text + 1, &denominator);
  if (!text || denominator == 0)
    return NULL;
  *value /= denominator;
  return text;
}

typedef HC_LIST(double) reals;

/* A text of reals, which threads take in stretches. A token belongs to the one that it starts in.
 */
typedef struct reading {
  const char *text;
  int64_t length;
  struct stretch {
    reals values;
    const char *fault; /* its first token that is no finite number, or null */
  } * stretches;
  const hc_xml_node *node;
  reals all;
} reading;

enum { STRETCH = 1 << 15 };

static hcmap_status read_stretch(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  const reading *self = context;
  const char *end =
      self->text + (self->length < (index + 1) * STRETCH ? self->length : (index + 1) * STRETCH);
  cursor c = {.at = self->text + index * STRETCH};
  while (index > 0 && c.at < end && !hc_is_space(c.at[-1]))
    c.at++;
  struct stretch own = {.fault = NULL};
  own.values.items = hc_allocate((end - c.at) / 2 + 1, sizeof(double));
  while (own.values.items && !own.fault && c.at < end) {
    if (hc_is_space(*c.at)) {
      c.at++;
      continue;
    }
    double *value = &own.values.items[own.values.count++];
    *value = 0;
    const char *after = parse_fraction(c.at, value);
    own.fault = isfinite(*value) && take_token(&c, after) ? NULL : c.at;
  }
  self->stretches[index] = own;
  return own.values.items ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status append_stretch(void *context, int64_t index, int thread, hcmap_error *error) {
  (void)thread;
  reading *self = context;
  struct stretch *own = &self->stretches[index];
  if (own->fault) {
    cursor c = start_of(self->node);
    for (; c.at < own->fault; c.at++)
      c.origin.line += *c.at == '\n';
    return refuse_token(self->node, &c, "a finite number", error);
  }
  const bool fits = HC_APPEND(&self->all, &own->values);
  free(own->values.items);
  own->values.items = NULL;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

static hcmap_status read_text(const hc_xml_node *node, hc_numbers *numbers, hcmap_error *error) {
  reading self = {hc_node_text(node), (int64_t)strlen(hc_node_text(node)), .node = node};
  const int64_t count = hc_task_count(self.length, STRETCH);
  self.stretches = hc_allocate_zeros(count, sizeof *self.stretches);
  if (!self.stretches)
    return HC_NO_MEMORY(error);
  const hcmap_status status =
      hc_run_in_order(count, read_stretch, append_stretch, &self, (hc_stage){0}, error);
  for (int64_t i = 0; i < count; i++)
    free(self.stretches[i].values.items);
  free(self.stretches);
  /* With many patches, the lists' spare room would be a good part of the peak memory. */
  numbers->values = hc_shrink(self.all.items, self.all.count, sizeof(double));
  numbers->count = self.all.count;
  return status;
}

static int base64_digit(char c) {
  if (c >= 'A' && c <= 'Z')
    return c - 'A';
  if (c >= 'a' && c <= 'z')
    return c - 'a' + 26;
  if (hc_is_digit(c))
    return c - '0' + 52;
  if (c == '+')
    return 62;
  return c == '/' ? 63 : -1;
}

/* Little-endian bytes, gathered into reals of 4 or 8. */
typedef struct unpacker {
  int width, filled;
  uint64_t bits;
} unpacker;

static void unpack_byte(unpacker *u, uint32_t byte, hc_numbers *numbers) {
  u->bits |= (uint64_t)byte << 8 * u->filled;
  if (++u->filled < u->width)
    return;
  double *value = &numbers->values[numbers->count++];
  if (u->width == sizeof(double)) {
    memcpy(value, &u->bits, sizeof *value);
  } else {
    const uint32_t bits = (uint32_t)u->bits;
    float narrow = 0;
    memcpy(&narrow, &bits, sizeof narrow);
    *value = narrow;
  }
  *u = (unpacker){.width = u->width};
}

static hcmap_status read_base64(const hc_xml_node *node, int width, hc_numbers *numbers,
                                hcmap_error *error) {
  cursor c = start_of(node);
  numbers->count_is_exact = true;
  numbers->values = hc_allocate((int64_t)strlen(c.at) * 3 / 4 / width, sizeof(double));
  if (!numbers->values)
    return HC_NO_MEMORY(error);
  unpacker u = {.width = width};
  uint32_t bits = 0;
  for (int held = 0; find_token(&c) && base64_digit(*c.at) >= 0; c.at++) {
    bits = (bits << 6 | (uint32_t)base64_digit(*c.at)) & 0xFFFF;
    held += 6;
    if (held >= 8) {
      held -= 8;
      unpack_byte(&u, bits >> held & 0xFF, numbers);
    }
  }
  while (find_token(&c) && *c.at == '=')
    c.at++;
  if (*c.at)
    return refuse_token(node, &c, "base64", error);
  if (u.filled)
    return HC_BAD_NODE(error, node, "the base64 in <%s> ends within a number",
                       hc_tag_name(node->tag));
  for (int64_t i = 0; i < numbers->count; i++)
    if (!isfinite(numbers->values[i]))
      return HC_BAD_NODE(error, node, "value %" PRId64 " in <%s> is not a finite number", i + 1,
                         hc_tag_name(node->tag));
  return HCMAP_OK;
}

static const char *format_of(const hc_xml_node *node) {
  return hc_attribute(node, "format", "ascii");
}

hcmap_status hc_read_reals(const hc_xml_node *node, hc_numbers *numbers, hcmap_error *error) {
  *numbers = (hc_numbers){.origin = hc_node_origin(node)};
  const char *format = format_of(node);
  if (hc_reads_like(format, "ascii"))
    return read_text(node, numbers, error);
  if (hc_reads_like(format, "b64float64"))
    return read_base64(node, sizeof(double), numbers, error);
  if (hc_reads_like(format, "b64float32"))
    return read_base64(node, sizeof(float), numbers, error);
  return HC_BAD_NODE(error, node,
                     "the format \"%s\" of <%s> is not ASCII, B64Float64 or B64Float32",
                     HC_QUOTE(format), hc_tag_name(node->tag));
}

hc_origin hc_origin_of_real(const hc_xml_node *node, int64_t index) {
  cursor c = start_of(node);
  if (hc_reads_like(format_of(node), "ascii"))
    while (find_token(&c) && index-- > 0)
      c.at += token_length(&c);
  return c.origin;
}

hcmap_status hc_read_integers(const hc_xml_node *node, hc_integers *integers, hcmap_error *error) {
  integers->count = 0;
  for (cursor c = start_of(node); find_token(&c);) {
    hc_integer integer = {.line = c.origin.line};
    if (!take_token(&c, hc_parse_integer(c.at, &integer.value)))
      return refuse_token(node, &c, "an integer", error);
    if (!HC_PUSH(integers, integer))
      return HC_NO_MEMORY(error);
  }
  return HCMAP_OK;
}

bool hc_find_integer(const hc_xml_node *node, const char *name, int64_t *value) {
  cursor c = {.at = hc_attribute(node, name, "")};
  return find_token(&c) && take_token(&c, hc_parse_integer(c.at, value)) && !find_token(&c);
}

bool hc_find_real(const hc_xml_node *node, const char *name, double *value) {
  cursor c = {.at = hc_attribute(node, name, "")};
  return find_token(&c) && take_token(&c, parse_fraction(c.at, value)) && !find_token(&c) &&
         isfinite(*value);
}

hcmap_status hc_require_integer(const hc_xml_node *node, const char *name, int64_t least,
                                int64_t *value, hcmap_error *error) {
  const char *text = hc_attribute(node, name, NULL);
  if (!text)
    return HC_BAD_NODE(error, node, "<%s> lacks the attribute %s", hc_tag_name(node->tag), name);
  if (!hc_find_integer(node, name, value) || *value < least)
    return HC_BAD_NODE(error, node, "%s=\"%s\" of <%s> is not an integer from %" PRId64 " up", name,
                       HC_QUOTE(text), hc_tag_name(node->tag), least);
  return HCMAP_OK;
}
