/* Pieces and threads divide the work, and must not change the result. */
#include "support/table.h"
#include "view.h"

#ifdef _OPENMP
#include <omp.h>
#endif

TEST(pieces_glued_by_their_ids_are_the_whole) {
  for (int seed = 0; seed < 120; seed++) {
    hcmap_model *model = random_boxes(1 + seed % 3, 1 + seed / 12 % 4, seed);
    hcmap_mesh_options options = mesh_options((hcmap_mesh_type)(seed % 4), 1 + seed / 60);
    options.ghost_levels = seed % 5 % 3;
    check_mesh_pieces(model, options, 2 + seed % 7);
    hcmap_model_destroy(&model);
  }
}

TEST(pieces_agree_round_a_pole) {
  for (int seed = 0; seed < 16; seed++) {
    hcmap_model *model = ring_quarters(2 + seed / 4 % 2, 4, 0, 2, seed);
    hcmap_mesh_options options = mesh_options((hcmap_mesh_type)(seed % 4), 1);
    options.ghost_levels = 1;
    check_mesh_pieces(model, options, 7);
    hcmap_model_destroy(&model);
  }
}

TEST(all_pieces_choose_the_same_subdivisions) {
  hcmap_model *model = read_model(DATA_DIR "/reference", "manual-levels2d.xml");
  check_mesh_pieces(model, mesh_options(HCMAP_MESH_CONFORMING, 0), 3);
  hcmap_model_destroy(&model);
}

TEST(there_may_be_more_pieces_than_elements) {
  hcmap_model *model = random_uneven_box(2, 0);
  for (int type = 0; type < 4; type++) {
    hcmap_mesh_options options = mesh_options((hcmap_mesh_type)type, 2);
    options.ghost_levels = type % 2;
    check_mesh_pieces(model, options, 2 * (int)hcmap_model_element_count(model, -1));
  }
  hcmap_model_destroy(&model);
}

/* For cells that are boxes, in which the first corner is opposite the third or seventh. */
static bool touch(const view *boxes, int64_t a, int64_t b) {
  const int opposite = boxes->dimension == 3 ? 6 : 2;
  const int64_t *cells[2] = {boxes->connectivity + boxes->offsets[a],
                             boxes->connectivity + boxes->offsets[b]};
  for (int axis = 0; axis < 3; axis++) {
    double ends[2][2];
    for (int i = 0; i < 4; i++) {
      const hc_vector x = boxes->points[cells[i / 2][i % 2 * opposite]];
      ends[i / 2][i % 2] = (const double[3]){x.x, x.y, x.z}[axis];
    }
    if (fabs(ends[0][0] + ends[0][1] - ends[1][0] - ends[1][1]) >
        fabs(ends[0][0] - ends[0][1]) + fabs(ends[1][0] - ends[1][1]) + 1e-9)
      return false;
  }
  return true;
}

TEST(each_ghost_level_adds_just_the_elements_that_touch) {
  for (int seed = 0; seed < 40; seed++) {
    hcmap_model *model = random_boxes(2 + seed % 2, 1 + seed / 2 % 4, seed);
    hcmap_mesh_options options = mesh_options(HCMAP_MESH_ELEMENTS, 0);
    view whole = view_mesh_with(model, options);
    options.piece_count = 5;
    options.piece = seed % 5;
    view inner = view_mesh_with(model, options);
    for (options.ghost_levels = 1; options.ghost_levels <= 3; options.ghost_levels++) {
      view outer = view_mesh_with(model, options);
      int64_t count = 0;
      for (int64_t element = 0; element < whole.cell_count; element++) {
        bool touches = false;
        for (int64_t i = 0; i < inner.cell_count && !touches; i++)
          touches = touch(&whole, element, inner.elements[i]);
        if (touches)
          CHECK(count < outer.cell_count && outer.elements[count++] == element, "seed %d", seed);
      }
      assert_int_equal(outer.cell_count, count);
      view_free(&inner);
      inner = outer;
    }
    view_free(&inner);
    view_free(&whole);
    hcmap_model_destroy(&model);
  }
}

#ifdef _OPENMP
static view view_on_threads(const hcmap_model *model, int kind, int threads) {
  const int before = omp_get_max_threads();
  omp_set_num_threads(threads);
  const view result = kind < 4 ? view_mesh(model, (hcmap_mesh_type)kind, kind == 3 ? 0 : 1)
                               : view_lines(model, (hcmap_lines)(kind - 4), 0, 1);
  omp_set_num_threads(before);
  return result;
}
#endif

TEST(threads_do_not_change_the_output) {
#ifdef _OPENMP
  static const size_t sizes[] = {
      [HCMAP_FLOAT64] = 8, [HCMAP_INT64] = 8, [HCMAP_INT32] = 4, [HCMAP_UINT8] = 1};
  hcmap_model *model = read_model(DATA_DIR "/reference", "paper3-small.xml");
  for (int kind = 0; kind < 7; kind++) {
    view one = view_on_threads(model, kind, 1);
    view many = view_on_threads(model, kind, 2 + kind % 2);
    assert_int_equal(hcmap_dataset_array_count(one.dataset),
                     hcmap_dataset_array_count(many.dataset));
    for (int i = 0; i < hcmap_dataset_array_count(one.dataset); i++) {
      const hcmap_array *a = hcmap_dataset_array(one.dataset, i);
      const hcmap_array *b = hcmap_dataset_array(many.dataset, i);
      assert_int_equal(a->tuples, b->tuples);
      CHECK(memcmp(a->data, b->data, (size_t)(a->tuples * a->components) * sizes[a->type]) == 0,
            "%s of kind %d", a->name, kind);
    }
    view_free(&one);
    view_free(&many);
  }
  hcmap_model_destroy(&model);
#else
  skip();
#endif
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(pieces_glued_by_their_ids_are_the_whole),
      cmocka_unit_test(pieces_agree_round_a_pole),
      cmocka_unit_test(all_pieces_choose_the_same_subdivisions),
      cmocka_unit_test(there_may_be_more_pieces_than_elements),
      cmocka_unit_test(each_ghost_level_adds_just_the_elements_that_touch),
      cmocka_unit_test(threads_do_not_change_the_output),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
