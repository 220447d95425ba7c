#include "io/read.h"

#include "io/objects.h"
#include "io/splinepy.h"
#include "spline/model.h"
#include "support/options.h"

static hcmap_status read_path(const char *path, hc_stage stage, hc_catalogue *catalogue,
                              hc_warnings *warnings, hcmap_error *error) {
  const double parsed = 0.8;
  hc_bundle bundle = {0};
  hcmap_status status =
      hc_bundle_read(path, hc_stage_part(stage, 0, parsed), catalogue, &bundle, warnings, error);
  if (status == HCMAP_OK)
    status = hc_objects_read(&bundle, hc_stage_part(stage, parsed, 1), catalogue, warnings, error);
  hc_bundle_free(&bundle);
  return status;
}

hcmap_status hc_catalogue_read(const char *const *paths, int path_count, hc_stage stage,
                               hc_catalogue *catalogue, hc_warnings *warnings, hcmap_error *error) {
  if (!paths || path_count < 1)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "no file is given");
  for (int i = 0; i < path_count; i++) {
    if (!paths[i] || !*paths[i])
      return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the name of file %d is empty", i + 1);
    const hc_stage part = hc_stage_part(stage, (double)i / path_count, (i + 1.0) / path_count);
    const int64_t first = catalogue->objects.count;
    HC_TRY(read_path(paths[i], part, catalogue, warnings, error));
    for (int64_t k = first; k < catalogue->objects.count; k++)
      catalogue->objects.items[k].path_index = i;
  }
  return hc_splinepy_complete_fields(catalogue, error);
}

static const hcmap_read_options default_options = {.struct_size = sizeof default_options,
                                                   .find_interfaces = true};

void hcmap_read_options_init(hcmap_read_options *options, size_t size) {
  hc_options_init(options, size, &default_options, sizeof default_options);
}

bool hcmap_can_read(const char *path) {
  return path && hc_document_probe(path);
}

hcmap_status hcmap_model_read(const char *const *paths, int path_count,
                              const hcmap_read_options *options, hcmap_model **model,
                              hcmap_error *error) {
  if (!model)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no place for the model");
  *model = NULL;
  hcmap_read_options chosen = default_options;
  HC_TRY(hc_options_take(&chosen, sizeof chosen, options, error));

  const hc_stage whole = hc_stage_whole(chosen.progress);
  const double read = 0.4;
  hc_catalogue catalogue = {0};
  hc_warnings warnings = {0};
  hcmap_status status = hc_catalogue_read(paths, path_count, hc_stage_part(whole, 0, read),
                                          &catalogue, &warnings, error);
  if (status == HCMAP_OK)
    status =
        hc_model_build(&catalogue, &chosen, hc_stage_part(whole, read, 1), &warnings, model, error);
  hc_warnings_free(&warnings);
  hc_catalogue_free(&catalogue);
  return status;
}
