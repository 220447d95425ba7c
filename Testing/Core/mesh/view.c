#include "view.h"

const void *view_data(const view *mesh, hcmap_association association, const char *name) {
  const hcmap_array *array = hcmap_dataset_find(mesh->dataset, association, name);
  CHECK(array, "there is no array %s", name);
  return array->data;
}

static void check_arrays(const view *mesh) {
  for (int i = 0; i < hcmap_dataset_array_count(mesh->dataset); i++) {
    const hcmap_array *array = hcmap_dataset_array(mesh->dataset, i);
    if (array->association == HCMAP_POINT_DATA || array->association == HCMAP_CELL_DATA)
      assert_int_equal(array->tuples, array->association == HCMAP_POINT_DATA ? mesh->point_count
                                                                             : mesh->cell_count);
    for (int64_t k = 0; array->type == HCMAP_FLOAT64 && k < array->tuples * array->components; k++)
      CHECK(isfinite(((const double *)array->data)[k]), "in %s", array->name);
  }
  const int64_t uses = hcmap_dataset_find(mesh->dataset, HCMAP_STRUCTURE, "Connectivity")->tuples;
  assert_int_equal(mesh->offsets[0], 0);
  assert_int_equal(mesh->offsets[mesh->cell_count], uses);
  bool *used = hc_allocate_zeros(mesh->point_count, sizeof *used);
  for (int64_t i = 0; i < uses; i++) {
    CHECK(mesh->connectivity[i] >= 0 && mesh->connectivity[i] < mesh->point_count, "no such point");
    used[mesh->connectivity[i]] = true;
  }
  assert_null(memchr(used, false, (size_t)mesh->point_count));
  free(used);
}

static view view_of(hcmap_dataset *dataset) {
  view mesh = {.dataset = dataset, .dimension = hcmap_dataset_dimension(dataset)};
  mesh.points = view_data(&mesh, HCMAP_STRUCTURE, "Points");
  mesh.offsets = view_data(&mesh, HCMAP_STRUCTURE, "Offsets");
  mesh.connectivity = view_data(&mesh, HCMAP_STRUCTURE, "Connectivity");
  mesh.types = view_data(&mesh, HCMAP_STRUCTURE, "Types");
  mesh.elements = view_data(&mesh, HCMAP_CELL_DATA, "ElementId");
  mesh.point_count = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Points")->tuples;
  mesh.cell_count = hcmap_dataset_find(dataset, HCMAP_STRUCTURE, "Types")->tuples;
  check_arrays(&mesh);
  return mesh;
}

hcmap_mesh_options mesh_options(hcmap_mesh_type type, int subdivisions) {
  hcmap_mesh_options options;
  hcmap_mesh_options_init(&options, sizeof options);
  options.type = type;
  options.subdivisions = subdivisions;
  options.split_jumps = false; /* most fields here are random in each patch */
  return options;
}

view view_mesh_with(const hcmap_model *model, hcmap_mesh_options options) {
  hcmap_dataset *dataset = NULL;
  hcmap_error error;
  CHECK_OK(hcmap_mesh_extract(model, &options, &dataset, &error));
  return view_of(dataset);
}

view view_mesh(const hcmap_model *model, hcmap_mesh_type type, int subdivisions) {
  return view_mesh_with(model, mesh_options(type, subdivisions));
}

view view_lines(const hcmap_model *model, hcmap_lines lines, int piece, int piece_count) {
  hcmap_wireframe_options options;
  hcmap_wireframe_options_init(&options, sizeof options);
  options.lines = lines;
  options.piece = piece;
  options.piece_count = piece_count;
  hcmap_dataset *dataset = NULL;
  hcmap_error error;
  CHECK_OK(hcmap_wireframe_extract(model, &options, &dataset, &error));
  assert_int_equal(hcmap_dataset_dimension(dataset), 1);
  return view_of(dataset);
}

void view_free(view *mesh) {
  hcmap_dataset_destroy(&mesh->dataset);
}

/* The facets of VTK's cells, facing out, as digits. */
static const char *const facets_of_type[HC_VTK_PYRAMID + 1][7] = {
    [HC_VTK_LINE] = {"0", "1"},
    [HC_VTK_TRIANGLE] = {"01", "12", "20"},
    [HC_VTK_QUAD] = {"01", "12", "23", "30"},
    [HC_VTK_TETRA] = {"013", "123", "203", "021"},
    [HC_VTK_PYRAMID] = {"0321", "014", "124", "234", "304"},
    [HC_VTK_HEXAHEDRON] = {"0473", "1265", "0154", "3762", "0321", "4567"}};

/* In the one form that both its cells arrive at. */
typedef struct facet {
  int64_t points[4];
  int sense;
  double measure;
} facet;

static int compare_facets(const void *a, const void *b) {
  return memcmp(a, b, sizeof((const facet *)a)->points);
}

/* Twice the vector area of a polygon, and its middle. */
static hc_vector area_of(const view *mesh, const int64_t *points, int count, hc_vector *middle) {
  *middle = (hc_vector){0, 0, 0};
  for (int i = 0; i < count; i++)
    *middle = hc_add(*middle, hc_scale(1.0 / count, mesh->points[points[i]]));
  return hc_cross(hc_subtract(mesh->points[points[2]], mesh->points[points[0]]),
                  hc_subtract(mesh->points[points[3 % count]], mesh->points[points[1]]));
}

/* Adds the facet's share to the volume of a solid cell. */
static facet facet_of(const view *mesh, const int64_t *cell, const char *digits, double *volume) {
  const int count = (int)strlen(digits);
  int64_t points[4] = {0};
  int least = 0;
  for (int i = 0; i < count; i++) {
    points[i] = cell[digits[i] - '0'];
    least = points[i] < points[least] ? i : least;
  }
  facet result = {{-1, -1, -1, -1}, digits[0] == '0' ? 1 : -1, 1};
  if (count == 2) {
    result.sense = least ? -1 : 1;
    result.measure = hc_distance(mesh->points[points[0]], mesh->points[points[1]]);
  } else if (count > 2) {
    result.sense = points[(least + 1) % count] < points[(least + count - 1) % count] ? 1 : -1;
    hc_vector middle;
    const hc_vector area = area_of(mesh, points, count, &middle);
    result.measure = hc_length(area) / 2;
    *volume += hc_dot(area, hc_subtract(middle, mesh->points[cell[0]])) / 6;
  }
  for (int i = 0; i < count; i++)
    result.points[i] = points[(least + count + result.sense * i) % count];
  return result;
}

static void pair_facets(facet *facets, int64_t count, census *counts) {
  qsort(facets, (size_t)count, sizeof *facets, compare_facets);
  for (int64_t i = 0; i < count; i++, counts->facets++) {
    if (i + 1 < count && compare_facets(&facets[i], &facets[i + 1]) == 0) {
      CHECK(facets[i].sense != facets[i + 1].sense, "two cells overlap");
      CHECK(i + 2 == count || compare_facets(&facets[i], &facets[i + 2]), "three cells on a facet");
      i++;
    } else {
      counts->open_facets++;
      counts->open_measure += facets[i].measure;
    }
  }
}

census take_census(const view *mesh) {
  census counts = {.least_measure = INFINITY};
  facet *facets = hc_allocate(6 * mesh->cell_count, sizeof *facets);
  int64_t count = 0;
  bool planar = true;
  for (int64_t i = 0; i < mesh->point_count; i++)
    planar = planar && mesh->points[i].z == 0;
  for (int64_t i = 0; i < mesh->cell_count; i++) {
    const int64_t *cell = mesh->connectivity + mesh->offsets[i];
    double measure = 0;
    assert_in_range(mesh->types[i], HC_VTK_LINE, HC_VTK_PYRAMID);
    for (const char *const *digits = facets_of_type[mesh->types[i]]; *digits; digits++)
      facets[count++] = facet_of(mesh, cell, *digits, &measure);
    if (mesh->dimension == 1)
      measure = hc_distance(mesh->points[cell[0]], mesh->points[cell[1]]);
    if (mesh->dimension == 2) {
      hc_vector middle;
      const hc_vector area = area_of(mesh, cell, mesh->types[i] == HC_VTK_QUAD ? 4 : 3, &middle);
      measure = (planar ? area.z : hc_length(area)) / 2;
      counts.enclosed += hc_dot(area, middle) / 6;
    }
    counts.measure += measure;
    counts.least_measure = fmin(counts.least_measure, measure);
  }
  pair_facets(facets, count, &counts);
  free(facets);
  return counts;
}

census check_conforming(const hcmap_model *model, int subdivisions, int euler) {
  view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, subdivisions);
  const census counts = take_census(&mesh);
  CHECK(counts.least_measure > 0, "a cell measures %g", counts.least_measure);
  if (mesh.dimension == 2)
    assert_int_equal(euler_number(&mesh, counts), euler);
  if (mesh.dimension == 3) {
    view boundary = view_mesh(model, HCMAP_MESH_BOUNDARY, subdivisions);
    const census outer = take_census(&boundary);
    assert_int_equal(boundary.dimension, 2);
    assert_int_equal(outer.open_facets, 0);
    assert_int_equal(euler_number(&boundary, outer), 2 * euler);
    assert_int_equal(boundary.cell_count, counts.open_facets);
    CHECK_NEAR(outer.enclosed, counts.measure, 1e-9 * counts.measure);
    view_free(&boundary);
  }
  view_free(&mesh);
  return counts;
}
