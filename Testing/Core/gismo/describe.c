/* describe FILE...: prints as JSON what the files hold.
 *
 * Each line "patch u..." of the standard input is a point at which to evaluate the model. A bare
 * basis is evaluated with the coefficients sin(1), sin(2)... on each patch, as "probe". */
#include "read/read.h"
#include "source/limits.h"
#include "spline/sampler.h"

#include <hcmap/hcmap.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { PROBE_SIZE = 1 << 16, LEVELS = 32 };

static hcmap_error error;

static void require(hcmap_status status) {
  if (status == HCMAP_OK)
    return;
  fprintf(stderr, "%s\n", error.message);
  exit(1);
}

static const char *comma(int64_t index) {
  return index ? ", " : "";
}

static void print_string(const char *text) {
  putchar('"');
  for (; text && *text; text++)
    printf(*text == '"' || *text == '\\' || (unsigned char)*text < ' ' ? "\\u%04x" : "%c", *text);
  putchar('"');
}

static void print_reals(const double *values, int count) {
  putchar('[');
  for (int i = 0; i < count; i++)
    printf("%s%.17g", comma(i), values[i]);
  putchar(']');
}

static hc_spline *build_spline(const hc_object *object) {
  static double probe[PROBE_SIZE];
  hc_object copy = *object;
  copy.patches.items =
      hc_copy(object->patches.items, object->patches.count, sizeof(hc_patch_source));
  if (!copy.patches.items[0].components) {
    for (int i = 0; i < PROBE_SIZE; i++)
      probe[i] = sin(i + 1);
    for (int64_t i = 0; i < copy.patches.count; i++) {
      copy.patches.items[i].components = 1;
      copy.patches.items[i].coefs = (hc_numbers){object->origin, PROBE_SIZE, probe, false};
    }
  }
  hc_spline *spline = NULL;
  hc_warnings warnings = {0};
  require(hc_spline_build(&copy, (hc_stage){0}, &spline, &warnings, &error));
  hc_warnings_free(&warnings);
  free(copy.patches.items);
  return spline;
}

/* Both counts have the shape [patch][level]. */
static void print_object(const hc_object *object) {
  hc_spline *spline = build_spline(object);
  int64_t(*elements)[LEVELS] = hc_allocate_zeros(object->patches.count, sizeof *elements);
  const hc_tree *tree = &hc_spline_hierarchy(spline)->tree;
  hc_walk walk;
  for (hc_walk_start(&walk, tree); !walk.done; hc_walk_next(&walk, true))
    elements[walk.cell.patch][walk.cell.level] += hc_tree_is_leaf(tree, walk.node);
  printf("{\"label\": ");
  print_string(object->label);
  printf(", \"components\": %d, \"elements\": [", object->patches.items[0].components);
  for (int32_t patch = 0; patch < object->patches.count; patch++)
    for (int level = 0; level < LEVELS; level++)
      printf("%s%s%" PRId64 "%s", comma(patch + level), level ? "" : "[", elements[patch][level],
             level + 1 < LEVELS ? "" : "]");
  printf("], \"functions\": [");
  for (int32_t patch = 0; patch < object->patches.count; patch++)
    for (int level = 0; level < LEVELS; level++)
      printf("%s%s%" PRId64 "%s", comma(patch + level), level ? "" : "[",
             hc_spline_control_net(spline, patch, level).count, level + 1 < LEVELS ? "" : "]");
  printf("]}");
  free((void *)elements);
  hc_spline_destroy(&spline);
}

static void print_sample(const hcmap_model *model, hc_sampler *probe, char *line) {
  const int32_t patch = (int32_t)strtol(line, &line, 10);
  double u[3] = {0};
  for (int axis = 0; axis < hcmap_model_dimension(model); axis++)
    u[axis] = strtod(line, &line);
  printf("{\"probe\": ");
  print_reals(probe ? hc_sampler_value(probe, patch, u) : NULL, probe ? 1 : 0);
  for (int field = HCMAP_GEOMETRY; field < hcmap_model_field_count(model); field++) {
    double values[HC_MAX_COMPONENTS];
    require(hcmap_model_evaluate(model, field, patch, 1, u, values, &error));
    printf(", ");
    print_string(field == HCMAP_GEOMETRY ? "position" : hcmap_model_field_name(model, field));
    printf(": ");
    print_reals(values, hcmap_model_field_components(model, field));
  }
  putchar('}');
}

static void print_samples(const hcmap_model *model, const hc_object *first) {
  hc_spline *spline = first->patches.items[0].components ? NULL : build_spline(first);
  hc_sampler *probe = spline ? hc_sampler_create(spline) : NULL;
  char line[256];
  for (int i = 0; fgets(line, sizeof line, stdin); i++) {
    printf("%s\n", comma(i));
    print_sample(model, probe, line);
  }
  hc_sampler_destroy(&probe);
  hc_spline_destroy(&spline);
}

int main(int argc, char **argv) {
  const char *const *paths = (const char *const *)argv + 1;
  hcmap_model *model = NULL;
  hc_catalogue catalogue = {0};
  hc_warnings warnings = {0};
  require(hcmap_model_read(paths, argc - 1, NULL, &model, &error));
  hc_input inputs[argc];
  for (int i = 0; i < argc - 1; i++)
    inputs[i] = (hc_input){.path = paths[i]};
  require(hc_catalogue_read(inputs, argc - 1, NULL, (hc_stage){0}, &catalogue, &warnings, &error));

  printf("{\"recognised\": %d, \"dimension\": %d, \"patches\": %d,\n\"warnings\": [",
         hcmap_can_read(paths[0]), hcmap_model_dimension(model), hcmap_model_patch_count(model));
  for (int i = 0; i < hcmap_model_warning_count(model); i++) {
    printf("%s", comma(i));
    print_string(hcmap_model_warning(model, i));
  }
  printf("],\n\"elements_per_level\": [");
  for (int level = 0; level < hcmap_model_level_count(model); level++)
    printf("%s%" PRId64, comma(level), hcmap_model_element_count(model, level));
  printf("],\n\"objects\": [");
  for (int64_t i = 0; i < catalogue.objects.count; i++) {
    printf("%s\n", comma(i));
    print_object(&catalogue.objects.items[i]);
  }
  printf("],\n\"samples\": [");
  print_samples(model, catalogue.objects.items);
  printf("]}\n");

  hc_warnings_free(&warnings);
  hc_catalogue_free(&catalogue);
  hcmap_model_destroy(&model);
  return 0;
}
