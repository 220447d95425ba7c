#include "support/file.h"

#include "support/memory.h"
#include "support/system.h"
#include "support/text.h"

#include <errno.h>
#include <stdio.h>

enum { MOST_DRAFTS = 1000, BYTES_PER_WRITE = 1 << 24 };

/* Opens a file beside `path` that did not exist, and so is no other writer's. */
static gzFile open_draft(const char *path, char *draft, size_t size) {
  const char *mode = hc_ends_like(path, ".gz") ? "wbx" : "wbxT";
  for (int number = 0; number < MOST_DRAFTS; number++) {
    (void)snprintf(draft, size, "%s.part%d", path, number);
    errno = 0;
    gzFile file = hc_open_file(draft, mode);
    if (file || errno != EEXIST)
      return file;
  }
  return NULL;
}

static bool write_and_close(gzFile file, const char *text) {
  bool is_whole = true;
  for (size_t left = strlen(text); is_whole && left > 0;) {
    const unsigned size = left < BYTES_PER_WRITE ? (unsigned)left : BYTES_PER_WRITE;
    is_whole = gzwrite(file, text, size) == (int)size;
    text += size;
    left -= size;
  }
  return gzclose(file) == Z_OK && is_whole;
}

hcmap_status hc_replace_file(const char *path, const char *text, hcmap_error *error) {
  hc_file_facts facts;
  if (hc_look_at_file(path, &facts) && !facts.is_regular)
    return HC_FAIL(error, HCMAP_ERROR_IO, "%s: cannot be written: it is not a regular file", path);
  const size_t size = strlen(path) + sizeof ".part1000";
  char *draft = hc_allocate((int64_t)size, 1);
  if (!draft)
    return HC_NO_MEMORY(error);
  gzFile file = open_draft(path, draft, size);
  const bool is_written = file && write_and_close(file, text) && hc_move_file(draft, path);
  const int cause = errno;
  if (file && !is_written)
    (void)hc_remove_file(draft);
  free(draft);
  if (is_written)
    return HCMAP_OK;
  return cause == 0 || cause == ENOMEM
             ? HC_NO_MEMORY(error)
             : HC_FAIL(error, HCMAP_ERROR_IO, "%s: cannot be written: %s", path, strerror(cause));
}
