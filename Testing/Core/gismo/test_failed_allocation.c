/* Fails each allocation of a call in turn: the library's own, which the linker routes through the
 * wrappers here, and libxml2's. The call must report it or do without, and must leak nothing. */
#include "files.h"

#include <libxml/parser.h>

static struct { int64_t made, fail_at, live; } allocations;

static bool may_allocate(void) {
  return ++allocations.made != allocations.fail_at;
}

static void *counted(void *block) {
  allocations.live += block != NULL;
  return block;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
  return may_allocate() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
  return may_allocate() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
  if (!block)
    return __wrap_malloc(size);
  return may_allocate() ? __real_realloc(block, size) : NULL;
}

void __wrap_free(void *block) {
  allocations.live -= block != NULL;
  __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier)

static char *copy_string(const char *text) {
  char *copy = __wrap_malloc(strlen(text) + 1);
  return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

/* libxml2 reports here what fails before there is a parser to report to. */
static void stay_silent(void *context, const char *format, ...) {
  (void)context, (void)format;
}

/* One call of the library, which frees its result and sums it up in `digest`. */
typedef struct trial {
  hcmap_status (*call)(const struct trial *trial, int64_t *digest, hcmap_error *error);
  const char *paths[2];
  const hcmap_model *model;
  const void *options;
} trial;

static void fail_each_allocation(const trial *t) {
  hcmap_error error;
  int64_t expected = 0;
  allocations.made = allocations.fail_at = 0;
  CHECK_OK(t->call(t, &expected, &error));
  const int64_t count = allocations.made;
  int64_t refusals = 0;
  for (int64_t index = 1; index <= count; index++) {
    xmlResetLastError();
    const int64_t live = allocations.live;
    int64_t digest = 0;
    allocations.made = 0;
    allocations.fail_at = index;
    const hcmap_status status = t->call(t, &digest, &error);
    allocations.fail_at = 0;
    xmlResetLastError();
    CHECK(status == HCMAP_OK ? digest == expected : status == HCMAP_ERROR_MEMORY && digest == 0,
          "%s, allocation %d: %s", t->paths[0], (int)index,
          status == HCMAP_OK ? "a wrong result" : error.message);
    CHECK(allocations.live == live, "%s, allocation %d leaks", t->paths[0], (int)index);
    refusals += status != HCMAP_OK;
  }
  CHECK(refusals > count / 2, "%s: nothing was injected", t->paths[0]);
}

static hcmap_status call_read(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_model *model = NULL;
  const hcmap_status status = hcmap_model_read(t->paths, t->paths[1] ? 2 : 1, NULL, &model, error);
  if (model)
    *digest = 100 * hcmap_model_element_count(model, -1) + 10 * hcmap_model_field_count(model) +
              hcmap_model_warning_count(model);
  hcmap_model_destroy(&model);
  return status;
}

static hcmap_status call_series(const trial *t, int64_t *digest, hcmap_error *error) {
  const char *const *extra = t->options;
  hcmap_series *series = NULL;
  hcmap_status status = hcmap_series_open(t->paths, NULL, t->paths[1] ? 2 : 1, extra, extra ? 3 : 0,
                                          NULL, &series, error);
  for (int step = 0; status == HCMAP_OK && step < hcmap_series_step_count(series); step++) {
    hcmap_model *model = NULL;
    status = hcmap_series_read(series, step, NULL, &model, error);
    *digest += model ? 10 * hcmap_model_field_count(model) + hcmap_model_warning_count(model) : 0;
    hcmap_model_destroy(&model);
  }
  hcmap_series_destroy(&series);
  *digest = status == HCMAP_OK ? *digest : 0;
  return status;
}

static hcmap_status digest_dataset(hcmap_status status, hcmap_dataset **dataset, int64_t *digest) {
  for (int i = 0; *dataset && i < hcmap_dataset_array_count(*dataset); i++)
    *digest += 1 + hcmap_dataset_array(*dataset, i)->tuples;
  hcmap_dataset_destroy(dataset);
  return status;
}

static hcmap_status call_mesh(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_dataset *mesh = NULL;
  return digest_dataset(hcmap_mesh_extract(t->model, t->options, &mesh, error), &mesh, digest);
}

static hcmap_status call_wireframe(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_dataset *lines = NULL;
  return digest_dataset(hcmap_wireframe_extract(t->model, t->options, &lines, error), &lines,
                        digest);
}

static hcmap_status call_level_set(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_dataset *set = NULL;
  return digest_dataset(hcmap_level_set_extract(t->model, t->options, &set, error), &set, digest);
}

static hcmap_status call_formulas(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_model *derived = NULL;
  hcmap_model *warped = NULL;
  hcmap_status status = hcmap_model_calculate(t->model, "v", t->options, NULL, &derived, error);
  if (status == HCMAP_OK)
    status = hcmap_model_warp(derived, "v", 0.1, NULL, &warped, error);
  hcmap_model_destroy(&derived);
  if (warped)
    *digest = hcmap_model_field_count(warped);
  hcmap_model_destroy(&warped);
  return status;
}

static hcmap_status call_probe(const trial *t, int64_t *digest, hcmap_error *error) {
  const double points[] = {0.1, 0.2, 0, 9, 9, 9};
  hcmap_dataset *samples = NULL;
  return digest_dataset(hcmap_probe_extract(t->model, t->options, 2, points, &samples, error),
                        &samples, digest);
}

static hcmap_status call_extrema(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_dataset *ends = NULL;
  return digest_dataset(hcmap_extrema_extract(t->model, 0, 0, &ends, error), &ends, digest);
}

static hcmap_status call_integral(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_dataset *sums = NULL;
  return digest_dataset(hcmap_integral_extract(t->model, t->options, &sums, error), &sums, digest);
}

/* The options are a formula, which is fitted on the way. */
static hcmap_status call_save(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_model *derived = NULL;
  char *text = NULL;
  hcmap_status status = hcmap_model_calculate(t->model, "v", t->options, NULL, &derived, error);
  if (status == HCMAP_OK)
    status = hcmap_model_to_xml(derived, NULL, &text, error);
  *digest = text ? (int64_t)strlen(text) : 0;
  hcmap_free(text);
  hcmap_model_destroy(&derived);
  return status;
}

static bool give_parameters(const hcmap_samples *samples, void *user) {
  (void)user;
  memcpy(samples->values, samples->parameters, (size_t)samples->count * sizeof(double));
  return true;
}

static hcmap_status call_fit(const trial *t, int64_t *digest, hcmap_error *error) {
  hcmap_spline *spline = NULL;
  hcmap_model *model = NULL;
  hcmap_status status =
      hcmap_spline_fit(t->options, &(hcmap_function){give_parameters, NULL}, &spline, error);
  const hcmap_spline *patches[] = {spline};
  if (status == HCMAP_OK)
    status = hcmap_model_from_splines(1, patches, 1, &(hcmap_named_splines){"f", patches}, NULL,
                                      &model, error);
  *digest = model ? hcmap_model_element_count(model, -1) : 0;
  hcmap_model_destroy(&model);
  hcmap_spline_destroy(&spline);
  return status;
}

TEST(reading_survives) {
  static const char *const paths[][2] = {
      {DATA_DIR "/untidy/includes.xml"},
      {DATA_DIR "/untidy/base64.xml"},
      {DATA_DIR "/untidy/rational-thb.xml"},
      {DATA_DIR "/untidy/uniform-knots.xml"},
      {DATA_DIR "/untidy/multi-basis.xml"},
      {DATA_DIR "/untidy/interfaces-short.xml"},
      {DATA_DIR "/untidy/windows-1252-undeclared.xml"},
      {DATA_DIR "/untidy/references-in-label.xml"},
      {DATA_DIR "/untidy/comments-among-numbers.xml"},
      {DATA_DIR "/untidy/unknown-widths.fields.xml"},
      {DATA_DIR "/cases/mapped.xml"},
      {DATA_DIR "/cases/basis-and-matrix.xml"},
      {DATA_DIR "/cases/loose-pair.xml"},
      {DATA_DIR "/cases/contact.xml"},
      {DATA_DIR "/cases/warp-2d.xml"},
      {DATA_DIR "/cases/function.xml"},
      {DATA_DIR "/cases/series/displacement_0.xml"},
      {DATA_DIR "/cases/part-left.xml", DATA_DIR "/cases/part-right.xml"},
      {DATA_DIR "/reference/manual-levels2d.xml"},
      {DATA_DIR "/reference/nonmatching2d.xml"},
      {DATA_DIR "/libraries/pygismo-cube.xml.gz"},
      {DATA_DIR "/libraries/splinepy-row.xml", DATA_DIR "/libraries/splinepy-row.xml.fields.xml"},
  };
  for (size_t i = 0; i < COUNT(paths); i++)
    fail_each_allocation(&(trial){.call = call_read, .paths = {paths[i][0], paths[i][1]}});
}

TEST(series_survive) {
  static const char *const extra[] = {DATA_DIR "/cases/series/beam.xml",
                                      DATA_DIR "/cases/series/displacement_1.xml",
                                      DATA_DIR "/cases/series/displacement_2.xml"};
  fail_each_allocation(&(trial){.call = call_series, .paths = {DATA_DIR "/cases/timed/times.xml"}});
  fail_each_allocation(
      &(trial){.call = call_series, .paths = {extra[1], extra[2]}, .options = extra});
}

/* Small, since each call is repeated for each of its allocations, but with hanging vertices. */
static const char *const drawn[] = {DATA_DIR "/small/corner.xml",
                                    DATA_DIR "/reference/manual-levels2d.xml"};

static void fail_on_model(trial t, const char *path) {
  hcmap_model *model = read_model(path);
  t.paths[0] = path;
  t.model = model;
  fail_each_allocation(&t);
  hcmap_model_destroy(&model);
}

static void fail_on_each_model(trial t) {
  for (size_t i = 0; i < COUNT(drawn); i++)
    fail_on_model(t, drawn[i]);
}

TEST(meshing_survives) {
  hcmap_mesh_options options;
  hcmap_mesh_options_init(&options, sizeof options);
  const trial t = {.call = call_mesh, .options = &options};
  fail_on_model(t, DATA_DIR "/untidy/loose-field.xml");
  for (options.type = HCMAP_MESH_CONFORMING; options.type <= HCMAP_MESH_BOUNDARY; options.type++)
    for (options.piece_count = 1; options.piece_count <= 2; options.piece_count++) {
      options.subdivisions = 3 - options.piece_count;
      options.ghost_levels = options.piece_count - 1;
      fail_on_each_model(t);
    }
}

TEST(wireframes_survive) {
  hcmap_wireframe_options options;
  hcmap_wireframe_options_init(&options, sizeof options);
  for (; options.lines <= HCMAP_LINES_CONTROL_NET; options.lines++)
    fail_on_each_model((trial){.call = call_wireframe, .options = &options});
}

TEST(level_sets_survive) {
  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  options.values = &(double){0};
  options.value_count = 1;
  options.tolerance = 0.05;
  for (int variant = 0; variant < 6; variant++) {
    options.method = variant % 2 ? HCMAP_METHOD_EXACT : HCMAP_METHOD_LINEAR;
    options.search = variant / 2 == 1 ? HCMAP_SEARCH_SEED : HCMAP_SEARCH_ALL;
    options.cap = variant / 2 == 2 ? HCMAP_CAP_ABOVE : HCMAP_CAP_NONE;
    fail_on_each_model((trial){.call = call_level_set, .options = &options});
  }
}

TEST(formulas_survive) {
  fail_on_model((trial){.call = call_formulas, .options = "grad(exact * jacobian)"},
                DATA_DIR "/cases/function.xml");
}

TEST(measures_survive) {
  hcmap_probe_options options;
  hcmap_probe_options_init(&options, sizeof options);
  options.as_line = true;
  fail_on_each_model((trial){.call = call_probe, .options = &options});
  fail_on_each_model((trial){.call = call_extrema});
  hcmap_integral_options region;
  hcmap_integral_options_init(&region, sizeof region);
  region.region = HCMAP_REGION_LEVEL_SET;
  region.tolerance = 1e-2;
  fail_on_model((trial){.call = call_integral, .options = &region}, drawn[1]);
}

TEST(building_and_saving_survive) {
  hcmap_spline_arrays space;
  hcmap_spline_arrays_init(&space, sizeof space);
  space.dimension = space.degrees[0] = 1;
  space.knots = &(hcmap_knots){5, (double[]){0, 0, 1, 2, 2}};
  space.leaves = (hcmap_cell[]){{0, 0, {0}}, {1, 0, {2}}, {1, 0, {3}}};
  space.leaf_count = 3;
  fail_each_allocation(&(trial){.call = call_fit, .paths = {"a fit"}, .options = &space});
  const trial save = {.call = call_save, .options = "2 * coords"};
  fail_on_model(save, drawn[1]);
  fail_on_model(save, DATA_DIR "/untidy/rational-thb.xml");
  fail_on_model(save, DATA_DIR "/untidy/multi-basis.xml");
  fail_on_model(save, DATA_DIR "/cases/named-boundary.xml");
}

int main(void) {
  xmlMemSetup(__wrap_free, __wrap_malloc, __wrap_realloc, copy_string);
  xmlInitParser();
  xmlSetGenericErrorFunc(NULL, stay_silent);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reading_survives),   cmocka_unit_test(series_survive),
      cmocka_unit_test(meshing_survives),   cmocka_unit_test(wireframes_survive),
      cmocka_unit_test(level_sets_survive), cmocka_unit_test(formulas_survive),
      cmocka_unit_test(measures_survive),   cmocka_unit_test(building_and_saving_survive),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
