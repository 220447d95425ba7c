/* Whole files against G+Smo's answers: the reference files, or with an argument the public ones. */
#include "folder.h"
#include "model/model.h"
#include "spline/domain.h"
#include "testing.h"

#include <stdio.h>

enum { PATH_SIZE = 1024, MOST_INTEGERS = 8192 };

typedef struct known {
  const char *folder;
  const char *answers;
} known;

/* What follows a key; null if it is not there. */
static const char *value_of(const char *json, const char *key) {
  char quoted[64];
  const int length = snprintf(quoted, sizeof quoted, "\"%s\": ", key);
  const char *found = strstr(json, quoted);
  return found ? found + length : NULL;
}

/* The integers of a list, or of a list of lists. */
static int integers_of(const char *list, long integers[MOST_INTEGERS]) {
  int count = 0;
  int depth = 0;
  do {
    char *end = NULL;
    depth += (*list == '[') - (*list == ']');
    if (*list >= '0' && *list <= '9')
      integers[count++] = strtol(list, &end, 10);
    list = end ? end : list + 1;
  } while (depth && count < MOST_INTEGERS);
  return count;
}

static hcmap_model *read_model(const char *folder, const char *json) {
  const char *names[2] = {value_of(json, "file"), value_of(json, "geometry_file")};
  char paths[2][PATH_SIZE];
  int count = 0;
  for (; count < 2 && names[count]; count++)
    snprintf(paths[count], PATH_SIZE, "%s/%.*s", folder, (int)strcspn(names[count] + 1, "\""),
             names[count] + 1);
  hcmap_model *model = NULL;
  hcmap_error error;
  CHECK_OK(hcmap_model_read((const char *[]){paths[0], paths[1]}, count, NULL, &model, &error));
  return model;
}

static void check_counts(const hcmap_model *model, const char *json) {
  long counts[MOST_INTEGERS] = {0};
  assert_int_equal(hcmap_model_patch_count(model), integers_of(value_of(json, "elements"), counts));
  const int levels = integers_of(value_of(json, "elements_per_level"), counts);
  assert_true(hcmap_model_level_count(model) <= levels);
  for (int level = 0; level < levels; level++)
    assert_int_equal(hcmap_model_element_count(model, level), counts[level]);
}

static bool is_kept_out_of_map(const hcmap_model *model, int32_t patch, int side) {
  for (int64_t i = 0; i < 2 * model->contacts.count; i++) {
    const hc_contact *contact = &model->contacts.items[i / 2];
    if (contact->interface.patch[i % 2] == patch && contact->interface.side[i % 2] == side)
      return contact->has_other_knots || contact->obstacle == HC_ONE_SIDED;
  }
  return false;
}

/* An interface that is known must be in the map, unless its knots differ or it has a twist. */
static void check_interfaces(const hcmap_model *model, const char *json) {
  const char *found = value_of(json, "interfaces_by_geometry");
  const char *list = found ? found : value_of(json, "interfaces");
  long integers[MOST_INTEGERS] = {0};
  const int count = list ? integers_of(list, integers) : 0;
  const int dimension = model->dimension;
  for (const long *record = integers; record < integers + count; record += 4 + 2 * dimension) {
    const hc_link *link = hc_grid_link(model->grid, (int32_t)record[0], (int)record[1] - 1);
    if (is_kept_out_of_map(model, (int32_t)record[0], (int)record[1] - 1))
      continue;
    CHECK(link->patch == record[2] && link->side == record[3] - 1, "patch %ld, side %ld", record[0],
          record[1]);
    for (int axis = 0; axis < dimension; axis++)
      if (axis != (record[1] - 1) / 2) {
        assert_int_equal(link->axis[axis], record[4 + axis]);
        assert_int_equal(link->reversed[axis], !record[4 + dimension + axis]);
      }
  }
}

static void check_handedness(const hcmap_model *model, const char *json) {
  const char *word = value_of(json, "handedness");
  for (int32_t patch = 0; word && patch < model->grid->patch_count; patch++) {
    word = strchr(word, '"') + 1;
    assert_int_equal(model->patches[patch].flipped, *word == 'l');
    word = strchr(word, '"') + 1;
  }
}

/* A point in a cell lies within the bounds of the model, and within the ranges of that cell. */
static void check_bounds(const hcmap_model *model) {
  uint64_t seed = 1;
  for (int field = HCMAP_GEOMETRY; field < model->fields.count; field++) {
    const hc_spline *spline = NULL;
    hcmap_error error;
    CHECK_OK(hc_model_spline(model, field, HCMAP_MAGNITUDE, &spline, &error));
    hc_sampler *sampler = hc_sampler_create(spline);
    const int components = hc_spline_components(spline);
    hc_walk walk;
    for (hc_walk_start(&walk, &model->tree); !walk.done; hc_walk_next(&walk, true)) {
      const hc_box box = hc_cell_box(model->grid, &model->breaks, &walk.cell);
      const double at[3] = {random_unit(&seed), random_unit(&seed), random_unit(&seed)};
      for (int k = 0; k < components; k++) {
        const hc_range range = field < 0 ? (hc_range){0}
                                         : hc_ranged_at(&model->fields.items[field].ranged, sampler,
                                                        walk.node, &walk.cell, k);
        const double low = field < 0 ? model->bounds[2 * k] : range.low;
        const double high = field < 0 ? model->bounds[2 * k + 1] : range.high;
        CHECK_NEAR(hc_value_in_box(sampler, &box, at)[k], (low + high) / 2,
                   (high - low) / 2 + 1e-12 * (1 + fabs(high)));
      }
    }
    hc_sampler_destroy(&sampler);
  }
}

static void check_file(void **state) {
  const known *file = *state;
  static char json[1 << 18];
  FILE *stream = fopen(file->answers, "r");
  CHECK(stream, "cannot read %s", file->answers);
  json[fread(json, 1, sizeof json - 1, stream)] = '\0';
  fclose(stream);

  hcmap_model *model = read_model(file->folder, json);
  check_counts(model, json);
  check_interfaces(model, json);
  check_handedness(model, json);
  check_bounds(model);
  hcmap_model_destroy(&model);
}

int main(int argc, char **argv) {
  (void)argv;
  const char *folder = argc > 1 ? EXTRA_DATA_DIR "/public" : DATA_DIR "/reference";
  hc_names answers = files_in(argc > 1 ? EXTRA_DATA_DIR "/public/expected" : folder, ".json");
  if (answers.count == 0)
    return argc > 1 ? 77 : 1;
  int failures = 0;
  for (int64_t i = 0; i < answers.count; i++) {
    known file = {folder, answers.items[i]};
    const struct CMUnitTest tests[] = {
        {.name = strrchr(file.answers, '/') + 1, .test_func = check_file, .initial_state = &file}};
    if (!strstr(file.answers, "lake_pd")) /* a trimmed domain, which is refused */
      failures += cmocka_run_group_tests(tests, NULL, NULL);
  }
  hc_names_free(&answers);
  return failures > 0;
}
