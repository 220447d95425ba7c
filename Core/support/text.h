/* Small operations on UTF-8 text that, unlike those of <ctype.h>, ignore the locale. */
#ifndef HC_SUPPORT_TEXT_H
#define HC_SUPPORT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

static inline bool hc_is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool hc_is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline bool hc_is_hex_digit(char c) {
  return hc_is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

/* A stretch of a string. */
typedef struct hc_slice {
  const char *text;
  size_t length;
} hc_slice;

/* Null gives an empty one. */
static inline hc_slice hc_whole(const char *text) {
  return (hc_slice){text ? text : "", text ? strlen(text) : 0};
}

static inline const char *hc_slice_end(hc_slice slice) {
  return slice.text + slice.length;
}

static inline bool hc_same(hc_slice a, hc_slice b) {
  return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* These ignore the case of ASCII letters. */
bool hc_starts_like(const char *text, const char *start);
bool hc_ends_like(const char *text, const char *end);
bool hc_reads_like(const char *text, const char *word);

/* The length of the valid character that begins `text`, or 0 if there is none. */
int hc_character_length(const char *text, size_t size);

/* Whether it is valid, with no control character but white space that XML can hold. */
bool hc_is_plain_text(const char *text);

/* A file's text, made fit for a message: short, on one line, and cut between characters. */
typedef struct hc_excerpt {
  char text[128];
} hc_excerpt;

hc_excerpt hc_excerpt_of(const char *text, size_t size);
/* The excerpt of a whole string. It lasts to the end of the statement. */
#define HC_QUOTE(string) (hc_excerpt_of(string, strlen(string)).text)

#endif
