/* The encoding of an XML file, and the mending of its characters. */
#ifndef HC_GISMO_ENCODING_H
#define HC_GISMO_ENCODING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct hc_encoding {
  char name[48]; /* for a decoder; empty for UTF-8 */
  size_t unit;   /* the bytes in a code unit */
} hc_encoding;

/* The encoding that the start of a file marks or declares. A zero byte must follow `size`. */
hc_encoding hc_encoding_of(const char *start, size_t size);

enum {
  HC_MEND_LOOKAHEAD = 16, /* bytes that decide what becomes of one character */
  HC_MEND_GROWTH = 5,     /* bytes out for one byte in, at most */
};

/* Copies the characters that begin in the first `*size` bytes of `text`, replacing what XML does
 * not allow. Bytes that are not UTF-8 are taken as Windows-1252, and set `guessed`. Returns the
 * length of the copy, and sets `size` to the bytes used. `text` must go on for the lookahead, or to
 * a zero. */
size_t hc_mend_characters(const char *text, size_t *size, char *copy, bool *guessed);

#endif
