/* Each fault gives its file, line and cause. */
#include "files.h"

#include "support/text.h"

#include <libxml/globals.h>
#include <libxml/xmlerror.h>

static const struct {
  const char *name;
  hcmap_status status;
  long line;
  const char *cause;
} faults[] = {
    {"empty.xml", HCMAP_ERROR_FORMAT, 1, "empty"},
    {"not-xml.xml", HCMAP_ERROR_FORMAT, 1, "not an XML file"},
    {"other-root.xml", HCMAP_ERROR_FORMAT, 2, "the root element is <VTKFile>"},
    {"no-spline.xml", HCMAP_ERROR_FORMAT, 2, "holds no spline, and a Matrix of 1 rows"},
    {"trimmed-domain.xml", HCMAP_ERROR_FORMAT, 2, "only a trimmed domain"},
    {"cut-in-numbers.xml", HCMAP_ERROR_FORMAT, 9, "cut short"},
    {"cut-between-patches.xml", HCMAP_ERROR_FORMAT, 11, "cut short"},
    {"cut-gzip.xml.gz", HCMAP_ERROR_FORMAT, 13, "compressed file is cut short"},
    {"wrong-checksum.xml.gz", HCMAP_ERROR_FORMAT, 0, "compressed file is damaged"},
    {"missing-end-tag.xml", HCMAP_ERROR_FORMAT, 22, "an end tag is missing before line 21"},
    {"surplus-end-tag.xml", HCMAP_ERROR_FORMAT, 10, "ends early"},
    {"unquoted-attribute.xml", HCMAP_ERROR_FORMAT, 7, "malformed XML"},
    {"../cases/surplus-end-tag.xml", HCMAP_ERROR_FORMAT, 6, "ends early"},
    {"../cases/hundred-faults.xml", HCMAP_ERROR_FORMAT, 118, "malformed XML: a < starts no tag"},
    {"entity.xml", HCMAP_ERROR_FORMAT, 10, "\"&half;\" in <coefs>"},
    {"external-entity.xml", HCMAP_ERROR_FORMAT, 2, "holds no spline"},
    {"parameter-entity.xml", HCMAP_ERROR_FORMAT, 2, "holds no spline"},
    {"word-among-numbers.xml", HCMAP_ERROR_FORMAT, 10,
     "\"half\" in <coefs> is not a finite number"},
    {"decimal-comma.xml", HCMAP_ERROR_FORMAT, 9, "\"1,5\""},
    {"nan.xml", HCMAP_ERROR_FORMAT, 9, "\"nan\" in <coefs> is not a finite number"},
    {"overflow.xml", HCMAP_ERROR_FORMAT, 9, "not a finite number"},
    {"zero-denominator.xml", HCMAP_ERROR_FORMAT, 9, "\"3/0\""},
    {"too-few-coefs.xml", HCMAP_ERROR_FORMAT, 7, "coef"},
    {"no-coefs.xml", HCMAP_ERROR_FORMAT, 2, "<Geometry> has no <coefs>"},
    {"no-geodim.xml", HCMAP_ERROR_FORMAT, 7, "lacks the attribute geoDim"},
    {"huge-geodim.xml", HCMAP_ERROR_LIMIT, 7, "limit of 1024"},
    {"base64-alphabet.xml", HCMAP_ERROR_FORMAT, 7, "is not base64"},
    {"base64-cut.xml", HCMAP_ERROR_FORMAT, 7, "ends within a number"},
    {"base64-surplus.xml", HCMAP_ERROR_FORMAT, 7, "coef"},
    {"base64-nan.xml", HCMAP_ERROR_FORMAT, 7, "value 12 in <coefs> is not a finite"},
    {"base64-integers.xml", HCMAP_ERROR_FORMAT, 7, "the format \"b64int32\""},
    {"decreasing-knots.xml", HCMAP_ERROR_FORMAT, 5, "the knots decrease"},
    {"too-few-knots.xml", HCMAP_ERROR_FORMAT, 4, "too few knots"},
    {"equal-knots.xml", HCMAP_ERROR_FORMAT, 4, "empty domain"},
    {"negative-degree.xml", HCMAP_ERROR_FORMAT, 4, "degree=\"-1\""},
    {"huge-degree.xml", HCMAP_ERROR_LIMIT, 4, "degree 1000 is beyond the limit"},
    {"huge-csize.xml", HCMAP_ERROR_LIMIT, 3, "too many elements"},
    {"huge-tensor.xml", HCMAP_ERROR_LIMIT, 2, "elements"},
    {"huge-box.xml", HCMAP_ERROR_LIMIT, -1, "elements"},
    {"huge-level.xml", HCMAP_ERROR_LIMIT, 7, "level"},
    {"zero-weight.xml", HCMAP_ERROR_FORMAT, 9, "weight 5 is not positive"},
    {"too-few-weights.xml", HCMAP_ERROR_FORMAT, 8, "weights"},
    {"short-box.xml", HCMAP_ERROR_FORMAT, 8, "too few indices"},
    {"fractional-box.xml", HCMAP_ERROR_FORMAT, 8, "\"1.5\" in <box> is not an integer"},
    {"levels-out-of-order.xml", HCMAP_ERROR_FORMAT, 4, "level 1 stands where level 0 belongs"},
    {"wrong-dimension.xml", HCMAP_ERROR_FORMAT, 3, "knot vectors for 2 directions"},
    {"wrong-basis.xml", HCMAP_ERROR_FORMAT, 3, "does not suit"},
    {"four-parameters.xml", HCMAP_ERROR_FORMAT, 2, "\"TensorBSpline4\"> is not supported"},
    {"unknown-id.xml", HCMAP_ERROR_FORMAT, 13, "the id 1, which no <Geometry> has"},
    {"repeated-id.xml", HCMAP_ERROR_FORMAT, 13, "the id 0 twice"},
    {"backward-range.xml", HCMAP_ERROR_FORMAT, 13, "is empty"},
    {"mixed-dimensions.xml", HCMAP_ERROR_FORMAT, 12, "dimension 1"},
    {"side-out-of-range.xml", HCMAP_ERROR_FORMAT, 21, "side 5 is out of range"},
    {"ragged-interfaces.xml", HCMAP_ERROR_FORMAT, 21, "records of 8"},
    {"odd-boundary.xml", HCMAP_ERROR_FORMAT, 21, "pairs"},
    {"include-loop.xml", HCMAP_ERROR_FORMAT, 12, "loop"},
    {"include-missing.xml", HCMAP_ERROR_IO, 2, "\"absent.xml\" cannot be opened"},
    {"include-folder.xml", HCMAP_ERROR_IO, 2, "not a regular file"},
    {"deep-nesting.xml", HCMAP_ERROR_LIMIT, 2, "nested beyond the limit"},
    {"wrong-table.fields.xml", HCMAP_ERROR_FORMAT, 5, "patch 3 or field 0 is out of range"},
};

TEST(each_fault_is_named) {
  for (size_t i = 0; i < COUNT(faults); i++)
    check_refusal(sample_path("bad", faults[i].name).text, faults[i].status, faults[i].line,
                  faults[i].cause);
}

TEST(what_is_no_file_is_named) {
  check_refusal(DATA_DIR "/absent.xml", HCMAP_ERROR_IO, 0, "cannot be opened");
  check_refusal(DATA_DIR, HCMAP_ERROR_IO, 0, "cannot be ");
  assert_int_equal(refusal_of("").status, HCMAP_ERROR_ARGUMENT);
  assert_int_equal(refusal_of(NULL).status, HCMAP_ERROR_ARGUMENT);
  hcmap_model *model = NULL;
  assert_int_equal(hcmap_model_read(NULL, 0, NULL, &model, NULL), HCMAP_ERROR_ARGUMENT);
}

TEST(a_file_cut_at_any_byte_is_refused) {
  static const char *const names[] = {"interfaces-by-id.xml", "comments-among-numbers.xml",
                                      "late-declaration.xml", "two-declarations.xml.gz",
                                      "utf-16le-bom.xml"};
  for (size_t i = 0; i < COUNT(names); i++) {
    char text[4096];
    const size_t size = load_file(sample_path("untidy", names[i]).text, text, sizeof text);
    const size_t last_line_break = 2;
    for (size_t cut = 0; cut < size - last_line_break; cut++) {
      write_file("cut.xml", text, cut);
      check_refusal("cut.xml", HCMAP_ERROR_FORMAT, -1, cut > 3 ? "cut short" : "");
    }
  }
}

/* libxml2 2.12 and later report only their first hundred faults. */
TEST(a_fault_is_found_after_any_amount_of_untidiness) {
  static const char *const faulty[][2] = {{"<b>&#0;</b>", "a character reference"},
                                          {"<b c=1/>", "not in quotes"},
                                          {"<b c/>", "name=\"value\""},
                                          {"<b></b c>", "lacks its >"}};
  for (size_t i = 0; i < COUNT(faulty); i++) {
    FILE *file = create_file("many.xml");
    fputs("<xml>\n", file);
    for (int line = 0; line < 300; line++)
      fputs("<p:a x='1'x='<' xmlns:q='not a URI'><!-- -- --><![CDATA[<&]]></b>\n", file);
    fprintf(file, "%s\n</xml>", faulty[i][0]);
    fclose(file);
    check_refusal("many.xml", HCMAP_ERROR_FORMAT, 302, faulty[i][1]);
  }
}

TEST(lines_are_counted_beyond_65535) {
  char text[4096];
  load_file(DATA_DIR "/bad/too-few-knots.xml", text, sizeof text);
  FILE *file = create_file("long.xml");
  for (int line = 0; line < 70000; line++)
    fputs("\r\n", file);
  fputs(text, file);
  fclose(file);
  check_refusal("long.xml", HCMAP_ERROR_FORMAT, 70004, "too few knots");
}

TEST(quoted_text_is_short_and_valid) {
  for (int shift = 0; shift < 4; shift++) {
    FILE *file = create_file("quoted.xml");
    fprintf(file, "<xml><Basis type='\xFF%%n\n%*s", shift, "");
    for (int i = 0; i < 5000; i++)
      fputs("\xF0\x9F\x99\x82", file);
    fputs("'/></xml>", file);
    fclose(file);
    const hcmap_error error = refusal_of("quoted.xml");
    CHECK(strlen(error.message) < 400 && strstr(error.message, "%n"), "%s", error.message);
    for (const char *c = error.message; *c; c += hc_character_length(c, 4))
      CHECK(hc_character_length(c, 4) > 0 && *c != '\n', "%s", error.message);
  }
}

static void write_include(int number, int included) {
  char name[32];
  snprintf(name, sizeof name, "chain%d.xml", number);
  FILE *file = create_file(name);
  fprintf(file, "<xml><xmlfile>chain%d.xml</xmlfile></xml>", included);
  fclose(file);
}

TEST(chains_of_includes_end) {
  for (int i = 0; i < 40; i++)
    write_include(i, i + 1);
  assert_non_null(strstr(refusal_of("chain0.xml").message, "chain32.xml:1: includes are nested"));
  write_include(5, 2);
  assert_non_null(
      strstr(refusal_of("chain0.xml").message, "chain5.xml:1: the includes form a loop"));
}

static void count_call(void *count, const char *format, ...) {
  (void)format;
  ++*(int *)count;
}

TEST(the_hosts_error_handler_is_neither_called_nor_replaced) {
  int calls = 0;
  xmlSetGenericErrorFunc(&calls, count_call);
  for (size_t i = 0; i < COUNT(faults); i++) {
    (void)hcmap_can_read(sample_path("bad", faults[i].name).text);
    (void)refusal_of(sample_path("bad", faults[i].name).text);
  }
  assert_true(xmlGenericError == count_call && !xmlStructuredError);
  assert_int_equal(calls, 0);
  xmlSetGenericErrorFunc(NULL, NULL);
}

static bool claims(const char *text) {
  write_file("claimed.xml", text, strlen(text));
  return hcmap_can_read("claimed.xml");
}

TEST(no_other_xml_is_claimed) {
  assert_false(claims(""));
  assert_false(claims("<xml>"));
  assert_false(claims("<xml><block type='text'/></xml>"));
  assert_false(claims("<xml><Geometry type='Box'/></xml>"));
  assert_false(claims("<xml><!-- <MultiPatch> --><a><MultiPatch/></a></xml>"));
  assert_false(claims("<Xdmf><Geometry type='TensorBSpline2'/></Xdmf>"));
  assert_false(claims("<html><xml><MultiPatch/></xml></html>"));
  assert_false(hcmap_can_read(DATA_DIR) || hcmap_can_read("absent.xml") || hcmap_can_read(NULL));
  /* These are claimed so that the user hears what is wrong with them. */
  assert_true(claims("<xml><Geometry type='TensorBSpline2'><Bas"));
  assert_true(hcmap_can_read(DATA_DIR "/bad/trimmed-domain.xml"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_fault_is_named),
      cmocka_unit_test(what_is_no_file_is_named),
      cmocka_unit_test(a_file_cut_at_any_byte_is_refused),
      cmocka_unit_test(a_fault_is_found_after_any_amount_of_untidiness),
      cmocka_unit_test(lines_are_counted_beyond_65535),
      cmocka_unit_test(quoted_text_is_short_and_valid),
      cmocka_unit_test(chains_of_includes_end),
      cmocka_unit_test(the_hosts_error_handler_is_neither_called_nor_replaced),
      cmocka_unit_test(no_other_xml_is_claimed),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
