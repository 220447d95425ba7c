/* Files that are large, deep or greedy, and the progress of reading. */
#include "files.h"
#include "memory_cap.h"

#include "gismo/limits.h"

#include <zlib.h>

static void write_corner(const char *path, int dimension, int levels) {
  FILE *file = create_file(path);
  fprintf(file, "<xml><Geometry type='THBSpline%d'><Basis type='THBSplineBasis%d'>", dimension,
          dimension);
  fprintf(file, "<Basis type='TensorBSplineBasis%d'>", dimension);
  for (int axis = 0; axis < dimension; axis++)
    fputs("<Basis type='BSplineBasis'><KnotVector degree='0'>0 1</KnotVector></Basis>", file);
  fprintf(file, "</Basis><box level='%d'>%s</box></Basis><coefs geoDim='1'>", levels,
          dimension == 2 ? "0 0 2 2" : "0 0 0 2 2 2");
  for (int i = 0; i <= levels * ((1 << dimension) - 1); i++)
    fprintf(file, "%d ", i);
  fputs("</coefs></Geometry></xml>", file);
  fclose(file);
}

/* At degree 0 each element has one function, and the corner has the first of the last level. */
static void check_corner(int dimension, int levels) {
  write_corner("corner.xml", dimension, levels);
  hcmap_model *model = read_model("corner.xml");
  const int siblings = (1 << dimension) - 1;
  assert_int_equal(hcmap_model_level_count(model), levels + 1);
  assert_int_equal(hcmap_model_element_count(model, -1), levels * siblings + 1);
  hcmap_error error;
  const double inside = ldexp(0.5, -levels);
  double value = 0;
  CHECK_OK(
      hcmap_model_evaluate(model, 0, 0, 1, (double[]){inside, inside, inside}, &value, &error));
  CHECK_NEAR(value, (levels - 1) * siblings, 0);
  CHECK_OK(hcmap_map_validate(hcmap_model_map(model), &error));
  hcmap_model_destroy(&model);
}

TEST(a_corner_may_be_refined_20_times_in_2d_and_14_in_3d) {
  check_corner(2, 20);
  check_corner(3, 14);
}

static void repeat(FILE *file, const char *text, int times) {
  for (int i = 0; i < times; i++)
    fputs(text, file);
}

TEST(text_and_comments_may_pass_10_megabytes) {
  const int count = 120000;
  FILE *file = create_file("wide.xml");
  fputs("<!--", file);
  repeat(file,
         "A licence, or a log of how the file was made, can be of any length whatever; "
         "this one is long.\n",
         count);
  fprintf(file,
          "-->\n<?xml version='1.0'?><xml><Matrix>1 2 3</Matrix><Geometry type='BSpline'>"
          "<Basis type='BSplineBasis'><KnotVector degree='1' mode='uniform' csize='%d'/></Basis>"
          "<coefs geoDim='2'>",
          count);
  for (int i = 0; i < count; i++)
    fprintf(file, "%50d %50d\n", i, 7);
  fputs("</coefs></Geometry></xml>", file);
  fclose(file);

  assert_true(hcmap_can_read("wide.xml"));
  hcmap_model *model = read_model("wide.xml");
  hcmap_error error;
  double end[2];
  CHECK_OK(hcmap_model_evaluate(model, HCMAP_GEOMETRY, 0, 1, &(double){1}, end, &error));
  CHECK_NEAR(end[0], count - 1, 1e-9);
  hcmap_model_destroy(&model);
  remove("wide.xml");
}

TEST(patches_are_found_among_15000) {
  const int count = 15000;
  FILE *file = create_file("many.xml");
  fprintf(file, "<xml><MultiPatch><patches type='id_range'>1 %d</patches></MultiPatch>", count);
  for (int id = count; id > 0; id--)
    fprintf(file,
            "<Geometry type='BSpline' id='%d'><Basis type='BSplineBasis'><KnotVector "
            "degree='1'>0 0 1 1</KnotVector></Basis><coefs geoDim='2'>%d 0 %d 0</coefs></Geometry>",
            id, id - 1, id);
  fputs("</xml>", file);
  fclose(file);

  hcmap_model *model = read_model("many.xml");
  hcmap_error error;
  for (int32_t patch = 0; patch < count; patch += 499) {
    double start[2];
    CHECK_OK(hcmap_model_evaluate(model, HCMAP_GEOMETRY, patch, 1, &(double){0}, start, &error));
    CHECK_NEAR(start[0], patch, 0);
  }
  hcmap_model_destroy(&model);
  remove("many.xml");
}

typedef struct listener {
  int calls, cancel_at;
  double fraction;
  bool has_fallen;
} listener;

static bool listen_to(double fraction, void *user) {
  listener *l = user;
  l->has_fallen |= fraction < l->fraction - 1e-12 || fraction > 1;
  l->fraction = fraction;
  return ++l->calls != l->cancel_at;
}

static hcmap_status read_with(listener *l, const char *path) {
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  options.progress = (hcmap_progress){listen_to, l};
  hcmap_model *model = NULL;
  const hcmap_status status = hcmap_model_read(&path, 1, &options, &model, NULL);
  assert_true((status == HCMAP_OK) == (model != NULL));
  hcmap_model_destroy(&model);
  return status;
}

TEST(progress_rises_and_can_cancel) {
  const char *path = DATA_DIR "/reference/paper3.xml.gz";
  listener whole = {0};
  assert_int_equal(read_with(&whole, path), HCMAP_OK);
  CHECK(!whole.has_fallen && whole.calls > 10, "%d calls", whole.calls);
  CHECK_NEAR(whole.fraction, 1, 1e-12);
  for (int call = 1; call <= 17; call += 4) {
    listener impatient = {.cancel_at = call};
    assert_int_equal(read_with(&impatient, path), HCMAP_ERROR_CANCELLED);
    assert_int_equal(impatient.calls, call);
  }
}

static int cap_at_a_gigabyte(void **state) {
  return cap_memory(state, 1 << 30);
}

TEST(a_trillion_elements_are_refused_within_a_gigabyte) {
  check_refusal(DATA_DIR "/bad/huge-csize.xml", HCMAP_ERROR_LIMIT, -1, "elements");
  check_refusal(DATA_DIR "/bad/huge-tensor.xml", HCMAP_ERROR_LIMIT, -1, "elements");
  check_refusal(DATA_DIR "/bad/huge-box.xml", HCMAP_ERROR_LIMIT, -1, "elements");
}

/* gzip members may follow one another, so one megabyte of blanks is packed just once. */
TEST(unpacking_stops_at_the_limit_within_a_gigabyte) {
  gzFile packer = gzopen("blanks.gz", "wb");
  for (int i = 0; i < 1024; i++)
    gzprintf(packer, "%1024s", "");
  gzclose(packer);
  char member[4096];
  const size_t size = load_file("blanks.gz", member, sizeof member);

  packer = gzopen("bomb.xml.gz", "wb");
  gzputs(packer, "<xml><Geometry><coefs>");
  gzclose(packer);
  FILE *file = fopen("bomb.xml.gz", "ab");
  CHECK(file, "cannot append");
  for (int i = 0; i <= HC_MAX_UNPACKED_GIB * 1024; i++)
    fwrite(member, 1, size, file);
  fclose(file);
  check_refusal("bomb.xml.gz", HCMAP_ERROR_LIMIT, -1, "unpacked size");
  remove("bomb.xml.gz");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(a_trillion_elements_are_refused_within_a_gigabyte,
                                      cap_at_a_gigabyte, lift_cap),
      cmocka_unit_test_setup_teardown(unpacking_stops_at_the_limit_within_a_gigabyte,
                                      cap_at_a_gigabyte, lift_cap),
      cmocka_unit_test(a_corner_may_be_refined_20_times_in_2d_and_14_in_3d),
      cmocka_unit_test(text_and_comments_may_pass_10_megabytes),
      cmocka_unit_test(patches_are_found_among_15000),
      cmocka_unit_test(progress_rises_and_can_cancel),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
