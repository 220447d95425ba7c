/* The files of a folder, for tests that try them all. */
#ifndef HC_TESTING_FOLDER_H
#define HC_TESTING_FOLDER_H

#include "source/names.h"
#include "support/system.h"

#include <stdio.h>

typedef struct file_search {
  const char *folder, *part;
  hc_names paths;
} file_search;

static inline bool note_file(const char *name, void *context) {
  file_search *search = context;
  char path[4096];
  (void)snprintf(path, sizeof path, "%s/%s", search->folder, name);
  if (!strstr(name, search->part))
    return true;
  if (!HC_RESERVE(&search->paths, 1))
    return false;
  search->paths.items[search->paths.count++] = hc_copy_string(path);
  return true;
}

/* The paths of those whose name has `part` in it. */
static inline hc_names files_in(const char *folder, const char *part) {
  file_search search = {.folder = folder, .part = part};
  (void)hc_visit_folder(folder, note_file, &search);
  return search.paths;
}

#endif
