#include "gismo/markup.h"

#include "support/text.h"

/* The construct in hand. Each `take_` function leaves `end` past it, or null if it is unfinished
 * or has a fault. */
typedef struct construct {
  hc_markup *markup;
  const char *start, *end;
  const char *fault, *fault_at;
} construct;

static const char blanks[] = " \t\n";

static void append(hc_markup *markup, hc_characters *list, const char *text, size_t size) {
  if (!HC_RESERVE(list, (int64_t)size)) {
    markup->is_out_of_memory = true;
  } else if (size > 0) {
    memcpy(list->items + list->count, text, size);
    list->count += (int64_t)size;
  }
}

static void put(hc_markup *markup, const char *text) {
  append(markup, &markup->tidy, text, strlen(text));
}

static long count_lines(const char *text, const char *end) {
  long count = 0;
  for (; text < end; text++)
    count += *text == '\n';
  return count;
}

static void put_blank(hc_markup *markup, const char *text, const char *end) {
  put(markup, " ");
  for (long line = count_lines(text, end); line > 0; line--)
    put(markup, "\n");
}

static void put_escaped(hc_markup *markup, const char *text, const char *end) {
  for (const char *bracket; (bracket = memchr(text, '<', (size_t)(end - text)));
       text = bracket + 1) {
    append(markup, &markup->tidy, text, (size_t)(bracket - text));
    put(markup, "&#60;");
  }
  append(markup, &markup->tidy, text, (size_t)(end - text));
}

/* Where the text has ended there is no fault yet, as more may come. */
static const char *refuse(construct *self, const char *at, const char *fault) {
  self->fault = *at ? fault : NULL;
  self->fault_at = at;
  return NULL;
}

static bool starts_name(char c) {
  return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (unsigned char)c >= 0x80;
}

/* The name at `text`, without any prefix. Empty if there is none. */
static hc_slice name_at(const char *text) {
  hc_slice name = {text, 0};
  if (!starts_name(*text))
    return name;
  for (; starts_name(*text) || hc_is_digit(*text) || (*text && strchr("-.:", *text)); text++)
    if (*text == ':' && (starts_name(text[1]) || !text[1]))
      name.text = text + 1;
  name.length = (size_t)(text - name.text);
  return name;
}

static void push_name(hc_markup *markup, hc_characters *names, hc_slice name) {
  append(markup, names, name.text, name.length);
  append(markup, names, "", 1);
}

static bool has_name(const hc_characters *names, hc_slice name) {
  for (int64_t at = 0; at < names->count; at += (int64_t)strlen(names->items + at) + 1)
    if (hc_same(hc_whole(names->items + at), name))
      return true;
  return false;
}

static const char *take_attribute(construct *self, const char *at) {
  hc_markup *markup = self->markup;
  const hc_slice name = name_at(at);
  const char *equals = hc_slice_end(name) + strspn(hc_slice_end(name), blanks);
  if (!name.length || *equals != '=')
    return refuse(self, equals, "a tag holds something other than name=\"value\"");
  const char *quote = equals + 1 + strspn(equals + 1, blanks);
  if (*quote != '"' && *quote != '\'')
    return refuse(self, quote, "the value of an attribute is not in quotes");
  const char *last = strchr(quote + 1, *quote);
  if (!last)
    return NULL;
  if (hc_starts_like(at, "xmlns") || has_name(&markup->attributes, name)) {
    put_blank(markup, at, last);
  } else {
    push_name(markup, &markup->attributes, name);
    put_escaped(markup, name.text, last + 1);
  }
  return last + 1;
}

static void take_start_tag(construct *self) {
  hc_markup *markup = self->markup;
  const hc_slice name = name_at(self->start + 1);
  const char *at = hc_slice_end(name);
  if (!name.length) {
    refuse(self, at, "a < starts no tag");
    return;
  }
  put(markup, "<");
  append(markup, &markup->tidy, name.text, name.length);
  markup->attributes.count = 0;
  while (at && !self->end) {
    const char *next = at + strspn(at, blanks);
    put_blank(markup, at, next);
    const bool is_empty = *next == '/';
    if (next[is_empty] != '>') {
      at = is_empty && !next[1] ? NULL : take_attribute(self, next);
      continue;
    }
    put(markup, is_empty ? "/>" : ">");
    if (!is_empty)
      push_name(markup, &markup->names, name);
    markup->has_root = true;
    self->end = next + is_empty + 1;
  }
}

static void take_end_tag(construct *self) {
  hc_markup *markup = self->markup;
  const hc_slice name = name_at(self->start + 2);
  const char *last = hc_slice_end(name) + strspn(hc_slice_end(name), blanks);
  if (*last != '>' || markup->names.count == 0) {
    refuse(self, last, *last == '>' ? "an end tag comes first" : "an end tag lacks its >");
    return;
  }
  do
    markup->names.count--;
  while (markup->names.count > 0 && markup->names.items[markup->names.count - 1]);
  const char *open = markup->names.items + markup->names.count;
  markup->last_was_mismatch = !hc_same(hc_whole(open), name);
  if (markup->last_was_mismatch && !markup->first_mismatch)
    markup->first_mismatch = markup->line;
  put(markup, "</");
  put(markup, open);
  put_blank(markup, self->start, last);
  put(markup, ">");
  self->end = last + 1;
}

/* Takes a construct that has an opening and a closing mark, if that is what comes next. */
static bool take_between(construct *self, const char *opening, const char *closing,
                         void (*put_content)(hc_markup *, const char *, const char *)) {
  size_t known = 0;
  for (; opening[known] && self->start[known]; known++)
    if (self->start[known] != opening[known])
      return false;
  const char *last = strstr(self->start + known, closing);
  if (last) {
    put_content(self->markup, self->start + known, last);
    self->end = last + strlen(closing);
  }
  return true;
}

/* A DOCTYPE up to its brackets, or one of the declarations between those. */
static void take_declaration(construct *self) {
  const char *at = self->start + strcspn(self->start, "\"'[>");
  while (at && (*at == '"' || *at == '\'')) {
    at = strchr(at + 1, *at);
    at = at ? at + 1 + strcspn(at + 1, "\"'[>") : NULL;
  }
  if (at && *at) {
    put_blank(self->markup, self->start, at);
    self->markup->has_doctype = true;
    self->end = at + 1;
  }
}

static void take_text(construct *self, const char *limit) {
  const char *bracket = memchr(self->start, '<', (size_t)(limit - self->start));
  self->end = bracket ? bracket : limit;
  if (self->markup->has_root)
    append(self->markup, &self->markup->tidy, self->start, (size_t)(self->end - self->start));
  else
    put_blank(self->markup, self->start, self->end);
}

static bool take_blanks(construct *self) {
  static const char byte_order_mark[] = "\xEF\xBB\xBF";
  const size_t size =
      hc_starts_like(self->start, byte_order_mark) ? 3 : strspn(self->start, blanks);
  if (size > 0) {
    self->end = self->start + size;
    put_blank(self->markup, self->start, self->end);
  }
  return size > 0;
}

static hcmap_status take_construct(construct *self, const char *limit, hcmap_error *error) {
  hc_markup *markup = self->markup;
  const bool is_outside = markup->names.count == 0;
  if ((is_outside && take_blanks(self)) || take_between(self, "<!--", "-->", put_blank) ||
      take_between(self, "<?", "?>", put_blank) ||
      (!is_outside && take_between(self, "<![CDATA[", "]]>", put_escaped)))
    return HCMAP_OK;

  if (is_outside && markup->has_root && markup->last_was_mismatch) {
    markup->line = markup->first_mismatch;
    return HC_FAIL(error, HCMAP_ERROR_FORMAT,
                   "an end tag matches no start tag, so that <xml> ends early");
  }
  if (is_outside && markup->has_root)
    markup->trailing_line = markup->line;
  else if (*self->start != '<' && is_outside && !markup->has_doctype)
    return HC_FAIL(error, HCMAP_ERROR_FORMAT, "not an XML file");
  else if (*self->start != '<')
    take_text(self, limit);
  else if (self->start[1] == '!' && is_outside)
    take_declaration(self);
  else if (self->start[1] == '/')
    take_end_tag(self);
  else
    take_start_tag(self);
  if (!self->fault)
    return HCMAP_OK;
  markup->line += count_lines(self->start, self->fault_at);
  return HC_FAIL(error, HCMAP_ERROR_FORMAT, "malformed XML: %s", self->fault);
}

hcmap_status hc_markup_tidy(hc_markup *markup, hcmap_error *error) {
  hc_characters *untidy = &markup->untidy;
  /* A long construct is looked at again only when there is twice as much of it. */
  if (untidy->count <= 2 * markup->unfinished)
    return HCMAP_OK;
  untidy->items[untidy->count] = '\0';
  const char *at = untidy->items;
  const char *limit = at + untidy->count;
  while (at < limit && !markup->trailing_line) {
    construct next = {.markup = markup, .start = at};
    const int64_t before = markup->tidy.count;
    const hcmap_status status = take_construct(&next, limit, error);
    if (markup->is_out_of_memory || !next.end)
      markup->tidy.count = before;
    HC_TRY(markup->is_out_of_memory ? HC_NO_MEMORY(error) : status);
    if (!next.end)
      break;
    markup->line += count_lines(at, next.end);
    at = next.end;
  }
  untidy->count = markup->unfinished = markup->trailing_line ? 0 : limit - at;
  memmove(untidy->items, at, (size_t)untidy->count);
  return HCMAP_OK;
}

hcmap_status hc_markup_finish(hc_markup *markup, hcmap_error *error) {
  markup->unfinished = 0;
  HC_TRY(hc_markup_tidy(markup, error));
  if (markup->has_root && markup->names.count == 0) {
    markup->trailing_line = markup->unfinished ? markup->line : markup->trailing_line;
    return HCMAP_OK;
  }
  if (markup->unfinished)
    markup->line += count_lines(markup->untidy.items, markup->untidy.items + markup->unfinished);
  if (markup->first_mismatch)
    return HC_FAIL(error, HCMAP_ERROR_FORMAT,
                   "the file is cut short, or an end tag is missing before line %ld",
                   markup->first_mismatch);
  return HC_FAIL(error, HCMAP_ERROR_FORMAT, "the file is %s",
                 markup->has_root ? "cut short" : "empty or cut short");
}

void hc_markup_free(hc_markup *markup) {
  free(markup->untidy.items);
  free(markup->tidy.items);
  free(markup->names.items);
  free(markup->attributes.items);
}
