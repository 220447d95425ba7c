/* Seeds, pieces, several values, threads, progress and bad options. */
#include "model_builder.h"

#include "model/model.h"
#include "spline/storage.h"

#include <stdlib.h>
#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#endif

TEST(paper3_is_one_closed_surface_from_few_evaluations) {
  hcmap_model *model = read_reference("paper3.xml.gz");
  hcmap_level_set_options options = options_for(model, "f", &(double){0.15});
  options.method = HCMAP_METHOD_LINEAR;
  hcmap_dataset *all = extract(model, &options);
  options.search = HCMAP_SEARCH_SEED;
  hcmap_dataset *seeded = extract(model, &options);

  const inspection found = inspect(all);
  CHECK(found.components == 1 && found.euler == 2 && found.open + found.wrong == 0, "no sphere");
  CHECK_NEAR(found.content, 0.742, 1e-3); /* as test_paper.c finds */
  assert_int_equal(inspect(seeded).cells, found.cells);
  CHECK_NEAR(inspect(seeded).content, found.content, 1e-12);
  assert_in_range(count_of(all, "FieldEvaluations"), found.points, 76000);
  assert_in_range(count_of(seeded, "FieldEvaluations"), found.points, 76000);
  assert_in_range(count_of(all, "PositionEvaluations"), found.points, found.points * 11 / 10);
  hcmap_dataset_destroy(&all);
  hcmap_dataset_destroy(&seeded);

  options = options_for(model, "f", &(double){0.15});
  const inspection exact = survey(model, &options);
  CHECK(exact.components == 1 && exact.euler == 2 && exact.open + exact.wrong == 0, "no sphere");
  CHECK_NEAR(exact.content, 0.7556, 3e-3); /* from dense samples: paper3.expected.json */
  hcmap_model_destroy(&model);
}

/* Negative between the radii 0.2 and 0.4 round the middle of the unit box. */
static void shell(hc_vector x, double *value) {
  const hc_vector offset = hc_subtract(x, (hc_vector){0.51, 0.5, 0.49});
  *value = (hc_dot(offset, offset) - 0.04) * (hc_dot(offset, offset) - 0.16);
}

TEST(a_seed_picks_the_nearest_component) {
  hcmap_model *model = make_model((recipe){3, 1, blocks, 1, shell, 4, .spans = 16, .boxes = 9});
  const double places[] = {0.51, 0.8, 0.82, 5};
  for (int i = 0; i < 8; i++) {
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.method = i < 4 ? HCMAP_METHOD_EXACT : HCMAP_METHOD_LINEAR;
    options.search = HCMAP_SEARCH_SEED;
    memcpy(options.seed, (double[]){places[i % 4], 0.5, 0.49}, sizeof options.seed);
    const inspection found = survey(model, &options);
    CHECK(found.components == 1 && found.open == 0, "case %d", i);
    /* The inner sphere faces inwards. */
    CHECK_NEAR(found.content, i % 4 < 2 ? -0.0335 : 0.268, 0.015);
  }
  hcmap_model_destroy(&model);
}

TEST(pieces_add_up_to_the_whole) {
  const char *const names[] = {"multipatch3d.xml", "multipatch2d.xml", "jumps3d.xml"};
  for (int i = 0; i < 24; i++) {
    hcmap_model *model =
        i % 4 < 3 ? read_reference(names[i % 4])
                  : make_model((recipe){3, 3, star_of_3, 1, NULL, 1, .spans = 2, .boxes = 2,
                                        .tumbled = true, .seed = (uint64_t)i});
    hcmap_level_set_options options = options_for(model, "f", (double[]){0, 0.6});
    options.value_count = 2;
    options.tolerance = i % 4 < 3 ? 4e-3 : 4e-2;
    options.method = i / 4 % 2 ? HCMAP_METHOD_LINEAR : HCMAP_METHOD_EXACT;
    options.cap = i / 8 == 1 ? HCMAP_CAP_ABOVE : HCMAP_CAP_NONE;
    options.search = i / 8 == 2 ? HCMAP_SEARCH_SEED : HCMAP_SEARCH_ALL;
    options.balance = i % 3 == 0;
    check_level_set_pieces(model, options, 2 + i % 5);
    hcmap_model_destroy(&model);
  }
}

static void wavy(hc_vector x, double *value) {
  *value = (x.z - 0.3) * (x.z - 0.75) + 0.9 * x.x * x.y - 0.2 * x.x;
}

static void check_share_of_work(const hcmap_model *model, hcmap_method method) {
  hcmap_level_set_options options = options_for(model, "f", &(double){0});
  options.method = method;
  hcmap_dataset *whole = extract(model, &options);
  options.piece_count = 8;
  options.piece = 1;
  hcmap_dataset *piece = extract(model, &options);
  assert_in_range(count_of(piece, "FieldEvaluations"), 1,
                  count_of(whole, "FieldEvaluations") * 2 / 3);
  hcmap_dataset_destroy(&whole);
  hcmap_dataset_destroy(&piece);
}

TEST(pieces_agree_at_poles_and_trace_little_more_than_their_share) {
  for (int i = 0; i < 48; i++) {
    hcmap_model *model =
        make_model((recipe){i % 6 ? 3 : 2, 2 + i % 3, wedges, 2, wavy, 4, .spans = 2 + i % 5,
                            .boxes = i % 4, .tumbled = true, .seed = (uint64_t)i});
    hcmap_level_set_options options = options_for(model, "f", &(double){i % 6 ? 0 : 0.22});
    options.tolerance = 4e-3;
    options.method = i / 6 % 2 ? HCMAP_METHOD_LINEAR : HCMAP_METHOD_EXACT;
    options.cap = i / 12 % 2 ? HCMAP_CAP_BELOW : HCMAP_CAP_NONE;
    options.balance = i % 5 < 2;
    check_level_set_pieces(model, options, 2 + i % 7);
    hcmap_model_destroy(&model);
  }
  hcmap_model *model = make_model((recipe){3, 4, wedges, 2, wavy, 4, .spans = 16});
  check_share_of_work(model, HCMAP_METHOD_LINEAR);
  hcmap_model_destroy(&model);
  model = make_model((recipe){3, 4, blocks, 1, wavy, 4, .spans = 16});
  check_share_of_work(model, HCMAP_METHOD_EXACT);
  hcmap_model_destroy(&model);
}

TEST(cells_name_their_element_and_their_level) {
  hcmap_model *model = read_reference("sphere-thb.xml");
  hcmap_level_set_options options = options_for(model, "f", (double[]){0, -0.2});
  options.value_count = 2;
  hcmap_dataset *spheres = extract(model, &options);
  hcmap_mesh_options mesh_options;
  hcmap_mesh_options_init(&mesh_options, sizeof mesh_options);
  mesh_options.type = HCMAP_MESH_ELEMENTS;
  hcmap_dataset *mesh = NULL;
  hcmap_error error;
  CHECK_OK(hcmap_mesh_extract(model, &mesh_options, &mesh, &error));

  const inspection found = inspect(spheres);
  assert_int_equal(found.components, 2);
  const int64_t *corners = array_of(spheres, HCMAP_STRUCTURE, "Connectivity");
  const int64_t *elements = array_of(spheres, HCMAP_CELL_DATA, "ElementId");
  const int32_t *levels = array_of(spheres, HCMAP_CELL_DATA, "Level");
  const int32_t *indices = array_of(spheres, HCMAP_CELL_DATA, "ValueIndex");
  const double *values = array_of(spheres, HCMAP_POINT_DATA, "f");
  const int64_t *cubes = array_of(mesh, HCMAP_STRUCTURE, "Connectivity");
  const int32_t *cube_levels = array_of(mesh, HCMAP_CELL_DATA, "Level");
  const double reach = 0.5 + 1.0 / 8; /* a point that near misses have joined may be just outside */
  for (int64_t i = 0; i < 3 * found.cells; i++) {
    const hc_vector low = points_of(mesh)[cubes[8 * elements[i / 3]]];
    const hc_vector high = points_of(mesh)[cubes[8 * elements[i / 3] + 6]];
    const hc_vector point = points_of(spheres)[corners[i]];
    CHECK_NEAR(point.x, (low.x + high.x) / 2, (high.x - low.x) * reach);
    CHECK_NEAR(point.y, (low.y + high.y) / 2, (high.y - low.y) * reach);
    CHECK_NEAR(point.z, (low.z + high.z) / 2, (high.z - low.z) * reach);
    assert_int_equal(levels[i / 3], cube_levels[elements[i / 3]]);
    CHECK_NEAR(values[corners[i]], options.values[indices[i / 3]], 0);
  }
  hcmap_dataset_destroy(&mesh);
  hcmap_dataset_destroy(&spheres);
  hcmap_model_destroy(&model);
}

static void check_same(const hcmap_dataset *one, const hcmap_dataset *other) {
  for (int i = 0; i < hcmap_dataset_array_count(one); i++) {
    const hcmap_array *own = hcmap_dataset_array(one, i);
    const hcmap_array *twin = hcmap_dataset_array(other, i);
    const size_t size = own->type == HCMAP_UINT8 ? 1 : own->type == HCMAP_INT32 ? 4 : 8;
    assert_int_equal(own->tuples, twin->tuples);
    assert_memory_equal(own->data, twin->data, (size_t)own->tuples * own->components * size);
  }
}

static void use_threads(int count) {
#ifdef _OPENMP
  omp_set_num_threads(count);
#else
  (void)count;
#endif
}

TEST(neither_the_number_of_threads_nor_earlier_calls_matter) {
  for (int i = 0; i < 2; i++) {
    const char *name = i ? "paper3.xml.gz" : "annulus-nurbs.xml";
    hcmap_model *models[2] = {read_reference(name), read_reference(name)};
    hcmap_level_set_options options = options_for(models[0], i ? "f" : "g", (double[]){0.15, 0.14});
    options.cap = HCMAP_CAP_BELOW;
    options.tolerance = 6e-3;
    options.method = HCMAP_METHOD_LINEAR;
    options.value_count = 2;
    use_threads(1);
    survey(models[0], &options);
    options.method = i ? HCMAP_METHOD_LINEAR : HCMAP_METHOD_EXACT;
    options.value_count = 1;
    hcmap_dataset *used = extract(models[0], &options);
    use_threads(3);
    hcmap_dataset *fresh = extract(models[1], &options);
    check_same(used, fresh);
    hcmap_dataset_destroy(&used);
    hcmap_dataset_destroy(&fresh);
    hcmap_model_destroy(&models[0]);
    hcmap_model_destroy(&models[1]);
  }
}

/* The doubles that the first field's blocks take. */
static int64_t stored(const hcmap_model *model) {
  return model->fields.items[0].spline->store->used;
}

TEST(a_piece_makes_only_its_own_blocks_and_has_a_fair_share_with_balance) {
  hcmap_model *model = read_reference("paper3.xml.gz");
  const int64_t blocks = (model->tree.first_child.count - model->tree.element_count) * 125;
  double range[2];
  hcmap_error error;
  CHECK_OK(hcmap_model_field_range(model, 0, 0, range, &error));
  assert_in_range(stored(model), 0, 125);

  hcmap_level_set_options options = options_for(model, "f", &(double){0.15});
  options.balance = true;
  options.piece_count = 8;
  int64_t most = 0;
  int64_t total = 0;
  for (; options.piece < options.piece_count; options.piece++) {
    const int64_t cells = survey(model, &options).cells;
    most = cells > most ? cells : most;
    total += cells;
    if (options.piece == 0)
      assert_in_range(stored(model), 1, blocks / 8);
  }
  assert_in_range(8 * most, total, total * 12 / 10);
  hcmap_model_destroy(&model);
}

typedef struct listener {
  double last, stop_at;
  bool went_back;
} listener;

static bool listen(double fraction, void *user) {
  listener *state = user;
  state->went_back |= fraction < state->last - 1e-12;
  state->last = fraction;
  return fraction < state->stop_at;
}

TEST(progress_rises_and_can_cancel) {
  hcmap_model *model = read_reference("sphere-thb.xml");
  const double stops[] = {0, 0.1, 0.4, 0.85, 2};
  for (int i = 0; i < 5; i++) {
    listener heard = {.stop_at = stops[i]};
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.progress = (hcmap_progress){listen, &heard};
    hcmap_dataset *level_set = NULL;
    const hcmap_status status = hcmap_level_set_extract(model, &options, &level_set, NULL);
    assert_int_equal(status, i < 4 ? HCMAP_ERROR_CANCELLED : HCMAP_OK);
    CHECK(!heard.went_back && (i < 4 ? !level_set : heard.last == 1), "stop %d", i);
    hcmap_dataset_destroy(&level_set);
  }
  hcmap_model_destroy(&model);
}

TEST(bad_options_are_refused_with_the_cause) {
  hcmap_model *model = read_reference("circle-thb.xml");
  const char *const causes[] = {"no field 7", "no component 1", "finite",
                                "tolerance",  "piece",          "cap"};
  const hcmap_level_set_options good = options_for(model, "f", &(double){0});
  hcmap_level_set_options bad[] = {good, good, good, good, good, good};
  bad[0].field = 7;
  bad[1].component = 1;
  bad[2].values = &(double){NAN};
  bad[3].tolerance = 0;
  bad[4].piece = 1;
  bad[5].cap = (hcmap_cap)3;
  for (int i = 0; i < 6; i++) {
    hcmap_error error;
    hcmap_dataset *level_set = NULL;
    assert_int_equal(hcmap_level_set_extract(model, &bad[i], &level_set, &error),
                     HCMAP_ERROR_ARGUMENT);
    CHECK(!level_set && strstr(error.message, causes[i]), "%s", error.message);
  }
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(paper3_is_one_closed_surface_from_few_evaluations),
      cmocka_unit_test(a_seed_picks_the_nearest_component),
      cmocka_unit_test(pieces_add_up_to_the_whole),
      cmocka_unit_test(pieces_agree_at_poles_and_trace_little_more_than_their_share),
      cmocka_unit_test(cells_name_their_element_and_their_level),
      cmocka_unit_test(neither_the_number_of_threads_nor_earlier_calls_matter),
      cmocka_unit_test(a_piece_makes_only_its_own_blocks_and_has_a_fair_share_with_balance),
      cmocka_unit_test(progress_rises_and_can_cancel),
      cmocka_unit_test(bad_options_are_refused_with_the_cause)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
