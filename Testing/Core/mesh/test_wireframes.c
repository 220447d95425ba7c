#include "view.h"

static const double pi = 3.14159265358979323846;

static double total_length(const view *lines) {
  double length = 0;
  for (int64_t cell = 0; cell < lines->cell_count; cell++) {
    assert_int_equal(lines->types[cell], HC_VTK_POLY_LINE);
    for (int64_t i = lines->offsets[cell] + 1; i < lines->offsets[cell + 1]; i++)
      length += hc_distance(lines->points[lines->connectivity[i - 1]],
                            lines->points[lines->connectivity[i]]);
  }
  return length;
}

static void check_lines(const hcmap_model *model, hcmap_lines kind, int64_t count, double length,
                        double tolerance) {
  view lines = view_lines(model, kind, 0, 1);
  if (count >= 0)
    assert_int_equal(lines.cell_count, count);
  CHECK_NEAR(total_length(&lines), length, tolerance);
  view_free(&lines);
}

/* Marks the edges of the elements in a fine grid over the boxes, and measures their union. */
static double length_of_all_edges(const hcmap_model *model) {
  enum { STEPS = 16, SIZE = 4 * STEPS + 1 };
  static const char *const edges = "011223304556677404152637";
  static const int edge_counts[4] = {0, 1, 4, 12};
  bool(*marks)[SIZE][SIZE][3] = hc_allocate_zeros(SIZE, sizeof *marks);
  view mesh = view_mesh(model, HCMAP_MESH_ELEMENTS, 0);
  double length = 0;
  for (int64_t i = 0; i < mesh.cell_count * edge_counts[mesh.dimension]; i++) {
    const int64_t *cell = mesh.connectivity + mesh.offsets[i / edge_counts[mesh.dimension]];
    const char *edge = edges + 2 * (i % edge_counts[mesh.dimension]);
    const hc_vector a = hc_scale(STEPS, mesh.points[cell[edge[0] - '0']]);
    const hc_vector b = hc_scale(STEPS, mesh.points[cell[edge[1] - '0']]);
    long at[3] = {lround(fmin(a.x, b.x)), lround(fmin(a.y, b.y)), lround(fmin(a.z, b.z))};
    const int axis = fabs(a.x - b.x) > 0.5 ? 0 : fabs(a.y - b.y) > 0.5 ? 1 : 2;
    for (long step = lround(hc_distance(a, b)); step > 0; step--, at[axis]++) {
      length += marks[at[0]][at[1]][at[2]][axis] ? 0 : 1.0 / STEPS;
      marks[at[0]][at[1]][at[2]][axis] = true;
    }
  }
  view_free(&mesh);
  free(marks);
  return length;
}

TEST(each_line_of_random_boxes_comes_once) {
  static const int box_edges[4][5] = {{0}, {0, 1, 2, 3, 4}, {0, 4, 7, 10, 12}, {0, 12, 20, 28, 33}};
  for (int seed = 0; seed < 48; seed++) {
    hcmap_model *model = random_boxes(1 + seed % 3, 1 + seed % 4, seed);
    const int edges = box_edges[1 + seed % 3][1 + seed % 4];
    check_lines(model, HCMAP_LINES_ELEMENTS, -1, length_of_all_edges(model), 1e-9);
    check_lines(model, HCMAP_LINES_PATCHES, edges, edges, 1e-9);
    check_lines(model, HCMAP_LINES_CONTROL_NET, edges, edges, 1e-9);
    hcmap_model_destroy(&model);
  }
}

TEST(lines_follow_a_ring) {
  hcmap_model *model = ring_quarters(2, 4, 1, 0, 0);
  check_lines(model, HCMAP_LINES_ELEMENTS, 12, 6 * pi + 4, 1e-2);
  check_lines(model, HCMAP_LINES_PATCHES, 12, 6 * pi + 4, 1e-2);
  check_lines(model, HCMAP_LINES_CONTROL_NET, 16, 8 + 16 + 4 + 4 * sqrt(2), 1e-12);
  hcmap_model_destroy(&model);
}

TEST(an_axis_is_drawn_once) {
  hcmap_model *model = ring_quarters(3, 4, 0, 0, 0);
  check_lines(model, HCMAP_LINES_ELEMENTS, 21, 8 * pi + 16 + 5, 2e-2);
  check_lines(model, HCMAP_LINES_PATCHES, 21, 8 * pi + 16 + 5, 2e-2);
  check_lines(model, HCMAP_LINES_CONTROL_NET, 33, 2 * (16 + 8 + 8 * sqrt(2)) + 9, 1e-12);
  hcmap_model_destroy(&model);
}

TEST(a_seam_is_drawn_once) {
  for (int elements = 1; elements <= 2; elements++) {
    hcmap_model *model = short_ring(2, elements);
    const int counts[3] = {3 * elements, 3, 4 + elements};
    for (int kind = 0; kind < 3; kind++) {
      view lines = view_lines(model, (hcmap_lines)kind, 0, 1);
      assert_int_equal(lines.cell_count, counts[kind]);
      view_free(&lines);
    }
    hcmap_model_destroy(&model);
  }
}

TEST(a_hierarchical_net_has_lines_in_each_level) {
  hcmap_model *model = read_model(DATA_DIR "/reference", "surface-thb.xml");
  view lines = view_lines(model, HCMAP_LINES_CONTROL_NET, 0, 1);
  const int32_t *levels = view_data(&lines, HCMAP_CELL_DATA, "Level");
  int64_t segments[4] = {0};
  for (int64_t i = 0; i < lines.cell_count; i++)
    segments[levels[i]] += lines.offsets[i + 1] - lines.offsets[i] - 1;
  for (int level = 0; level < 4; level++) {
    const hc_control_net net = hc_spline_control_net(model->geometry, 0, level);
    int64_t neighbours = 0;
    for (int64_t i = 0; i < net.count; i++)
      for (int64_t j = 0; j < i; j++) {
        const int64_t a = hc_net_index(&net, i);
        const int64_t b = hc_net_index(&net, j);
        neighbours += a - b == net.size[0] || (a - b == 1 && a % net.size[0] > 0);
      }
    assert_int_equal(segments[level], neighbours);
  }
  assert_true(segments[3] > 0);
  view_free(&lines);
  hcmap_model_destroy(&model);
}

TEST(pieces_divide_the_lines_between_them) {
  for (int seed = 0; seed < 18; seed++) {
    hcmap_model *model = random_boxes(2 + seed % 2, 4, seed);
    const hcmap_lines kind = (hcmap_lines)(seed % 3);
    int64_t count = 0;
    double length = 0;
    for (int piece = 0; piece < 3; piece++) {
      view lines = view_lines(model, kind, piece, 3);
      count += lines.cell_count;
      length += total_length(&lines);
      view_free(&lines);
    }
    check_lines(model, kind, count, length, 1e-9);
    hcmap_model_destroy(&model);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_line_of_random_boxes_comes_once),
      cmocka_unit_test(lines_follow_a_ring),
      cmocka_unit_test(an_axis_is_drawn_once),
      cmocka_unit_test(a_seam_is_drawn_once),
      cmocka_unit_test(a_hierarchical_net_has_lines_in_each_level),
      cmocka_unit_test(pieces_divide_the_lines_between_them),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
