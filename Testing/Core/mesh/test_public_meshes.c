/* Files from other projects, in every mesh type. Skipped without HCMAP_EXTRA_DATA. */
#include "folder.h"
#include "view.h"

static hc_names files;

static void check_linear(const hcmap_model *model) {
  view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, 0);
  assert_true(mesh.cell_count >= hcmap_model_element_count(model, -1));
  view_free(&mesh);
  /* At 1, two edges of a coarse mesh can have the same ends, and would be counted as one. */
  const int subdivisions = hcmap_model_element_count(model, -1) < 500 ? 3 : 2;
  mesh = view_mesh(model, HCMAP_MESH_CONFORMING, subdivisions);
  const census counts = take_census(&mesh);
  CHECK(counts.measure > 0, "the cells measure %g", counts.measure);
  view boundary = view_mesh(model, HCMAP_MESH_BOUNDARY, subdivisions);
  assert_int_equal(boundary.cell_count, mesh.dimension == 3 ? counts.open_facets : mesh.cell_count);
  if (mesh.dimension == 3)
    assert_int_equal(take_census(&boundary).open_facets, 0);
  view_free(&boundary);
  view_free(&mesh);
}

static void check_model(const hcmap_model *model) {
  check_linear(model);
  view mesh = view_mesh(model, HCMAP_MESH_ELEMENTS, 0);
  assert_int_equal(mesh.cell_count, hcmap_model_element_count(model, -1));
  view_free(&mesh);
  mesh = view_mesh(model, HCMAP_MESH_BEZIER, 0);
  CHECK(hcmap_dataset_warning_count(mesh.dataset) == 0, "%s",
        hcmap_dataset_warning(mesh.dataset, 0));
  check_bezier_cells(model, &mesh, 1e-11);
  view_free(&mesh);
  for (int kind = 0; kind < 3; kind++) {
    mesh = view_lines(model, (hcmap_lines)kind, 0, 1);
    assert_true(mesh.cell_count > 0);
    view_free(&mesh);
  }
}

TEST(every_file_gives_every_mesh) {
  for (int64_t i = 0; i < files.count; i++) {
    const char *name = strrchr(files.items[i], '/') + 1;
    if (strcmp(name, "gismo-domain2d-lake_pd.xml") == 0) /* holds only a trimmed domain */
      continue;
    print_message("%s\n", name);
    hcmap_model *model = read_model(EXTRA_DATA_DIR "/public", name);
    check_model(model);
    hcmap_model_destroy(&model);
  }
}

int main(void) {
  files = files_in(EXTRA_DATA_DIR "/public", ".xml");
  if (files.count == 0)
    return 77;
  const struct CMUnitTest tests[] = {cmocka_unit_test(every_file_gives_every_mesh)};
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  hc_names_free(&files);
  return failures;
}
