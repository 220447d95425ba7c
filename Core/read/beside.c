#include "read/steps.h"

#include "read/read.h"
#include "roles/roles.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>

/* The search is a courtesy, and must not make opening slow. */
enum { MOST_FILES = 16, MOST_BYTES = 8 << 20 };

/* Names that speak of a geometry come first, and those of time steps last. */
static int promise_of(const char *path) {
  const hc_object named = {.origin.file = path};
  return 2 * hc_geometry_hint(&named) + !hc_step_in_path(path).length;
}

static int compare_paths(const void *first, const void *second) {
  const char *a = *(const char *const *)first;
  const char *b = *(const char *const *)second;
  const int order = promise_of(b) - promise_of(a);
  return order ? order : strcmp(a, b);
}

static bool is_worth_trying(const hc_catalogue *catalogue, const char *path) {
  for (int64_t i = 0; i < catalogue->files.count; i++)
    if (hc_are_steps_of_one_series(catalogue->files.items[i], path))
      return false;
  return (hc_ends_like(path, ".xml") || hc_ends_like(path, ".xml.gz")) &&
         hc_field_hint_of(&(hc_object){.origin.file = path}) < HC_LIKELY_A_FIELD;
}

/* Null if memory is out. */
static char *join(hc_slice folder, const char *name) {
  const size_t size = folder.length + strlen(name) + 1;
  char *path = hc_allocate((int64_t)size, 1);
  if (path)
    (void)snprintf(path, size, "%.*s%s", (int)folder.length, folder.text, name);
  return path;
}

/* False if memory is out. */
static bool list_files(const hc_catalogue *catalogue, hc_slice folder, hc_names *paths) {
  char *here = join(folder, ".");
  DIR *listing = here ? opendir(here) : NULL;
  bool listed = here;
  for (const struct dirent *entry; listed && listing && (entry = readdir(listing));) {
    char *path = join(folder, entry->d_name);
    listed = path && HC_RESERVE(paths, 1);
    if (listed && is_worth_trying(catalogue, path))
      paths->items[paths->count++] = path;
    else
      free(path);
  }
  if (listing)
    (void)closedir(listing);
  free(here);
  if (paths->count > 0)
    qsort((void *)paths->items, (size_t)paths->count, sizeof(char *), compare_paths);
  return listed;
}

static hcmap_status try_file(const char *path, const hc_object *field, bool *fits) {
  hc_catalogue catalogue = {0};
  const hcmap_status status = hc_catalogue_read(&(hc_input){path, .time = &(double){NAN}}, 1, NULL,
                                                (hc_stage){0}, &catalogue, NULL, NULL);
  for (int64_t i = 0; status == HCMAP_OK && i < catalogue.objects.count; i++) {
    const hc_object *object = &catalogue.objects.items[i];
    hc_misfit why;
    *fits |= hc_passes_for_shape(object) && hc_field_hint_of(object) < HC_LIKELY_A_FIELD &&
             hc_fits(field, object, &why);
  }
  hc_catalogue_free(&catalogue);
  return status;
}

hcmap_status hc_find_geometry_beside(const hc_catalogue *catalogue, const hc_object *field,
                                     hc_mentions *fitting, hcmap_error *error) {
  const char *slash = strrchr(field->origin.file, '/');
  const hc_slice folder = {field->origin.file,
                           slash ? (size_t)(slash + 1 - field->origin.file) : 0};
  hc_names paths = {0};
  bool has_memory = list_files(catalogue, folder, &paths);
  int64_t bytes_left = MOST_BYTES;
  for (int64_t i = 0; has_memory && !fitting->count && i < paths.count && i < MOST_FILES; i++) {
    const char *path = paths.items[i];
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size > bytes_left)
      continue;
    bytes_left -= facts.st_size;
    bool fits = false;
    has_memory = try_file(path, field, &fits) != HCMAP_ERROR_MEMORY;
    if (fits)
      hc_mention(fitting, "%s", HC_QUOTE(path + folder.length));
  }
  hc_names_free(&paths);
  return has_memory ? HCMAP_OK : HC_NO_MEMORY(error);
}
