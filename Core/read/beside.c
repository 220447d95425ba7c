#include "read/steps.h"

#include "read/read.h"
#include "roles/roles.h"
#include "support/system.h"

#include <math.h>
#include <stdio.h>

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

typedef struct listing {
  const hc_catalogue *catalogue;
  hc_slice folder;
  hc_names *paths;
} listing;

static bool list_file(const char *name, void *context) {
  const listing *self = context;
  char *path = join(self->folder, name);
  const bool has_memory = path && HC_RESERVE(self->paths, 1);
  if (has_memory && is_worth_trying(self->catalogue, path))
    self->paths->items[self->paths->count++] = path;
  else
    free(path);
  return has_memory;
}

/* False if memory is out. */
static bool list_files(const hc_catalogue *catalogue, hc_slice folder, hc_names *paths) {
  char *here = join(folder, ".");
  const bool listed =
      here && hc_visit_folder(here, list_file, &(listing){catalogue, folder, paths});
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
  const hc_slice folder = {field->origin.file, hc_folder_length(field->origin.file)};
  hc_names paths = {0};
  bool has_memory = list_files(catalogue, folder, &paths);
  int64_t bytes_left = MOST_BYTES;
  for (int64_t i = 0; has_memory && !fitting->count && i < paths.count && i < MOST_FILES; i++) {
    const char *path = paths.items[i];
    hc_file_facts facts;
    if (!hc_look_at_file(path, &facts) || !facts.is_regular || facts.size > bytes_left)
      continue;
    bytes_left -= facts.size;
    bool fits = false;
    has_memory = try_file(path, field, &fits) != HCMAP_ERROR_MEMORY;
    if (fits)
      hc_mention(fitting, "%s", HC_QUOTE(path + folder.length));
  }
  hc_names_free(&paths);
  return has_memory ? HCMAP_OK : HC_NO_MEMORY(error);
}
