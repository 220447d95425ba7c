#include "gismo/encoding.h"

#include "support/text.h"

#include <stdint.h>
#include <string.h>

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

/* The offset of the next declaration among the blanks and comments that open `text`, and its
 * length, which is 0 if something else comes first. */
static size_t find_declaration(const char *text, size_t *length) {
  *length = 0;
  for (const char *at = text;;) {
    at += strspn(at, " \t\r\n");
    const bool comment = starts_with(at, "<!--");
    if (!comment && !(hc_starts_like(at, "<?xml") && hc_is_space(at[5])))
      return 0;
    const char *end = strstr(at + 4, comment ? "-->" : "?>");
    if (!end)
      return 0;
    if (!comment) {
      *length = (size_t)(end + 2 - at);
      return (size_t)(at - text);
    }
    at = end + 3;
  }
}

static hc_encoding declared_encoding(const char *text) {
  hc_encoding encoding = {.unit = 1};
  size_t length = 0;
  const char *declaration = text + find_declaration(text, &length);
  const char *name = length ? strstr(declaration, "encoding") : NULL;
  if (!name || name > declaration + length)
    return encoding;
  name += strlen("encoding");
  name += strspn(name, " \t\r\n=\"'");
  const size_t size = strcspn(name, "\"' ?/");
  /* Text that could be read thus far is not in a wide encoding, whatever it says. */
  const bool unicode =
      hc_starts_like(name, "utf") || hc_starts_like(name, "ucs") || hc_starts_like(name, "unicode");
  if (!unicode && size < sizeof encoding.name)
    memcpy(encoding.name, name, size);
  return encoding;
}

hc_encoding hc_encoding_of(const char *start, size_t size) {
  if (size < 4)
    return (hc_encoding){.unit = 1};
  /* Without a mark, the zeros of the first character, which is ASCII, give the order away. */
  const bool little_mark = starts_with(start, "\xFF\xFE");
  if (!start[0] && !start[1] && start[3])
    return (hc_encoding){"UTF-32BE", 4};
  if (start[0] && (little_mark || !start[1]) && !start[2] && !start[3])
    return (hc_encoding){"UTF-32LE", 4};
  if (starts_with(start, "\xFE\xFF") || (!start[0] && start[1]))
    return (hc_encoding){"UTF-16BE", 2};
  if (little_mark || (start[0] && !start[1]))
    return (hc_encoding){"UTF-16LE", 2};
  return declared_encoding(start);
}

static bool begins_numeric_reference(const char *text) {
  if (text[1] != '#')
    return false;
  const bool hex = text[2] == 'x';
  const int first = hex ? 3 : 2;
  int end = first;
  while (end < HC_MEND_LOOKAHEAD - 1 && (hex ? hc_is_hex_digit : hc_is_digit)(text[end]))
    end++;
  return end > first && text[end] == ';';
}

static bool begins_reference(const char *text) {
  return begins_numeric_reference(text) || starts_with(text, "&lt;") || starts_with(text, "&gt;") ||
         starts_with(text, "&quot;") || starts_with(text, "&apos;") || starts_with(text, "&amp;");
}

enum { REPLACEMENT_CHARACTER = 0xFFFD };

static uint32_t from_windows_1252(unsigned char byte) {
  static const uint16_t beyond_latin_1[32] = {
      0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? beyond_latin_1[byte - 0x80] : byte;
}

/* For codes from 0x80 to 0xFFFF. */
static char *put_character(char *out, uint32_t code) {
  if (code < 0x800) {
    *out++ = (char)(0xC0 | code >> 6);
  } else {
    *out++ = (char)(0xE0 | code >> 12);
    *out++ = (char)(0x80 | (code >> 6 & 0x3F));
  }
  *out++ = (char)(0x80 | (code & 0x3F));
  return out;
}

static bool is_plain(unsigned char byte) {
  return (byte >= ' ' && byte < 0x80 && byte != '&') || byte == '\n' || byte == '\t';
}

enum { RUN = 32 };

/* Has no early exit, so that it compiles to vector instructions. */
static bool is_plain_run(const char *text) {
  unsigned char odd = 0;
  for (int i = 0; i < RUN; i++)
    odd |= !is_plain((unsigned char)text[i]);
  return !odd;
}

/* Returns the number of bytes used. */
static size_t mend_character(const char *text, char **out, bool *guessed) {
  const unsigned char byte = (unsigned char)*text;
  const size_t length = (size_t)hc_character_length(text, 4);
  if (byte == '&' && !begins_reference(text)) {
    for (const char *c = "&amp;"; *c; c++)
      *(*out)++ = *c;
  } else if (byte == '\r') {
    if (text[1] != '\n')
      *(*out)++ = '\n';
  } else if (byte == '\f' || byte == '\v') {
    *(*out)++ = ' ';
  } else if (byte < ' ') {
    *out = put_character(*out, REPLACEMENT_CHARACTER);
  } else if (length == 0) {
    *out = put_character(*out, from_windows_1252(byte));
    *guessed = true;
  } else {
    memcpy(*out, text, length);
    *out += length;
    return length;
  }
  return 1;
}

size_t hc_mend_characters(const char *text, size_t *size, char *copy, bool *guessed) {
  char *out = copy;
  size_t at = 0;
  while (at < *size) {
    for (; at + RUN <= *size && is_plain_run(text + at); at += RUN, out += RUN)
      memcpy(out, text + at, RUN);
    while (at < *size && is_plain((unsigned char)text[at]))
      *out++ = text[at++];
    if (at < *size)
      at += mend_character(text + at, &out, guessed);
  }
  *size = at;
  return (size_t)(out - copy);
}
