#include "inspection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const void *array_of(const hcmap_dataset *dataset, hcmap_association association,
                     const char *name) {
  const hcmap_array *array = hcmap_dataset_find(dataset, association, name);
  CHECK(array, "no array %s", name);
  return array->data;
}

int64_t count_of(const hcmap_dataset *dataset, const char *name) {
  return *(const int64_t *)array_of(dataset, HCMAP_FIELD_DATA, name);
}

static void *zeros(int64_t count, size_t size) {
  void *block = calloc((size_t)count + 1, size);
  CHECK(block, "out of memory");
  return block;
}

/* The corners of all cells, grouped by their point. */
typedef struct stars {
  int64_t *first;
  struct wedge {
    int64_t before, after; /* the points beside it in its cell; -1 at the end of a line */
  } * wedges;
} stars;

static stars stars_of(const inspection *found, const int64_t *offsets, const int64_t *corners) {
  const stars all = {zeros(found->points + 2, sizeof(int64_t)),
                     zeros(offsets[found->cells], sizeof(struct wedge))};
  for (int64_t i = 0; i < offsets[found->cells]; i++) {
    CHECK(corners[i] >= 0 && corners[i] < found->points, "a corner is no point");
    all.first[corners[i] + 2]++;
  }
  for (int64_t point = 0; point < found->points; point++)
    all.first[point + 2] += all.first[point + 1];
  for (int64_t cell = 0; cell < found->cells; cell++) {
    const int64_t *own = corners + offsets[cell];
    const int64_t size = offsets[cell + 1] - offsets[cell];
    for (int64_t i = 0; i < size; i++)
      all.wedges[all.first[own[i] + 1]++] =
          (struct wedge){size < 3 && i == 0 ? -1 : own[(i + size - 1) % size],
                         size < 3 && i == size - 1 ? -1 : own[(i + 1) % size]};
  }
  return all;
}

/* How many wedges come from a point; gives the last. */
static int64_t wedges_from(const struct wedge *wedges, int64_t count, int64_t point,
                           int64_t *last) {
  int64_t matches = 0;
  for (int64_t i = 0; i < count; i++)
    if (wedges[i].before == point) {
      *last = i;
      matches++;
    }
  return matches;
}

static void inspect_fan(const struct wedge *wedges, int64_t count, inspection *found) {
  int64_t ends = 0;
  int64_t next = 0;
  int64_t longest = 0;
  for (int64_t i = 0; i < count; i++) {
    found->wrong += wedges_from(wedges, count, wedges[i].before, &next) > 1;
    ends += wedges_from(wedges, count, wedges[i].after, &next) == 0;
    int64_t length = 1;
    for (int64_t at = i; longest < count && length <= count &&
                         wedges_from(wedges, count, wedges[at].after, &at) && at != i;)
      length++;
    longest = length > longest ? length : longest;
  }
  found->open += ends;
  found->wrong += count == 0 || longest != count;
}

static void inspect_joint(const struct wedge *wedges, int64_t count, inspection *found) {
  found->open += count == 1;
  found->wrong +=
      count == 0 || count > 2 || (count == 2 && (wedges[0].before < 0) == (wedges[1].before < 0));
}

static int64_t root_of(int64_t *parent, int64_t i) {
  while (parent[i] != i)
    i = parent[i] = parent[parent[i]];
  return i;
}

static int64_t count_components(const inspection *found, const int64_t *offsets,
                                const int64_t *corners) {
  int64_t *parent = zeros(found->points, sizeof *parent);
  for (int64_t point = 0; point < found->points; point++)
    parent[point] = point;
  int64_t count = found->points;
  for (int64_t cell = 0; cell < found->cells; cell++)
    for (int64_t i = offsets[cell] + 1; i < offsets[cell + 1]; i++) {
      const int64_t a = root_of(parent, corners[i]);
      const int64_t b = root_of(parent, corners[i - 1]);
      parent[a] = b;
      count -= a != b;
    }
  free(parent);
  return count;
}

static hc_vector in_floats(hc_vector point) {
  const volatile float rounded[3] = {(float)point.x, (float)point.y, (float)point.z};
  return (hc_vector){rounded[0] + 0.0, rounded[1] + 0.0, rounded[2] + 0.0};
}

static int by_bytes(const void *a, const void *b) {
  return memcmp(a, b, sizeof(hc_vector));
}

static int64_t count_fused(const hc_vector *points, int64_t count) {
  hc_vector *rounded = zeros(count, sizeof *rounded);
  for (int64_t i = 0; i < count; i++)
    rounded[i] = in_floats(points[i]);
  qsort(rounded, (size_t)count, sizeof *rounded, by_bytes);
  int64_t fused = 0;
  for (int64_t i = 1; i < count; i++)
    fused += by_bytes(&rounded[i - 1], &rounded[i]) == 0;
  free(rounded);
  return fused;
}

static hc_vector doubled_area(hc_vector a, hc_vector b, hc_vector c) {
  return hc_cross(hc_subtract(b, a), hc_subtract(c, a));
}

static void measure_cell(const hc_vector *points, const int64_t *corners, int64_t size,
                         inspection *found) {
  const hc_vector a = points[corners[0]];
  if (size == 2) {
    found->measure += hc_distance(a, points[corners[1]]);
    found->content += hc_cross(a, points[corners[1]]).z / 2;
  }
  for (int64_t i = 2; i < size; i++) {
    const hc_vector b = points[corners[i - 1]];
    const hc_vector c = points[corners[i]];
    found->measure += hc_length(doubled_area(a, b, c)) / 2;
    found->shadow += doubled_area(a, b, c).z / 2;
    found->content += hc_dot(a, doubled_area(a, b, c)) / 6;
    found->flat +=
        size == 3 && hc_length(doubled_area(in_floats(a), in_floats(b), in_floats(c))) == 0;
  }
}

inspection inspect(const hcmap_dataset *level_set) {
  const int dimension = hcmap_dataset_dimension(level_set);
  const int64_t *offsets = array_of(level_set, HCMAP_STRUCTURE, "Offsets");
  const int64_t *corners = array_of(level_set, HCMAP_STRUCTURE, "Connectivity");
  inspection found = {.points = hcmap_dataset_find(level_set, HCMAP_STRUCTURE, "Points")->tuples,
                      .cells = hcmap_dataset_find(level_set, HCMAP_STRUCTURE, "Types")->tuples};

  const stars all = stars_of(&found, offsets, corners);
  for (int64_t point = 0; point < found.points && dimension > 0; point++)
    (dimension == 2 ? inspect_fan : inspect_joint)(all.wedges + all.first[point],
                                                   all.first[point + 1] - all.first[point], &found);
  free(all.first);
  free(all.wedges);

  for (int64_t cell = 0; cell < found.cells; cell++)
    measure_cell(points_of(level_set), corners + offsets[cell], offsets[cell + 1] - offsets[cell],
                 &found);
  found.components = count_components(&found, offsets, corners);
  found.fused = count_fused(points_of(level_set), found.points);
  found.euler = dimension == 2
                    ? found.points - (offsets[found.cells] + found.open) / 2 + found.cells
                    : found.points - dimension * found.cells;
  return found;
}

hcmap_level_set_options options_for(const hcmap_model *model, const char *field,
                                    const double *level) {
  hcmap_error error;
  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  CHECK_OK(hcmap_model_find_field(model, field, &options.field, &error));
  options.values = level;
  options.value_count = 1;
  return options;
}

hcmap_dataset *extract(const hcmap_model *model, const hcmap_level_set_options *options) {
  hcmap_error error;
  hcmap_dataset *level_set = NULL;
  CHECK_OK(hcmap_level_set_extract(model, options, &level_set, &error));
  return level_set;
}

inspection survey(const hcmap_model *model, const hcmap_level_set_options *options) {
  hcmap_dataset *level_set = extract(model, options);
  const inspection found = inspect(level_set);
  hcmap_dataset_destroy(&level_set);
  return found;
}

hcmap_model *read_reference(const char *name) {
  char path[1024];
  snprintf(path, sizeof path, "%s/reference/%s", DATA_DIR, name);
  hcmap_error error;
  hcmap_model *model = NULL;
  CHECK_OK(hcmap_model_read((const char *const[]){path}, 1, NULL, &model, &error));
  return model;
}
