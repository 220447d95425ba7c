#include "gismo/stream.h"

#include "gismo/encoding.h"
#include "gismo/limits.h"
#include "gismo/markup.h"
#include "support/system.h"

#include <errno.h>

enum { CHUNK = 1 << 16 };

/* Bytes on their way from one step to the next. A zero follows them. */
typedef struct chunk {
  size_t size;
  char bytes[CHUNK + 1];
} chunk;

struct hc_stream {
  gzFile file; /* null if it reads `content` */
  hc_slice content;
  int64_t unpacked;
  bool file_has_ended;

  hc_encoding encoding;
  hc_decoder *decoder; /* null for UTF-8 */
  bool has_guessed;

  chunk raw;  /* in the file's encoding, if that needs converting */
  chunk text; /* in UTF-8 */
  hc_markup markup;
  int64_t handed_on; /* of its tidy characters */
  bool has_ended;
  hcmap_error fault; /* which ended it, and is told when all before it has been handed on */
};

static void drop_front(chunk *from, size_t size) {
  from->size -= size;
  memmove(from->bytes, from->bytes + size, from->size + 1);
}

static hcmap_status check_file(const hc_stream *stream, hcmap_error *error) {
  const int system_code = errno;
  int code = Z_OK;
  if (!stream->file)
    return HCMAP_OK;
  (void)gzerror(stream->file, &code);
  if (code == Z_MEM_ERROR)
    return HC_NO_MEMORY(error);
  if (code == Z_ERRNO)
    return HC_FAIL(error, HCMAP_ERROR_IO, "cannot be read: %s", strerror(system_code));
  if (code != Z_OK)
    return HC_FAIL(error, HCMAP_ERROR_FORMAT, "the compressed file is %s",
                   code == Z_BUF_ERROR ? "cut short" : "damaged");
  if (stream->unpacked > (int64_t)HC_MAX_UNPACKED_GIB << 30)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "the unpacked size is beyond the limit of %d GiB",
                   HC_MAX_UNPACKED_GIB);
  const int64_t packed = stream->unpacked > HC_ANY_RATIO_MIB << 20 ? gzoffset(stream->file) : -1;
  if (packed >= 0 && stream->unpacked / HC_MAX_PACKING_RATIO > packed)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                   "the unpacked size is beyond the limit of %d MiB for a file that is compressed "
                   "more than %d times; unpack it first",
                   HC_ANY_RATIO_MIB, HC_MAX_PACKING_RATIO);
  return HCMAP_OK;
}

static int fetch(hc_stream *stream, char *bytes, int wanted) {
  if (stream->file)
    return gzread(stream->file, bytes, (unsigned)wanted);
  const size_t left = stream->content.length - (size_t)stream->unpacked;
  const size_t got = left < (size_t)wanted ? left : (size_t)wanted;
  memcpy(bytes, stream->content.text + stream->unpacked, got);
  return (int)got;
}

static hcmap_status fill_from_file(hc_stream *stream, chunk *into, hcmap_error *error) {
  const int wanted = (int)(CHUNK - into->size);
  if (stream->file_has_ended || wanted == 0)
    return HCMAP_OK;
  const int got = fetch(stream, into->bytes + into->size, wanted);
  if (got > 0) {
    into->size += (size_t)got;
    stream->unpacked += got;
  }
  into->bytes[into->size] = '\0';
  stream->file_has_ended = got < wanted;
  /* What came before a fault is handed on first, so that the message can name its line. */
  return stream->file_has_ended ? HCMAP_OK : check_file(stream, error);
}

/* Moves what fits from `raw` to `text`. A unit that means nothing becomes a question mark. */
static void convert(hc_stream *stream) {
  char *in = stream->raw.bytes;
  char *out = stream->text.bytes + stream->text.size;
  size_t in_left = stream->raw.size;
  size_t out_left = CHUNK - stream->text.size;
  while (!hc_decode(stream->decoder, &in, &in_left, &out, &out_left)) {
    if (errno == EINVAL && stream->file_has_ended)
      in_left = 0; /* the file ends within a character */
    if (errno != EILSEQ || out_left == 0)
      break;
    const size_t skipped = in_left < stream->encoding.unit ? in_left : stream->encoding.unit;
    in += skipped;
    in_left -= skipped;
    *out++ = '?';
    out_left--;
    stream->has_guessed = true;
  }
  *out = '\0';
  stream->text.size = CHUNK - out_left;
  drop_front(&stream->raw, stream->raw.size - in_left);
}

static hcmap_status fill_text(hc_stream *stream, hcmap_error *error) {
  if (!stream->decoder)
    return fill_from_file(stream, &stream->text, error);
  HC_TRY(fill_from_file(stream, &stream->raw, error));
  convert(stream);
  return HCMAP_OK;
}

static hcmap_status choose_encoding(hc_stream *stream, hcmap_error *error) {
  stream->encoding = hc_encoding_of(stream->text.bytes, stream->text.size);
  if (!stream->encoding.name[0])
    return HCMAP_OK;
  stream->decoder = hc_decoder_open(stream->encoding.name);
  if (stream->decoder) {
    stream->raw = stream->text;
    stream->text.size = 0;
    convert(stream);
  } else if (errno == ENOMEM) {
    return HC_NO_MEMORY(error);
  } else if (stream->encoding.unit > 1) { /* others agree with UTF-8 on all but labels */
    return HC_FAIL(error, HCMAP_ERROR_IO, "this system cannot decode %s", stream->encoding.name);
  }
  return HCMAP_OK;
}

static hcmap_status start(hc_stream *stream, const char *path, hcmap_error *error) {
  errno = 0;
  stream->file = stream->content.text ? NULL : hc_open_file(path, "rb");
  if (!stream->file && !stream->content.text)
    return errno == 0 || errno == ENOMEM
               ? HC_NO_MEMORY(error)
               : HC_FAIL(error, HCMAP_ERROR_IO, "cannot be opened: %s", strerror(errno));
  HC_TRY(fill_from_file(stream, &stream->text, error));
  if (stream->text.size == 0)
    HC_TRY(check_file(stream, error));
  stream->markup.line = 1;
  return choose_encoding(stream, error);
}

hcmap_status hc_stream_open(const char *path, hc_slice content, hc_stream **stream,
                            hcmap_error *error) {
  *stream = hc_allocate_zeros(1, sizeof **stream);
  if (!*stream)
    return HC_NO_MEMORY(error);
  (*stream)->content = content;
  const hcmap_status status = start(*stream, path, error);
  if (status != HCMAP_OK)
    hc_stream_close(stream);
  return status;
}

void hc_stream_close(hc_stream **stream) {
  if (!*stream)
    return;
  if ((*stream)->file)
    (void)gzclose((*stream)->file);
  if ((*stream)->decoder)
    hc_decoder_close((*stream)->decoder);
  hc_markup_free(&(*stream)->markup);
  free(*stream);
  *stream = NULL;
}

static bool text_is_complete(const hc_stream *stream) {
  return stream->file_has_ended && stream->raw.size == 0;
}

static hcmap_status tidy_next_chunk(hc_stream *stream, hcmap_error *error) {
  do
    HC_TRY(fill_text(stream, error));
  while (stream->text.size <= HC_MEND_LOOKAHEAD && !text_is_complete(stream));
  size_t size = stream->text.size - (text_is_complete(stream) ? 0 : HC_MEND_LOOKAHEAD);
  hc_characters *mended = &stream->markup.untidy;
  if (!HC_RESERVE(mended, HC_MEND_GROWTH * (int64_t)stream->text.size + 1))
    return HC_NO_MEMORY(error);
  mended->count += (int64_t)hc_mend_characters(stream->text.bytes, &size,
                                               mended->items + mended->count, &stream->has_guessed);
  drop_front(&stream->text, size);
  stream->has_ended = text_is_complete(stream);
  if (!stream->has_ended)
    return hc_markup_tidy(&stream->markup, error);
  /* Damage to the packing explains any fault in the markup. */
  const hcmap_status status = hc_markup_finish(&stream->markup, error);
  HC_TRY(check_file(stream, error));
  return status;
}

hcmap_status hc_stream_read(hc_stream *stream, char *buffer, size_t *size, hcmap_error *error) {
  hc_characters *tidy = &stream->markup.tidy;
  while (stream->handed_on == tidy->count && !stream->has_ended) {
    stream->handed_on = tidy->count = 0;
    if (tidy_next_chunk(stream, &stream->fault) != HCMAP_OK)
      stream->has_ended = true;
  }
  const size_t left = (size_t)(tidy->count - stream->handed_on);
  *size = left < *size ? left : *size;
  if (left == 0) {
    *error = stream->fault;
    return error->status;
  }
  memcpy(buffer, tidy->items + stream->handed_on, *size);
  stream->handed_on += (int64_t)*size;
  return HCMAP_OK;
}

long hc_stream_fault_line(const hc_stream *stream) {
  int code = Z_OK;
  if (stream && stream->file)
    (void)gzerror(stream->file, &code);
  /* Damage shows only later, and how much later depends on zlib's version. */
  return stream && code != Z_DATA_ERROR ? stream->markup.line : 0;
}

long hc_stream_trailing_line(const hc_stream *stream) {
  return stream->markup.trailing_line;
}

int64_t hc_stream_position(const hc_stream *stream) {
  return stream->file ? gzoffset(stream->file) : stream->unpacked;
}

bool hc_stream_has_guessed(const hc_stream *stream) {
  return stream->has_guessed;
}
