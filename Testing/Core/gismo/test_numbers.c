/* Reals against the C library's strtod, bit for bit. */
#include "files.h"

#include "model/model.h"
#include "support/number.h"

#include <inttypes.h>

static void check_like_strtod(const char *text) {
  double value = 0;
  const char *end = hc_parse_real(text, &value);
  const double expected = strtod(text, NULL);
  CHECK(end && !*end && value == expected && signbit(value) == signbit(expected),
        "%s gave %a, not %a", text, value, expected);
}

TEST(printed_doubles_come_back) {
  uint64_t seed = 1;
  for (int i = 0; i < 100000; i++) {
    const int reach = i % 8 ? 40 : 1080;
    const double value = ldexp(random_unit(&seed) - 0.5, random_below(&seed, 2 * reach) - reach);
    char text[512];
    snprintf(text, sizeof text, i % 3 ? "%.*g" : "%.*a", 1 + random_below(&seed, 22), value);
    if (isfinite(value))
      check_like_strtod(text);
  }
}

TEST(any_digits_with_any_exponent_are_rounded_correctly) {
  uint64_t seed = 2;
  for (int i = 0; i < 200000; i++) {
    const uint64_t digits = random_bits(&seed) >> random_below(&seed, 64);
    char text[64];
    snprintf(text, sizeof text, "%" PRIu64 "e%d", digits, 3 - random_below(&seed, 34));
    check_like_strtod(text);
  }
}

TEST(ties_and_their_neighbours_are_rounded_correctly) {
  uint64_t seed = 3;
  static const char *const tails[] = {"5", "50", "49", "51", "499", "501"};
  for (int i = 0; i < 20000; i++) {
    char text[64];
    snprintf(text, sizeof text, "%" PRIu64 ".%s", random_bits(&seed) >> 12 | (uint64_t)1 << 52,
             tails[i % COUNT(tails)]);
    check_like_strtod(text);
  }
  char text[2048];
  snprintf(text, sizeof text, "9007199254740993.%01500d", 0);
  check_like_strtod(text);
  snprintf(text, sizeof text, "9007199254740993.%01500d", 1);
  check_like_strtod(text);
  snprintf(text, sizeof text, "0.%01500de1500", 123);
  check_like_strtod(text);
}

TEST(extremes_are_as_in_c) {
  static const char *const texts[] = {"-0",
                                      "4.9e-324",
                                      "2e-324",
                                      "1.7976931348623157e308",
                                      "1e309",
                                      "1e99999999999999999999",
                                      "1e-99999999999999999999",
                                      "0e99999999999999999999",
                                      "18446744073709551615",
                                      "18446744073709551616",
                                      "0X1.8P-3"};
  for (size_t i = 0; i < COUNT(texts); i++)
    check_like_strtod(texts[i]);
}

TEST(what_is_no_number_is_refused) {
  static const char *const texts[] = {"", "-", ".", "-.e1", "e5", "1e", "1e+", "0x", "nan", "--1"};
  for (size_t i = 0; i < COUNT(texts); i++)
    CHECK(!hc_parse_real(texts[i], &(double){0}), "%s", texts[i]);
}

/* A line of so many coefficients, one to a row, with two of them spoilt. */
static void write_long_list(int count, int first_bad) {
  FILE *file = create_file("long.xml");
  fprintf(
      file,
      "<xml><Geometry type=\"BSpline\"><Basis type=\"BSplineBasis\"><KnotVector degree=\"1\">0");
  for (int i = 0; i <= count; i++)
    fprintf(file, " %d", i < count ? i : i - 1);
  fprintf(file, "</KnotVector></Basis><coefs geoDim=\"1\">");
  for (int i = 0; i < count; i++)
    fprintf(file, "%.17g%s\n", i / 7.0, i == first_bad || i == first_bad + 5000 ? "x" : "");
  fprintf(file, "</coefs></Geometry></xml>");
  fclose(file);
}

TEST(a_long_list_is_read_whole_and_its_first_fault_is_named) {
  enum { LENGTH = 20000 };
  write_long_list(LENGTH, LENGTH);
  hcmap_model *model = read_model("long.xml");
  const hc_control_net net = hc_spline_control_net(model->geometry, 0, 0);
  assert_int_equal(net.count, LENGTH);
  for (int i = 0; i < LENGTH; i++)
    CHECK(net.points[i] == i / 7.0, "coefficient %d", i);
  hcmap_model_destroy(&model);
  write_long_list(LENGTH, 9000);
  check_refusal("long.xml", HCMAP_ERROR_FORMAT, 9001, "a finite number");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(printed_doubles_come_back),
      cmocka_unit_test(any_digits_with_any_exponent_are_rounded_correctly),
      cmocka_unit_test(ties_and_their_neighbours_are_rounded_correctly),
      cmocka_unit_test(extremes_are_as_in_c),
      cmocka_unit_test(what_is_no_number_is_refused),
      cmocka_unit_test(a_long_list_is_read_whole_and_its_first_fault_is_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
