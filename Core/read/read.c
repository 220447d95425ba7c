#include "read/read.h"

#include "gismo/objects.h"
#include "gismo/splinepy.h"
#include "read/steps.h"
#include "source/fault.h"
#include "support/options.h"

static void note_input(hc_object *object, const hc_input *input, int index) {
  object->path_index = index;
  object->changes |= input->changes;
  object->time = input->time ? 0 : object->time;
}

static hcmap_status read_input(const hc_input *input, int index, hc_file_cache *cache,
                               hc_stage stage, hc_catalogue *catalogue, hc_warnings *warnings,
                               hcmap_error *error) {
  const double parsed = 0.8;
  const int64_t objects = catalogue->objects.count;
  const int64_t matrices = catalogue->matrices.count;
  hc_file_cache own = {0};
  hc_bundle bundle = {
      .cache = cache ? cache : &own, .time = input->time, .content = input->content};
  hcmap_status status = hc_bundle_read(&bundle, input->path, hc_stage_part(stage, 0, parsed),
                                       catalogue, warnings, error);
  if (status == HCMAP_OK)
    status = hc_objects_read(&bundle, hc_stage_part(stage, parsed, 1), catalogue, warnings, error);
  hc_bundle_free(&bundle);
  hc_file_cache_free(&own);
  for (int64_t i = objects; i < catalogue->objects.count; i++)
    note_input(&catalogue->objects.items[i], input, index);
  for (int64_t i = matrices; i < catalogue->matrices.count; i++)
    note_input(&catalogue->matrices.items[i].heading, input, index);
  return status;
}

hcmap_status hc_catalogue_read(const hc_input *inputs, int count, hc_file_cache *cache,
                               hc_stage stage, hc_catalogue *catalogue, hc_warnings *warnings,
                               hcmap_error *error) {
  for (int i = 0; i < count; i++)
    HC_TRY(read_input(&inputs[i], i, cache, hc_stage_share(stage, i, count), catalogue, warnings,
                      error));
  HC_TRY(hc_splinepy_complete_fields(catalogue, error));
  return hc_matrices_make_objects(catalogue, warnings, error);
}

static hcmap_status warn_of_doubts(const hc_catalogue *catalogue, const hc_roles *roles,
                                   hcmap_model *model, hcmap_error *error) {
  const char *lacking = NULL;
  HC_TRY(hc_warn_of_doubts(catalogue, roles, model, &lacking, error));
  if (!lacking)
    return HCMAP_OK;
  hc_mentions fitting = {0};
  HC_TRY(hc_find_geometry_beside(catalogue, roles->main, &fitting, error));
  return HC_WARN_AT(
      &model->warnings, error, roles->main->origin,
      "%s; add the geometry's file to ExtraFiles%s%s%s%s", lacking, fitting.count ? " (" : "",
      hc_mentions_finish(&fitting), fitting.count ? " beside it would fit)" : "",
      hc_choice_name(roles, roles->main) ? ", or set Geometry to say which is the shape" : "");
}

hcmap_status hc_catalogue_to_model(const hc_catalogue *catalogue, const hcmap_read_options *options,
                                   hc_stage stage, hc_warnings *warnings, hcmap_model **model,
                                   hcmap_error *error) {
  hc_roles roles = {0};
  hcmap_status status = hc_roles_assign(catalogue, options->geometry, &roles, warnings, error);
  if (status == HCMAP_OK)
    status = hc_model_build(&roles, options, stage, warnings, model, error);
  if (status == HCMAP_OK && !hc_model_keep_functions(*model, &catalogue->functions))
    status = HC_NO_MEMORY(error);
  if (status == HCMAP_OK)
    status = warn_of_doubts(catalogue, &roles, *model, error);
  if (status != HCMAP_OK)
    hcmap_model_destroy(model);
  hc_roles_free(&roles);
  return status;
}

static const hcmap_read_options default_options = {.struct_size = sizeof default_options,
                                                   .find_interfaces = true};

void hcmap_read_options_init(hcmap_read_options *options, size_t size) {
  hc_options_init(options, size, &default_options, sizeof default_options);
}

hcmap_status hc_read_options_take(hcmap_read_options *options, const hcmap_read_options *given,
                                  hcmap_error *error) {
  *options = default_options;
  HC_TRY(hc_options_take(options, sizeof *options, given, error));
  if (!(options->seam_tolerance >= 0 && isfinite(options->seam_tolerance)))
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the seam tolerance must be 0 or more, not %g",
                   options->seam_tolerance);
  return HCMAP_OK;
}

static hcmap_status check_path(const char *path, int index, hcmap_error *error) {
  return path && *path
             ? HCMAP_OK
             : HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "the name of file %d is empty", index + 1);
}

hcmap_status hc_check_paths(const char *const *paths, int count, hcmap_error *error) {
  if (!paths || count < 1)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "no file is given");
  for (int i = 0; i < count; i++)
    HC_TRY(check_path(paths[i], i, error));
  return HCMAP_OK;
}

bool hcmap_can_read(const char *path) {
  return path && hc_document_has_splines(path);
}

static hcmap_status read_model(const hc_input *inputs, int count, const hcmap_read_options *options,
                               hcmap_model **model, hcmap_error *error) {
  hcmap_read_options chosen;
  HC_TRY(hc_read_options_take(&chosen, options, error));
  for (int i = 0; i < count; i++)
    HC_TRY(check_path(inputs[i].path, i, error));
  const hc_stage whole = hc_stage_whole(chosen.progress);
  hc_catalogue catalogue = {0};
  hc_warnings warnings = {0};
  hcmap_status status =
      hc_catalogue_read(inputs, count, NULL, hc_stage_part(whole, 0, HC_CATALOGUE_SHARE),
                        &catalogue, &warnings, error);
  if (status == HCMAP_OK)
    status = hc_catalogue_to_model(&catalogue, &chosen, hc_stage_part(whole, HC_CATALOGUE_SHARE, 1),
                                   &warnings, model, error);
  hc_warnings_free(&warnings);
  hc_catalogue_free(&catalogue);
  return status;
}

/* Takes either `paths` or `given`. */
static hcmap_status read_either(const char *const *paths, const hcmap_input *given, int count,
                                const hcmap_read_options *options, hcmap_model **model,
                                hcmap_error *error) {
  if (!model)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no place for the model");
  *model = NULL;
  if ((!paths && !given) || count < 1)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "no file is given");
  hc_input *inputs = hc_allocate(count, sizeof *inputs);
  if (!inputs)
    return HC_NO_MEMORY(error);
  for (int i = 0; i < count; i++)
    inputs[i] = paths ? (hc_input){.path = paths[i]}
                      : (hc_input){given[i].path, .content = {given[i].content, given[i].size}};
  const hcmap_status status = read_model(inputs, count, options, model, error);
  free(inputs);
  return status;
}

hcmap_status hcmap_model_read(const char *const *paths, int path_count,
                              const hcmap_read_options *options, hcmap_model **model,
                              hcmap_error *error) {
  return read_either(paths, NULL, path_count, options, model, error);
}

hcmap_status hcmap_model_read_inputs(const hcmap_input *inputs, int input_count,
                                     const hcmap_read_options *options, hcmap_model **model,
                                     hcmap_error *error) {
  return read_either(NULL, inputs, input_count, options, model, error);
}
