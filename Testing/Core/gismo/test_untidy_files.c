/* Data/untidy spells one strip, (2u, u^2 + v/2), and one field, u + 3v, in many ways. */
#include "files.h"

#include "read/read.h"

#include <locale.h>

static const struct {
  const char *name;
  const char *field;   /* its name, if the file has one */
  const char *warning; /* part of the only one */
} strips[] = {
    {.name = "UPPER-CASE.XML"},
    {.name = "after-the-root.xml", .warning = ":13: what follows </xml>"},
    {.name = "bare-ampersand.xml"},
    {.name = "base64.xml"},
    {.name = "by-coordinate.xml"},
    {.name = "comments-among-numbers.xml"},
    {.name = "cr-and-tabs.xml"},
    {.name = "crlf.xml"},
    {.name = "doctype.xml"},
    {.name = "fractions.xml"},
    {.name = "gzip-without-extension.xml"},
    {.name = "hb-basis-in-thb.xml"},
    {.name = "hyphens-in-comment.xml"},
    {.name = "id-index.xml"},
    {.name = "includes.xml", .field = "heat"},
    {.name = "late-declaration.xml"},
    {.name = "latin-1.xml", .field = "Température"},
    {.name = "loose-field.xml", .field = "heat"},
    {.name = "loose-trimmed-surface.xml", .warning = "TrimSurface"},
    {.name = "mismatched-end-tags.xml"},
    {.name = "namespaces.xml"},
    {.name = "no-declaration.xml"},
    {.name = "number-forms.xml"},
    {.name = "nurbs.xml"},
    {.name = "one-number-range.xml"},
    {.name = "padded-integers.xml"},
    {.name = "plain.xml"},
    {.name = "rational-thb.xml"},
    {.name = "references-in-label.xml", .field = "<a> & \"b\" & α &c; %s"},
    {.name = "repeated-attribute.xml"},
    {.name = "shared-id.xml"},
    {.name = "shift-jis.xml", .field = "温度"},
    {.name = "surplus-numbers.xml", .warning = "8 coefficients for 6 functions, and the surplus"},
    {.name = "transform.xml", .warning = "<transform> is not applied"},
    {.name = "two-declarations.xml.gz"},
    {.name = "two-gzip-members.xml.gz"},
    {.name = "unclamped-knots.xml"},
    {.name = "uniform-knots.xml"},
    {.name = "unknown-elements.xml", .warning = "lacks its fixed unknowns"},
    {.name = "untyped-basis.xml"},
    {.name = "utf-16be-declared-as-utf-8.xml", .field = "Température €"},
    {.name = "utf-16le-bom.xml", .field = "Température €"},
    {.name = "utf-32.xml", .field = "Température €"},
    {.name = "utf-8-bom.xml", .field = "Température €"},
    {.name = "utf-8-declared-as-utf-16.xml", .field = "Température €"},
    {.name = "windows-1252-undeclared.xml", .field = "Température €", .warning = "is a guess"},
};

static void check_strip(const hcmap_model *model, int32_t patch, const char *name) {
  hcmap_error error;
  const double u[2] = {0.3, 0.8};
  double values[3] = {0};
  CHECK_OK(hcmap_model_evaluate(model, HCMAP_GEOMETRY, patch, 1, u, values, &error));
  CHECK(fabs(values[0] - 0.6) + fabs(values[1] - 0.49 - 0.5 * patch) < 1e-14, "%s", name);
  for (int field = 0; field < hcmap_model_field_count(model); field++) {
    CHECK_OK(hcmap_model_evaluate(model, field, patch, 1, u, values, &error));
    CHECK(fabs(values[0] - 2.7) < 1e-14, "%s", name);
  }
}

TEST(each_spelling_gives_the_same_model) {
  for (size_t i = 0; i < COUNT(strips); i++) {
    const char *name = strips[i].name;
    const file_path path = sample_path("untidy", name);
    CHECK(hcmap_can_read(path.text), "%s", name);
    hcmap_model *model = read_model(path.text);
    CHECK(hcmap_model_patch_count(model) == 1, "%s", name);
    CHECK(hcmap_model_field_count(model) == (strips[i].field != NULL), "%s", name);
    if (strips[i].field)
      assert_string_equal(hcmap_model_field_name(model, 0), strips[i].field);
    CHECK(hcmap_model_warning_count(model) == (strips[i].warning != NULL), "%s", name);
    if (strips[i].warning)
      CHECK(strstr(hcmap_model_warning(model, 0), strips[i].warning), "%s", name);
    check_strip(model, 0, name);
    hcmap_model_destroy(&model);
  }
}

static void check_topology(const char *name, bool has_orientation) {
  const file_path path = sample_path("untidy", name);
  hc_catalogue catalogue = {0};
  hc_warnings warnings = {0};
  hcmap_error error;
  CHECK_OK(hc_catalogue_read(&(hc_input){.path = path.text}, 1, NULL, (hc_stage){0}, &catalogue,
                             &warnings, &error));
  const hc_object *object = catalogue.objects.items;
  CHECK(catalogue.objects.count == 1 && object->patches.count == 2, "%s", name);
  CHECK(object->interfaces.count == 1 && object->boundary.count == 2, "%s", name);

  const hcmap_interface *interface = &object->interfaces.items->interface;
  assert_memory_equal(interface->patch, ((int32_t[]){0, 1}), sizeof interface->patch);
  assert_memory_equal(interface->side, ((int32_t[]){3, 2}), sizeof interface->side);
  CHECK(object->interfaces.items->has_orientation == has_orientation, "%s", name);
  CHECK(interface->axis[0] == 0 && !interface->reversed[0], "%s", name);
  const hc_patch_side boundary[] = {{0, 2}, {1, 3}};
  assert_memory_equal(object->boundary.items, boundary, sizeof boundary);
  hc_catalogue_free(&catalogue);
}

TEST(each_numbering_gives_the_same_topology) {
  check_topology("interfaces-by-id.xml", true);
  check_topology("interfaces-by-position.xml", true);
  check_topology("interfaces-odd-normal.xml", true);
  check_topology("interfaces-short.xml", false);
  check_topology("multi-basis.xml", true);
}

TEST(loose_patches_form_one_geometry_whatever_their_ids_and_labels) {
  hcmap_model *model = read_model(DATA_DIR "/untidy/loose-patches.xml");
  assert_int_equal(hcmap_model_patch_count(model), 2);
  assert_int_equal(hcmap_model_field_count(model), 0);
  check_strip(model, 0, "lower");
  check_strip(model, 1, "upper");
  hcmap_model_destroy(&model);
}

TEST(a_file_of_splinepy_fields_opens_alone) {
  hcmap_model *model = read_model(DATA_DIR "/libraries/splinepy-row.xml.fields.xml");
  assert_int_equal(hcmap_model_field_count(model), 2);
  assert_int_equal(hcmap_model_field_components(model, 0), 1);
  assert_int_equal(hcmap_model_field_components(model, 1), 2);
  hcmap_model_destroy(&model);
}

TEST(splinepy_fields_of_unknown_widths_stay_together) {
  hcmap_model *model = read_model(DATA_DIR "/untidy/unknown-widths.fields.xml");
  assert_int_equal(hcmap_model_field_count(model), 1);
  assert_int_equal(hcmap_model_field_components(model, 0), 3);
  assert_non_null(strstr(hcmap_model_warning(model, 0), "read as one field"));
  hcmap_model_destroy(&model);
}

/* The stream works in chunks of 64 KiB: a label moves across the edge of one, byte by byte. */
TEST(characters_and_references_survive_the_edge_of_a_chunk) {
  static const char *const names[] = {"utf-8-bom.xml", "shift-jis.xml", "references-in-label.xml"};
  for (size_t i = 0; i < COUNT(names); i++) {
    const file_path path = sample_path("untidy", names[i]);
    hcmap_model *original = read_model(path.text);
    char text[4096];
    load_file(path.text, text, sizeof text);
    const int before = (int)(strstr(text, "label=") - text);
    for (int shift = 0; shift < 80; shift++) {
      FILE *file = create_file("edge.xml");
      fprintf(file, "%.*s%*s%s", before, text, (1 << 16) - before - shift, "", text + before);
      fclose(file);
      hcmap_model *model = read_model("edge.xml");
      assert_string_equal(hcmap_model_field_name(model, 0), hcmap_model_field_name(original, 0));
      hcmap_model_destroy(&model);
    }
    hcmap_model_destroy(&original);
  }
}

TEST(markup_survives_the_edge_of_a_chunk) {
  static const char markup[] = "<!-- <a> --><?b <c>?><d e='<'f=\"'\"/><g><![CDATA[</g>]]></h >";
  char text[4096];
  load_file(DATA_DIR "/untidy/plain.xml", text, sizeof text);
  const int before = (int)(strstr(text, "<Geometry") - text);
  for (int shift = 0; shift < 100; shift++) {
    FILE *file = create_file("edge.xml");
    fprintf(file, "%.*s%*s%s<!--%*s-->%s", before, text, (1 << 16) - before - shift, "", markup,
            5000 * shift, "", text + before);
    fclose(file);
    hcmap_model *model = read_model("edge.xml");
    check_strip(model, 0, "edge.xml");
    hcmap_model_destroy(&model);
  }
}

TEST(a_path_is_not_taken_for_a_url) {
  char text[4096];
#ifdef _WIN32
  const char *name = ".\\a b%20c #1&\xC3\xA9.xml";
#else
  const char *name = "a b%20c #1?&\xC3\xA9\xFF.xml";
#endif
  write_file(name, text, load_file(DATA_DIR "/untidy/plain.xml", text, sizeof text));
  hcmap_model *model = read_model(name);
  check_strip(model, 0, name);
  hcmap_model_destroy(&model);
}

/* With an argument, runs in that locale, which must have a decimal comma. */
int main(int argc, char **argv) {
  if (argc > 1 && (!setlocale(LC_ALL, argv[1]) || *localeconv()->decimal_point != ','))
    return 1;
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_spelling_gives_the_same_model),
      cmocka_unit_test(each_numbering_gives_the_same_topology),
      cmocka_unit_test(loose_patches_form_one_geometry_whatever_their_ids_and_labels),
      cmocka_unit_test(a_file_of_splinepy_fields_opens_alone),
      cmocka_unit_test(splinepy_fields_of_unknown_widths_stay_together),
      cmocka_unit_test(characters_and_references_survive_the_edge_of_a_chunk),
      cmocka_unit_test(markup_survives_the_edge_of_a_chunk),
      cmocka_unit_test(a_path_is_not_taken_for_a_url),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
