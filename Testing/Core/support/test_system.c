#include "testing.h"

#include "support/file.h"
#include "support/system.h"

#include <errno.h>
#include <string.h>

static const char path[] = "Größe 曲面.txt";

static bool is_another_name(const char *name, void *context) {
  (void)context;
  return strcmp(name, path) != 0;
}

TEST(a_file_may_have_any_letters_in_its_name) {
  hcmap_error error = {0};
  CHECK_OK(hc_replace_file(path, "old", &error));
  CHECK_OK(hc_replace_file(path, "newer\n", &error));
  hc_file_facts facts, by_other_name, folder;
  assert_true(hc_look_at_file(path, &facts) && facts.is_regular && facts.size == 6);
  assert_true(hc_look_at_file("./Größe 曲面.txt", &by_other_name));
  assert_true(hc_look_at_file(".", &folder) && !folder.is_regular);
  assert_true(facts.number == by_other_name.number && facts.number != folder.number);
  assert_false(hc_visit_folder(".", is_another_name, NULL));

  assert_true(hc_remove_file(path));
  assert_true(!hc_look_at_file(path, &facts) && errno == ENOENT);
  assert_true(hc_visit_folder(".", is_another_name, NULL));
}

TEST(paths_are_parted_as_the_system_does) {
  assert_int_equal(hc_folder_length("a/b c/d.xml"), 6);
  assert_int_equal(hc_folder_length("d.xml"), 0);
  assert_true(hc_is_absolute("/d.xml") && !hc_is_absolute("a/d.xml"));
#ifdef _WIN32
  assert_int_equal(hc_folder_length("C:/a\\d.xml"), 5);
  assert_true(hc_is_absolute("C:\\d.xml") && hc_is_absolute("\\\\host\\share\\d.xml"));
#else
  assert_int_equal(hc_folder_length("C:/a\\d.xml"), 3);
  assert_false(hc_is_absolute("C:\\d.xml"));
#endif
}

/* Gives the errno with which decoding stops, or 0. */
static int decode(const char *encoding, const char *bytes, size_t size, const char *expected) {
  char source[16], result[16] = "";
  memcpy(source, bytes, size);
  char *in = source, *out = result;
  size_t room = sizeof result - 1;
  hc_decoder *decoder = hc_decoder_open(encoding);
  CHECK(decoder, "%s is not known", encoding);
  const int cause = hc_decode(decoder, &in, &size, &out, &room) ? 0 : errno;
  hc_decoder_close(decoder);
  assert_string_equal(result, expected);
  return cause;
}

TEST(text_is_decoded_up_to_its_first_fault) {
  assert_int_equal(decode("UTF-16LE", "\xF6\0\x35\xD8\x62\xDC", 6, "ö𝑢"), 0);
  assert_int_equal(decode("UTF-16BE", "\0\xF6\xD8\x35\xDC", 5, "ö"), EINVAL);
  assert_int_equal(decode("UTF-16BE", "\0\xF6\xDC\x62\0x", 6, "ö"), EILSEQ);
  assert_int_equal(decode("UTF-32BE", "\0\x01\xD4\x62\0\x11\0\0", 8, "𝑢"), EILSEQ);
  assert_int_equal(decode("iso-8859-15", "\xA4", 1, "€"), 0);
  assert_int_equal(decode("windows-1252", "\x80", 1, "€"), 0);
  assert_int_equal(decode("Shift_JIS", "\x8B\xC8x", 3, "曲x"), 0);
  assert_null(hc_decoder_open("no-such-encoding"));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_file_may_have_any_letters_in_its_name),
                                     cmocka_unit_test(paths_are_parted_as_the_system_does),
                                     cmocka_unit_test(text_is_decoded_up_to_its_first_fault)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
