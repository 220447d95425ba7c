/* The paper's level set (its section 4.2), dart by dart on the public map, as a twin of Linear. */
#include "model_builder.h"

#include "model/model.h"

enum { MOST_CROSSINGS = 512 };

typedef struct crossing {
  hcmap_dart entry; /* the element's dart on this edge that runs from below to above */
  hc_vector position;
  int next; /* in its loop */
  int uses;
} crossing;

typedef struct twin {
  const hcmap_model *model;
  const hcmap_map *map;
  int field;
  double isovalue;
  hcmap_numbering *vertices;
  double *values; /* by vertex; NaN until it is needed */
  hcmap_dart_list darts;
  int count;
  crossing crossings[MOST_CROSSINGS];
} twin;

static hcmap_dart phi(const twin *self, int i, hcmap_dart dart) {
  return hcmap_map_phi(self->map, i, dart);
}

static hc_site tail_of(const twin *self, hcmap_dart dart) {
  hcmap_location location;
  assert_true(hcmap_grid_locate(hcmap_map_grid(self->map), dart, &location));
  const hc_place vertex = hc_place_of_corner(&location.cell, location.tail);
  return hc_middle_of(&self->model->breaks, &vertex);
}

static hc_vector evaluate(const twin *self, int field, hc_site site) {
  double values[3] = {0};
  hcmap_error error;
  CHECK_OK(hcmap_model_evaluate(self->model, field, site.patch, 1, site.u, values, &error));
  return hc_to_vector(values, 3);
}

static double value_of(const twin *self, hcmap_dart dart) {
  double *value = &self->values[hcmap_numbering_number(self->vertices, dart)];
  if (isnan(*value))
    *value = evaluate(self, self->field, tail_of(self, dart)).x;
  return *value;
}

static bool is_above(const twin *self, hcmap_dart dart) {
  return value_of(self, dart) >= self->isovalue;
}

/* The paper has at most two crossings in a face. Where there are more, its middle decides. */
static bool middle_is_above(const twin *self, hcmap_dart dart) {
  hc_site low = tail_of(self, dart);
  hc_site high = low;
  for (hcmap_dart next = phi(self, 1, dart); next != dart; next = phi(self, 1, next))
    for (int axis = 0; axis < 3; axis++) {
      low.u[axis] = fmin(low.u[axis], tail_of(self, next).u[axis]);
      high.u[axis] = fmax(high.u[axis], tail_of(self, next).u[axis]);
    }
  return evaluate(self, self->field, hc_site_between(&low, &high, 0.5)).x >= self->isovalue;
}

/* Round the face to a dart that leaves, and across its edge, where it enters the next face. */
static hcmap_dart next_entry(const twin *self, hcmap_dart entry) {
  const int way = middle_is_above(self, entry) ? -1 : 1;
  hcmap_dart dart = entry;
  do
    dart = phi(self, way, dart);
  while (!is_above(self, dart) || is_above(self, phi(self, 1, dart)));
  return phi(self, 2, dart);
}

static void find_loops(twin *self, hcmap_dart element) {
  hcmap_error error;
  CHECK_OK(hcmap_map_cell_darts(self->map, 3, element, &self->darts, &error));
  self->count = 0;
  for (int64_t i = 0; i < self->darts.count; i++) {
    const hcmap_dart dart = self->darts.items[i];
    const hcmap_dart next = phi(self, 1, dart);
    if (is_above(self, dart) || !is_above(self, next))
      continue;
    const double low = value_of(self, dart);
    const hc_site ends[2] = {tail_of(self, dart), tail_of(self, next)};
    const hc_site site =
        hc_site_between(&ends[0], &ends[1], (self->isovalue - low) / (value_of(self, next) - low));
    CHECK(self->count < MOST_CROSSINGS, "too many crossings");
    self->crossings[self->count++] = (crossing){dart, evaluate(self, HCMAP_GEOMETRY, site), -1, 0};
  }
  for (crossing *from = self->crossings; from < self->crossings + self->count; from++) {
    const hcmap_dart entry = next_entry(self, from->entry);
    for (int to = 0; to < self->count; to++)
      from->next = self->crossings[to].entry == entry ? to : from->next;
    CHECK(from->next >= 0, "a loop is open");
  }
}

/* -1 for a point that is none, as a bend is. A point may have been moved by the gap. */
static int crossing_at(const twin *self, hc_vector point) {
  int nearest = -1;
  double least = 1e-5 * self->model->diagonal;
  for (int i = 0; i < self->count; i++)
    if (hc_distance(point, self->crossings[i].position) < least) {
      least = hc_distance(point, self->crossings[i].position);
      nearest = i;
    }
  return nearest;
}

/* Checks that a polygon is a loop, and returns the volume under that, fanned about its mean. */
static double check_polygon(twin *self, const hc_vector *points, const int64_t *corners,
                            int64_t size) {
  int loop[MOST_CROSSINGS];
  int count = 0;
  hc_vector sum = {0, 0, 0};
  for (int64_t i = 0; i < size; i++) {
    const int found = crossing_at(self, points[corners[i]]);
    if (found < 0)
      continue;
    CHECK(self->crossings[found].uses++ == 0, "an edge is crossed twice");
    loop[count++] = found;
    sum = hc_add(sum, self->crossings[found].position);
  }
  bool forwards = true;
  bool backwards = true;
  double volume = 0;
  for (int i = 0; i < count; i++) {
    const crossing *from = &self->crossings[loop[i]];
    const crossing *to = &self->crossings[loop[(i + 1) % count]];
    forwards &= &self->crossings[from->next] == to;
    backwards &= &self->crossings[to->next] == from;
    volume += hc_dot(sum, hc_cross(from->position, to->position)) / (6 * count);
  }
  CHECK(count >= 2 && (forwards || backwards), "a polygon is no loop");
  return volume;
}

/* Returns the volume within the twin's loops. */
static double compare(const hcmap_model *model, const char *field, double isovalue) {
  hcmap_level_set_options options = options_for(model, field, &isovalue);
  options.method = HCMAP_METHOD_LINEAR;
  options.triangulate = false;
  hcmap_dataset *linear = extract(model, &options);
  const int64_t *offsets = array_of(linear, HCMAP_STRUCTURE, "Offsets");
  const int64_t *corners = array_of(linear, HCMAP_STRUCTURE, "Connectivity");
  const int64_t *owners = array_of(linear, HCMAP_CELL_DATA, "ElementId");
  const int64_t polygons = inspect(linear).cells;

  twin self = {model, hcmap_model_map(model), options.field, isovalue, .count = 0};
  hcmap_error error;
  hcmap_dart_list elements = {0};
  CHECK_OK(hcmap_map_cells(self.map, 3, &elements, &error));
  CHECK_OK(hcmap_numbering_create(self.map, 0, &self.vertices, &error));
  self.values = hc_allocate(hcmap_numbering_count(self.vertices), sizeof(double));
  CHECK(self.values, "out of memory");
  for (int64_t i = 0; i < hcmap_numbering_count(self.vertices); i++)
    self.values[i] = NAN;

  double volume = 0;
  int64_t polygon = 0;
  for (int64_t element = 0; element < elements.count; element++) {
    find_loops(&self, elements.items[element]);
    for (; polygon < polygons && owners[polygon] == element; polygon++)
      volume += check_polygon(&self, points_of(linear), &corners[offsets[polygon]],
                              offsets[polygon + 1] - offsets[polygon]);
    for (int i = 0; i < self.count; i++)
      CHECK(self.crossings[i].uses == 1, "element %d lacks a crossing", (int)element);
  }
  assert_int_equal(polygon, polygons);
  free(self.values);
  hcmap_numbering_destroy(&self.vertices);
  hcmap_dart_list_free(&self.darts);
  hcmap_dart_list_free(&elements);
  hcmap_dataset_destroy(&linear);
  return volume;
}

static void ripples(hc_vector x, double *value) {
  *value = (x.x - 0.31) * (x.y - 0.43) * (x.z - 0.57) * (x.x + 0.22) - 0.0013;
}

TEST(linear_has_the_papers_edges_and_loops) {
  static const recipe kinds[] = {{3, 1, blocks, 1, NULL, 1, .spans = 3},
                                 {3, 1, blocks, 1, NULL, 2, .spans = 2},
                                 {3, 7, blocks, 1, ripples, 2, .spans = 2},
                                 {3, 3, star_of_3, 1, ripples, 3, .spans = 2},
                                 {3, 5, star_of_5, 1, ripples, 3, .spans = 1}};
  for (int seed = 0; seed < 60; seed++) {
    recipe how = kinds[seed % 5];
    how.boxes = seed / 5 % 6;
    how.tumbled = true;
    how.seed = (uint64_t)seed;
    hcmap_model *model = make_model(how);
    CHECK(compare(model, "f", 0) != 0, "seed %d has no level set", seed);
    hcmap_model_destroy(&model);
  }
}

/* The source of the volumes that other tests expect of Linear. */
TEST(the_papers_level_sets_of_the_references_have_these_volumes) {
  static const struct {
    const char *name;
    double isovalue, volume;
  } files[] = {{"paper3.xml.gz", 0.15, 0.742},  {"paper3-small.xml", 0.15, 0.727},
               {"jumps3d.xml", 0, 1.05},        {"manual-levels3d.xml", 0, 1.146},
               {"mixed-degrees.xml", 0, 0.986}, {"multipatch3d.xml", 0, 1.553},
               {"sphere-thb.xml", 0, 1.331},    {"torus.xml", 0, 0.471},
               {"unaligned3d.xml", 0, 0.933}};
  for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
    hcmap_model *model = read_reference(files[i].name);
    CHECK_NEAR(compare(model, "f", files[i].isovalue), files[i].volume, 1e-3);
    hcmap_model_destroy(&model);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(linear_has_the_papers_edges_and_loops),
      cmocka_unit_test(the_papers_level_sets_of_the_references_have_these_volumes)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
