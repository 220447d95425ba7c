#include "support/text.h"

#include <stdint.h>
#include <string.h>

static int lower_case(char c) {
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool hc_starts_like(const char *text, const char *start) {
  for (; *start; text++, start++)
    if (lower_case(*text) != lower_case(*start))
      return false;
  return true;
}

bool hc_reads_like(const char *text, const char *word) {
  return hc_starts_like(text, word) && !text[strlen(word)];
}

bool hc_ends_like(const char *text, const char *end) {
  return strlen(text) >= strlen(end) && hc_reads_like(text + strlen(text) - strlen(end), end);
}

int hc_character_length(const char *text, size_t size) {
  const unsigned char *bytes = (const unsigned char *)text;
  if (bytes[0] < 0x80)
    return 1;
  const int length = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || (size_t)length > size)
    return 0;
  uint32_t code = bytes[0] & (0x7FU >> length);
  for (int i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80)
      return 0;
    code = code << 6 | (bytes[i] & 0x3FU);
  }
  static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  const bool in_xml = !surrogate && code != 0xFFFE && code != 0xFFFF && code <= 0x10FFFF;
  return code >= least[length] && in_xml ? length : 0;
}

hc_excerpt hc_excerpt_of(const char *text, size_t size) {
  hc_excerpt excerpt = {{0}};
  const size_t room = sizeof excerpt.text - sizeof "..." - 4;
  while (size > 0 && hc_is_space(text[size - 1]))
    size--;
  size_t at = 0;
  while (at < size && at < room) {
    const size_t length = (size_t)hc_character_length(text + at, size - at);
    if (length == 0)
      excerpt.text[at] = '?';
    else if ((unsigned char)text[at] < ' ')
      excerpt.text[at] = ' ';
    else
      memcpy(excerpt.text + at, text + at, length);
    at += length ? length : 1;
  }
  if (at < size)
    memcpy(excerpt.text + at, "...", sizeof "...");
  return excerpt;
}

bool hc_is_plain_text(const char *text) {
  for (size_t left = strlen(text); left > 0;) {
    const int length = hc_character_length(text, left);
    if (!length || ((unsigned char)*text < ' ' && !strchr("\t\n\r", *text)))
      return false;
    text += length;
    left -= (size_t)length;
  }
  return true;
}
