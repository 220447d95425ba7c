/* The fuzz target: reads its input as a file, validates the map, and draws the model in every way.
 * Beside what the sanitizers see, it aborts on a broken map, a malformed dataset or a silent
 * failure. */
#define _POSIX_C_SOURCE 200809L

#include "pipeline.h"

#include <hcmap/hcmap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Bounds on the work for one input. */
enum { MOST_ELEMENTS = 300, MOST_REPORTS = 100 };

static void require(bool condition, const char *complaint) {
  if (condition)
    return;
  fprintf(stderr, "%s\n", complaint);
  abort();
}

static bool spend_report(double fraction, void *left) {
  require(fraction >= 0 && fraction <= 1 + 1e-9, "progress is out of range");
  return --*(int *)left > 0;
}

static hcmap_progress limited_progress(int *left) {
  *left = MOST_REPORTS;
  return (hcmap_progress){spend_report, left};
}

static void check_outcome(hcmap_status status, const void *result, const hcmap_error *error) {
  require((status == HCMAP_OK) == (result != NULL), "the status and the result disagree");
  require(status == HCMAP_OK || (error->status == status && error->message[0]),
          "a failure has no message");
}

static void check_arrays(const hcmap_dataset *dataset) {
  const int64_t points = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Points")->tuples;
  const int64_t cells = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Types")->tuples;
  const hcmap_array *offsets = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Offsets");
  const hcmap_array *connectivity = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Connectivity");
  const int64_t *starts = offsets->data;
  const int64_t *ids = connectivity->data;
  require(offsets->tuples == cells + 1 && starts[0] == 0 && starts[cells] == connectivity->tuples,
          "the offsets do not span the connectivity");
  for (int64_t cell = 0; cell < cells; cell++)
    require(starts[cell] < starts[cell + 1], "a cell has no points");
  for (int64_t i = 0; i < connectivity->tuples; i++)
    require(ids[i] >= 0 && ids[i] < points, "a cell has a point that does not exist");
  for (int i = 0; i < hcmap_dataset_array_count(dataset); i++) {
    const hcmap_array *array = hcmap_dataset_array(dataset, i);
    require(array->association != HCMAP_POINT_DATA || array->tuples == points, array->name);
    require(array->association != HCMAP_CELL_DATA || array->tuples == cells, array->name);
  }
}

static void check_dataset(hcmap_status status, hcmap_dataset **dataset, const hcmap_error *error) {
  check_outcome(status, *dataset, error);
  if (*dataset)
    check_arrays(*dataset);
  hcmap_dataset_destroy(dataset);
}

/* In these three, `choice` picks among the options that are not all tried on every input. */
static void draw_meshes(const hcmap_model *model, size_t choice) {
  hcmap_mesh_options options;
  hcmap_mesh_options_init(&options, sizeof options);
  const bool is_tiny = hcmap_model_element_count(model, -1) <= 4;
  options.subdivisions = (int)(choice % 2) + !(is_tiny && hcmap_model_dimension(model) < 3);
  options.piece_count = 1 + (int)(choice / 2 % 2);
  options.piece = options.ghost_levels = options.piece_count - 1;
  for (int type = HCMAP_MESH_CONFORMING; type <= HCMAP_MESH_BOUNDARY; type++) {
    int reports = 0;
    hcmap_dataset *mesh = NULL;
    hcmap_error error = {0};
    options.type = (hcmap_mesh_type)type;
    options.progress = limited_progress(&reports);
    check_dataset(hcmap_mesh_extract(model, &options, &mesh, &error), &mesh, &error);
  }
}

static void draw_wireframe(const hcmap_model *model, size_t choice) {
  hcmap_wireframe_options options;
  hcmap_wireframe_options_init(&options, sizeof options);
  int reports = 0;
  hcmap_dataset *lines = NULL;
  hcmap_error error = {0};
  options.lines = (hcmap_lines)(choice % 3);
  options.progress = limited_progress(&reports);
  check_dataset(hcmap_wireframe_extract(model, &options, &lines, &error), &lines, &error);
}

static void draw_level_sets(const hcmap_model *model, size_t choice) {
  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  double range[2];
  if (hcmap_model_field_range(model, options.field, options.component, range, NULL) != HCMAP_OK)
    return;
  options.values = &(double){choice % 5 ? range[0] / 2 + range[1] / 2 : 0};
  options.value_count = 1;
  options.tolerance = 0.05;
  options.cap = (hcmap_cap)(choice % 3);
  options.search = choice % 4 ? HCMAP_SEARCH_ALL : HCMAP_SEARCH_SEED;
  options.triangulate = choice % 7 != 0;
  options.remesh = choice % 11 < 4;
  for (int method = HCMAP_METHOD_EXACT; method <= HCMAP_METHOD_LINEAR; method++) {
    int reports = 0;
    hcmap_dataset *set = NULL;
    hcmap_error error = {0};
    options.method = (hcmap_method)method;
    options.progress = limited_progress(&reports);
    check_dataset(hcmap_level_set_extract(model, &options, &set, &error), &set, &error);
  }
}

/* A file's function is a formula too, so this reaches the parser. */
static void draw_formulas(const hcmap_model *model, size_t choice) {
  const char *function = hcmap_model_function_name(model, 0);
  char text[256];
  snprintf(text, sizeof text, "mag(grad(\"%s\"))", function ? function : "coords");
  const char *first = hcmap_model_field_name(model, 0);
  int reports = 0;
  const hcmap_progress progress = limited_progress(&reports);
  hcmap_model *derived = NULL;
  hcmap_error error = {0};
  const hcmap_status status =
      choice % 2 || function
          ? hcmap_model_calculate(model, first ? first : "r", text, &progress, &derived, &error)
          : hcmap_model_warp(model, "sin(coordsY) * iHat", 0.1, &progress, &derived, &error);
  check_outcome(status, derived, &error);
  if (derived) {
    draw_meshes(derived, choice / 2);
    draw_level_sets(derived, choice / 2);
  }
  hcmap_model_destroy(&derived);
}

static void measure(const hcmap_model *model) {
  double box[6];
  hcmap_model_bounds(model, box);
  const double points[] = {box[0], box[2], box[4], box[0] / 2 + box[1] / 2, box[3], box[5]};
  hcmap_dataset *samples = NULL;
  hcmap_error error = {0};
  check_dataset(hcmap_probe_extract(model, NULL, 2, points, &samples, &error), &samples, &error);

  int reports = 0;
  hcmap_slice_options plane;
  hcmap_slice_options_init(&plane, sizeof plane);
  memcpy(plane.origin, points + 3, sizeof plane.origin);
  plane.tolerance = 0.05;
  plane.progress = limited_progress(&reports);
  check_dataset(hcmap_slice_extract(model, &plane, &samples, &error), &samples, &error);
}

/* What is written must read again. */
static void save(const hcmap_model *model) {
  char *text = NULL;
  hcmap_error error = {0};
  const hcmap_status status = hcmap_model_to_xml(model, NULL, &text, &error);
  check_outcome(status, text, &error);
  if (!text)
    return;
  hcmap_model *twin = NULL;
  const hcmap_input input = {"saved", text, strlen(text)};
  require(hcmap_model_read_inputs(&input, 1, NULL, &twin, &error) == HCMAP_OK, error.message);
  hcmap_model_destroy(&twin);
  hcmap_free(text);
}

static void exercise(const char *path, size_t choice) {
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  int reports = 0;
  options.progress = limited_progress(&reports);
  hcmap_model *model = NULL;
  hcmap_error error = {0};
  const hcmap_status status = hcmap_model_read(&path, 1, &options, &model, &error);
  check_outcome(status, model, &error);
  if (model && hcmap_model_element_count(model, -1) <= MOST_ELEMENTS) {
    require(hcmap_map_validate(hcmap_model_map(model), &error) == HCMAP_OK, error.message);
    draw_meshes(model, choice);
    draw_wireframe(model, choice);
    draw_level_sets(model, choice);
    draw_formulas(model, choice);
    measure(model);
    save(model);
  }
  hcmap_model_destroy(&model);
}

/* The file is its own partner, so that two tracks must be paired. */
static void play(const char *path) {
  hcmap_series *series = NULL;
  hcmap_error error = {0};
  const hcmap_status opened = hcmap_series_open(&path, NULL, 1, &path, 1, NULL, &series, &error);
  check_outcome(opened, series, &error);
  for (int step = 0; series && step < hcmap_series_step_count(series) && step < 3; step++) {
    int reports = 0;
    const hcmap_progress progress = limited_progress(&reports);
    hcmap_model *model = NULL;
    const hcmap_status status = hcmap_series_read(series, step, &progress, &model, &error);
    check_outcome(status, model, &error);
    hcmap_model_destroy(&model);
    (void)hcmap_series_read_merged(series, step, "T_2", &progress, &model, NULL);
    hcmap_model_destroy(&model);
  }
  hcmap_series_destroy(&series);
}

static bool mentions(const uint8_t *data, size_t size, const char *word) {
  for (size_t at = 0; at + strlen(word) <= size; at++)
    if (data[at] == (uint8_t)*word && memcmp(data + at, word, strlen(word)) == 0)
      return true;
  return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  /* splinepy's fields are known by the name of their file. */
  char path[64];
  snprintf(path, sizeof path, "input-%ld%s.xml", (long)getpid(),
           mentions(data, size, "<Matrix") && size % 2 ? ".fields" : "");
  FILE *file = fopen(path, "wb");
  require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0,
          "cannot write to the working folder");
  (void)hcmap_can_read(path);
  exercise(path, size);
  if (mentions(data, size, "time="))
    play(path);
  remove(path);
  return 0;
}
