/* Prints the size of a level set and the volume that it encloses: level_set FILE FIELD VALUE */
#include <hcmap/hcmap.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void report(const hcmap_dataset *solid) {
  const double *points = hcmap_dataset_find(solid, HCMAP_STRUCTURE, "Points")->data;
  const int64_t *corners = hcmap_dataset_find(solid, HCMAP_STRUCTURE, "Connectivity")->data;
  const int64_t triangles = hcmap_dataset_find(solid, HCMAP_STRUCTURE, "Types")->tuples;

  double volume = 0;
  for (int64_t i = 0; i < triangles; i++) {
    const double *a = &points[3 * corners[3 * i]];
    const double *b = &points[3 * corners[3 * i + 1]];
    const double *c = &points[3 * corners[3 * i + 2]];
    for (int k = 0; k < 3; k++)
      volume += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]) / 6;
  }
  printf("%" PRId64 " triangles enclose a volume of %.3f\n", triangles, volume);
}

static hcmap_status extract(const hcmap_model *model, const char *field, double value,
                            hcmap_dataset **solid, hcmap_error *error) {
  hcmap_level_set_options options;
  hcmap_level_set_options_init(&options, sizeof options);
  options.values = &value;
  options.value_count = 1;
  options.cap = HCMAP_CAP_BELOW;
  const hcmap_status status = hcmap_model_find_field(model, field, &options.field, error);
  return status != HCMAP_OK ? status : hcmap_level_set_extract(model, &options, solid, error);
}

int main(int argc, char **argv) {
  if (argc != 4) {
    fprintf(stderr, "usage: %s FILE FIELD VALUE\n", argv[0]);
    return EXIT_FAILURE;
  }
  const char *path = argv[1];
  hcmap_model *model = NULL;
  hcmap_dataset *solid = NULL;
  hcmap_error error;
  int result = EXIT_FAILURE;

  if (hcmap_model_read(&path, 1, NULL, &model, &error) != HCMAP_OK ||
      extract(model, argv[2], strtod(argv[3], NULL), &solid, &error) != HCMAP_OK) {
    fprintf(stderr, "%s\n", error.message);
  } else if (hcmap_model_dimension(model) != 3) {
    fprintf(stderr, "%s is not a volume\n", path);
  } else {
    report(solid);
    result = EXIT_SUCCESS;
  }

  hcmap_dataset_destroy(&solid);
  hcmap_model_destroy(&model);
  return result;
}
