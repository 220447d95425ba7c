/* A file as a stream of UTF-8 that an XML parser can take.
 *
 * The stream unpacks gzip, converts from the file's encoding, and tidies the markup (markup.h). It
 * escapes each ampersand that does not begin one of XML's own references: G+Smo takes those as
 * text, and so the parser never meets an entity to expand. Line numbers are kept. */
#ifndef HC_GISMO_STREAM_H
#define HC_GISMO_STREAM_H

#include "support/error.h"
#include "support/text.h"

typedef struct hc_stream hc_stream;

/* Reads `content`, or the file if its text is null. Messages from here give the cause alone. */
hcmap_status hc_stream_open(const char *path, hc_slice content, hc_stream **stream,
                            hcmap_error *error);
void hc_stream_close(hc_stream **stream);

/* Fills up to `size` bytes and sets `size` to their number, which is 0 only at the end. */
hcmap_status hc_stream_read(hc_stream *stream, char *buffer, size_t *size, hcmap_error *error);

/* The line of a fault that hc_stream_read has given; 0 if it is in none. */
long hc_stream_fault_line(const hc_stream *stream);

/* Where text follows the root element; 0 if none does. */
long hc_stream_trailing_line(const hc_stream *stream);

/* How many bytes of the file, as it is stored, have been used. */
int64_t hc_stream_position(const hc_stream *stream);

/* Whether bytes have come up that are not in the file's encoding. */
bool hc_stream_has_guessed(const hc_stream *stream);

#endif
